"""The year-class curve: `curve` is the estimator, `model` its equations and `grids` its priors."""
