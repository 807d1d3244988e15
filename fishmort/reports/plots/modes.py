"""Plots of growth from length modes."""

from fishmort.reports.plots.style import Kinds

KINDS: Kinds = {}
