"""`export`, `preprocess` and `read_solution`."""

from __future__ import annotations

import lzma
import os
import time
from dataclasses import replace
from typing import Any

from .. import solvers
from ..host import live, publishing, threads
from ..host.compiling import solver_choice
from ..lowering import Lowered, lower
from ..problem import checker
from ..problem.deadline import Deadline
from ..problem.files import FilePath, write_whole
from ..problem.model import Problem
from ..problem.report import Report
from ..problem.schedule import Schedule
from ..search.tracker import Tracker
from . import flow, plans, ranking
from .options import Options, resolve
from .solver_call import checked, verify_opaque


def _report(problem: Problem, options: Options, began: float) -> Report:
    tracker = Tracker(problem, Deadline(None if options.time_limit is None else began + options.time_limit))
    plans.start_from(tracker, options)
    return flow.tighten(tracker, options)


def document(options: Options) -> tuple[str, Report]:
    """The XCSP3 text of the model."""
    began = time.monotonic()
    with live.plain_operators():
        problem = flow.current_problem(options)
        report = _report(ranking.weighted(problem), options, began)
        target: Any = "portable" if options.solver is None else solver_choice(options.solver).name
        lowered = lower(report.problem, report.reduction, target, options.no_overlap, alone=True)
        threads.leave("export", (problem, lowered))
        return lowered.xml, report


def write(path: FilePath, text: str) -> None:
    write_whole(path, lzma.compress(text.encode()) if os.fspath(path).endswith(".lzma") else text)


def export(path: FilePath, **options: Any) -> Report:
    """Writes the preprocessed model as XCSP3-core, compressed if the name ends in `.lzma`."""
    os.fspath(path)
    publishing.mark_compiled()
    text, report = document(resolve(options))
    write(path, text)
    return report


def preprocess(level: str | None = None, **options: Any) -> Report:
    """What preprocessing finds at this level: "auto", "off", "feasible" or "optimal"."""
    began, settings = time.monotonic(), resolve(options if level is None else {**options, "preprocess": level})
    with live.plain_operators():
        problem = flow.current_problem(settings)
        return _report(replace(problem, tie_breakers=()), settings, began)


def _last_export() -> tuple[Problem, Lowered]:
    exported: tuple[Problem, Lowered] | None = threads.recall("export")
    if exported is None:
        raise ValueError("read_solution reads an answer to the file last exported, and none was exported")
    return exported


def read_solution(text: str) -> Schedule:
    """The checked schedule in an XCSP3 `<instantiation>` or a solver's log, for the file last exported."""
    if not isinstance(text, str):
        raise TypeError(f"read_solution takes the text of a solver's answer, not {text!r}")
    _, lowered = _last_export()
    with live.plain_operators():
        found = solvers.read_instantiations(text, lowered.shapes)
        if not found:
            raise ValueError("the text holds no <instantiation>: the solver may have found no solution")
        instance, values = lowered.instance, found[-1]
        known = dict(zip(instance.ids, instance.used, strict=True))
        if stranger := next((name for name in values if name not in known), None):
            raise ValueError(f"the answer is for another file: the one last exported has no variable {stranger}")
        needed = (name for name, used in known.items() if used and not name.startswith("filler"))
        if missing := next((name for name in needed if name not in values), None):
            raise ValueError(f"the answer has no value for the variable {missing}")
        return schedule_of(values, "OPTIMUM" if "s OPTIMUM" in text or 'type="optimum"' in text else "SAT")


def schedule_of(values: dict[str, int], status: str) -> Schedule:
    """From the values of the variables of the file last exported."""
    problem, lowered = _last_export()
    verify_opaque(lowered, values, "The answer is")
    solution = checked(lowered, lowered.decode(values), "The answer is")
    return Schedule.of(problem, solution, status, ranking.value(problem, checker.Judge(problem, solution)))
