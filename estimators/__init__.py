"""Mortality estimators as plain functions: columns in, a `Result` out, or an `EstimationError`."""

from estimators.ages.catch_curve import catch_curve
from estimators.ages.chapman_robson import chapman_robson
from estimators.early_life.grouped_mle import grouped_mle
from estimators.early_life.nbw import nbw
from estimators.early_life.nbw_mortality import nbw_mortality
from estimators.early_life.stage_regression import stage_regression
from estimators.lengths.beverton_holt import beverton_holt
from estimators.lengths.median_length import median_length
from estimators.result import Caution, Estimate, EstimationError, Result

__all__ = [
    "Caution",
    "Estimate",
    "EstimationError",
    "Result",
    "beverton_holt",
    "catch_curve",
    "chapman_robson",
    "grouped_mle",
    "median_length",
    "nbw",
    "nbw_mortality",
    "stage_regression",
]
