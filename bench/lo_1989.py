"""Our simulation beside tables 4, 5 and 8 of Lo, Hunter and Hewitt (1989): python -m bench.lo_1989"""

import time

from bench.common import show
from estimators import survey_simulation

TABLE_4 = {50: (1.39, 0.13), 100: (1.43, 0.09), 200: (1.44, 0.06), 300: (1.44, 0.06), 400: (1.43, 0.05)}
TABLE_5 = {  # by beta, for 50, 100 and 200 tows
    1.0: ((0.90, 0.100), (0.91, 0.075), (0.93, 0.058)),
    1.5: ((1.44, 0.090), (1.44, 0.064), (1.44, 0.060)),
    2.0: ((1.98, 0.120), (1.99, 0.087), (2.01, 0.058)),
    2.5: ((2.56, 0.110), (2.57, 0.097), (2.58, 0.065)),
    3.0: ((3.18, 0.170), (3.18, 0.100), (3.18, 0.075)),
}
TABLE_8 = {  # a_t, b_t, a_m, b_m
    (0.11, 0.06, 44.96, 0.83): 2.70,
    (0.11, 0.24, 11.24, 0.83): 1.26,
    (0.22, 0.12, 22.48, 0.42): 1.41,
    (0.11, 0.09, 33.72, 0.83): 1.90,
    (0.22, 0.12, 16.86, 0.83): 1.31,
    (0.11, 0.12, 22.48, 0.83): "",
}
STRATUM = [{"month": 2, "temperature": 15, "m": 147.08, "k": 0.25}]  # February, region 7


def cells(**options):
    table = survey_simulation(**options).tables["by_tows"]
    return [f"{mean:.2f} ({se:.3f})" for mean, se in zip(table["mean"], table["se"], strict=True)]


def main():
    began = time.perf_counter()
    ours = cells()
    print(f"The table 4 experiment took {time.perf_counter() - began:.1f} s.\n")
    integrated = cells(assumed_length_cv=0.2)
    printed = ("{:.2f} ({:.2f})".format(*pair) for pair in TABLE_4.values())
    show(["Tows", "Paper", "Ours", "Ours, integrated"], zip(TABLE_4, printed, ours, integrated, strict=True))

    rows = []
    for beta, printed in TABLE_5.items():
        inshore = {"beta": beta, "tows": [50, 100, 200], "regions": ["4", "7", "8", "11", "13"]}
        for name, row in (
            ("Paper", ["{:.2f} ({:.3f})".format(*pair) for pair in printed]),
            ("Ours", cells(**inshore)),
            ("Ours, integrated", cells(**inshore, assumed_length_cv=0.2)),
        ):
            rows.append([beta, name, *row])
    show(["True beta", "", "50 tows", "100 tows", "200 tows"], rows)

    rows = []
    for coefficients, printed in TABLE_8.items():
        true = dict(zip(("a_t", "b_t", "a_m", "b_m"), coefficients, strict=True))
        stratum = {"population": STRATUM, "tows": [50], "runs": 50, "true_gompertz": true}
        rows.append([*coefficients, printed, *cells(**stratum), *cells(**stratum, assumed_length_cv=0.2)])
    show(["a_t", "b_t", "a_m", "b_m", "Paper", "Ours", "Ours, integrated"], rows)

    stratum, spreads = {"population": STRATUM, "tows": [100], "runs": 200, "beta_cv": 0}, ((0, 0), (0.2, 0), (0.2, 0.2))
    rows = [
        [beta, *(cells(**stratum, beta=beta, length_cv=a, assumed_length_cv=b)[0] for a, b in spreads)]
        for beta in (1, 2, 3)
    ]
    show(["True beta", "No spread", "20% spread, ignored", "20% spread, integrated"], rows)


if __name__ == "__main__":
    main()
