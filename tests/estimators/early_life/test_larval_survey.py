import numpy as np
import pytest

from estimators import EstimationError, larval_survey
from estimators.early_life.corrections import corrections
from estimators.early_life.larval_growth import TwoStepGompertz
from estimators.early_life.larval_production import class_means
from tests import stocks
from tests.stocks import LARVAL_GROWTH
from tests.support import assert_derivatives, assert_same, codes, numbers


def survey(tows=30, **options):
    return stocks.larvae(np.random.default_rng(1), tows, **options)


@pytest.mark.parametrize("beta", [1, 3])
@pytest.mark.parametrize("length_cv", [0, 0.2])
def test_recovers_beta_and_production_from_an_independent_simulation(beta, length_cv):
    fit = larval_survey(**survey(1500, beta=beta, length_cv=length_cv), **LARVAL_GROWTH, length_cv=length_cv)
    assert fit.estimates["beta"].value == pytest.approx(beta, abs=0.05)
    assert fit.estimates["production_at_hatch"].value == pytest.approx(500, rel=0.08)


def test_the_growth_curve_is_continuous_and_reaches_4_1_mm_at_6_4_days():
    growth, at = TwoStepGompertz(), (np.array([15.0]), np.array([2.0]))
    assert growth.age(np.array([4.1]), *at) == pytest.approx([6.43], abs=0.01)
    lengths = np.array([1, 4.0999, 4.1001, 9, 20])
    assert_same(growth.length(growth.age(lengths, *at), *at), lengths)
    assert growth.length(np.array([16.43]), *at) == pytest.approx([27 * (4.1 / 27) ** np.exp(-10 / 20.82)], rel=1e-3)


def test_each_part_of_a_weight_by_hand():
    fit = larval_survey(
        ["a", "a", "b"],
        [4, 6, 4],
        [9, 3, 5],
        volume=[700, np.nan, 350],
        depth=[100, 100, 100],
        hour=[18, 18, 0],
        fraction_sorted=[0.5, 0.5, np.nan],
        growth=[[2, 3], [4, 5.5], [14, 10.5]],
        class_edges=[3, 5, 7],
        shrinkage=[[3, 3.3], [7, 7.7]],
        retention=[[4, 0.6], [8, 1]],
        avoidance=[[0, 4, 1], [12, 4, 0.8], [0, 6, 1], [12, 6, 0.4]],
    )
    tow_a_at_6_mm = {name: values[1] for name, values in fit.tables["weights"].items()}
    parts = {"volume": 7 / 3.5, "duration": 2.2 / 0.5 / 2, "avoidance": 0.7, "retention": 0.8, "sorted": 0.5}
    assert tow_a_at_6_mm == pytest.approx(
        {"tow": "a", "length": 6, "count": 3, **parts, "weight": np.prod([*parts.values()])}
    )


def test_the_anchovy_preset_follows_zweifel_and_smith():
    preset = corrections("northern-anchovy")
    assert preset.live(np.array([3.75, 5.75, 9.75])) == pytest.approx([4.49, 6.62, 10.69], abs=0.01)  # table 1
    assert preset.retained(np.array([2.5, 3.75, 5.75])) == pytest.approx([0.39 / 0.975, 0.63, 1.07 / 1.2], abs=0.005)
    assert preset.not_avoided(np.array([23.0, 8.22]), np.array([3.75]))[:, 0] == pytest.approx(
        [1, 0.35], abs=0.05
    )  # table 3


def test_regions_are_weighted_by_area():
    rich, poor = survey(), stocks.larvae(np.random.default_rng(2), 30, at_hatch=100)
    both = {name: np.append(rich[name], poor[name] + 100 * (name == "tow")) for name in rich}
    fit = larval_survey(
        **both, region=np.where(both["tow"] < 100, "in", "out"), region_areas={"in": 1, "out": 3}, **LARVAL_GROWTH
    )
    apart = [np.array(larval_survey(**each, **LARVAL_GROWTH).tables["points"]["observed"]) for each in (rich, poor)]
    assert_same(fit.tables["points"]["observed"], (apart[0] + 3 * apart[1]) / 4)


def test_the_jackknife_is_near_the_full_one():
    table = survey()
    left_out = [
        larval_survey(**{name: values[table["tow"] != tow] for name, values in table.items()}, **LARVAL_GROWTH)
        for tow in range(30)
    ]
    full = np.sqrt(29 * np.var([fit.estimates["beta"].value for fit in left_out]))
    assert larval_survey(**table, **LARVAL_GROWTH).estimates["beta"].se == pytest.approx(full, rel=0.1)


def test_missing_zeros_are_flagged_and_unmeasured_larvae_raise_the_rest():
    table = {name: values[survey()["count"] > 0] for name, values in survey().items()}
    fit = larval_survey(**table, **LARVAL_GROWTH)
    assert "zeros_missing" in codes(fit)
    doubled = {name: np.append(values, values * (np.nan if name == "length" else 1)) for name, values in table.items()}
    assert_same(numbers(larval_survey(**doubled, **LARVAL_GROWTH))[:, 0], numbers(fit)[:, 0] * [1, 2])


def test_eggs_join_the_larvae_in_one_curve():
    eggs = [[age, 500 * np.exp(0.3 * (3 - age))] for age in (0.5, 1, 1.5, 2, 2.5)]
    fit = larval_survey(**survey(1500), **LARVAL_GROWTH, eggs=eggs, egg_break=3)
    assert numbers(fit, "alpha1", "beta2", "P0")[:, 0] == pytest.approx([0.3, 2, 500 * np.exp(0.9)], rel=0.06)


def test_derivatives():
    assert_derivatives(class_means(np.array([[0.1, 0.3], [0.5, 0.9]]), np.array([[0.5, 0.5], [0.2, 0.8]])), [1, 2])


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ({"growth_rate": None, "hatch_age": None}, "growth_rate"),
        ({"haul_factor": None}, "volume and depth"),
        ({"preset": "northern-anchovy"}, "hour"),
    ],
)
def test_what_is_missing_is_named(change, said):
    with pytest.raises(EstimationError, match=said):
        larval_survey(**{**survey(), **LARVAL_GROWTH, **change})
