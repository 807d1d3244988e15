"""Natural mortality, and rates from effort, surveys and tags."""
