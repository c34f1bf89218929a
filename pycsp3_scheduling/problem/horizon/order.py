"""Least distances between times, which hold in every schedule: a job ends after it starts."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Container, Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

from ..expression import Expr, Tree, linear
from ..model import Alternative, Difference, Span
from .timeline import FINITE, Timeline

#: All walks together may visit this many points for each moving leaf, so that those which fail stay cheap.
_STEPS_PER_LEAF = 200


class Anchor(NamedTuple):
    """A side of an expression is beyond `point + offset`, if the interval `guard` is present or is None."""

    point: Tree
    offset: int
    guard: int | None


class Order:
    def __init__(self, timeline: Timeline) -> None:
        self.timeline = timeline
        self._steps = _STEPS_PER_LEAF * (len(timeline.moving) + 100)

    def anchors(self, expr: Expr, extremum: str) -> list[Anchor]:
        """With "max", the points that `expr` is at least; with "min", those that it is at most."""
        if isinstance(expr, int):
            return []
        if expr[0] == "start" or expr[0] == "end":
            return [Anchor(expr, 0, None)]
        if expr[0] == extremum:
            return [anchor for item in expr[1:] for anchor in self.anchors(item, extremum)]
        if expr[0] == "if" and expr[1][0] == "presence":
            return [a._replace(guard=expr[1][1]) for a in self.anchors(expr[2], extremum) if a.guard is None]
        if expr[0] == "add" or expr[0] == "sub":
            terms, constant = linear(expr)
            if list(terms.values()) == [1]:
                return [a._replace(offset=a.offset + constant) for a in self.anchors(next(iter(terms)), extremum)]
        return []

    def least_difference(self, later: Expr, earlier: Expr, some_present: Iterable[int]) -> int | None:
        """A lower bound of later - earlier, given that one of `some_present` is, unless there are none."""
        if isinstance(later, tuple) and isinstance(earlier, tuple) and later[0] == "if" and later[:2] == earlier[:2]:
            present = self.least_difference(later[2], earlier[2], presences(later[1]))
            absent = self.timeline.bounds(("sub", later[3], earlier[3]))[0]
            return None if present is None else min(present, absent)

        sources: dict[int | None, dict[Tree, int]] = defaultdict(dict)
        targets: dict[int | None, dict[Tree, int]] = defaultdict(dict)
        for anchor in self.anchors(earlier, "min"):
            sources[anchor.guard][anchor.point] = anchor.offset
        for anchor in self.anchors(later, "max"):
            targets[anchor.guard][anchor.point] = anchor.offset

        def given(guard: int | None) -> int | None:
            ends = targets[guard]
            for point, distance in self.followers(sources[guard], {end[1]: None for end in ends}):
                if point in ends:
                    return distance + ends[point]
            return None

        if (found := given(None)) is not None:
            return found
        cases = [given(i) for i in some_present]
        known = [case for case in cases if case is not None]
        return min(known) if known and len(known) == len(cases) else None

    def followers(self, sources: dict[Tree, int], present: Container[int]) -> Iterator[tuple[Tree, int]]:
        """The points that follow some source + its offset, nearest first, each with a least distance."""
        tasks = self.timeline.problem.intervals
        distance = {point: -offset for point, offset in sources.items()}
        queue = deque(distance)
        while queue and self._steps > 0:
            self._steps -= 1
            point = queue.popleft()
            yield point, distance[point]
            for target, lag in self._arcs[point]:
                is_present = target[1] == point[1] or target[1] in present or not tasks[target[1]].optional
                if is_present and target not in distance:
                    distance[target] = distance[point] + lag
                    queue.append(target)

    @cached_property
    def _arcs(self) -> dict[Tree, list[tuple[Tree, int]]]:
        """For each point, the pairs (target, lag) with point + lag <= target when both are present."""
        problem = self.timeline.problem
        arcs: dict[Tree, list[tuple[Tree, int]]] = defaultdict(list)
        for i in range(len(problem.intervals)):
            shortest, longest = self.timeline.leaf_bounds(("length", i))
            arcs["start", i].append((("end", i), shortest))
            if longest < FINITE:
                arcs["end", i].append((("start", i), -longest))
        for rule in problem.constraints:
            if isinstance(rule, Difference) and rule.source and rule.target:
                arcs[rule.source].append((rule.target, rule.lag))
            elif isinstance(rule, (Alternative, Span)):
                for i in rule.members:
                    arcs["start", rule.main].append((("start", i), 0))
                    arcs["end", i].append((("end", rule.main), 0))
        return arcs


def presences(condition: Expr) -> list[int]:
    """Intervals of which one is present when the condition holds; none if it does not say so."""
    if isinstance(condition, int):
        return []
    tests = condition[1:] if condition[0] == "or" else (condition,)
    if all(isinstance(test, tuple) and test[0] == "presence" for test in tests):
        return [test[1] for test in tests]
    return []
