"""Mortality from marked fish."""
