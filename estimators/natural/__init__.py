"""Natural mortality, from life history or from fishing effort."""
