"""Reads an objective as a sum of costs of single times, however it was spelled."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from ..arithmetic import bounds
from ..deadline import check, watched
from ..expression import ATTRIBUTES, Expr, Tree, extremum, linear, plus, substitute, times, total
from ..garbage import uncollected
from ..model import Constraint, Formula, Problem
from .curves import Curve, trace
from .formulas import Sum, excesses, is_a, leaves_of, reads_only, variables_of


class Peak(NamedTuple):
    """weight · max(floor, point + offset, …). The point of an absent interval does not count."""

    weight: int
    floor: int
    points: tuple[tuple[Tree, int], ...]


@dataclass
class Costs:
    """cost ≥ constant + Σ curves + Σ peaks + Σ rest.

    The two are equal when the variables obey their definitions, unless a leftover is the floor of a free variable.
    """

    constant: int = 0
    curves: dict[Tree, Curve] = field(default_factory=dict)  # by point; the start, when the length is fixed
    peaks: list[Peak] = field(default_factory=list)
    rest: list[Expr] = field(default_factory=list)

    @property
    def convex(self) -> bool:
        return all(curve.convex for curve in self.curves.values())

    @property
    def is_makespan(self) -> bool:
        return len(self.peaks) == 1 and not self.curves and not self.rest

    def least_rest(self, problem: Problem) -> int:
        return self.constant + sum(bounds(term, problem.leaf_bounds)[0] for term in self.rest)


@uncollected()
def separate(problem: Problem, cost: Sum, leftovers: Iterable[Constraint]) -> Costs:
    costs = Costs()
    terms, costs.constant = cost
    floors = _floors(problem, leftovers) if any(term[0] == "var" for term in terms) else {}
    by_point: dict[Tree, list[Expr]] = {}
    stack = list(reversed(terms.items()))
    while stack:
        check()
        term, weight = stack.pop()
        if (simpler := _simpler(problem, term, floors if weight > 0 else {})) is not None:
            inner, constant = linear(simpler)
            costs.constant += weight * constant
            stack += [(part, weight * share) for part, share in inner.items()]
        elif on_point := _on_one_point(problem, term):
            by_point.setdefault(on_point[0], []).append(times(on_point[1], weight))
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


def _simpler(problem: Problem, term: Tree, floors: dict[int, Expr]) -> Expr | None:
    """What stands for a term that is no cost of a time by itself."""
    if term[0] == "var":
        return floors.get(term[1])
    if term[0] == "length" and not problem.intervals[term[1]].optional:
        return ("sub", ("end", term[1]), ("start", term[1]))
    return None


def _on_one_point(problem: Problem, term: Tree) -> tuple[Tree, Expr] | None:
    """The one start or end that the term reads, and the term; an end is read as a start when the length is fixed."""

    def shifted(leaf: Tree) -> Expr:
        if leaf[0] == "end" and (lengths := problem.intervals[leaf[1]].length)[0] == lengths[1]:
            return plus(("start", leaf[1]), lengths[0])
        return leaf

    if not reads_only(term, ATTRIBUTES):
        return None
    points = {point for leaf in leaves_of(term) for point in leaves_of(shifted(leaf))}
    return (points.pop(), substitute(term, shifted)) if len(points) == 1 and _is_point(*points) else None


def _floors(problem: Problem, leftovers: Iterable[Constraint]) -> dict[int, Expr]:
    """For a variable without a definition, a value that the leftovers keep it above, given the intervals."""
    found: dict[int, list[Expr]] = {}
    for rule in watched(leftovers):
        if isinstance(rule, Formula) and len(read := variables_of(rule.expr)) == 1:
            (v,) = read
            variable = ("var", v)
            for excess in excesses(rule.expr):
                floor = excess.without(variable).expr()
                if excess.weights.get(variable) == -1 and not variables_of(floor):
                    found.setdefault(v, [problem.leaf_bounds(variable)[0]]).append(floor)
    return {v: extremum("max", floors) for v, floors in found.items()}


def _peak(problem: Problem, term: Tree, weight: int) -> Peak | None:
    points: list[tuple[Tree, int]] = []
    constants: list[int] = []
    stack: list[Expr] = [term]
    while stack:
        check()
        item = stack.pop()
        if isinstance(item, int):
            constants.append(item)
        elif item[0] == "max":
            stack += item[:0:-1]
        elif item[0] == "if" and is_a("presence", item[1]) and isinstance(item[3], int):
            point = _shifted_point(item[2])
            if point is None or point[0][1] != item[1][1]:
                return None
            points.append(point)
            constants.append(item[3])
        elif point := _shifted_point(item):
            points.append(point)
        else:
            return None
    floor = bounds(term, problem.leaf_bounds)[0]
    return Peak(weight, floor, tuple(points)) if max(constants, default=floor) <= floor else None


def _shifted_point(expr: Expr) -> tuple[Tree, int] | None:
    """The expression as a start or an end, and an offset."""
    if not reads_only(expr, ATTRIBUTES):
        return None
    terms, offset = linear(expr)
    return (next(iter(terms)), offset) if list(terms.values()) == [1] and _is_point(*terms) else None
