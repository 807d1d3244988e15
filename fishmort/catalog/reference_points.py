"""Entries for spawning potential and yield per recruit."""

from fishmort.catalog.entry import Entry

ENTRIES: tuple[Entry, ...] = ()
