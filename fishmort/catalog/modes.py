"""Entries for growth from length modes."""

from fishmort.catalog.entry import Entry

ENTRIES: tuple[Entry, ...] = ()
