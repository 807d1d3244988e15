"""Egg production, and the biomass that it stands for."""

from fishmort.reports.plots.style import Kinds

KINDS: Kinds = {}
