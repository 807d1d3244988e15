"""Eggs and larvae from plankton tows."""
