"""What a column is about, as far as its header tells. This serves the columns that a request does not use."""

import re
from functools import lru_cache
from typing import Literal

Meaning = Literal["count", "species", "gear", "year", "season", "group", "length", "age", "measure", "identity"]

# By the header's whole text, less case and punctuation.
_WHOLE: dict[Meaning, str] = {
    "species": "sp|spp|spec|speccode|spcode|art|espece|especie|commonname|fishname|itistsn|(valid)?aphia(id)?",
    "gear": "gear|geartype|gearcode|gearname|towtype|nettype|fleet|sampler|engin",
    "length": "l|tl|fl|sl|size|sizeclass|lmids?|mids?|midpoints?",
    "identity": "x|row|rownumber|rownames?|record|recordtype|entry|serial|set|net|sample|"
    "(fish|sample|set|net)(no|nr|num|number)",
}
# By any one of its words. The first that fits decides.
_WORDS: dict[Meaning, str] = {
    "measure": "weights?|wt|wgt|w|mass|biomass|kg|g|tonnes|depth|temp|temperature|sal|salinity|lat|latitude|lon|long|"
    "longitude|effort|sd|se|cv|var|variance|mean|avg|log|ln|cum|cumulative|girth|gonad|gsi|condition|hour|minute|day",
    "count": "per|cpue|counts?|freq|frequency|abundance|catch|caught|index|ss",
    "species": "species|taxon|taxa|scientific",
    "year": "years?|yr|jahr|annee|anno",
    "season": "dates?|months?|mon|quarter|qtr|season|week|time",
    "group": "sex|gender|lake|river|stream|reservoir|pond|site|loc|location|area|region|zone|stock|basin|survey|cruise",
    "length": "lengths?|len|lngt|tl|fl|sl",
    "age": "ages?",
    "identity": "id|ids|tag|haul|tow|station|stn|trip|specimen|otolith|reader|notes?|comments?|remarks?|unnamed|"
    "maturity|mature|mat|stage",
}


@lru_cache(maxsize=4096)
def meaning_of(header: str) -> Meaning | None:
    bare = re.sub(r"[(\[].*", "", header[:200])
    words = [word.casefold() for word in re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[^\W\d_A-Z]+", bare)]
    for meaning, pattern in _WHOLE.items():
        if re.fullmatch(pattern, "".join(words)):
            return meaning
    for meaning, pattern in _WORDS.items():
        if any(re.fullmatch(pattern, word) for word in words):
            return meaning
    return None
