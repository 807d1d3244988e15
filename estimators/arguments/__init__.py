"""What the estimators' arguments mean, and the checks on them."""
