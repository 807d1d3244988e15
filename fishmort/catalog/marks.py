"""Entries for survival from marked animals."""

from typing import Annotated, Literal

from pydantic import Field

from estimators.tags.brownie import brownie
from estimators.tags.histories import MOST_OCCASIONS
from estimators.tags.mark_recapture import mark_recapture
from fishmort.catalog import fields
from fishmort.catalog.entry import Entry, Plot
from fishmort.catalog.natural import TagRow
from fishmort.tables.column import Reads

Form = Literal["constant", "time"]

_HISTORY_NAMES = ("ch", "histories", "capture history", "encounter history", "detection history", "caphist")


class HistoryRow(fields.Row):
    history: Annotated[str | int, Reads(_HISTORY_NAMES, label=True)]
    count: Annotated[fields.Whole | None, fields.FISH_COUNT] = None
    removed: Annotated[
        Annotated[float, Field(ge=0, le=1, multiple_of=1)] | None,
        Reads(("not released", "loss on capture"), keeps_gaps=True, may_lack=True),
    ] = None


class MarkRecaptureOptions(fields.Options):
    survival: Form = "constant"
    capture: Form = "constant"
    intervals: Annotated[
        Annotated[list[fields.Positive], Field(min_length=1, max_length=MOST_OCCASIONS - 1)] | None, fields.AsList
    ] = None
    occasions: Annotated[Annotated[int, Field(ge=3, le=MOST_OCCASIONS)] | None, fields.NotAFlag] = None


class BrownieOptions(fields.Options):
    survival: Form = "time"
    recovery: Form = "time"


ENTRIES: tuple[Entry, ...] = (
    Entry(
        id="mark-recapture",
        title="Mark-recapture (Cormack-Jolly-Seber)",
        purpose="Apparent survival and the chance of capture, from marked animals caught alive on several occasions.",
        method="Apparent survival was estimated from capture histories by maximum likelihood, with the "
        "Cormack-Jolly-Seber model (Lebreton et al. 1992).",
        plot=Plot("occasion", "Occasion", "Animals next caught", kind="recaptures", series="release_occasion"),
        function=mark_recapture,
        row=HistoryRow,
        options=MarkRecaptureOptions,
        assumptions=(
            "All marked animals have the same chances of survival and of capture, whatever their past.",
            "Marks are neither lost nor missed, and animals that leave do not return. Both losses count as deaths.",
            "Each occasion is short beside the intervals, and each animal's fate is independent of the others'.",
        ),
        references=(
            "Lebreton, J.-D., Burnham, K. P., Clobert, J. and Anderson, D. R. 1992. Modeling survival and testing "
            "biological hypotheses using marked animals. Ecological Monographs 62: 67-118.",
            "Pradel, R., Hines, J. E., Lebreton, J.-D. and Nichols, J. D. 1997. Capture-recapture survival models "
            "taking account of transients. Biometrics 53: 60-72.",
        ),
        example_file="simulated_histories.csv",
        example_options={"survival": "time"},
        rates=r"phi\d*|Z",
        seconds_per_fit=0.05,
    ),
    Entry(
        id="brownie",
        title="Brownie tag recoveries",
        purpose="Annual survival from several years of tag returns, with no need of a reporting rate.",
        method="Annual survival and recovery rates were estimated from tag returns by maximum likelihood (Brownie et "
        "al. 1985).",
        plot=Plot("recapture_year", "Year of recapture", "Tags returned", kind="recoveries", series="release_year"),
        function=brownie,
        row=TagRow,
        options=BrownieOptions,
        assumptions=(
            "Tagged fish mix at once, and all have the same chances in a year, whenever they were tagged.",
            "Tags go out at the same time each year, and each return is put in its true year.",
            "Tags are not shed as time goes on; shedding counts as death.",
        ),
        references=(
            "Brownie, C., Anderson, D. R., Burnham, K. P. and Robson, D. S. 1985. Statistical inference from band "
            "recovery data: a handbook. 2nd edition. U.S. Fish and Wildlife Service, Resource Publication 156.",
        ),
        example_file="simulated_recoveries.csv",
        rates=r"S\d*|Z",
        seconds_per_fit=0.03,
    ),
)
