"""Mortality from following a stock through the years."""
