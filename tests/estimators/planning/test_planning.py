import numpy as np
import pytest

from estimators import EstimationError, sample_size, survey_simulation
from tests.support import codes

STRATUM = {
    "population": [{"month": 2, "temperature": 15, "m": 147.08, "k": 0.25}],
    "tows": [100],
    "runs": 60,
    "beta_cv": 0,
}


def answer(**options):
    (estimate,) = sample_size(**options).estimates.values()
    return estimate.value


def test_the_papers_worked_examples():
    assert [answer(positive_tows=n) for n in (20, 60, 100)] == pytest.approx([0.10, 0.06, 0.05], abs=0.003)
    assert answer(question="difference", beta=2, difference=1, cv=0.15) == 67
    assert answer(question="difference", beta=3, difference=-1, cv=0.15) == 67


@pytest.mark.parametrize(
    ("beta", "tows", "difference", "printed"),
    [
        (1, 10, 0.5, 0.62),
        (1, 20, 0.5, 0.86),
        (1.5, 20, -0.5, 0.79),
        (2, 30, 0.5, 0.86),
        (2.5, 60, 0.5, 0.95),
        (3, 10, -1, 0.82),
    ],
)
def test_lo_1989_table_7(beta, tows, difference, printed):
    assert answer(question="power", beta=beta, positive_tows=tows, difference=difference) == pytest.approx(
        printed, abs=0.03
    )


@pytest.mark.parametrize(
    ("reduction", "printed"), [(0, [2.0, 1.4, 1.0, 0.70, 0.58, 0.50]), (0.75, [32.0, 22.6, 16.0, 11.3, 9.2, 8.0])]
)
def test_zweifel_and_smith_table_7(reduction, printed):
    got = [answer(question="intensity", cv_reduction=reduction, range_ratio=b) for b in (0.25, 0.5, 1, 2, 3, 4)]
    assert got == pytest.approx(printed, rel=0.015)


@pytest.mark.parametrize(
    ("question", "result", "given"),
    [
        ("precision", "cv", {"positive_tows": 60}),
        ("difference", "cv", {"positive_tows": 60, "difference": 0.8, "beta": 2}),
        ("power", "power", {"positive_tows": 25, "difference": 0.6, "beta": 2}),
        ("intensity", "intensity_ratio", {"cv_reduction": 0.3, "range_ratio": 2}),
    ],
)
def test_each_formula_solves_in_every_direction(question, result, given):
    known = {**given, result: answer(question=question, **given)}
    for name in given.keys() - {"beta"}:
        assert answer(question=question, **{**known, name: None}) == pytest.approx(given[name])


def test_limits_of_the_formulas():
    assert "outside_range" in codes(sample_size(question="power", beta=4, difference=0.5, power=0.9))
    with pytest.raises(EstimationError, match="all but one"):
        sample_size(cv=0.1, positive_tows=20)


@pytest.mark.parametrize("beta", [1, 2, 3])
@pytest.mark.parametrize("spread", [0, 0.2])
def test_one_stratum_recovers_beta_with_no_spread_or_with_the_spread_integrated(beta, spread):
    fit = survey_simulation(**STRATUM, beta=beta, length_cv=spread, assumed_length_cv=spread)
    assert fit.estimates["mean_100"].value == pytest.approx(beta, abs=0.05)
    assert fit.estimates["coverage_100"].upper > 0.93


def test_ignoring_the_spread_biases_beta_and_so_does_slower_growth():
    ignored = survey_simulation(**STRATUM, beta=3)
    assert (ignored.estimates["bias_100"].upper < -0.05, "spread_ignored" in codes(ignored)) == (True, True)
    assert (
        survey_simulation(**STRATUM, length_cv=0, true_gompertz={"a_m": 44.96, "b_t": 0.06}).estimates["bias_100"].lower
        > 0.1
    )


def test_the_default_population_is_the_papers_and_runs_are_seeded():
    steps, options = [], {"tows": [50, 200], "runs": 25}
    fit = survey_simulation(**options, progress=steps.append)
    table = fit.tables["by_tows"]
    assert fit.diagnostics["true_beta"] == pytest.approx(1.41, abs=0.005)  # the paper's weighted mean
    assert table["cv"][1] < table["cv"][0]
    assert (np.all(np.diff(steps) > 0), steps[-1]) == (True, 1)
    again, other = (survey_simulation(**{**options, "tows": [50]}, seed=seed).estimates["mean_50"] for seed in (1, 2))
    assert again == fit.estimates["mean_50"] != other


def test_power_is_high_for_a_large_difference_and_near_the_level_for_none():
    power = [survey_simulation(**STRATUM, second_beta=second).estimates["power_100"] for second in (2.5, 1.5)]
    assert (power[0].value > 0.95, power[1].lower < 0.05) == (True, True)
