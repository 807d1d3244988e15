import numpy as np
import pytest

from estimators import EstimationError
from estimators.stock.length_cohort_analysis import length_cohort_analysis
from tests.estimators.stock.forward import length_stock
from tests.support import assert_same, codes

KNOWN = {"k": 0.2, "linf": 80, "m": 0.25, "terminal_f": 0.5}
EDGES = np.arange(10.0, 65, 5)
F = np.minimum(np.linspace(0, 1, EDGES.size), 0.5)


@pytest.mark.parametrize("edges", [EDGES, np.array([10.0, 12, 14, 16, 18, 20, 25, 30, 35, 40, 45])])
def test_a_forward_simulation_is_recovered(edges):
    table, n = length_stock(edges, F)
    fit = length_cohort_analysis(**table, **KNOWN)
    assert_same(fit.tables["classes"]["f"], F)
    assert_same(fit.tables["classes"]["n"], n)
    natural_deaths = n[0] - table["count"].sum()
    assert_same(fit.estimates["F"].value, 0.25 * table["count"].sum() / natural_deaths)


def test_classes_beyond_linf_can_be_pooled():
    table, n = length_stock(EDGES, F)
    with pytest.raises(EstimationError, match=r"plus_length to 52\.5"):
        length_cohort_analysis(**table, **KNOWN | {"linf": 55})
    assert_same(length_cohort_analysis(**table, **KNOWN, plus_length=42.5).tables["classes"]["n"], n[:7])


def test_joness_step_by_hand():
    """The second class halves the growth that is left, so with M = 2k, H is 2."""
    fit = length_cohort_analysis([15, 25, 35], [9, 30, 10], k=0.2, linf=40, m=0.4, terminal_f=0.4, method="jones")
    assert_same([fit.estimates[name].value for name in ("N3", "N2", "F2")], [20, 140, 0.4 * 30 / 90])
    assert "approximation_poor" in codes(fit)


def test_doubts_are_voiced():
    table = length_stock(EDGES, F)[0]
    assert "near_linf" in codes(length_cohort_analysis(**table, **KNOWN | {"linf": 62}))
    assert "check_units" in codes(length_cohort_analysis(**table, **KNOWN | {"linf": 800}))
    assert "lengths_summed" in codes(length_cohort_analysis([15, 25, 35] * 2, [9] * 6, **KNOWN))
    assert "plus_group_start" in codes(length_cohort_analysis([15, 25, 55], [9] * 3, **KNOWN))


@pytest.mark.parametrize(
    ("length", "count", "said"),
    [
        ([15, 20, 30, 35, 40], [9] * 5, "length 25"),
        ([15, 20, 25], [9, np.nan, 1], "length 20"),
        ([15, 20, 25], [9, 4, 0], "plus_length"),
        ([15, 20], [9, 4], "two classes"),
        (np.linspace(10, 60, 501), [9] * 501, "limit is 500"),
    ],
)
def test_bad_input_is_named(length, count, said):
    with pytest.raises(EstimationError, match=said):
        length_cohort_analysis(length, count, **KNOWN)


def test_the_most_classes():
    table, n = length_stock(np.linspace(10, 60, 500), np.full(500, 0.5))
    assert_same(length_cohort_analysis(**table, **KNOWN).estimates["N1"].value, n[0])
