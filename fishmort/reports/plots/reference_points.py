"""Plots of spawning potential and yield per recruit."""

from fishmort.reports.plots.style import Kinds

KINDS: Kinds = {}
