"""The anchovy larvae of January to April 1984 (Lo, Hunter and Hewitt 1989, tables 1 to 3)."""

from typing import Any

# The paper gives four classes of temperature, but not how the tows fell among them. Here each is as likely.
_TEMPERATURES = (12.5, 13.5, 14.5, 15.5)
_OFFSHORE = (5, 9, 14)
_AREAS = {4: 18, 5: 29, 7: 20, 8: 12, 9: 29, 11: 9, 13: 21, 14: 29}  # thousands of square nautical miles (Lo 1986)

# Table 1: m and k of a positive tow's larvae, by temperature. None is the Poisson.
_Catches = dict[int, list[tuple[float, float | None]]]
_ALL_MONTHS: _Catches = {5: [(0.25, None)] * 4, 13: [(6.8, 0.37)] * 4, 14: [(0.25, None)] * 4}
_WINTER: _Catches = {
    7: [(270.5, 0.62), (270.5, 0.62), (147.08, 0.25), (619.1, 0.14)],
    8: [(2, None), (2, 0.31), (44, 0.22), (98.6, 0.22)],
    9: [(34, 0.6), (34, 0.6), (136, 0.41), (51, 4.33)],
    11: [(56.8, 0.55)] * 4,
}
_SPRING: _Catches = {
    4: [(2, 0.4)] * 4,
    7: [(4, 5.39), (7.33, 5.39), (522.33, 1.07), (790.6, 1.38)],
    8: [(117.5, 0.5), (117.5, 0.5), (520, 0.2), (206.3, 0.45)],
    9: [(0, None), (0, None), (150.5, 0.78), (150.5, 0.78)],
    11: [(14.5, 2.14), (14.5, 2.14), (147, 1.22), (514.3, 0.45)],
}
_CATCHES: dict[int, _Catches] = {
    1: {**_WINTER, 4: [(31.25, 0.39), (63, 0.34), (27.5, 0.51), (27.5, 0.51)]},
    2: {**_WINTER, 4: [(558.17, 0.64), (120.5, 0.32), (22.5, 0.97), (22.5, 0.97)]},
    3: _SPRING,
    4: _SPRING,
}

# Table 2: each month's share of the tows; and by month, a region's share of those and the share that was positive.
_MONTHS = (0.40, 0.26, 0.19, 0.15)
_EFFORT = {
    4: ((0.14, 0.43), (0.28, 0.29), (0, 0), (0.36, 0.14)),
    5: ((0.14, 0.06), (0.20, 0.06), (0, 0), (0.15, 0)),
    7: ((0.25, 0.90), (0.21, 1.00), (0.26, 0.94), (0.26, 0.93)),
    8: ((0.04, 0.67), (0.01, 1.00), (0.14, 0.88), (0.02, 1.00)),
    9: ((0.13, 0.06), (0.16, 0.63), (0.02, 1.00), (0.16, 0.11)),
    11: ((0.14, 0.33), (0.06, 0), (0.24, 0.88), (0.05, 0)),
    13: ((0.09, 0.27), (0.02, 1.00), (0.25, 0.41), (0, 0)),
    14: ((0.07, 0.08), (0.06, 0.17), (0.09, 0), (0, 0)),
}

# Table 3: the hours between tows are a constant plus a gamma variate. Shape, scale and constant.
_GAPS = {
    4: (0.275, 43.71, 2),
    5: (0.510, 3.92, 4),
    7: (0.291, 34.93, 2),
    8: (0.346, 42.19, 3),
    9: (0.838, 39.47, 4),
    11: (0.714, 5.03, 2),
    13: (0.561, 21.08, 3),
    14: (0.500, 69.00, 4),
}

POPULATION: list[dict[str, Any]] = [
    {
        "region": str(region),
        "month": month,
        "temperature": temperature,
        "share": _MONTHS[month - 1] * share,
        "positive": positive,
        "m": m,
        "k": k,
        "area": _AREAS[region],
        "offshore": region in _OFFSHORE,
        **dict(zip(("gap_shape", "gap_scale", "gap_minimum"), _GAPS[region], strict=True)),
    }
    for region, by_month in _EFFORT.items()
    for month, (share, positive) in enumerate(by_month, start=1)
    for temperature, (m, k) in zip(_TEMPERATURES, (_ALL_MONTHS | _CATCHES[month])[region], strict=True)
    if share
]
