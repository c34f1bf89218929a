"""Reads a model that only chooses, such as among shifts with fixed times, as the rows and columns of `Covering`."""

from __future__ import annotations

from typing import NamedTuple

from ...problem import checker
from ...problem.deadline import watched
from ...problem.expression import MIRRORED, Expr, Tree, linear, total
from ...problem.model import Formula, Problem
from ...problem.solution import Placement
from ...problem.structure import is_timeless
from ..searcher import Context, Role, Searcher
from .covering import Covering
from .outcomes import EXHAUSTED, IMPROVED

_WORK_TO_OFFER = 200  # for each weight, which the checker reads
_ROOM = 2**60  # for each sum in the kernel


class Row(NamedTuple):
    low: int
    weights: dict[int, int]  # by column; all are positive
    high: int


class Choices:
    """Each column is the presence of an interval, or a variable of 0 or 1."""

    def __init__(self, problem: Problem) -> None:
        optional = [("presence", i) for i, x in enumerate(problem.intervals) if x.optional]
        leaves = optional + [("var", v) for v, x in enumerate(problem.variables) if x.domain == ((0, 1),)]
        self.columns: dict[Tree, int] = {leaf: k for k, leaf in enumerate(leaves)}

    def sum(self, expr: Expr) -> tuple[dict[int, int], int] | None:
        """The weights of the columns and a constant, if the expression is no more than that."""
        weights: dict[int, int] = {}
        terms, constant = linear(expr)
        for term, weight in terms.items():
            for item in term[2:] if term[:2] == ("count", 1) else (term,):
                tested = isinstance(item, tuple) and item[0] == "eq" and item[2:] == (1,)
                if (column := self.columns.get(item[1] if tested else item)) is None:
                    return None
                weights[column] = weights.get(column, 0) + weight
        return {column: weight for column, weight in weights.items() if weight}, constant

    def row(self, expr: Expr) -> Row | None:
        if isinstance(expr, int):
            return Row(int(not expr), {}, 0)
        if expr in self.columns:
            expr = ("ge", expr, 1)
        elif expr[0] == "or":
            expr = ("ge", total(expr[1:]), 1)
        elif expr[0] == "ne" and len(expr) == 3 and all(item in self.columns for item in expr[1:]):
            expr = ("eq", total(expr[1:]), 1)
        relation = expr[0]
        if relation not in MIRRORED or relation == "ne" or len(expr) != 3:
            return None
        if (found := self.sum(("sub", expr[1], expr[2]))) is None:
            return None
        weights, side = found[0], -found[1]
        if max(weights.values(), default=0) < 0:
            weights, side, relation = {column: -w for column, w in weights.items()}, -side, MIRRORED[relation]
        if min(weights.values(), default=1) < 0:
            return None
        most = sum(weights.values())
        low = 0 if relation[0] == "l" else side + (relation == "gt")
        high = most if relation[0] == "g" else side - (relation == "lt")
        return Row(min(max(low, 0), most + 1), weights, max(min(high, most), -1))


class _Program(NamedTuple):
    """The whole model as a linear program of 0 and 1."""

    choices: Choices
    rows: list[Row]
    cost: tuple[dict[int, int], int]
    scale: int
    cap: int


def _program(context: Context) -> _Program | None:
    problem = context.problem
    if problem.objective is None or problem.sequences or problem.state_functions or not is_timeless(problem):
        return None
    if any(x.intensity for x in problem.intervals):
        return None
    choices, rows = Choices(problem), []
    for rule in watched(problem.constraints):
        if not isinstance(rule, Formula) or (row := choices.row(rule.expr)) is None:
            return None
        rows.append(row)
    if (cost := choices.sum(problem.objective.cost)) is None:
        return None
    cap = _ROOM // (sum(sum(row.weights.values()) + 1 for row in rows) + len(choices.columns) + 1)
    scale = min(cap // (1024 * max(map(abs, cost[0].values()), default=1)), 2**20)
    return _Program(choices, rows, cost, scale, cap) if scale else None


class CoveringSearch(Searcher):
    """For a weighted sum of choices, under bounds on sums of them with positive weights."""

    name = "covering"
    roles = Role.FINDS | Role.IMPROVES | Role.PROVES
    is_specialised = True

    @classmethod
    def serves(cls, context: Context) -> bool:
        return context.shared(_program) is not None

    @classmethod
    def leaves_out(cls, context: Context) -> list[int] | None:
        problem = context.problem
        if problem.objective is None or not is_timeless(problem):
            return None
        choices = Choices(problem)
        return [
            position
            for position, rule in enumerate(watched(problem.constraints))
            if not isinstance(rule, Formula) or choices.row(rule.expr) is None
        ]

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        program = context.shared(_program)
        assert program is not None
        choices, rows, cost, scale, cap = program
        self.columns, (costs, self.base) = choices.columns, cost
        self.kernel = Covering([costs.get(column, 0) for column in range(len(self.columns))], rows, scale, cap)

    def step(self, work: int) -> int:
        kernel, tracker, before = self.kernel, self.tracker, self.kernel.work
        if (limit := tracker.limit()) is not None:
            kernel.limit = max(min(kernel.limit, limit - self.base), kernel.lower - 1)
        outcome = kernel.run(work)
        if outcome == IMPROVED:
            taken = {leaf: kernel.best[column] for leaf, column in self.columns.items()}
            placed = [
                Placement(x.start[0], x.start[0] + x.length[0], x.length[0]) if taken.get(("presence", i), 1) else None
                for i, x in enumerate(tracker.problem.intervals)
            ]
            values = {leaf[1]: value for leaf, value in taken.items() if leaf[0] == "var"}
            tracker.offer(checker.complete(tracker.problem, placed, values))
        if outcome == EXHAUSTED:
            tracker.prove()
        else:
            tracker.bound(self.base + kernel.lower)
        return kernel.work - before + (_WORK_TO_OFFER * len(kernel.row_column) if outcome == IMPROVED else 0)
