"""Fitting, intervals and resampling that the estimators share."""
