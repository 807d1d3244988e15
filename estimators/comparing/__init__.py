"""Estimates side by side: of several methods, or of several groups."""
