"""The part of the objective that a plan prices by itself: what each interval costs when it is present.

Peaks and travel are priced too, by the translation. Whatever is left out is found by the audit.
"""

from __future__ import annotations

from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

from ...problem.arithmetic import UndefinedError, evaluate
from ...problem.deadline import watched
from ...problem.expression import ATTRIBUTES, Expr, Tree, leaves, linear, plus, substitute, times
from ...problem.structure import Structure
from ...problem.structure.curves import Curve, trace
from .network import NEVER, Hinges


class Shape(NamedTuple):
    """A cost of one time: `least` at `wish`, plus what `late` and `early` add. See `Setting`."""

    least: int
    wish: int
    late: Hinges
    early: Hinges


class Tariffs:
    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        self.fixed: dict[int, int] = defaultdict(int)  # by interval: what its presence adds
        self.curves: dict[Tree, list[Curve]] = defaultdict(list)  # by its start or end
        self._shapes: dict[tuple[Curve, ...], Shape] = {}
        for point, curve in structure.costs.curves.items():
            self.curves[point].append(curve)
        for term in watched(structure.costs.rest):
            interval = _only_interval(term)
            if interval is not None:
                try:
                    self._read_term(term, interval)
                except UndefinedError:
                    continue

    def shape(self, side: str, intervals: tuple[int, ...]) -> Shape | None:
        """The cost of the common start or end of these intervals. Equal costs have one shape."""
        curves = tuple(curve for i in intervals for curve in self.curves.get((side, i), ()))
        if not curves:
            return None
        if curves not in self._shapes:
            self._shapes[curves] = _shape(curves)
        return self._shapes[curves]

    def _read_term(self, term: Expr, interval: int) -> None:
        window = self.structure.windows[interval]

        def when_present(leaf: Tree) -> Expr:
            if leaf[0] == "presence":
                return 1
            low, high = getattr(window, leaf[0])
            if low == high:
                return int(low)
            if leaf[0] == "length" or (leaf[0] == "size" and not self.structure.problem.intervals[interval].intensity):
                return ("sub", ("end", interval), ("start", interval))
            if leaf[0] == "end" and window.length[0] == window.length[1]:
                return plus(("start", interval), window.length[0])
            return leaf

        parts, constant = linear(_decided(substitute(term, when_present)))
        self.fixed[interval] += constant - evaluate(term, lambda _: 0)
        for part, weight in parts.items():
            read = list(dict.fromkeys(leaves(part)))
            if not read:
                self.fixed[interval] += weight * evaluate(part, lambda _: 0)
            elif len(read) == 1 and read[0][0] in ("start", "end"):
                low, high = getattr(window, read[0][0])
                if low <= high and (curve := trace(times(part, weight), low, high)):
                    self.curves[read[0]].append(curve)


def _only_interval(term: Expr) -> int | None:
    """The interval whose presence and attributes are all that the term reads."""
    found = None
    for leaf in leaves(term):
        if (leaf[0] != "presence" and leaf[0] not in ATTRIBUTES) or found not in (None, leaf[1]):
            return None
        found = leaf[1]
    return found


def _decided(expr: Expr) -> Expr:
    """Without the branches that a constant condition rules out."""
    if isinstance(expr, int) or expr[0] not in ("if", "add", "sub", "neg", "mul"):
        return expr
    if expr[0] == "if" and isinstance(expr[1], int):
        return _decided(expr[2] if expr[1] else expr[3])
    return (expr[0], *map(_decided, expr[1:]))


def _shape(curves: tuple[Curve, ...]) -> Shape:
    """Where the sum has several dips, the rises before the deepest and the falls after it are left to the audit."""
    times_ = sorted({x for curve in curves for x in curve.xs})
    costs = [sum(curve.at(x) if len(curve.xs) > 1 else curve.ys[0] for curve in curves) for x in times_]
    slopes = [(y1 - y0) // (x1 - x0) for (x0, y0), (x1, y1) in pairwise(zip(times_, costs, strict=True))]
    best = max(k for k, cost in enumerate(costs) if cost == min(costs))
    late = _hinges(times_[best:], [max(slope, 0) for slope in slopes[best:]])
    early = _hinges([-x for x in reversed(times_[: best + 1])], [max(-slope, 0) for slope in reversed(slopes[:best])])
    return Shape(costs[best], times_[best] if late.count or early.count else NEVER, late, early)


def _hinges(knees: list[int], slopes: list[int]) -> Hinges:
    changes = [after - before for before, after in pairwise([0, *slopes])]
    kept = [k for k, change in enumerate(changes) if change]
    return Hinges([knees[k] for k in kept], [changes[k] for k in kept])
