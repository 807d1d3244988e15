"""An irrelevant column, row numbers or another ordinary layout never changes an estimate."""

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support import GROWTH, fit_of

# Headers that mean nothing here, and cells that look like headers, classes, years or units.
HEADERS = [
    "tagged",
    "flag",
    "code",
    "state",
    "crew",
    "Q",
    "weight",
    "depth",
    "X",
    "X1",
    "v2",
    "2020",
    "",
    "sex",
    "notes",
]
CELLS = [
    "N",
    "Y",
    "FL",
    "TL",
    "SL",
    "n",
    "age",
    "len",
    "mm",
    "k",
    "A1",
    "a2",
    "L3",
    "Jan",
    "Mar",
    "",
    "NA",
    "7",
    "2019",
    "1-2",
]


@st.composite
def surveys(draw):
    """An estimator, its options, the name of its classes, and their counts in two years."""
    rng = np.random.default_rng(draw(st.integers(0, 2**32 - 1)))
    if draw(st.booleans()):
        classes, method = (
            np.arange(draw(st.integers(0, 3)), 11),
            (draw(st.sampled_from(["catch-curve", "poisson-glmm"])), {}, "age"),
        )
    else:
        classes, method = np.arange(21, 55, draw(st.sampled_from([2, 3, 5]))), ("beverton-holt", GROWTH, "length")
    counts = 1 + rng.poisson(60 * np.exp(-4 * np.arange(classes.size) / classes.size), (2, classes.size))
    return *method, classes.tolist(), counts.tolist()


def layouts(name, classes, counts):
    total = np.sum(counts, axis=0).tolist()
    fish = np.random.default_rng(1).permutation(np.repeat(classes, total)).tolist()
    by_year = [
        [year, *row] for year, own in zip((2019, 2020), counts, strict=True) for row in zip(classes, own, strict=True)
    ]
    return {
        "long": [[name, "count"], *zip(classes, total, strict=True)],
        "counts first, by a synonym": [["N", name], *zip(total, classes, strict=True)],
        "oldest first": [[name, "catch"], *zip(classes[::-1], total[::-1], strict=True)],
        "long by year": [["year", name, "number"], *by_year],
        "single fish": [[name], *zip(fish)],
        "classes across": [["year", *classes], [2019, *counts[0]], [2020, *counts[1]]],
        "years across": [[name, 2017, 2018], *zip(classes, *counts, strict=True)],
        "dates across": [[name, "2020-03-01", "2020-09-01"], *zip(classes, *counts, strict=True)],
    }


def estimates(estimator, options, table, delimiter=","):
    file = "".join(delimiter.join(map(str, row)) + "\n" for row in table)
    return fit_of(estimator, file, **options)["estimates"]


@settings(max_examples=25)
@given(surveys(), st.sampled_from(",;\t"))
def test_every_ordinary_layout(survey, delimiter):
    estimator, options, *data = survey
    tables = layouts(*data)
    tables |= {"no header": tables["long"][1:], "single fish, no header": tables["single fish"][1:]}
    tables["counts under an unknown name"] = [[data[0], "Anzahl"], *tables["long"][1:]]
    found = {name: estimates(estimator, options, table, delimiter) for name, table in tables.items()}
    assert found == dict.fromkeys(tables, found["long"])


@settings(max_examples=400)
@given(surveys(), st.data())
def test_irrelevant_columns_and_row_numbers(survey, data):
    estimator, options, *classes = survey
    name, table = data.draw(st.sampled_from(list(layouts(*classes).items())))
    clean, rows = estimates(estimator, options, table), len(table) - 1
    # Across the top of a matrix, a header that is a class or a year would be one more of its columns.
    headers = [header for header in HEADERS if "across" not in name or not header[-1:].isdigit()]
    for header in data.draw(st.lists(st.sampled_from(headers), min_size=1, max_size=2, unique=True)):
        rng = np.random.default_rng(data.draw(st.integers(0, 1000)))
        cells = data.draw(
            st.sampled_from(
                [
                    [data.draw(st.sampled_from(CELLS))] * rows,
                    rng.choice(CELLS, rows),
                    rng.choice(["Y", "N"], rows),
                    rng.integers(0, 4, rows),
                    rng.integers(1, 3000, rows),
                    rng.normal(5, 9, rows).round(2),
                    range(rows),
                    range(1, rows + 1),
                ]
            )
        )
        at = data.draw(st.integers(0, len(table[0])))
        table = [[*row[:at], cell, *row[at:]] for row, cell in zip(table, [header, *cells], strict=True)]
    assert estimates(estimator, options, table) == clean
