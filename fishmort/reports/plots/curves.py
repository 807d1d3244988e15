"""Observed points, the fitted curve with its band, and residuals."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from estimators.result import Flags, Floats
from fishmort.catalog.entry import Plot
from fishmort.reports.plots import estimates
from fishmort.reports.plots.style import BLUE, COLOURS, GREY, INK, MARKERS, Drawing, Fit, column, log_axis, whole_ticks

_VALUES = ("observed", "fitted", "lower", "upper")
_MOST_BINS, _MOST_POINTS, _MOST_CLICKABLE = 40, 3000, 200


def fitted_curve(drawing: Drawing, fit: Fit) -> None:
    plot, rows = drawing.entry.plot, fit["tables"]["points"]
    if not rows:  # a summary, with no table behind it
        return estimates.forest(drawing, drawing.figure.subplots(), {"Z": fit["estimates"]["Z"]}, "Z")
    table = _table(plot, rows)
    x, used, observed = table["x"], table["used"] > 0, table["observed"]
    drawing.figure.set_figheight(4.4 if drawing.narrow else 5)
    top, bottom = drawing.figure.subplots(2, sharex=True, height_ratios=(3, 1))
    with np.errstate(all="ignore"):
        residual = np.log(observed / table["fitted"]) if plot.log else observed - table["fitted"]
    floor = _scale(top, table, used, plot.log)
    by_release = plot.series == "release_year"
    joined = plot.series == "stanza" and drawing.options.get("model") != "separate"
    series = np.zeros(x.size) if joined else table["series"]

    for at, name in enumerate(np.unique(series)):
        own = series == name
        colour, marker = (COLOURS[at % 6], MARKERS[at % 6]) if by_release else (BLUE, "o")
        span = own & (x >= x[used].min()) & (x <= x[used].max()) & np.isfinite(table["fitted"])
        lower = np.maximum(table["lower"][span], floor or -np.inf)
        if np.isfinite(lower).any():
            top.fill_between(
                x[span],
                lower,
                table["upper"][span],
                color=colour,
                alpha=0.18,
                lw=0,
                label=None if by_release else f"{drawing.level} band",
            )
        top.plot(x[span], table["fitted"][span], color=colour, lw=1.8, label=None if by_release else "Fitted")
        ink, shown = colour if by_release else INK, own & np.isfinite(observed)
        zero, size = shown & (observed <= 0) & plot.log, 6 if x.size < 60 else 3
        for which, style, label in (
            (shown & used & ~zero, {"marker": marker, "color": ink}, f"Released {name:g}" if by_release else "Used"),
            (shown & ~used & ~zero, {"marker": marker, "color": GREY, "mfc": "white"}, "Left out"),
            (zero, {"marker": "v", "color": GREY, "mfc": "white"}, "Zero"),
        ):
            if which.any():
                top.plot(
                    x[which],
                    np.maximum(observed[which], floor or -np.inf),
                    ls="",
                    ms=size,
                    clip_on=plot.log,
                    label=label,
                    **style,
                )
        known = own & used & np.isfinite(residual)
        bottom.vlines(x[known], 0, residual[known], color=GREY, lw=0.8)
        bottom.plot(x[known], residual[known], marker, color=ink, ms=size * 0.7)
    if "frequency" in table:  # which a table in wider classes has no use for
        top.vlines(x, table["observed_lower"], table["observed_upper"], color=INK, lw=1)
        if (several := table["frequency"] > 1).any():
            heights, sizes = np.maximum(observed, floor or -np.inf)[several], 36 * table["frequency"][several] ** 0.6
            top.scatter(x[several], heights, np.minimum(sizes, 600), "none", edgecolors=INK, label="Several tows")
    if plot.binned:
        top.set_ylim(bottom=0)
    if plot.first and x.size <= _MOST_CLICKABLE:
        _targets(top, table, floor)

    bottom.axhline(0, color=INK, lw=0.8)
    reach = 1.25 * max(np.abs(residual[used & np.isfinite(residual)]).max(initial=0), 1e-3)
    bottom.set(
        xlabel=drawing.label(plot.x_label), ylabel="Log residual" if plot.log else "Residual", ylim=(-reach, reach)
    )
    bottom.yaxis.set_major_locator(MaxNLocator(4, symmetric=True))
    top.set_ylabel(drawing.label(plot.y_label))
    whole_ticks(bottom, x, drawing.narrow)
    drawing.legend(top)
    drawing.figure.align_ylabels()


def _table(plot: Plot, rows: list[Fit]) -> dict[str, Floats]:
    extras = ("observed_lower", "observed_upper", "frequency")
    names = {
        **dict(zip(extras, extras, strict=True)),
        "x": plot.x,
        "used": "used",
        "picks": plot.picks or plot.x,
        **{name: name for name in _VALUES},
    }
    table = {name: column(rows, source) for name, source in names.items()}
    table["series"] = column(rows, plot.series) if plot.series else np.zeros(len(rows))
    for name in _VALUES if plot.per else ():
        table[name] = table[name] / column(rows, plot.per or "")
    order = np.argsort(table["x"], kind="stable")[: np.isfinite(table["x"]).sum()]
    table = {name: values[order] for name, values in table.items()}
    if plot.binned and order.size > _MOST_BINS:
        return _binned(table)
    return {name: values[:: 1 + order.size // _MOST_POINTS] for name, values in table.items()}


def _binned(table: dict[str, Floats]) -> dict[str, Floats]:
    """Classes that are each a whole number of recording steps wide, and begin where the used lengths do."""
    x, used = table["x"], table["used"]
    step = np.diff(x).min()
    width, origin = step * np.ceil(np.ptp(x) / 25 / step), x[used > 0][0] - step / 2
    bins, index = np.unique(2 * np.floor((x - origin) / width) + used, return_inverse=True)
    middle = origin + width * (bins // 2 + 0.5)
    sums = {name: np.bincount(index, table[name]).astype(float) for name in _VALUES}
    return {"x": middle, "picks": middle, "used": bins % 2, "series": np.zeros(bins.size), **sums}


def _scale(axes: Axes, table: dict[str, Floats], used: Flags, log: bool) -> float | None:
    """On a log scale, fixes the limits by the points and not the band, and returns the height at which zeros sit."""
    if not log:
        return None
    values = np.append(table["observed"], table["fitted"][used & (table["observed"] > 0)])
    low, high = values[values > 0].min(), values[values > 0].max()
    room = max((high / low) ** 0.08, 1.15)
    floor = low / room ** (1.5 if np.any(table["observed"] <= 0) else 1)
    axes.set(yscale="log", ylim=(floor / room**0.4, high * room**2))
    log_axis(axes)
    return float(floor) if np.any(table["observed"] <= 0) else float(floor / room)


def _targets(axes: Axes, table: dict[str, Floats], floor: float | None) -> None:
    """An unseen ring over each point, named for the page to make it a button."""
    for x, y, value in zip(table["x"], table["observed"], table["picks"], strict=True):
        if np.isfinite(y):
            axes.plot(
                x,
                max(y, floor or -np.inf),
                "o",
                ms=13,
                mfc="none",
                mec=(0, 0, 0, 0.001),
                gid=f"point_{float(value)!r}",
                clip_on=False,
                in_layout=False,
            )
