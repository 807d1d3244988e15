"""One implementation of an estimator that serves a single call, and a thousand groups in one set of arrays.

The estimator is written as a generator, called its steps: it yields the problems that it needs solved, is sent their
solutions, and in the end returns its answer. It may ask several times. Callers see a plain function.
"""

import functools
import inspect
from collections.abc import Callable, Generator, Iterable, Sequence
from typing import Any, Generic, ParamSpec, TypeVar

import numpy as np

from estimators.result import EstimationError, Result

Problem = TypeVar("Problem")
Solution = TypeVar("Solution")
Answer = TypeVar("Answer")
Arguments = ParamSpec("Arguments")
Steps = Generator[list[Problem], list[Solution], Answer]
Solver = Callable[[Sequence[Problem]], list[Solution]]


def carry_out(steps: Steps[Problem, Solution, Answer], solve: Solver[Problem, Solution]) -> Answer:
    """Solve whatever `steps` ask for, until they have their answer."""
    try:
        problems = next(steps)
        while True:
            problems = steps.send(solve(problems))
    except StopIteration as finished:
        answer: Answer = finished.value
        return answer


def together(
    tasks: Iterable[Steps[Problem, Solution, Answer]],
) -> Steps[Problem, Solution, list[Answer | EstimationError]]:
    """The steps of several tasks as one, with their problems pooled. It gives each task's answer, or its error."""
    waiting: list[tuple[int, Steps[Problem, Solution, Answer], slice | None]] = [
        (at, task, None) for at, task in enumerate(tasks)
    ]
    outcomes: list[Any] = [None] * len(waiting)
    solutions: list[Solution] = []
    while True:
        problems: list[Problem] = []
        answered, waiting = waiting, []
        for at, task, its_part in answered:
            try:
                asked = next(task) if its_part is None else task.send(solutions[its_part])
            except StopIteration as finished:
                outcomes[at] = finished.value
            except EstimationError as error:
                outcomes[at] = error
            else:
                waiting.append((at, task, slice(len(problems), len(problems) + len(asked))))
                problems += asked
        if not waiting:
            return outcomes
        solutions = yield problems


class Batched(Generic[Arguments]):
    """An estimator's steps as a plain function, which also has `many`."""

    def __init__(self, steps: Callable[Arguments, Steps[Any, Any, Result]], solve: Solver[Any, Any]) -> None:
        self._steps, self._solve = steps, solve
        functools.update_wrapper(self, steps)
        self.__signature__ = inspect.signature(steps).replace(return_annotation=Result)

    def __call__(self, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        with np.errstate(all="ignore"):
            return carry_out(self._steps(*args, **kwargs), self._solve)

    def __reduce__(self) -> str:
        return self._steps.__name__

    def many(self, calls: Iterable[dict[str, Any]]) -> list[Result | EstimationError]:
        """The result of each call, or its error."""
        steps: Callable[..., Steps[Any, Any, Result]] = self._steps
        tasks = [steps(**arguments) for arguments in calls]
        with np.errstate(all="ignore"):
            return carry_out(together(tasks), self._solve)


def batched(
    solve: Solver[Problem, Solution],
) -> Callable[[Callable[Arguments, Steps[Problem, Solution, Result]]], Batched[Arguments]]:
    return lambda steps: Batched(steps, solve)
