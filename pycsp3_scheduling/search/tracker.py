"""The state that all searches of one call share: the best schedule, the bound and the clock."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import Protocol

from ..problem import checker
from ..problem.deadline import Deadline, obeyed
from ..problem.model import Problem
from ..problem.reduction import Reduction
from ..problem.solution import Outcome, Solution
from ..problem.structure import Costs, read


class UnsuitableSearchError(ValueError):
    """The search that was asked for cannot serve this model; the message says why."""


class Solve(Protocol):
    """An XCSP3 solver, as the pipeline hands it to a search. It can be pickled.

    It lowers `problem` under `reduction`, whose incumbent is the warm start, and runs for at
    most `seconds`. `found` sees each checked solution at once, and `stop` is polled.
    """

    def __call__(
        self,
        problem: Problem,
        reduction: Reduction,
        seconds: float | None,
        *,
        seed: int = 0,
        found: Callable[[Solution], object] | None = None,
        stop: Callable[[], bool] | None = None,
    ) -> Outcome: ...


class Tracker:
    """Searches `offer` solutions, report bounds and proofs, and poll `stopped`.

    `on_change` is called after each better solution or bound, with that solution or None.
    """

    def __init__(
        self,
        problem: Problem,
        deadline: Deadline | None = None,
        on_change: Callable[[Solution | None], object] | None = None,
    ) -> None:
        self.problem = problem
        self.deadline = deadline or Deadline()
        self.best: Solution | None = None
        self.cost: int | None = None
        self.lower: int | None = None
        self.proved = False
        self.on_change: Callable[[Solution | None], object] = on_change or (lambda _: None)

    @cached_property
    def costs(self) -> Costs:
        return read(self.problem).costs

    def offer(self, solution: Solution, *, checked: bool = False) -> bool:
        """Keep the solution if it is better. An invalid one is a fault of the search, and raises.

        No deadline stops this: what was found in time is checked and reported.
        """
        with obeyed(None):
            return self._offer(solution, checked)

    def _offer(self, solution: Solution, checked: bool) -> bool:
        cost = checker.cost(self.problem, solution)
        cutoff = self.problem.cutoff
        if (self.cost is not None and cost >= self.cost) or (cutoff is not None and cost > cutoff):
            return False
        if not checked and (breach := next(checker.breaches(self.problem, solution), None)):
            raise AssertionError(f"a search found an invalid schedule: {breach.origin.text}: {breach.reason}")
        self.best, self.cost = solution, cost
        self._settle()
        self.on_change(solution)
        return True

    def propose(self, solution: Solution) -> bool:
        """`offer` for a heuristic that may have overlooked a constraint. False when the solution is invalid."""
        with obeyed(None):
            if not checker.is_valid(replace(self.problem, cutoff=None), solution):
                return False
            self._offer(solution, checked=True)
        return True

    def limit(self) -> int | None:
        """The greatest cost that is still of interest."""
        return self.problem.cutoff if self.cost is None else self.cost - 1

    def bound(self, lower: int) -> None:
        """Record that no schedule costs less than `lower`, or than the best one if that is less."""
        if self.lower is None or lower > self.lower:
            self.lower = lower if self.cost is None else min(lower, self.cost)
            self._settle()
            self.on_change(None)

    def prove(self) -> None:
        """Record that no schedule is better than the best; with no best, that there is none."""
        self.proved = True
        if self.cost is not None:
            self.bound(self.cost)

    def interrupt(self) -> None:
        self.deadline.interrupt()

    @property
    def interrupted(self) -> bool:
        return self.deadline.interrupted

    def remaining(self) -> float | None:
        return self.deadline.remaining()

    def stopped(self) -> bool:
        return self.proved or self.deadline.passed()

    def outcome(self) -> Outcome:
        return Outcome(self.best, self.proved, self.lower)

    def _settle(self) -> None:
        if self.cost is None:
            return
        if self.problem.objective is None:
            self.proved = True
        elif self.lower is not None and self.lower >= self.cost:
            self.lower, self.proved = self.cost, True
