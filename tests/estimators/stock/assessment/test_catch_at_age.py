from contextlib import suppress

import numpy as np
import pytest
from scipy import optimize, stats

from estimators import EstimationError
from estimators.stock.assessment.catch_at_age import catch_at_age
from tests.assessed_stock import OPTIONS, simulate
from tests.support import codes


@pytest.mark.parametrize("options", [{"m": 0.3}, {"estimate_m": True}])
@pytest.mark.parametrize("plus_age", [8, None])
def test_exact_data_give_the_truth(options, plus_age):
    stock = simulate(np.random.default_rng(1), 15, sds=(0, 0), plus_group=bool(plus_age))
    fit = catch_at_age(**stock.table, **OPTIONS | {"plus_age": plus_age}, **options)
    by_year = fit.tables["by_year"]
    np.testing.assert_allclose(by_year["F"], stock.f, rtol=1e-6)
    np.testing.assert_allclose(by_year["R"], stock.numbers[:, 0], rtol=1e-6)
    np.testing.assert_allclose(by_year["N"], stock.numbers.sum(axis=1), rtol=1e-6)
    np.testing.assert_allclose(fit.tables["stock"]["M"], 0.3, rtol=1e-6)
    assert fit.estimates["selectivity2"].value == pytest.approx(0.4)
    assert fit.diagnostics["mohn_rho_F"] == pytest.approx(0, abs=1e-6)


def plain_residuals(logs, m, table):
    """Ten years of five ages, cell by cell; flat from age 4, with a plus group and one q for each age."""
    recruits, first, f, s, q = np.split(np.exp(logs), [10, 14, 24, 27])
    fishing, n = np.outer(f, [*s, 1, 1]), np.zeros((10, 5))
    z, n[:, 0], n[0, 1:] = fishing + m, recruits, first
    for year in range(9):
        for age in range(5):
            n[year + 1, min(age + 1, 4)] += n[year, age] * np.exp(-z[year, age])
    catch, index = n * fishing / z * (1 - np.exp(-z)), q * n * np.exp(-z / 2)
    return np.append(np.log(table["count"] / catch.ravel()), 0.5 * np.log(table["index"] / index.ravel()))


def test_errors_and_profile_agree_with_a_general_solver():
    table = simulate(np.random.default_rng(2), 10, 5, sds=(0.05, 0.1)).table
    fit = catch_at_age(**table, estimate_m=True, plus_age=5, flat_age=4, survey_time=0.5, index_weight=0.25)
    start = np.log([1e5] * 10 + [4e4] * 4 + [0.4] * 13 + [0.01] * 5 + [0.3])
    best = optimize.least_squares(
        lambda x: plain_residuals(x[:-1], np.exp(x[-1]), table), start, bounds=(start - 3, start + 3), ftol=1e-13
    )
    variance = 2 * best.cost / (100 - 33)
    log_se = np.sqrt(variance * np.diag(np.linalg.inv(best.jac.T @ best.jac)))
    for name, at in (("R1995", 4), ("selectivity2", 25), ("M", 32)):
        value = np.exp(best.x[at])
        found = fit.estimates[name]
        assert (found.value, found.se) == pytest.approx((value, value * log_se[at]), rel=1e-3)
    for name in ("M_lower", "M_upper"):
        fixed = optimize.least_squares(plain_residuals, best.x[:-1], args=(fit.estimates[name].value, table))
        assert 2 * (fixed.cost - best.cost) / variance == pytest.approx(stats.t.ppf(0.975, 67) ** 2, rel=0.01)
    assert "m_rests_on_assumptions" in codes(fit) and "m_not_identified" not in codes(fit)


def test_intervals_of_f_and_numbers_cover():
    rng, covered = np.random.default_rng(3), []
    for _ in range(60):
        stock = simulate(rng, 15)
        table = catch_at_age(**stock.table, **OPTIONS, m=0.3, index_weight=4 / 9, peels=0).tables["by_year"]
        truths = {"F": stock.f, "N": stock.numbers.sum(axis=1)}
        covered += [[(table[f"{x}_lower"] < truth) & (truth < table[f"{x}_upper"]) for x, truth in truths.items()]]
    assert np.mean(covered, axis=(0, 2)) == pytest.approx(0.95, abs=0.035)


@pytest.mark.parametrize(
    ("options", "named"),
    [
        ({"m": None}, "estimate_m"),
        ({"estimate_m": True}, "one or the other"),
        ({"m": -1}, "m"),
        ({"m": 30}, "rate per year"),
        ({"index": None}, "survey"),
        ({"flat_age": 8}, "flat_age"),
        ({"flat_age": 2.5}, "flat_age"),
        ({"plus_age": 9}, "plus_age"),
        ({"survey_flat_age": np.nan}, "survey_flat_age"),
        ({"survey_time": 6}, "survey_time"),
        ({"index_weight": 0}, "index_weight"),
        ({"mean_f_ages": [4, 2]}, "mean_f_ages"),
        ({"mean_f_ages": [4, 12]}, "mean_f_ages"),
        ({"peels": 11}, "peels"),
    ],
)
def test_a_bad_option_is_named(options, named):
    with pytest.raises(EstimationError, match=named):
        catch_at_age(**simulate(np.random.default_rng(1), 6).table | {"m": 0.3} | options)


def spoiled(rng):
    years, ages = rng.integers(3, 9), rng.integers(3, 6)
    table = simulate(rng, years, ages, sds=rng.choice([0, 0.3, 4], 2)).table
    for name in ("count", "index"):
        table[name][rng.random(years * ages) < rng.choice([0, 0.1, 0.5])] = rng.choice([0, np.nan, 1e-300, 1e18])
    m = {"estimate_m": True} if rng.random() < 0.3 else {"m": rng.choice([0, 0.3, 10])}
    return table | m | {"plus_age": rng.choice([None, ages]), "index_weight": rng.choice([1e-4, 1, 1e4]), "peels": 1}


def test_spoiled_data_give_a_result_or_an_estimation_error():
    rng, answered = np.random.default_rng(4), 0
    for _ in range(30):
        with suppress(EstimationError):
            answered += bool(catch_at_age(**spoiled(rng)).estimates)
    assert answered
