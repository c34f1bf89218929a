"""Runs a model's source with the package, and compares the answers with brute force."""

import linecache
import os
import warnings
from collections import Counter
from types import SimpleNamespace
from typing import NamedTuple
from unittest import mock

import pycsp3
import pytest
from pycsp3 import ALL

import pycsp3_scheduling as scheduling
from pycsp3_scheduling.host import live
from pycsp3_scheduling.pipeline import exporting

from .oracle import brute_force

EXHAUSTIVE = bool(os.environ.get("EXHAUSTIVE"))


class Route(NamedTuple):
    """One way to solve a model."""

    solver: str
    preprocess: str
    no_overlap: str = "auto"
    options: str = ""


JAVA_ROUTES = [Route(solver, level) for level in ("off", "feasible") for solver in ("ace", "choco")]
# CoSoCo turns small expressions into tables, which hides its faults on large ones: -i2e=0 stops that.
ROUTES = [*JAVA_ROUTES, Route("cosoco", "off", options="-i2e=0"), Route("cosoco", "feasible")]
#: Through `pycsp3-solvers-extra`. EXTRA=z3 tries another of its back ends, if that is installed.
EXTRA_ROUTES = [Route(os.environ.get("EXTRA", "ortools"), level) for level in ("off", "feasible")]
_EXTRA_SECONDS = 30  # for models that take milliseconds: a run that hangs fails


def build(source):
    """Declares the model afresh and returns its variables by name."""
    scheduling.clear()
    linecache.cache["<model>"] = (len(source), None, source.splitlines(keepends=True), "<model>")
    names = {}
    exec("from pycsp3 import *\nfrom pycsp3_scheduling import *", names)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", message=".*(shar|in common).*")  # same_* on unrelated sequences
        exec(compile(source, "<model>", "exec"), names)
    return names


def solution(schedule, truth):
    """A `Schedule` in the oracle's form."""
    times = tuple((r["start"], r["end"]) if r["present"] else None for r in schedule.to_records())
    values = schedule.values
    return times, tuple(values[name] for name in truth.variables)


def _solve_by_extra(route, sols=None):
    """That package's own `solve`, with every solution that it finds read as ours."""
    from pycsp3_solvers_extra import solve, solver

    if not live.is_active():
        pytest.skip("a model that uses nothing of ours is compiled by PyCSP3")
    scheduling.configure(preprocess=route.preprocess, no_overlap=route.no_overlap)
    with mock.patch.object(solver, "_map_solution_to_pycsp3", wraps=solver._map_solution_to_pycsp3) as spy:
        status = solve(solver=route.solver, sols=sols and "all", threads=1, time_limit=_EXTRA_SECONDS)
    found = []
    if spy.called:
        backend = spy.call_args.args[0]
        found = backend.get_all_solutions() if sols else [backend.get_solution()]
    schedules = [exporting.schedule_of(values, status.name) for values in found]
    # It lists a schedule again for each choice of the variables that the user never sees.
    schedules = list({repr((x.to_records(), x.values)): x for x in schedules}.values())
    objective = pycsp3.bound() if found else None
    return status.name, SimpleNamespace(schedules=schedules, schedule=found and schedules[-1], objective=objective)


def solve_by(route, **options):
    """The name of the status, and the result."""
    if route.solver == EXTRA_ROUTES[0].solver:
        return _solve_by_extra(route, options.get("sols"))
    arguments = {"options": route.options} if route.options else {}
    status = scheduling.solve(
        solver=route.solver, preprocess=route.preprocess, no_overlap=route.no_overlap, **arguments, **options
    )
    return status.name, scheduling.last_result()


def _compare_sets(source, truth, route, **options):
    status, result = solve_by(route, sols=ALL, search="solver", **options)
    found = Counter(solution(schedule, truth) for schedule in result.schedules)
    extra = [x for x in found if x not in truth.solutions]
    lost = [x for x in truth.solutions if x not in found]
    assert not extra, f"{len(extra)} false solutions, such as {extra[0]}"
    assert not lost, f"{len(lost)} of {len(truth.solutions)} solutions lost, such as {lost[0]}"
    assert status == ("SAT" if found else "UNSAT")
    if "intensity" not in source:  # there two sizes can share a start and an end
        assert max(found.values(), default=1) == 1, f"listed twice: {found.most_common(1)}"


def _compare_optima(truth, route, search="solver", **options):
    status, result = solve_by(route, search=search, **options)
    assert (status, result.objective) == ("OPTIMUM" if truth.solutions else "UNSAT", truth.optimum)
    if truth.solutions:
        found = solution(result.schedule, truth)
        assert truth.solutions.get(found) == truth.optimum, f"{found} is not an optimal solution"


def agree(source, routes=ROUTES, truth=None, **options):
    """Fails unless each route gives exactly the solutions of brute force, or else its optimum."""
    truth = truth or brute_force(source)
    for route in routes:
        try:
            build(source)
            if "imize(" in source:
                _compare_optima(truth, route, **options)
            else:
                _compare_sets(source, truth, route, **options)
        except (Exception, SystemExit) as error:
            raise AssertionError(f"{type(error).__name__}: {error}\n{route} {options}\n{source}") from error
    return truth
