"""The meaning of each argument and estimate that several estimators share. The rest are in their own docstrings."""

COMMON = {
    "haul": "The haul's name. With it, uncertainty comes from resampling hauls.",
    "sample_size": "The number of fish measured for the whole table, when its counts are raised or are rates.",
    "check_end": "Allow for a table that ends while fish are still many. False gives the textbook fit.",
    "guess_plus_group": "The last class may be a plus group that nobody marked.",
    "resamples": "The size of the bootstrap over hauls.",
    "seed": "The same seed gives the same numbers.",
    "m": "Natural mortality, in the unit of Z. Adds F and E.",
    "m_se": "The standard error of m. It is carried into F and E.",
    "time_unit": "The unit of age or of k. It labels the rates and converts nothing.",
    "confidence": "The level of the intervals.",
}

AGES = {
    "age": "The age of a fish, or of an age class.",
    "count": "Fish of that age. Without this column, each row is one fish.",
    "first_age": "The youngest age used: a number, peak (the age with the most fish) or peak+1.",
    "last_age": "The oldest age used; nothing is assumed about older fish. By default, all ages.",
    "plus_group": "The age that also holds all older fish. It is left out.",
    "age_step": "The width of an age class. By default, from the ages.",
    "bias_correction": "Take the small-sample bias out of Z.",
    "length": "The fish's length. If some fish have a length but no age, an age-length key gives them ages.",
    "aged": "The aged fish to make the key from, if the main table has only lengths.",
    "use_key": "Raise the ages by an age-length key, when some fish have a length but no age.",
    "class_width": "The width of the key's length classes. By default, that by which fish seem to have been chosen.",
}

YEAR_CLASSES = {
    "year": "The year of capture. With several, year classes are followed from one to the next.",
    "second_age": "A second reader's age, for any of the fish. It gives ageing_cv, and the readers' agreement.",
    "ageing_cv": "The SD of a reading over the true age, such as 0.1. By default from second_age, or else 0 or 0.1, "
    "as the counts suggest.",
}

LENGTHS = {
    "length": "The length of a fish, or the midpoint of a length class.",
    "count": "Fish of that length. Without this column, each row is one fish.",
    "k": "The von Bertalanffy growth coefficient.",
    "linf": "The asymptotic length, in the unit of the lengths.",
    "lc": "The length of full selection; for classes, a lower edge. Shorter fish are left out.",
    "k_se": "The standard error of k.",
    "linf_se": "The standard error of linf.",
    "k_linf_correlation": "The correlation between the estimates of k and linf.",
    "plus_group": "The length from which fish were counted, not measured.",
    "first_length": "The midpoint of the first class used. By default, after the peak.",
    "last_length": "The midpoint of the last class used. By default, where fish run out.",
    "class_width": "Sort lengths into classes this wide. By default, from the lengths.",
    "recruitment_sd": "The SD of the log of year-class strength. It widens the limits; 0 leaves sampling error alone.",
    "pooled_years": "The number of successive years that the sample covers. More of them even out the year classes.",
    "lmax": "The largest length caught fully. Longer fish are left out.",
}

STANZAS = {
    "age": "The mean age of a stage or class.",
    "abundance": "Mean abundance, or daily production, at that age.",
    "breaks": "The ages at which the hazard changes. An age on a break belongs to the earlier stanza.",
    "hazards": "The hazard of each stanza: one more than breaks. By default, all exponential.",
    "start_age": "Where the curve starts. By default 0, or the first age if the first stanza is pareto.",
    "estimate_breaks": "Estimate the breaks between the hazards. breaks may then be left out.",
}

TOW_COUNTS = {
    "count": "The raw count. Put any standardising factor in weight.",
    "weight": "The tow's effective sampler size, relative to a standard tow. By default 1.",
}

CORRECTIONS = {
    "preset": "A species' corrections and growth. The options below replace its parts.",
    "growth_rate": "Steady growth, in mm a day. It needs hatch_length and hatch_age.",
    "hatch_length": "Live length at hatching, in mm.",
    "hatch_age": "With growth_rate: days from spawning to hatching.",
    "growth": "Rows of [days since spawning, live length], from hatching on.",
    "gompertz": "Coefficients of the two-step curve, such as a_t, b_t, a_m and b_m.",
    "shrinkage": "Rows of [preserved length, live length].",
    "retention": "Rows of [preserved length, fraction kept by the mesh].",
    "avoidance": "Rows of [hour, fraction caught], or [hour, preserved length, fraction caught].",
    "class_edges": "The bounds of the length classes, preserved.",
    "max_age": "Classes that reach past this age, in days, are left out.",
}

TOTAL_MORTALITY = {
    "Z": "Total instantaneous mortality.",
    "S": "The fraction that survives one time unit.",
    "A": "The fraction that dies in one time unit.",
    "F": "Fishing mortality, Z - m, when m is given.",
    "E": "The exploitation rate, F/Z, when m is given.",
}

STANZA_RATES = {
    "alpha1, alpha2, ...": "The hazard in each exponential stanza.",
    "beta1, beta2, ...": "The coefficient of each Pareto stanza, whose hazard is beta/age.",
    "break1, break2, ...": "With estimate_breaks: the ages at which the hazard changes.",
}
