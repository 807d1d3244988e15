"""Storing jobs, and running each to one final result."""
