"""Reads an objective as a sum of costs of single times, however it was spelled."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import combinations, pairwise
from typing import NamedTuple

from .. import scope
from ..arithmetic import bounds, evaluate
from ..deadline import check, watched
from ..expression import (
    LEAVES,
    OPPOSITE,
    Expr,
    Tree,
    extremum,
    leaves,
    linear,
    operands,
    plus,
    substitute,
    times,
    total,
)
from ..model import Formula, Problem
from .questions import end_read_by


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


class Peak(NamedTuple):
    """weight · max(floor, point + offset, …). The point of an absent interval does not count."""

    weight: int
    floor: int
    points: tuple[tuple[Tree, int], ...]


@dataclass
class Costs:
    """cost ≥ constant + Σ curves + Σ peaks + Σ rest. The two are equal when each cost variable takes the
    least value that its `ties` allow, which `definitions` give."""

    constant: int = 0
    curves: dict[Tree, Curve] = field(default_factory=dict)  # by point; the start, when the length is fixed
    peaks: list[Peak] = field(default_factory=list)
    rest: list[Expr] = field(default_factory=list)
    definitions: dict[int, Expr] = field(default_factory=dict)
    ties: dict[int, None] = field(default_factory=dict)  # positions in `Problem.constraints`

    @property
    def convex(self) -> bool:
        return all(curve.convex for curve in self.curves.values())

    @property
    def is_makespan(self) -> bool:
        return len(self.peaks) == 1 and not self.curves and not self.rest

    def least_rest(self, problem: Problem) -> int:
        return self.constant + sum(bounds(term, problem.leaf_bounds)[0] for term in self.rest)


def separate(problem: Problem) -> Costs:
    costs = Costs()
    if problem.objective is None:
        return costs
    floors = _floors(problem)
    by_point: dict[Tree, list[Expr]] = {}
    stack: list[tuple[Expr, int]] = [(problem.objective.cost, 1)]
    while stack:
        expr, factor = stack.pop()
        terms, constant = linear(expr)
        costs.constant += factor * constant
        for given, share in watched(terms.items()):
            weight = factor * share
            term = _with_definitions(problem, given, floors, costs) if weight > 0 else given
            if isinstance(term, int) or term not in linear(term)[0]:
                stack.append((term, weight))
            elif term[0] == "length" and not problem.intervals[term[1]].optional:
                stack.append((("sub", ("end", term[1]), ("start", term[1])), weight))
            elif len(read := dict.fromkeys(leaves(on_start := _on_starts(problem, term)))) == 1 and _is_point(*read):
                by_point.setdefault(next(iter(read)), []).append(times(on_start, weight))
            elif weight > 0 and (peak := _peak(problem, term, weight)):
                costs.peaks.append(peak)
            else:
                costs.rest.append(times(term, weight))
    for point, parts in watched(by_point.items()):
        if curve := trace(total(parts), *problem.leaf_bounds(point)):
            costs.curves[point] = curve
        else:
            costs.rest += parts
    if len(costs.curves) == 1 and not costs.peaks and not costs.rest:
        ((point, curve),) = costs.curves.items()
        if len(curve.slopes) == 1 and (weight := curve.slopes[0]) > 0:  # the end of a last task is a makespan
            costs.constant += curve.ys[0] - weight * curve.xs[0]
            costs.curves, costs.peaks = {}, [Peak(weight, curve.xs[0], ((point, 0),))]
    return costs


def _is_point(leaf: Tree) -> bool:
    return bool(leaf[0] == "start" or leaf[0] == "end")


def _on_starts(problem: Problem, expr: Expr) -> Expr:
    def shifted(leaf: Tree) -> Expr:
        if leaf[0] == "end" and (lengths := problem.intervals[leaf[1]].length)[0] == lengths[1]:
            return plus(("start", leaf[1]), lengths[0])
        return leaf

    return substitute(expr, shifted)


def _floors(problem: Problem) -> dict[int, list[tuple[int, Expr]]]:
    """For each variable, the constraints that say it is at least an expression of the intervals alone."""
    found: dict[int, list[tuple[int, Expr]]] = {}
    for position, rule in enumerate(watched(problem.constraints)):
        if isinstance(rule, Formula) and isinstance(rule.expr, tuple) and rule.expr[0] in OPPOSITE:
            relation, left, right = rule.expr
            terms, constant = linear(("sub", right, left) if relation[0] == "l" else ("sub", left, right))
            own = scope.variables(rule)
            weight = terms.pop(("var", own[0]), 0) if len(own) == 1 and relation != "ne" else 0
            if weight == 1 or (weight == -1 and relation == "eq"):
                others = total(times(term, -weight * w) for term, w in terms.items())
                if terms and not scope.variables(Formula(others)):
                    found.setdefault(own[0], []).append(
                        (position, plus(others, (relation[1] == "t") - weight * constant))
                    )
    return found


def _with_definitions(problem: Problem, term: Tree, floors: dict[int, list[tuple[int, Expr]]], costs: Costs) -> Expr:
    if term[0] == "max":
        return extremum(
            "max", (_with_definitions(problem, x, floors, costs) if isinstance(x, tuple) else x for x in term[1:])
        )
    if term[0] != "var" or term[1] not in floors:
        return term
    least, options = problem.leaf_bounds(term)[0], [expr for _, expr in floors[term[1]]]
    needless = any(bounds(option, problem.leaf_bounds)[0] >= least for option in options)
    costs.ties.update((position, None) for position, _ in floors[term[1]])
    costs.definitions[term[1]] = extremum("max", options if needless else [*options, least])
    return costs.definitions[term[1]]


def _peak(problem: Problem, term: Tree, weight: int) -> Peak | None:
    floor, points, stack = bounds(term, problem.leaf_bounds)[0], [], [term]
    while stack:
        check()
        item = stack.pop()
        if isinstance(item, int):
            continue
        terms, offset = linear(item if (i := end_read_by(item)) is None else ("end", i))
        if item[0] == "max":
            stack += item[:0:-1]
        elif list(terms.values()) == [1] and _is_point(*terms):
            points.append((next(iter(terms)), offset))
        else:
            return None
    return Peak(weight, floor, tuple(points))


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
