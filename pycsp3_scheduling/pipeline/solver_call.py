"""An XCSP3 solver as a function from a problem to checked solutions."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from .. import solvers
from ..lowering import Lowered, StoppedError, lower
from ..problem import checker, wording
from ..problem.files import write_whole
from ..problem.global_checks import can_judge
from ..problem.model import Global, Problem
from ..problem.reduction import Reduction
from ..problem.solution import Outcome, Solution
from ..solvers import Answer, SolverError


def checked(lowered: Lowered, solution: Solution, who: str) -> Solution:
    if breach := next(checker.breaches(lowered.problem, solution), None):
        rule = wording.call(lowered.problem, breach.origin)
        raise SolverError(f"{who} an invalid schedule: {rule + ': ' if rule else ''}{breach.reason}")
    return solution


def verify_opaque(lowered: Lowered, values: dict[str, int], who: str) -> None:
    """Has the XCSP3 checker judge the globals that ours cannot."""
    if any(isinstance(rule, Global) and not can_judge(rule) for rule in lowered.problem.constraints):
        with solvers.scratch() as folder:
            write_whole(folder / "model.xml", lowered.xml)
            if faults := solvers.verify(folder / "model.xml", lowered.complete(values)):
                raise SolverError(f"{who} an invalid schedule: {faults[0]}")


@dataclass(frozen=True)
class SolverCall:
    """Implements `search.tracker.Solve`."""

    solver: Any = "ace"
    arguments: tuple[str, ...] = ()
    no_overlap: str = "auto"
    verbose: int = -1
    workers: int = 1
    chosen: bool = True  # the user named the solver

    def __call__(
        self,
        problem: Problem,
        reduction: Reduction,
        seconds: float | None,
        *,
        seed: int = 0,
        found: Callable[[Solution], object] | None = None,
        stop: Callable[[], bool] | None = None,
    ) -> Outcome:
        """With an incumbent, the outcome may have no solution: then none better was found."""
        incumbent, best = reduction.incumbent, []
        if incumbent is not None and self.solver != "ace":  # only ACE starts warm; the others must do better
            reduction = replace(reduction, incumbent=None, upper=checker.cost(problem, incumbent) - 1)
        lowered, left = self.lower(problem, reduction, seconds, stop or (lambda: False))
        if lowered is None:
            return Outcome(None, False)

        def take(values: dict[str, int]) -> None:
            verify_opaque(lowered, values, "The solver returned")
            best.append(checked(lowered, lowered.decode(values), "The solver returned"))
            del best[:-1]
            if found:
                found(best[-1])

        reached = [False]

        def improved(value: int) -> None:  # the lower bound is not in the file, where it would slow the solver
            reached[0] = problem.objective is not None and problem.objective.convert(value) == reduction.lower

        answer = self.run(lowered, left, seed, take, lambda: reached[0] or bool(stop and stop()), improved=improved)
        if answer.status == "UNSAT" and reduction.incumbent is not None:
            raise SolverError(f"The solver found no schedule, and one is known. Its output ends with:\n{answer.tail}")
        return Outcome(best[-1] if best else None, answer.status in {"UNSAT": 0, "OPTIMUM": 0})

    def lower(
        self, problem: Problem, reduction: Reduction, seconds: float | None, stop: Callable[[], bool]
    ) -> tuple[Lowered | None, float | None]:
        """The file, unless the time runs out or `stop()` comes first; and the seconds that are left."""
        began = time.monotonic()

        def left() -> float | None:
            return None if seconds is None else max(0.0, seconds - (time.monotonic() - began))

        try:
            return lower(problem, reduction, self.solver, self.no_overlap, stop=lambda: left() == 0 or stop()), left()
        except StoppedError:
            return None, left()

    def run(
        self,
        lowered: Lowered,
        seconds: float | None,
        seed: int,
        found: Callable[[dict[str, int]], object] | None,
        stop: Callable[[], bool],
        **more: Any,
    ) -> Answer:
        if lowered.infeasible and not more.get("extraction"):
            return Answer("UNSAT", [], complete=True)
        if seconds == 0 or stop():
            return Answer("UNKNOWN", [])
        with solvers.scratch() as folder:
            path = folder / "model.xml"
            write_whole(path, lowered.xml)
            return solvers.run(
                self.solver, path, seconds=seconds, seed=seed, workers=self.workers, warm=lowered.warm,
                arguments=self.arguments, verbose=self.verbose, shapes=lowered.shapes, found=found, stop=stop, **more,
            )  # fmt: skip

    def enumerate(
        self, problem: Problem, reduction: Reduction, seconds: float | None, wanted: int | None, seed: int,
        stop: Callable[[], bool],
    ) -> tuple[list[Solution], bool]:  # fmt: skip
        """Each distinct assignment of the intervals and the user's variables, and whether that is all of them."""
        lowered, left = self.lower(problem, replace(reduction, incumbent=None), seconds, stop)
        if lowered is None:
            return [], False
        own = [v for v, variable in enumerate(problem.variables) if variable.role == "user"]
        shown = sum(not interval.hidden for interval in problem.intervals)
        distinct: dict[object, Solution] = {}

        def enough() -> bool:
            return len(distinct) == wanted or stop()

        def take(values: dict[str, int]) -> None:
            for solution in lowered.decode_all(values):
                if enough():
                    return
                key = solution.placements[:shown], tuple(solution.values[v] for v in own)
                if key not in distinct:
                    if not distinct:
                        verify_opaque(lowered, values, "The solver returned")
                    distinct[key] = checked(lowered, solution, "The solver returned")

        answer = self.run(lowered, left, seed, take, enough, solutions=0)
        return list(distinct.values()), answer.complete
