"""`solve`, and the result that it leaves."""

from __future__ import annotations

import contextlib
import signal
import threading
import time
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from ..host import live, publishing
from ..host.compiling import ALL, solver_choice
from ..modeling import inputs
from ..problem.checker import Judge
from ..problem.deadline import Deadline
from ..problem.model import Problem
from ..problem.reduction import Reduction
from ..problem.report import Report
from ..problem.result import Result
from ..problem.schedule import Schedule
from ..problem.solution import Solution
from ..search.tracker import Tracker
from . import exporting, flow, plans, ranking
from .options import Options, resolve
from .progress import Progress
from .solver_call import SolverCall


def last_result() -> Result | None:
    """The `Result` of the latest `solve`; None before the first. A thread that has a model of its own gets its own."""
    return publishing.last_result()


def solve(
    *,
    options: str = "",
    filename: Any = None,
    verbose: int = -1,
    sols: Any = None,
    extraction: bool = False,
    **settings: Any,
) -> Any:
    """Solves the model, and returns `OPTIMUM`, `SAT`, `UNSAT` or `UNKNOWN`.

    `options` are flags for the XCSP3 solver, and `filename` a place for a copy of the model. `sols` is how
    many schedules to list, or `ALL`. See docs/solving.md for the rest. Ctrl-C returns the best so far.
    """
    began, chosen = time.monotonic(), resolve(settings)
    choice = solver_choice(chosen.solver or "ace")
    limits = [limit for limit in (chosen.time_limit, choice.seconds) if limit is not None]
    sols = choice.sols if sols is None else sols
    wanted = None if sols is None or sols is ALL else inputs.natural(sols, "sols", 1)
    call = flow.solver_call(chosen, options, verbose)
    if call.arguments and chosen.search == "auto":  # flags, such as limits, are meant for one run of the solver
        chosen = replace(chosen, search="solver")
    publishing.mark_compiled()
    publishing.retract()
    if filename:
        exporting.write(filename, exporting.document(chosen)[0])
    with live.plain_operators():
        run = _Run(flow.current_problem(chosen), chosen, call, began, Deadline(began + min(limits) if limits else None))
        with run.progress, _interruptible(run):
            if extraction:
                run.extract()
            elif sols is not None and sols != 1 and run.problem.objective is None:
                run.enumerate(wanted)
            else:
                run.optimise(listing=sols is not None, wanted=wanted)
        result = run.result(listed=sols is not None)
        publishing.publish(result, tuple(run.solutions), max(len(run.solutions), len(run.trace)), call.solver, run.core)
    return result.status


class _Run:
    """One call of `solve`."""

    def __init__(self, problem: Problem, options: Options, call: SolverCall, began: float, deadline: Deadline) -> None:
        self.problem, self.options, self.call, self.began, self.deadline = problem, options, call, began, deadline
        self.progress = Progress(options.progress, began)
        self.tracker = Tracker(problem, deadline)
        self.report = Report(problem, Reduction.declared(problem))
        self.solutions: list[Solution] = []
        self.trace: list[tuple[float, Any]] = []
        self.bounds: list[tuple[float, int]] = []
        self.proved_bounds: list[int | None] = [None] * len(ranking.goals(problem))
        self.status, self.interrupted = "UNKNOWN", False
        self.core: str | None = None

    def interrupt(self) -> None:
        self.interrupted = True
        self.deadline.interrupt()

    def optimise(self, listing: bool, wanted: int | None) -> None:
        reached: list[int] = []
        proved, stages = True, max(len(self.proved_bounds), 1)
        for rank in range(stages):
            deadline, best = self.deadline, self.tracker.best
            if (left := deadline.remaining()) is not None and rank < stages - 1:
                deadline = Deadline.after(2 * left / 3, deadline)  # the rest is for the later objectives
            self.tracker = tracker = Tracker(ranking.stage(self.problem, reached), deadline)
            if best is not None:
                tracker.offer(best)
            tracker.on_change = lambda solution, rank=rank: self._note(solution, rank, listing, wanted)  # type: ignore[misc]
            if rank == 0:
                plans.start_from(tracker, self.options)
            report = flow.optimise(tracker, self.options, self.call)
            self.report = report if rank == 0 else self.report
            proved &= tracker.proved
            if tracker.cost is None or self.interrupted:
                proved &= tracker.cost is None or rank == stages - 1
                break
            reached.append(tracker.cost)
        if self.solutions:
            self.status = "OPTIMUM" if proved and self.problem.objective else "SAT"
        elif proved:
            self.status = "UNSAT"

    def _note(self, solution: Solution | None, rank: int, listing: bool, wanted: int | None) -> None:
        seconds, tracker = time.monotonic() - self.began, self.tracker
        goal = tracker.problem.objective
        if goal and tracker.lower is not None and self.proved_bounds[rank] != goal.convert(tracker.lower):
            self.proved_bounds[rank] = bound = goal.convert(tracker.lower)
            self.bounds += [(seconds, bound)] * (rank == 0)
        if solution is not None:
            self.solutions = [*self.solutions, solution] if listing else [solution]
            value = ranking.value(self.problem, Judge(self.problem, solution))
            self.trace.append((seconds, value))
            if self._tell(solution, value) or (len(self.solutions) == wanted and not tracker.proved):
                self.interrupt()
        self.progress.update(self.trace[-1][1] if self.trace else None, self.proved_bounds[0] if goal else None)

    def _tell(self, solution: Solution, value: Any) -> bool:
        if self.options.on_solution is None:
            return False
        with live.plain_operators(False):
            return bool(self.options.on_solution(Schedule.of(self.problem, solution, "SAT", value), value))

    def enumerate(self, wanted: int | None) -> None:
        if self.options.search in {"bb": 0, "lns": 0}:
            raise ValueError(f'search="{self.options.search}" cannot list schedules: use "auto" or "solver" with sols')
        self.report = flow.tighten(self.tracker, self.options, one_schedule=False)
        self.solutions, complete = self.call.enumerate(
            self.problem, self.report.reduction, self.tracker.remaining(), wanted, self.options.seed,
            lambda: self.interrupted,
        )  # fmt: skip
        self.status = "SAT" if self.solutions else "UNSAT" if complete else "UNKNOWN"

    def extract(self) -> None:
        problem = replace(self.problem, objective=None, cutoff=None)
        lowered, left = self.call.lower(problem, self.report.reduction, self.tracker.remaining(), self.tracker.stopped)
        if lowered is None:
            return
        answer = self.call.run(lowered, left, self.options.seed, None, lambda: self.interrupted, extraction=True)
        self.core, self.status = answer.core, "CORE" if answer.core else "UNKNOWN"

    def result(self, listed: bool) -> Result:
        problem = self.problem
        values = [ranking.value(problem, Judge(problem, solution)) for solution in self.solutions]
        schedules = [Schedule.of(problem, s, self.status, v) for s, v in zip(self.solutions, values, strict=True)]
        bound: Any = None
        if problem.objective and self.status != "UNSAT":
            bound = tuple(self.proved_bounds) if problem.objective.ranked else self.proved_bounds[0]
        return Result(
            status=publishing.status(self.status),
            objective=values[-1] if values else None,
            bound=bound,
            schedule=schedules[-1] if schedules else None,
            schedules=tuple(schedules) if listed else (),
            trace=tuple(self.trace),
            bounds=tuple(self.bounds),
            report=self.report,
            seconds=time.monotonic() - self.began,
            problem=problem,
            solution=self.solutions[-1] if self.solutions else None,
        )


@contextlib.contextmanager
def _interruptible(run: _Run) -> Iterator[None]:
    """The first Ctrl-C ends the search with the best schedule so far; a second one raises."""
    on_main_thread = threading.current_thread() is threading.main_thread()
    if not on_main_thread or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return

    def interrupt(*_: object) -> None:
        if run.interrupted:
            raise KeyboardInterrupt
        run.interrupt()

    signal.signal(signal.SIGINT, interrupt)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
