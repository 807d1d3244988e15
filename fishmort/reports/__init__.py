"""Results and catalog entries in forms for people."""
