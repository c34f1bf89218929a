"""The steps that every entry point takes, in order."""

from __future__ import annotations

import functools
import shlex
from dataclasses import replace

from ..filters.arrays import COMPILED
from ..host import sources
from ..host.compiling import solver_choice
from ..host.freezing import freeze_model
from ..preprocessing import preprocess
from ..problem import horizon
from ..problem.deadline import Deadline
from ..problem.model import Problem
from ..problem.plans import read_plan
from ..problem.reduction import Reduction
from ..problem.report import Report
from ..search import portfolio
from ..search.tracker import Tracker
from .options import Options
from .solver_call import SolverCall


def frozen(options: Options) -> Problem:
    """The user's model as plain data, with its open bounds still open."""
    problem = freeze_model()
    if options.cutoff is None:
        return problem
    if problem.objective is None:
        raise ValueError("cutoff bounds the objective, and the model has none")
    return replace(problem, cutoff=problem.objective.convert(options.cutoff))


def current_problem(options: Options) -> Problem:
    """With its open bounds closed, late enough to hold the starting point."""
    problem = frozen(options)
    plan = () if options.starting_point is None else read_plan(problem, options.starting_point).intervals.values()
    last = max((max(given.start, given.end or 0) for given in plan if given), default=0)
    return horizon.close(problem, options.horizon, sources.warn, last)


def solver_call(options: Options, flags: str = "", verbose: int = -1) -> SolverCall:
    choice = solver_choice(options.solver or "ace")
    arguments = (*choice.arguments, *shlex.split(flags))
    return SolverCall(choice.name, arguments, options.no_overlap, max(verbose, choice.verbose), options.workers)


@functools.cache
def _mention_missing_compiler() -> None:
    if not COMPILED:
        sources.warn(
            "The kernels of pycsp3_scheduling are not compiled, so filters and searches run far more slowly. "
            "Install a C compiler, and then the package again."
        )


def tighten(tracker: Tracker, options: Options, *, one_schedule: bool = True) -> Report:
    """Preprocesses. The tracker brings the starting point, and takes the incumbent and the bound."""
    problem, level = tracker.problem, options.preprocess
    _mention_missing_compiler()
    if level == "auto" or (level == "optimal" and problem.objective is None):
        level = "optimal" if problem.objective and one_schedule else "feasible"
    if level == "off":
        return Report(problem, Reduction.declared(problem))
    return preprocess(tracker, level=level, filters=options.filters, effort=options.effort, seed=options.seed)


def optimise(tracker: Tracker, options: Options, solve: SolverCall) -> Report:
    """Preprocesses, then searches until the tracker stops."""
    portfolio.check_suitability(tracker.problem, options.search)
    report = tighten(tracker, options)
    if not tracker.stopped():
        portfolio.search(
            tracker, report.reduction, method=options.search, solve=solve, seed=options.seed,
            workers=options.workers, executor=options.executor,
        )  # fmt: skip
    return report


def decide(problem: Problem, options: Options, deadline: Deadline) -> Tracker:
    """Solves a problem that we derived from the user's, with the best mix of searches."""
    tracker = Tracker(problem, deadline)
    plain = Options(solver=options.solver, seed=options.seed, effort=0.2)
    optimise(tracker, plain, solver_call(plain))
    return tracker
