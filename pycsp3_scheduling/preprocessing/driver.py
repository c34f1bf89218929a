from __future__ import annotations

from collections.abc import Sequence

from ..problem.model import Formula, Problem
from ..problem.reduction import Reduction
from ..problem.report import Report
from ..search.tracker import Tracker

FILTERS = ("temporal",)


def preprocess(
    tracker: Tracker, *, level: str, filters: Sequence[str] | None, effort: float | None, seed: int
) -> Report:
    return Report(tracker.problem, Reduction.declared(tracker.problem))


def refutes(problem: Problem) -> bool:
    return any(isinstance(rule, Formula) and rule.expr == 0 for rule in problem.constraints)
