"""A cost of one time, as a function that is linear between its corners."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable
from itertools import combinations, pairwise
from typing import NamedTuple

from ..arithmetic import evaluate
from ..deadline import watched
from ..expression import LEAVES, OPPOSITE, Expr, operands


class Curve(NamedTuple):
    """A function that is linear, with a whole slope, between these points."""

    xs: tuple[int, ...]
    ys: tuple[int, ...]

    @property
    def slopes(self) -> list[int]:
        return [(y1 - y0) // (x1 - x0) for (x0, y0), (x1, y1) in pairwise(zip(self.xs, self.ys, strict=True))]

    @property
    def convex(self) -> bool:
        return all(a <= b for a, b in pairwise(self.slopes))

    def at(self, x: int) -> int:
        k = min(max(bisect_right(self.xs, x), 1), len(self.xs) - 1)
        return self.ys[k - 1] + (self.ys[k] - self.ys[k - 1]) * (x - self.xs[k - 1]) // (
            self.xs[k] - self.xs[k - 1] or 1
        )

    def within(self, lo: int, hi: int) -> Curve:
        xs = (lo, *(x for x in self.xs if lo < x < hi), hi)[: None if lo < hi else 1]
        return Curve(xs, tuple(map(self.at, xs)))


def trace(expr: Expr, lo: int, hi: int) -> Curve | None:
    """An expression of one leaf over lo..hi, if it has whole slopes."""

    def at(part: Expr) -> Callable[[int], int]:
        return lambda x: evaluate(part, lambda _: x)

    def corners(part: Expr) -> list[int] | None:
        if isinstance(part, int) or part[0] in LEAVES:
            return [lo, hi]
        items, operator = operands(part), part[0]
        found = [corners(item) for item in items]
        moving = sum(not isinstance(item, int) for item in items)
        if None in found or operator not in _TRACED or (operator == "mul" and moving > 1):
            return None
        xs = sorted({x: None for each in found for x in each or ()})
        gaps: list[Expr] = [("sub", a, b) for a, b in watched(combinations(items, 2))] if _TRACED[operator] else []
        gaps += items if operator == "abs" else []
        if operator == "piecewise":
            if any((y1 - y0) % (x1 - x0 or 1) for (x0, y0), (x1, y1) in pairwise(part[2].points)):
                return None
            gaps = [("sub", part[1], x) for x, _ in part[2].points]
        return sorted({*xs, *(x for gap in gaps for x in _crossings(at(gap), xs))})

    xs = corners(expr)
    if xs is None:
        return None
    points = [(x, at(expr)(x)) for x in watched(dict.fromkeys(xs))]
    kept = points[:1]
    for (x1, y1), (x2, y2) in pairwise(points[1:]):
        if (y1 - kept[-1][1]) * (x2 - x1) != (y2 - y1) * (x1 - kept[-1][0]):
            kept.append((x1, y1))
    return Curve(*zip(*kept, *points[1:][-1:], strict=True))


#: The operators that can be traced, and whether they bend where two operands meet.
_TRACED = dict.fromkeys(("add", "sub", "neg", "mul", "abs", "piecewise", "if", "and", "or", "not"), False)
_TRACED |= dict.fromkeys(("min", "max", "dist", *OPPOSITE), True)


def _crossings(gap: Callable[[int], int], xs: list[int]) -> list[int]:
    found = []
    for x0, x1 in watched(pairwise(xs)):
        y0, y1 = gap(x0), gap(x1)
        if y0 != y1 and min(y0, y1) <= 0 <= max(y0, y1):
            root = x0 + y0 * (x1 - x0) // (y0 - y1)
            found += [x for x in (root - 1, root, root + 1) if x0 < x < x1]
    return found
