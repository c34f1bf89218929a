"""Puts our results where PyCSP3's `value`, `values`, `bound`, `status` and `solution` look."""

from __future__ import annotations

from typing import Any

import pycsp3
from pycsp3.classes.main.variables import Variable as RawVariable
from pycsp3.compiler import Compilation
from pycsp3.solvers.solver import Instantiation

from ..problem.model import Problem, Variable
from ..problem.result import Result
from ..problem.solution import Solution
from . import live


def status(name: str) -> Any:
    return pycsp3.TypeStatus[name]


def mark_compiled() -> None:
    """No file is due at exit any more."""
    Compilation.done = True


def retract() -> None:
    """Forgets the last answer, so that a solve that raises leaves no stale one."""
    model = live.model()
    model.problem, model.solutions, model.schedule, model.result = None, (), None, None
    pycsp3._solver = None


def publish(result: Result, solutions: tuple[Solution, ...], found: int, solver: str, core: str | None) -> None:
    model = live.model()
    model.problem, model.solutions, model.schedule = result.problem, solutions, result.schedule
    model.result = result
    raw = [(v, entry) for v, entry in enumerate(model.variables) if not isinstance(entry, Variable)]
    for v, entry in raw:
        entry.values = [solution.values[v] for solution in solutions]
        entry.value = entry.values[-1] if solutions else None
    for array in RawVariable.arrays:
        _array_values(array)
    process = pycsp3._set_solver(pycsp3.CHOCO if solver == "choco" else pycsp3.ACE)
    process.status, process.core, process.n_solutions = result.status, core, found
    process.bound = result.objective
    if solutions:
        text = _described(result.problem, solutions[-1], result)
        process.last_solution = Instantiation(None, [x for _, x in raw], [x.value for _, x in raw], text)


def _array_values(item: Any) -> Any:
    if not isinstance(item, list):
        return None if item is None else item.value
    values = item.values = [_array_values(member) for member in item]  # type: ignore[attr-defined]
    return values


def _described(problem: Problem, solution: Solution, result: Result) -> str:
    rows = [
        f"  {problem.label(i)}: " + (f"[{p.start}, {p.end})" if p else "absent")
        for i, p in enumerate(solution.placements)
        if not problem.intervals[i].hidden
    ]
    decided = zip(problem.variables, solution.values, strict=True)
    rows += [f"  {variable.name} = {value}" for variable, value in decided if variable.role == "user"]
    return "\n".join(["Schedule" if result.objective is None else f"Objective: {result.objective}", *rows])
