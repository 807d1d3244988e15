import numpy as np
import pytest

from estimators.stock.assessment.catch_at_age import catch_at_age
from tests.assessed_stock import OPTIONS, simulate
from tests.support import codes


@pytest.mark.parametrize("options", [{"m": 0.3}, {"estimate_m": True}])
def test_rho_is_the_mean_revision_of_fits_to_shorter_tables(options):
    table = simulate(np.random.default_rng(1), 20).table
    full, revisions = catch_at_age(**table, **OPTIONS, **options, peels=3), []
    for last in (2009, 2008, 2007):
        shorter = {name: values[table["year"] <= last] for name, values in table.items()}
        peel = catch_at_age(**shorter, **OPTIONS, **options, peels=0)
        revisions.append([peel.estimates[f"{x}{last}"].value / full.estimates[f"{x}{last}"].value - 1 for x in "FR"])
    assert full.tables["retrospective"]["F_revision"] == pytest.approx(np.array(revisions)[:, 0], abs=1e-3)
    assert [full.diagnostics[f"mohn_rho_{x}"] for x in "FR"] == pytest.approx(np.mean(revisions, axis=0), abs=1e-3)


def test_a_survey_that_grows_keener_hides_recent_f():
    table = simulate(np.random.default_rng(1), 20, f=0.4, sds=(0.1, 0.1), creep=0.1).table
    fit = catch_at_age(**table, **OPTIONS, m=0.3)
    assert fit.diagnostics["mohn_rho_F"] < 0
    assert {"retrospective_pattern", "residual_pattern"} <= codes(fit)


def test_a_short_series_has_fewer_peels():
    fit = catch_at_age(**simulate(np.random.default_rng(1), 5, sds=(0.02, 0.02)).table, **OPTIONS, m=0.3)
    assert fit.tables["retrospective"]["last_year"] == [1994, 1993] and "peels_missing" in codes(fit)
