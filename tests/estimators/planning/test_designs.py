import pytest

from estimators import EstimationError, survey_simulation

TABLE_4 = {100: (1.43, 0.09), 200: (1.44, 0.06), 300: (1.44, 0.06), 400: (1.43, 0.05)}  # mean and SE
STRATUM = {"month": 2, "temperature": 15, "m": 150}
QUICK = {"population": [STRATUM], "tows": [20], "runs": 3}


def warnings_of(**options):
    return {warning.code: warning for warning in survey_simulation(**QUICK, **options).warnings}


@pytest.mark.parametrize("tows", [100, *(pytest.param(size, marks=pytest.mark.slow) for size in (200, 300, 400))])
def test_lo_1989_gives_the_papers_table_4(tows):
    mean, se = TABLE_4[tows]
    found = survey_simulation(design="lo-1989", tows=[tows], runs=200).estimates
    assert found[f"mean_{tows}"].value == pytest.approx(mean, abs=0.06)
    assert found[f"se_{tows}"].value == pytest.approx(se, rel=0.25)


@pytest.mark.parametrize("temperature", [12.5, 17])
def test_with_no_spread_the_fixed_step_recovers_beta_in_cold_and_warm_water(temperature):
    population = [STRATUM | {"temperature": temperature}]
    fit = survey_simulation(
        design="lo-1989", population=population, tows=[100], runs=15, beta=2, length_cv=0, beta_cv=0
    )
    assert fit.estimates["mean_100"].value == pytest.approx(2, abs=0.05)


def test_a_beta_for_each_larva_averages_out_within_a_tow():
    options = {"population": [STRATUM | {"m": 3000}], "tows": [10], "runs": 30, "beta_cv": 0.4, "length_cv": 0}
    by_tow, by_larva = (survey_simulation(**options, design=d).estimates["se_10"] for d in ("standard", "lo-1989"))
    assert by_larva.upper < by_tow.lower


def test_one_fit_for_all_regions_ignores_their_areas():
    def mean(design, offshore_area):
        population = [STRATUM, STRATUM | {"region": "2", "offshore": True, "area": offshore_area}]
        return survey_simulation(design=design, population=population, tows=[40], runs=4).estimates["mean_40"].value

    assert mean("lo-1989", 1) == mean("lo-1989", 20)
    assert mean("standard", 1) > mean("standard", 20) + 0.2


def test_the_result_names_the_readings_and_says_that_two_are_uncertain():
    note = warnings_of(design="lo-1989")["design_readings"]
    assert note.severity == "note"
    for words in ("each larva", "6.28 days", "all regions", "two are likely readings, not certain"):
        assert words in note.message
    assert "has no step" not in note.message
    assert "has no step" in warnings_of(design="lo-1989", growth=[[2, 2.5], [20, 12]])["design_readings"].message
    assert "design_readings" not in warnings_of()


def test_true_growth_that_moves_hatching_under_the_fixed_step_is_a_serious_warning():
    assert warnings_of(design="lo-1989", true_gompertz={"a_t": 0.22})["hatching_moved"].severity == "serious"
    assert "hatching_moved" not in warnings_of(design="lo-1989", true_gompertz={"a_m": 30})
    assert "hatching_moved" not in warnings_of(design="lo-1989", gompertz={"a_t": 0.22})
    assert "hatching_moved" not in warnings_of(true_gompertz={"a_t": 0.22})


def test_the_default_design_is_standard_and_an_unknown_one_is_refused():
    assert survey_simulation(**QUICK) == survey_simulation(**QUICK, design="standard")
    with pytest.raises(EstimationError, match=r"design.*lo-1989"):
        survey_simulation(**QUICK, design="lo")
