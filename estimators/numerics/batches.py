"""One implementation of an estimator that serves a single call, and a thousand groups in one set of arrays.

The estimator is written as a generator: it yields the problems that it needs solved, is sent their solutions,
and returns its result. Callers see a plain function.
"""

import functools
import inspect
from collections.abc import Callable, Generator, Iterable, Sequence
from itertools import islice
from typing import Any, Generic, ParamSpec, TypeVar

import numpy as np

from estimators.result import EstimationError, Result

Problem = TypeVar("Problem")
Solution = TypeVar("Solution")
Arguments = ParamSpec("Arguments")
Steps = Generator[list[Problem], list[Solution], Result]


class Batched(Generic[Arguments]):
    def __init__(
        self, steps: Callable[Arguments, Steps[Any, Any]], solve: Callable[[Sequence[Any]], list[Any]]
    ) -> None:
        self._steps, self._solve = steps, solve
        functools.update_wrapper(self, steps)
        self.__signature__ = inspect.signature(steps).replace(return_annotation=Result)

    def __call__(self, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        (outcome,) = self._run([self._steps(*args, **kwargs)])
        if isinstance(outcome, EstimationError):
            raise outcome
        return outcome

    def __reduce__(self) -> str:
        return self._steps.__name__

    def many(self, calls: Iterable[dict[str, Any]]) -> list[Result | EstimationError]:
        """The result of each call, or its error."""
        steps: Callable[..., Steps[Any, Any]] = self._steps
        return self._run([steps(**arguments) for arguments in calls])

    @np.errstate(all="ignore")
    def _run(self, calls: list[Steps[Any, Any]]) -> list[Result | EstimationError]:
        states = [_advance(call, None) for call in calls]
        solutions = iter(self._solve([problem for state in states if isinstance(state, list) for problem in state]))
        return [
            _advance(call, list(islice(solutions, len(state)))) if isinstance(state, list) else state
            for call, state in zip(calls, states, strict=True)
        ]


def batched(
    solve: Callable[[Sequence[Problem]], list[Solution]],
) -> Callable[[Callable[Arguments, Steps[Problem, Solution]]], Batched[Arguments]]:
    return lambda steps: Batched(steps, solve)


def _advance(call: Steps[Any, Any], solutions: Any) -> Any:
    try:
        return call.send(solutions)
    except StopIteration as finished:
        return finished.value
    except EstimationError as error:
        return error
