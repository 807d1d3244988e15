"""A global search of a step function with many peaks, by differential evolution (Storn and Price 1997).

Several populations evolve apart, so that they climb different peaks. Their best members then evolve together.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from estimators.result import Flags, Floats

_CROSSOVER = 0.9
_LEADING_SHARE = 0.25
_SCOUTS_PER_MEMBER = 5


@dataclass(frozen=True)
class Effort:
    populations: int
    members: int  # of each population, for each dimension
    generations: int  # apart; then half as many together


THOROUGH = Effort(populations=12, members=12, generations=90)
QUICK = Effort(populations=2, members=16, generations=30)


@dataclass(frozen=True)
class Search:
    """Maximises `score` over points whose coordinates run from 0 to 1."""

    score: Callable[[Floats], Floats]
    circular: Flags
    rng: np.random.Generator

    def run(self, effort: Effort, leads: Floats | None = None) -> tuple[Floats, Floats]:
        """The best point, and each population's own best. `leads` are points to try beside the random ones."""
        dimensions = self.circular.size
        members = effort.members * dimensions
        scouts = self.rng.random((effort.populations, _SCOUTS_PER_MEMBER * members, dimensions))
        if leads is not None:
            scouts[0, : len(leads)] = leads
        points, scores = self._evolve(*_best(scouts, self._scores(scouts), members), effort.generations)
        winners = _best(points, scores, 1)[0][:, 0]

        points, scores = _best(points, scores, 2 * members // effort.populations)
        points, scores = self._evolve(points.reshape(1, -1, dimensions), scores.reshape(1, -1), effort.generations // 2)
        return points[0, scores.argmax()], winners

    def _scores(self, points: Floats) -> Floats:
        return self.score(points.reshape(-1, points.shape[2])).reshape(points.shape[:2])

    def _evolve(self, points: Floats, scores: Floats, generations: int) -> tuple[Floats, Floats]:
        for _ in range(generations):
            trials = self._trials(points, scores)
            trial_scores = self._scores(trials)
            kept = trial_scores >= scores  # ties move too, to cross the plateaus
            points[kept], scores[kept] = trials[kept], trial_scores[kept]
        return points, scores

    def _trials(self, points: Floats, scores: Floats) -> Floats:
        """Each member steps towards a leading one, and along the difference between two others."""
        populations, members = scores.shape
        own = np.arange(populations)[:, None]
        rank = self.rng.integers(int(_LEADING_SHARE * members), size=scores.shape)
        leader = points[own, np.argsort(-scores, axis=1, kind="stable")[own, rank]]
        one, other = points[own, self.rng.integers(members, size=(2, *scores.shape))]
        stride = self.rng.uniform(0.3, 0.9, (*scores.shape, 1))
        step = stride * (self._shortest(leader - points) + self._shortest(one - other))
        moved = points + step * (self.rng.random(points.shape) < _CROSSOVER)
        reflected = np.abs(moved - 2 * np.rint(moved / 2))
        return np.where(self.circular, moved - np.floor(moved), reflected)

    def _shortest(self, difference: Floats) -> Floats:
        return difference - np.rint(difference) * self.circular


def _best(points: Floats, scores: Floats, how_many: int) -> tuple[Floats, Floats]:
    """Of each population."""
    order = np.argsort(-scores, axis=1, kind="stable")[:, :how_many]
    own = np.arange(len(points))[:, None]
    return points[own, order], scores[own, order]
