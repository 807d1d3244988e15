"""Plots of the catch-at-age model."""

from fishmort.reports.plots.style import Kinds

KINDS: Kinds = {}
