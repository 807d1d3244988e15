"""What a table is, and what to do with it."""
