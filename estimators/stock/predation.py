"""Predation mortality from the numbers of predators and prey, and the M2 at which the two agree.

With mean numbers N̄ = N·(1 - exp(-Z))/Z, biomass B = N̄·weight, and the diet U of prey i and predator j,

    suitability     S(i, j) = U(i, j)/B(i, stomach year)
    other food      O(j) = 1 - Σi U(i, j)
    available food  A(j, y) = Σi S·B(i, y) + O(j),  or as a fixed share,  Σi S·B(i, y)/(1 - O(j))
    predation       M2(i, y) = Σj N̄(j, y)·ration(j, y)·S(i, j)/A(j, y)
"""

from dataclasses import dataclass

import numpy as np

from estimators.result import EstimationError, Floats
from estimators.stock.catch_equation import mean_alive, require_finite
from estimators.stock.community import Community

MOST_PASSES = 600
_DAMPING, _TOLERANCE, _RUNAWAY = 0.25, 1e-9, 200.0


@dataclass(frozen=True)
class Feeding:
    suitability: Floats  # by prey and predator
    pressure: Floats  # by year and predator: the food eaten over the food available

    def m2(self, predators: slice = slice(None)) -> Floats:
        """By year and prey."""
        return self.pressure[:, predators] @ self.suitability[:, predators].T


@dataclass(frozen=True)
class FoodWeb:
    diet: Floats  # by prey and predator
    weight: Floats  # by year and group, as is the ration
    ration: Floats
    stomach_year: int  # its position
    other_food: str

    def feeding(self, mean_numbers: Floats) -> Feeding:
        biomass = mean_numbers * self.weight
        suitability = np.where(self.diet > 0, self.diet / biomass[self.stomach_year, :, None], 0.0)
        modelled_share, suitable = self.diet.sum(axis=0), biomass @ suitability
        if self.other_food == "constant":
            available = suitable + np.maximum(1 - modelled_share, 0)
        else:
            available = suitable / modelled_share
        return Feeding(suitability, np.where(modelled_share > 0, mean_numbers * self.ration / available, 0.0))


@dataclass(frozen=True)
class Balance:
    n: Floats
    f: Floats
    mean_numbers: Floats
    feeding: Feeding
    passes: int


def balance(community: Community, web: FoodWeb, m1: Floats, terminal_f: Floats) -> Balance:
    """From M2 = 0. Each pass moves a quarter of the way, as full steps can swing without end."""
    m2 = np.zeros(m1.shape)
    for passes in range(1, MOST_PASSES + 1):
        n, f = community.work_back(m1 + m2, terminal_f)
        if passes == 1:
            require_finite(n, f)
        mean_numbers = n * mean_alive(f + m1 + m2)
        feeding = web.feeding(mean_numbers)
        change = feeding.m2() - m2
        if np.abs(change).max() < _TOLERANCE:
            require_finite(n, f)
            return Balance(n, f, mean_numbers, feeding, passes)
        # A first guess at M2 can be huge, while the prey are still too few for what is eaten.
        m2 = m2 + np.minimum(_DAMPING * change, 0.5)
        if not m2.max() < _RUNAWAY:
            break
    message = (
        "Predation mortality did not settle. Check that ration is a year's food in the unit of weight, that all "
        "catches are in one unit, and that no age eats much of its own."
    )
    raise EstimationError("no_convergence", message)
