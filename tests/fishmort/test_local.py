import io
import math
import subprocess
import sys

import numpy as np
import pandas as pd
import polars as pl
import pytest

import fishmort

COLUMNS = {"lake": ["Léman"] * 4 + ["007"] * 4, "age": [1, 2, 3, 4] * 2, "count": [80, 40, 20, 10, 81, 27, None, 3]}
CSV = "lake,age,count\n" + "".join(f"{a},{b},{c or ''}\n" for a, b, c in zip(*COLUMNS.values(), strict=True))


def rates(result):
    return {fit["group"]["lake"]: fit["estimates"]["Z"]["value"] for fit in result.fits}


@pytest.mark.parametrize(
    "table",
    [
        CSV,
        CSV.encode("utf-16"),
        io.StringIO(CSV),
        COLUMNS,
        {name: np.array(cells, dtype=float if name != "lake" else None) for name, cells in COLUMNS.items()},
        [dict(zip(COLUMNS, row, strict=True)) for row in zip(*COLUMNS.values(), strict=True)],
        pd.DataFrame(COLUMNS),
        pd.DataFrame(COLUMNS).convert_dtypes().astype({"lake": "category"}),
        pd.DataFrame(COLUMNS).set_index(["lake", "age"]),
        pd.DataFrame(COLUMNS).sample(frac=1, random_state=1),
        pd.DataFrame(COLUMNS).pivot(index="lake", columns="age", values="count"),
        pl.DataFrame(COLUMNS),
    ],
    ids=lambda table: type(table).__module__,
)
def test_any_kind_of_table(table):
    result = fishmort.estimate("catch-curve", table, group_by="lake", first_age=np.int64(1))
    assert rates(result) == pytest.approx({"Léman": math.log(2), "007": math.log(3)})


def test_a_path_and_a_matrix_whose_index_holds_the_years(tmp_path):
    matrix = pd.DataFrame([[80, 40, 20], [81, 27, 9]], index=[2020, 2021], columns=[1, 2, 3])
    matrix.to_csv(path := tmp_path / "catch.csv")
    found = [
        fishmort.estimate("catch-curve", table, group_by=["year"]).fits
        for table in (matrix, path, str(path), pd.read_csv(path))
    ]
    assert [fit["estimates"]["S"]["value"] for fit in found[0]] == pytest.approx([1 / 2, 1 / 3])
    assert found == [found[0]] * 4


@pytest.mark.parametrize(
    ("table", "options", "fault"),
    [
        (COLUMNS, {"frist_age": 1}, {"code": "unknown_option", "option": "frist_age"}),
        ({"age": [1, 2], "count": [5, math.inf]}, {}, {"code": "not_a_number", "row": 2, "column": "count"}),
        ({"age": [1, 2], "count": [5]}, {}, {"code": "bad_field", "field": "data"}),
        ("absent.csv", {}, {"code": "unreadable_file"}),
        (7, {}, {"code": "bad_field"}),
        ({"age": [1]}, {}, {"code": "too_few_ages"}),
    ],
)
def test_every_refusal_is_one_exception_with_the_apis_errors(table, options, fault):
    with pytest.raises(fishmort.Refusal) as refusal:
        fishmort.estimate("catch-curve", table, **options)
    assert fault.items() <= refusal.value.errors[0].items()


def test_fail_on_raises_with_the_result():
    with pytest.raises(fishmort.Refusal, match="groups_pooled") as refusal:
        fishmort.estimate("catch-curve", COLUMNS, fail_on="caution")
    assert refusal.value.result.estimates["Z"]["value"] > 0


def test_the_library_imports_neither_the_service_nor_pandas():
    code = (
        "import sys, fishmort; fishmort.Client; fishmort.estimate('nbw', {'count': [1, 5]}).plot(); print(*sys.modules)"
    )
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert not {"app", "fastapi", "sqlalchemy", "pandas", "polars"} & set(loaded)
