"""Entries for the catch-at-age model."""

from fishmort.catalog.entry import Entry

ENTRIES: tuple[Entry, ...] = ()
