import numpy as np
import pytest
from scipy import special

from estimators.ages.readers import reading_chances
from estimators.ages.year_classes import grids
from estimators.ages.year_classes.model import Counts, Model
from estimators.numerics.normal_mixture import NormalMixture


def test_the_posterior_of_z_matches_importance_sampling_of_the_exact_poisson_model():
    """The sampler draws the gear and the variances from their priors, and each age's mean from its exact Poisson
    likelihood. Given those, c and Z are a regression with autocorrelated errors."""
    fish, age, draws = np.array([12.0, 80, 150, 31, 68, 9, 21, 4]), np.arange(1.0, 9), 60_000
    true_ages = np.arange(1.0, 10)
    reading = reading_chances(age, true_ages, 0, open_ended=False)
    model = Model(Counts(fish[None], np.ones((1, 8)), np.zeros(1), age, true_ages, [reading], False, np.empty(0), 0.5))
    posterior, _ = model.fit()
    found = NormalMixture.of(posterior.weight, posterior.effects[:, 1], posterior.covariance[:, 1, 1, None])

    rng = np.random.default_rng(1)
    a50 = rng.uniform(1, np.sqrt(6), draws) ** 2 - 1
    width = np.exp(rng.uniform(*np.log(grids.WIDTHS), draws))
    sd, rho = rng.choice(grids.RECRUITMENT_SDS, draws), rng.choice(grids.AUTOCORRELATIONS, draws)
    log_s = special.log_expit(np.log(19) * (age - a50[:, None]) / (width * (a50 + 1))[:, None])
    log_s *= 1 + grids.GEAR_SD * rng.normal(size=log_s.shape) * (age <= 5)

    def whitened(x):
        return np.column_stack([x[:, 0] * np.sqrt(1 - rho**2), x[:, 1:] - rho[:, None] * x[:, :-1]])

    y = whitened(np.log(rng.gamma(fish, size=(draws, 8))) - log_s)[..., None]
    x = np.stack([whitened(np.ones((draws, 8))), whitened(-np.tile(age, (draws, 1)))], axis=-1)
    inverse, variance = np.linalg.inv(np.swapaxes(x, 1, 2) @ x), sd**2 * (1 - rho**2)
    line = inverse @ np.swapaxes(x, 1, 2) @ y
    log_weight = -((y - x @ line) ** 2).sum(axis=(1, 2)) / variance / 2 - 3 * np.log(variance)
    log_weight += np.log((1 - rho**2) * np.linalg.det(inverse)) / 2
    log_weight -= (np.log(sd / 0.55) / 0.7) ** 2 / 2 + (np.minimum(np.log(width / 0.2), 0) / 0.4) ** 2 / 2
    z = rng.normal(line[:, 1, 0], np.sqrt(variance * inverse[:, 1, 1]))
    order, chances = np.argsort(z), np.array([0.025, 0.5, 0.975])
    exact = np.interp(chances, special.softmax(log_weight)[order].cumsum(), z[order])
    assert found.quantiles(chances) == pytest.approx(exact, abs=0.03)
