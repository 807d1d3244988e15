"""Total mortality from the lengths of a catch."""
