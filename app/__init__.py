"""The fishmort service and its command line."""
