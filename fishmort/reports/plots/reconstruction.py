"""Plots of the cohort analyses."""

from fishmort.reports.plots.style import Kinds

KINDS: Kinds = {}
