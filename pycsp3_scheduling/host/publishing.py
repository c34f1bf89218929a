"""Puts our results where PyCSP3's `value`, `values`, `bound`, `status` and `solution` look."""

from __future__ import annotations

from typing import Any, NamedTuple

import pycsp3
from pycsp3.compiler import Compilation
from pycsp3.solvers.ace import Ace
from pycsp3.solvers.choco import Choco
from pycsp3.solvers.solver import Instantiation

from ..problem.model import Problem, Variable
from ..problem.result import Result
from ..problem.solution import Solution
from . import live, threads
from .hooks import rewrite


def status(name: str) -> Any:
    return pycsp3.TypeStatus[name]


def mark_compiled() -> None:
    """No file is due at exit any more."""
    Compilation.done = True


class Answer(NamedTuple):
    result: Result
    process: Any  # PyCSP3's object for a solver, which holds its status and its bound


def last_result() -> Result | None:
    answer = threads.recall("answer")
    return answer.result if answer else None


def retract() -> None:
    """Forgets the last answer, so that a solve that raises leaves no stale one."""
    with threads.reading():
        model = live.model()
        model.problem, model.solutions, model.schedule, model.result = None, (), None, None
        threads.leave("answer", None)
        pycsp3._solver = None


def publish(result: Result, solutions: tuple[Solution, ...], found: int, solver: str, core: str | None) -> None:
    """Gives the answer to the model that was solved, even if another thread has cleared it meanwhile."""
    threads.check_unchanged()
    model = result.problem.handles.owner or live.model()
    model.problem, model.solutions, model.schedule = result.problem, solutions, result.schedule
    model.result = result
    solved = model.variables[: len(result.problem.variables)]
    raw = [(v, entry) for v, entry in enumerate(solved) if not isinstance(entry, Variable)]
    for v, entry in raw:
        entry.values = [solution.values[v] for solution in solutions]
        entry.value = entry.values[-1] if solutions else None
    for array in model.arrays:
        _array_values(array)
    process = Choco() if solver == "choco" else Ace()
    process.status, process.core, process.n_solutions = result.status, core, found
    process.bound, process.is_published = result.objective, True
    if solutions:
        text = _described(result.problem, solutions[-1], result)
        process.last_solution = Instantiation(None, [x for _, x in raw], [x.value for _, x in raw], text)
    pycsp3._solver = process
    threads.leave("answer", Answer(result, process))


def _own_process() -> Any:
    if pycsp3._solver is not None and not hasattr(pycsp3._solver, "is_published"):
        return pycsp3._solver  # PyCSP3 has solved by itself since
    answer = threads.recall("answer")
    return answer.process if answer else None


def install() -> None:
    """PyCSP3's readers look at the solver that ran last in the process. They now look at the caller's."""
    for reader, attribute in (
        (pycsp3.status, "status"),
        (pycsp3.solution, "last_solution"),
        (pycsp3.n_solutions, "n_solutions"),
        (pycsp3.bound, "bound"),
        (pycsp3.core, "core"),
    ):
        rewrite(reader, lambda _, attribute=attribute: getattr(_own_process(), attribute, None), always=True)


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
