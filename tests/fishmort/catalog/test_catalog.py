import inspect

import pytest

from app import generated
from fishmort.catalog import CATALOG
from fishmort.reports.template import template_csv
from tests.support import ROOT, WITHOUT_ERRORS, codes, fit_of

each_entry = pytest.mark.parametrize("entry", CATALOG.values(), ids=CATALOG)


@each_entry
def test_the_example_gives_a_whole_answer(entry):
    fit = fit_of(entry.id, entry.example)
    assert fit["error"] is None
    first = next(iter(fit["estimates"].values()))
    if entry.id in WITHOUT_ERRORS:
        assert first["value"] is not None and "no_standard_error" in codes(fit)
    else:
        assert None not in first.values() or entry.id == "sample-size"
    assert "not_computed" not in codes(fit)
    assert fit["diagnostics"]["interval_method"]
    assert not entry.columns or {"observed", "fitted", "lower", "upper", "used"} <= fit["tables"]["points"][0].keys()


@each_entry
def test_the_template_can_be_posted_as_it_stands(entry):
    options = {
        name: value
        for name, value in entry.example_options.items()
        if name not in template_csv(entry).split()[0].split(",")
    }
    assert fit_of(entry.id, template_csv(entry), **options)["estimates"] == fit_of(entry.id, entry.example)["estimates"]


@each_entry
def test_the_entry_and_its_function_agree_on_names_and_defaults(entry):
    parameters = inspect.signature(entry.function).parameters
    assert set(parameters) - {"progress"} == {*entry.columns, *entry.options.model_fields, *entry.tables} - {
        entry.joined_table
    }
    for name, field in entry.options.model_fields.items():
        default = parameters[name].default
        assert field.default == (
            None if default is inspect.Parameter.empty else list(default) if isinstance(default, tuple) else default
        ), name


def test_generated_files_are_fresh():
    stale = [name for name, text in generated.files().items() if (ROOT / name).read_text(encoding="utf-8") != text]
    assert not stale, "run make generated"


@each_entry
def test_the_function_documents_every_argument_its_result_and_an_example(entry):
    assert set(entry.meanings) == set(inspect.signature(entry.function).parameters)
    assert all(entry.meanings.values()) and entry.estimates
    assert "Returns\n-------" in entry.function.__doc__ and ">>> " in entry.function.__doc__
