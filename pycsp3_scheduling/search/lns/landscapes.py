"""Objective landscapes (Laborie, 2018): what each variable of the objective can do to the cost, on its own."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable
from fractions import Fraction
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

from ...problem.arithmetic import bounds
from ...problem.deadline import watched
from ...problem.expression import LEAVES, Expr, Tree, leaves, linear, plus, times, total
from ...problem.model import Problem
from ...problem.ranges import Range
from ...problem.structure import Curve, trace

_LOGARITHMIC_STEPS, _LINEAR_STEPS = 20, 20


class Indicators(NamedTuple):
    """At one value within a window. The slopes are in the direction that improves, and in the other."""

    level: float
    no_worse: Range
    optimistic: float
    pessimistic: float
    improving_slope: float
    degrading_slope: float


class Landscape:
    """The least cost that the objective alone allows for each value of one variable, made quasiconvex.

    Call it with a value. It is a cost: the objective, negated when maximising. `points` are its corners.
    """

    def __init__(self, sample: Callable[[], list[tuple[int, int]]]) -> None:
        self._sample = sample

    @classmethod
    def of_curve(cls, curve: Curve, offset: int = 0) -> Landscape:
        return cls(lambda: [(x, y + offset) for x, y in zip(curve.xs, curve.ys, strict=True)])

    @cached_property
    def points(self) -> list[tuple[int, int]]:
        xs, ys = zip(*self._sample(), strict=True)
        bottom = ys.index(min(ys))
        levels = [*accumulate(ys[:bottom], min), *reversed(list(accumulate(reversed(ys[bottom:]), min)))]
        return list(zip(xs, levels, strict=True))

    def __call__(self, value: int) -> float:
        level = self._exact(value)
        return int(level) if level.denominator == 1 else float(level)

    def _exact(self, value: int) -> Fraction:
        points = self.points
        if len(points) == 1:
            return Fraction(points[0][1])
        k = min(max(bisect_right(points, value, key=lambda point: point[0]), 1), len(points) - 1)
        (x0, y0), (x1, y1) = points[k - 1], points[k]
        return Fraction(y0 * (x1 - value) + y1 * (value - x0), x1 - x0)

    @cached_property
    def best(self) -> int:
        return min(self.points, key=lambda point: point[1])[0]

    def no_worse(self, value: int) -> Range:
        """The values that cost no more than this one."""
        level = max(self._exact(value), self._exact(self.best))
        return self._reach(level, self.points), self._reach(level, self.points[::-1])

    @staticmethod
    def _reach(level: Fraction, points: list[tuple[int, int]]) -> int:
        """From the first of these points on, the first value that costs at most the level."""
        k = next(k for k, (_, y) in enumerate(points) if y <= level)
        (x0, y0), (x1, y1) = points[max(k - 1, 0)], points[k]
        return x1 + int((level - y1) * (x0 - x1) / (y0 - y1)) if k else x1

    def indicators(self, value: int, lo: int, hi: int) -> Indicators:
        level, (first, last) = self(value), self.no_worse(value)
        toward = (self.best > value) - (self.best < value)
        return Indicators(
            level, (max(first, lo), min(last, hi)), level - self(min(max(self.best, lo), hi)),
            max(self(lo), self(hi)) - level, level - self(value + toward),
            (self(value - toward) if toward else max(self(value - 1), self(value + 1))) - level,
        )  # fmt: skip

    def __repr__(self) -> str:
        return f"Landscape({self.points[0][0]}..{self.points[-1][0]}, least {self(self.best)} at {self.best})"


def _last_where(holds: Callable[[int], bool], good: int, far: int) -> int:
    """Walking from `good` to `far`, the last value before `holds` turns false."""
    way, low, high = (1 if far >= good else -1), 0, abs(far - good)
    while low < high:
        middle = (low + high + 1) // 2
        low, high = (middle, high) if holds(good + way * middle) else (low, middle - 1)
    return good + way * low


def _sampled(least: Callable[[int, int], int], lo: int, hi: int) -> list[tuple[int, int]]:
    """The bounds that the cut `cost <= z` leaves, for z on a logarithmic scale and then on a linear one."""
    bottom, top = least(lo, hi), max(least(lo, lo), least(hi, hi))
    cuts = [bottom + ((top - bottom) >> k) for k in range(_LOGARITHMIC_STEPS)]
    cuts += [bottom + (top - bottom) * k // _LINEAR_STEPS for k in range(_LINEAR_STEPS)]
    xs = {lo: None, hi: None}
    for z in watched(dict.fromkeys(cuts)):
        xs[_last_where(lambda x, z=z: least(lo, x) <= z, hi, lo)] = None  # type: ignore[misc]
        xs[_last_where(lambda x, z=z: least(x, hi) <= z, lo, hi)] = None  # type: ignore[misc]
    return [(x, least(x, x)) for x in sorted(xs)]


def landscapes(problem: Problem) -> dict[Tree, Landscape]:
    """By leaf of the objective. The time between two intervals is the leaf ("delay", i, j)."""
    if problem.objective is None:
        return {}
    delays: dict[Tree, Tree] = {}
    terms, constant = linear(problem.objective.cost)
    parts = [
        times(_with_delays(term, delays, len(problem.variables)), weight) for term, weight in watched(terms.items())
    ]
    spans = {leaf: bounds(("sub", later, earlier), problem.leaf_bounds) for (earlier, later), leaf in delays.items()}

    def declared(leaf: Tree) -> Range:
        return spans.get(leaf) or problem.leaf_bounds(leaf)

    reading: dict[Tree, list[Expr]] = {}
    for part in watched(parts):
        for leaf in dict.fromkeys(leaves(part)):
            reading.setdefault(leaf, []).append(part)
    alone = {leaf: total(own) for leaf, own in reading.items() if all(x == leaf for part in own for x in leaves(part))}
    curves = {leaf: curve for leaf, expr in alone.items() if (curve := trace(expr, *declared(leaf)))}
    floor = constant + sum(min(curve.ys) for curve in curves.values())
    floor += sum(bounds(part, declared)[0] for part in parts if next(leaves(part)) not in curves)

    def landscape(leaf: Tree) -> Landscape:
        if leaf in curves:
            return Landscape.of_curve(curves[leaf], floor - min(curves[leaf].ys))
        own, present = total(reading[leaf]), ("presence", leaf[1]) if leaf[0] != "var" else None
        rest = floor - bounds(own, declared)[0]

        def least(lo: int, hi: int) -> int:
            fixed = {present: (1, 1), leaf: (lo, hi)}
            return rest + bounds(_resolved(own, fixed), lambda x: fixed.get(x) or declared(x))[0]

        return Landscape(lambda: _sampled(least, *declared(leaf)))

    names = {leaf: ("delay", earlier[1], later[1]) for (earlier, later), leaf in delays.items()}
    return {names.get(leaf, leaf): landscape(leaf) for leaf in reading if len(leaf) == 2 and leaf[0] != "holds"}


def _resolved(expr: Expr, fixed: dict[Tree | None, Range]) -> Expr:
    """With the presences that are fixed as constants, which interval arithmetic would not see through."""
    if not isinstance(expr, tuple):
        return expr
    if expr[0] in LEAVES:
        lo, hi = fixed.get(expr, (0, 1)) if expr[0] == "presence" else (0, 1)
        return lo if lo == hi else expr
    items = [_resolved(item, fixed) for item in expr[1:]]
    return items[1 if items[0] else 2] if expr[0] == "if" and isinstance(items[0], int) else (expr[0], *items)


def _with_delays(expr: Expr, delays: dict[Tree, Tree], first_free: int) -> Expr:
    if not isinstance(expr, tuple) or expr[0] in LEAVES:
        return expr
    terms, constant = linear(expr)
    if len(terms) == 2 and not sum(terms.values()) and all(term[0] in {"start": 0, "end": 0} for term in terms):
        earlier, later = sorted(terms, key=lambda term: (term[0] != "end", terms[term]))
        if earlier[1] != later[1]:
            leaf = delays.setdefault((earlier, later), ("var", first_free + len(delays)))
            return plus(times(leaf, terms[later]), constant)
    return (expr[0], *(_with_delays(item, delays, first_free) for item in expr[1:]))
