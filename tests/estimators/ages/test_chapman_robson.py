import numpy as np
import pytest
from scipy import optimize, stats

from estimators import chapman_robson
from tests.support import assert_same, codes, numbers

AGE, COUNT = np.arange(2, 8), np.array([100, 70, 20, 0, 8, 2])  # n = 200, T = 152
N, T = 200, 152


def test_equations_9_and_12_by_hand():
    z = np.log((1 + T / N - 1 / N) / (T / N)) - 199 * 198 / (N * 153 * 351)
    fit = chapman_robson(AGE, COUNT, first_age=2, overdispersion=False)
    assert_same(numbers(fit, "Z")[0, :2], [z, np.sqrt((1 - np.exp(-z)) ** 2 / (N * np.exp(-z)))])
    assert fit.estimates["S"].value == pytest.approx(152 / 351)
    plain = chapman_robson(AGE, COUNT, first_age=2, bias_correction=False)
    assert plain.estimates["Z"].value == pytest.approx(np.log(351 / 152))


def test_overdispersion_takes_a_missing_age_as_zero():
    expected = N * (1 - 152 / 351) * (152 / 351) ** np.arange(6)
    inflation = np.sqrt(np.sum((COUNT - expected) ** 2 / expected) / 5)
    plain, wide = (
        chapman_robson(AGE[COUNT > 0], COUNT[COUNT > 0], first_age=2, overdispersion=on) for on in (False, True)
    )
    assert wide.estimates["Z"].se == pytest.approx(plain.estimates["Z"].se * inflation)


def test_the_default_first_age_is_one_past_the_peak():
    assert chapman_robson(AGE, COUNT).diagnostics["first_age"] == 3


def test_rates_need_a_sample_size_for_a_standard_error():
    fit = chapman_robson(AGE, COUNT / 7, first_age=2)
    assert fit.estimates["Z"].value == pytest.approx(np.log(1 + N / T))  # equation 6
    assert (fit.estimates["Z"].se, codes(fit)) == (None, {"not_counts", "no_standard_error"})
    assert_same(numbers(chapman_robson(AGE, COUNT / 7, sample_size=N)), numbers(chapman_robson(AGE, COUNT)))


def test_truncation_maximises_the_truncated_likelihood():
    best = optimize.minimize_scalar(lambda z: -COUNT[:3] @ stats.boltzmann.logpmf([0, 1, 2], z, 3), (0.3, 1)).x
    fit = chapman_robson(AGE, COUNT, first_age=2, last_age=4, overdispersion=False)
    assert_same(numbers(fit, "Z")[0, :2], [best, 1 / np.sqrt(190 * stats.boltzmann.var(best, 3))])
    assert not chapman_robson(AGE, COUNT).diagnostics["truncated"]
    assert chapman_robson(AGE, COUNT, last_age=7).diagnostics["truncated"]


@pytest.mark.parametrize(
    ("count", "options"),
    [
        ([64, 32, 16, 8, 8], {"plus_group": 4}),
        ([64, 32, 16, 8, np.nan], {}),
        ([64, np.nan, 16, 8, 99], {"last_age": 3}),
        ([2**20, np.nan, *(2 ** np.arange(18, -1, -1))], {}),
    ],
)
def test_plus_groups_and_unrecorded_counts_do_not_bend_an_exact_halving(count, options):
    fit = chapman_robson(np.arange(len(count)), count, first_age=0, **options)
    assert fit.estimates["Z"].value == pytest.approx(np.log(2), rel=1e-4)


@pytest.mark.parametrize(
    ("age", "count", "first_age", "code"),
    [
        ([1, 2, 3, 4], [5, 10, 20, 40], 1, "not_declining"),
        ([3, 4, 5], [50, 20, 9], 1, "first_age_empty"),
        ([12, 24, 36], [50, 20, 9], 12, "age_step_inferred"),
        ([1, 2, 3, 44], [50, 20, 9, 1], 1, "outlying_age"),
    ],
)
def test_doubtful_data_are_flagged(age, count, first_age, code):
    assert code in codes(chapman_robson(age, count, first_age=first_age))


def test_intervals_cover_when_recruitment_varies():
    rng, age, hits = np.random.default_rng(2), np.arange(1, 28), []
    for _ in range(400):
        stock = np.exp(-0.5 * age + rng.normal(0, 0.67, age.size))
        z = chapman_robson(age, rng.multinomial(500, stock / stock.sum()), first_age=1).estimates["Z"]
        hits.append(z.lower <= 0.5 <= z.upper)
    assert 0.92 <= np.mean(hits) <= 0.99
