"""Total mortality from the ages of a catch."""
