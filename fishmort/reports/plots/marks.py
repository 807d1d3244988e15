"""Plots of survival from marked animals."""

from fishmort.reports.plots.style import Kinds

KINDS: Kinds = {}
