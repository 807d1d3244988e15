"""Fish that were measured but not aged."""

from estimators.result import Caution

_FEW = 0.05  # some otoliths are always lost or unreadable


def unaged_cautions(unaged: float, measured: float) -> list[Caution]:
    """Labs age a few fish in each length class, so the aged fish alone hold too many old ones."""
    if not unaged:
        return []
    message = (
        f"{unaged:,.0f} of {measured:,.0f} measured fish have no age. If those that were aged were chosen by length, "
        "they are no sample of the catch, and Z and growth from them are wrong. Raise the ages by an age-length key."
    )
    return [Caution("unaged_fish", message, "serious" if unaged > _FEW * measured else "caution")]
