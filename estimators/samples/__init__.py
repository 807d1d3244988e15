"""Fish as they were sampled: tallied, raised, and caught in hauls."""
