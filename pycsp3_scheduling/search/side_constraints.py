"""Lets a search run on the part of a problem that it understands.

The problem without some constraints is a relaxation: it has the same intervals, variables and cost, and every schedule
of the whole problem is one of its own. So its bounds hold for the whole. Its schedules may not, and must be checked.
"""

from __future__ import annotations

from dataclasses import replace

from ..problem import checker, scope, structure
from ..problem.arithmetic import UndefinedError
from ..problem.deadline import watched
from ..problem.model import Constraint, Difference, Formula, Problem, StateRule
from ..problem.solution import Solution
from .searcher import Context

#: The fields of the `Structure` that make up a classical shop or project.
_SHOP = ("activities", "groups", "windows", "lags", "machines", "levels", "budgets")


def beyond_shops(context: Context, *more_fields: str) -> list[int]:
    """The positions of the calendars, state rules, maximum lags and raw constraints, and of those in other fields."""
    sources = context.structure.sources
    ties = dict.fromkeys(sources.get("definitions", ()))  # these say what the cost is
    found = set()
    for field, positions in sources.items():
        if field not in _SHOP or field in more_fields:
            found.update(positions)
    for position in watched([*sources.get("windows", ()), *sources.get("lags", ())]):
        rule = context.problem.constraints[position]
        if not isinstance(rule, Difference) or (rule.source and rule.target and rule.lag < 0):
            found.add(position)
    return sorted(position for position in found if position not in ties)


def _reads_a_state(rule: Constraint) -> bool:
    return any(isinstance(inner, StateRule) for inner in scope.nested(rule))


class Relaxed:
    """`problem` is the `whole` one without the constraints at some positions."""

    def __init__(self, whole: Problem, left_out: frozenset[int]) -> None:
        self.whole = whole
        kept = tuple(rule for position, rule in enumerate(whole.constraints) if position not in left_out)
        readers = (*kept, Formula(whole.objective.expr)) if whole.objective else kept
        has_states = bool(whole.state_functions) and any(map(_reads_a_state, watched(readers)))
        self.problem = replace(whole, constraints=kept, state_functions=whole.state_functions if has_states else ())
        self._read = {v: None for rule in watched(readers) for v in scope.variables(rule)} if whole.variables else {}

    def restricted(self, solution: Solution) -> Solution:
        """A schedule of the whole problem, as one of the relaxation."""
        return solution if self.problem.state_functions else replace(solution, segments=())

    def lifted(self, solution: Solution, example: Solution | None) -> Solution | None:
        """The schedule with the decisions that the relaxation leaves open; None if the checker refuses it.

        A variable that only the other constraints read follows its definition, or else a valid `example`.
        """
        reading = structure.read(self.whole)
        values = list(solution.values)
        for v in reading.free_variables:
            if example is not None and v not in self._read:
                values[v] = example.values[v]
        segments = solution.segments
        if self.whole.state_functions and not segments:
            segments = checker.complete(self.whole, solution.placements).segments
        judge = checker.Judge(self.whole, replace(solution, segments=segments))
        judge.values = values
        try:
            for v, definition in reading.definitions.items():
                if v not in self._read:
                    values[v] = judge.value(definition)
        except UndefinedError:
            return None
        completed = replace(solution, values=tuple(values), segments=segments)
        return completed if checker.is_valid(self.whole, completed) else None
