"""Entries for the cohort analyses."""

from fishmort.catalog.entry import Entry

ENTRIES: tuple[Entry, ...] = ()
