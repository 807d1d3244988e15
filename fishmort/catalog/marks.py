"""Entries for survival from marked animals."""

from fishmort.catalog.entry import Entry

ENTRIES: tuple[Entry, ...] = ()
