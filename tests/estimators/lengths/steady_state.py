"""Length classes without sampling error."""

import numpy as np


def classes(edges, z=0.6, fish=7000):
    """A steady state's exact numbers between these edges."""
    edges = np.array(edges, dtype=float)
    longer = ((60 - edges) / 40) ** (z / 0.3)
    return (edges[1:] + edges[:-1]) / 2, np.round(-fish * np.diff(longer)), np.round(fish * longer[-1])
