"""A statistical catch-at-age model: separable fishing mortality, tuned to surveys."""
