"""Gives the tasks of a raw `NoOverlap` or `Cumulative` intervals, and ties variables to attributes."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any

from ..problem import ranges
from ..problem.arithmetic import bounds
from ..problem.expression import ATTRIBUTES, Expr, Tree, Values, plus
from ..problem.model import (
    Constraint,
    CumulBound,
    Formula,
    Interval,
    NoOverlap,
    Origin,
    Problem,
    Sequence,
    Term,
    Variable,
)
from ..problem.ranges import Range
from .trees import arguments, tree_of, trees_of


@dataclass
class Draft:
    """The declarations of a problem while it is being frozen."""

    intervals: list[Interval]
    variables: list[Variable]
    sequences: list[Sequence]
    ties: list[Formula] = field(default_factory=list)
    _tasks: dict[tuple[Expr, Expr], int] = field(default_factory=dict)

    def bounds(self, expr: Expr) -> Range:
        view = Problem(self.intervals, (), None, self.variables, self.sequences)  # type: ignore[arg-type]
        return bounds(expr, view.leaf_bounds)

    def resolve(self, leaf: Tree) -> Expr:
        """What stands for a leaf in the frozen constraints."""
        if leaf[0] != "var":
            return leaf
        variable = self.variables[leaf[1]]
        if variable.role == "auxiliary" and ranges.count(variable.domain) == 1:
            return variable.domain[0][0]
        return variable.alias or leaf

    def define(self, definition: Formula) -> None:
        """Takes what a declaration implies. `attribute == variable` makes the variable an alias."""
        expr = definition.expr
        if isinstance(expr, tuple) and expr[0] == "eq" and expr[1][0] in ATTRIBUTES:
            attribute, other = expr[1:]
            if isinstance(other, tuple) and other[0] == "var" and not self.variables[other[1]].alias:
                variable = self.variables[other[1]]
                self.variables[other[1]] = replace(variable, alias=attribute)
                lo, hi = self.bounds(attribute)
                if ranges.subtract(((lo, hi),), variable.domain):
                    self.ties.append(replace(definition, expr=("in", attribute, Values(variable.domain))))
                return
        self.ties.append(definition)

    def resource(self, constraint: Any, origin: Origin) -> Constraint | None:
        """The record of a raw `NoOverlap` or `Cumulative`; None for anything else."""
        name, given = str(constraint.name), arguments(constraint)
        if name != "cumulative" and (name != "noOverlap" or isinstance(given["origins"], str)):
            return None
        starts, lengths = trees_of(given["origins"]), trees_of(given["lengths"])
        shift = max(0, *(-self.bounds(start)[0] for start in starts))
        tasks = [self._task(plus(s, shift), n, origin) for s, n in zip(starts, lengths, strict=True)]
        if name == "noOverlap":
            seen: dict[int, None] = {}
            for k, task in enumerate(tasks):  # a task that is listed twice must not overlap itself
                seen[self._twin(task, origin) if task in seen else task] = None
                tasks[k] = next(reversed(seen))
            self.sequences.append(Sequence(None, tuple(tasks), tuple(range(len(tasks))), hidden=True))
            return NoOverlap(len(self.sequences) - 1, zero_ignored=not constraint.attributes, origin=origin)
        relation = str(given["condition"].operator)
        if relation != "le" and relation != "lt":
            raise ValueError(
                f"{origin.file}:{origin.line}: no solver handles Cumulative with the condition {relation}: "
                "use <=, or cumul_range and always_in on a sum of pulses"
            )
        for task, end in zip(tasks, trees_of(given.get("ends", ())), strict=False):
            self.ties.append(Formula(("eq", ("end", task), plus(end, shift)), origin=origin))
        terms = (Term("pulse", task, h) for task, h in zip(tasks, trees_of(given["heights"]), strict=True))
        limit = plus(tree_of(given["condition"].right_operand()), -(relation == "lt"))
        return CumulBound(tuple(terms), None, limit, origin=origin)

    def _task(self, start: Expr, length: Expr, origin: Origin) -> int:
        if (start, length) not in self._tasks:
            self._tasks[start, length] = self._same_task(start, length) or self._new_task(start, length, origin)
        return self._tasks[start, length] - 1

    def _same_task(self, start: Expr, length: Expr) -> int:
        """One more than the index of the user's interval with this start and length; else 0."""
        start, length = (self.resolve(e) if isinstance(e, tuple) else e for e in (start, length))
        if not isinstance(start, tuple) or start[0] != "start":
            return 0
        same = length == ("length", start[1]) or self.intervals[start[1]].length == (length, length)
        return int(start[1]) + 1 if same else 0

    def _new_task(self, start: Expr, length: Expr, origin: Origin) -> int:
        starts = self.bounds(start)
        lengths = tuple(max(0, bound) for bound in self.bounds(length))
        span = (lengths[0], lengths[1])
        name = self.variables[start[1]].name if isinstance(start, tuple) and start[0] == "var" else None
        ends = (starts[0] + span[0], starts[1] + span[1])
        index = len(self.intervals)
        self.intervals.append(Interval(name, starts, ends, span, span, hidden=True, origin=origin))
        for attribute, expr in (("start", start), ("length", length)):
            if not isinstance(expr, int) or expr < 0:
                self.define(Formula(("eq", (attribute, index), expr), origin=origin))
        return index + 1

    def _twin(self, task: int, origin: Origin) -> int:
        return self._new_task(("start", task), ("length", task), origin) - 1
