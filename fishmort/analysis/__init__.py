"""Check a request, split it into groups, and run it."""
