"""Optional intervals of which at most one is present. A sum of their times is then the time of that one."""

from __future__ import annotations

from collections import defaultdict
from functools import cached_property

from .. import deadline
from ..expression import Expr, Tree, linear
from ..model import Alternative, Constraint, Formula, Problem


class Exclusions:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem

    def merged(self, terms: dict[Tree, int]) -> dict[Tree, int]:
        """The same weighted sum, in which the starts or ends of exclusive intervals have become their maximum.

        Each counts 0 when its interval is absent, and no time is negative. A cut changes no presence.
        """
        merged: dict[Tree, int] = defaultdict(int)
        alike: dict[tuple[int, str, int], list[Tree]] = defaultdict(list)
        for term, weight in terms.items():
            point = _point_or_zero(term)
            if point is not None and point[1] in self._group_of:
                alike[self._group_of[point[1]], point[0], weight].append(term)
            else:
                merged[term] += weight
        for (_, _, weight), group in alike.items():
            merged[group[0] if len(group) == 1 else ("max", *group)] += weight
        return dict(merged)

    @cached_property
    def _group_of(self) -> dict[int, int]:
        """For an interval, the index of one constraint that lets no other of its group be present with it."""
        rules = enumerate(deadline.watched(self.problem.constraints))
        return {i: index for index, rule in rules for i in _exclusive(rule)}


def _point_or_zero(term: Tree) -> Tree | None:
    """The point of `start_of(x)` or `end_of(x)` for an optional x."""
    match term:
        case ("if", ("presence", i), ("start" | "end" as kind, j), 0) if i == j:
            return kind, i
    return None


def _exclusive(rule: Constraint) -> tuple[int, ...]:
    if isinstance(rule, Alternative):
        return rule.members if rule.cardinality == 1 else ()
    expr: Expr = rule.expr if isinstance(rule, Formula) else 0
    match expr:
        case ("eq" | "le", count, 1):
            terms, constant = linear(count)
            if constant == 0 and all(term[0] == "presence" and weight == 1 for term, weight in terms.items()):
                return tuple(term[1] for term in terms)
    return ()
