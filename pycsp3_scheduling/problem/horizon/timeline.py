"""Which leaves move when a unit of time is cut, and the ranges of expressions when time has no end."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from .. import deadline, scope
from ..arithmetic import bounds, combined_bounds
from ..expression import LEAVES, PREDICATES, Expr, Tree, branches, leaves
from ..model import Interval, Problem
from ..ranges import Range
from .closing import FAR, is_open, is_open_time

#: Stands for the end of time. It is so far out that no product of a weight and a real time comes near it.
FOREVER = 2**256
#: An amount above this stems from `FOREVER`, and not from the numbers of the model.
FINITE = 2**62
#: A length that can vary by more than this may shrink in a cut. Below it, protecting all of it costs little.
_ELASTIC_SLACK = 100_000
#: `threshold` reads its expression some 60 times, so it is asked only of those with this few moving leaves.
BISECTED_LEAVES = 8


class Timeline:
    """A leaf *moves* when a cut can change it: an open start or end, or a length or a size that may shrink."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.moving: dict[Tree, Range] = {}
        self._fixed: dict[Tree, Range] = {}  # where a range is narrower than the declared one
        # The proof asks these of a tree at each level above it. Each entry keeps its tree, and so its id, alive.
        self._moves: dict[int, tuple[Tree, bool]] = {}
        self._bounds: dict[int, tuple[Tree, Range]] = {}
        for i, interval in deadline.watched(enumerate(problem.intervals)):
            if is_open(interval):
                self._enter(i, interval)
        for v, variable in enumerate(problem.variables):
            if is_open_time(variable) and not variable.alias:
                self.moving["var", v] = (variable.domain[0][0], FOREVER)
            elif variable.equals is not None and self.moves(variable.equals):
                self.moving["var", v] = self.bounds(variable.equals)

    def _enter(self, i: int, interval: Interval) -> None:
        latest_start = FOREVER if self._starts_freely(interval) else interval.start[1]
        self.moving["start", i] = (interval.start[0], latest_start)
        self.moving["end", i] = (interval.end[0], FOREVER)
        shortest, longest = interval.length
        if interval.intensity and interval.intensity[-1][1] and not has_open_size(interval):
            ended = interval.intensity[-1][0] + late_length(interval, interval.size[1])
            self._fixed["length", i] = (shortest, max(shortest, min(longest, ended)))
        elif longest - shortest > _ELASTIC_SLACK:
            self.moving["length", i] = (shortest, FOREVER if self._lasts_freely(interval) else longest)
            if interval.intensity is None:
                self.moving["size", i] = self.moving["length", i]
            elif interval.intensity and interval.intensity[-1][1]:
                self.moving["size", i] = (interval.size[0], FOREVER)

    @staticmethod
    def _starts_freely(interval: Interval) -> bool:
        """Whether the latest start is just what the latest end leaves."""
        return interval.hidden or interval.start[1] >= interval.end[1] - interval.length[0]

    @staticmethod
    def _lasts_freely(interval: Interval) -> bool:
        return interval.length[1] >= min(FAR, interval.end[1] - interval.start[0])

    def is_point(self, expr: Expr) -> bool:
        """Whether this is a moving leaf that names an instant."""
        if isinstance(expr, int) or expr[0] not in ("start", "end", "var") or expr not in self.moving:
            return False
        return expr[0] != "var" or self.problem.variables[expr[1]].equals is None

    def moving_leaves(self, expr: Expr) -> list[Tree]:
        """Those of an expression, where a nested constraint on an open interval counts as one."""
        found: dict[Tree, None] = {}
        for leaf in leaves(expr):
            if self._nested_moves(leaf) if leaf[0] == "holds" else leaf in self.moving:
                found[leaf] = None
        return list(found)

    def moves(self, expr: Expr) -> bool:
        if not isinstance(expr, tuple):
            return False
        if expr[0] in LEAVES and expr[0] != "holds":
            return expr in self.moving
        if id(expr) not in self._moves:
            deadline.check()
            found = self._nested_moves(expr) if expr[0] == "holds" else any(map(self.moves, branches(expr)))
            self._moves[id(expr)] = expr, found
        return self._moves[id(expr)][1]

    def _nested_moves(self, leaf: Tree) -> bool:
        rule = leaf[1]
        if any(("end", i) in self.moving for i in scope.intervals(self.problem, rule)):
            return True
        return any(inner[0] == "var" and inner in self.moving for inner in scope.leaves(rule))

    def leaf_bounds(self, leaf: Tree) -> Range:
        if leaf[0] == "holds":
            return 0, 1
        return self.moving.get(leaf) or self._fixed.get(leaf) or self.problem.leaf_bounds(leaf)

    def bounds(self, expr: Expr, sign: int = 1) -> Range:
        """The range of sign * expr."""
        return _scaled(self._range(expr), sign)

    def _range(self, expr: Expr) -> Range:
        if isinstance(expr, int):
            return expr, expr
        if expr[0] in LEAVES:
            return self.leaf_bounds(expr)
        if expr[0] in PREDICATES:
            return 0, 1
        if id(expr) not in self._bounds:
            deadline.check()
            items: list[Any] = [self._range(item) if isinstance(item, (int, tuple)) else item for item in expr[1:]]
            self._bounds[id(expr)] = expr, combined_bounds(expr[0], items)
        return self._bounds[id(expr)][1]


def has_open_size(interval: Interval) -> bool:
    """For an interval with an intensity: whether only its length limits its size."""
    fastest = max((value for _, value in interval.intensity or ()), default=0)
    most = min(FAR, interval.length[1] * fastest // interval.granularity)
    return interval.size[1] >= most and interval.length[1] - interval.length[0] > _ELASTIC_SLACK


def late_length(interval: Interval, size: int) -> int:
    """How long this much work takes after the last step of the intensity."""
    rate = interval.intensity[-1][1] if interval.intensity else 0
    return -(-size * interval.granularity // rate) if rate else 0


def signed_bounds(expr: Expr, weight: int, leaf_bounds: Callable[[Tree], Range]) -> Range:
    """The range of weight * expr."""
    return _scaled(bounds(expr, leaf_bounds), weight)


def _scaled(values: Range, weight: int) -> Range:
    lo, hi = values
    return (lo * weight, hi * weight) if weight >= 0 else (hi * weight, lo * weight)


def threshold(expr: Expr, sign: int, most: int, leaf: Tree, leaf_bounds: Callable[[Tree], Range]) -> int | None:
    """The least value of a leaf from which on sign * expr is surely at most `most`; None if there is none."""

    def is_enough(value: int) -> bool:
        def late(other: Tree) -> Range:
            lo, hi = leaf_bounds(other)
            return (value, max(value, hi)) if other == leaf else (lo, hi)

        return signed_bounds(expr, sign, late)[1] <= most

    low, high = leaf_bounds(leaf)[0], FINITE
    if not is_enough(high):
        return None
    while low < high:
        middle = (low + high) // 2
        if is_enough(middle):
            high = middle
        else:
            low = middle + 1
    return high
