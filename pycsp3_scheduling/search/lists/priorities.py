"""What the costs and the lags say about each activity before any search: the priority rules of the literature."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from ...problem.deadline import watched
from ...problem.expression import LEAVES, Expr, linear, subtrees
from .blocks import Blocks
from .outline import Outline

_NON_DELAY = 1000.0  # a haste under which the priority only breaks ties
_LARGEST_TERM = 20  # operators and leaves, in a cost that may have a due date
_LEAST_LOAD = 0.1  # in machines: even an activity without a resource holds up its successors


class Rule(NamedTuple):
    """For `Dispatcher`."""

    priorities: list[float]  # by activity; the lowest goes first
    haste: float
    takes_all: bool = False  # it asks for every optional activity, and not only for those that lower the cost
    holds: bool = True  # an activity waits for its wished start


class Priorities:
    def __init__(self, outline: Outline, blocks: Blocks) -> None:
        self.outline, self.blocks = outline, blocks
        self.windows = [outline.windows[root] for root in outline.roots]
        self.lengths = [window.length[0] for window in self.windows]
        place = {a: k for k, a in enumerate(a for block in blocks.activities for a in block)}
        self._edges = sorted((e for e in blocks.edges if place[e.source] < place[e.target]), key=lambda e: place[e[0]])
        self.deadlines = [min(w.start[1], w.end[1] - w.length[0]) for w in self.windows]  # latest starts
        self.due_starts = list(self.deadlines)  # from which a later start costs
        self.weights = [0.0] * len(self.windows)  # of each unit of that delay
        self.wished_starts = [0] * len(self.windows)  # before which an earlier start costs
        self._read_costs()
        latest = self._backward(self.deadlines)
        self.wished_starts = [
            max(min(wish, int(last)), 0) for wish, last in zip(self.wished_starts, latest, strict=True)
        ]

    def _read_costs(self) -> None:
        costs = self.outline.structure.costs
        for point, curve in watched(costs.curves.items()):
            activity, shift = self._start_of(point)
            slopes = curve.slopes
            if slopes and slopes[-1] > 0:
                due = next(x for x, slope in zip(curve.xs, slopes, strict=False) if slope > 0)
                self._add_due_date(activity, due - shift, slopes[-1])
            if min(curve.ys) < curve.ys[0]:
                self.wished_starts[activity] = max(curve.xs[curve.ys.index(min(curve.ys))] - shift, 0)
        for peak in costs.peaks:
            for point, offset in watched(peak.points):
                activity, shift = self._start_of(point)
                self._add_due_date(activity, peak.floor - offset - shift, 0)
        for term in watched(costs.rest):
            self._guess_due_date(term)

    def _start_of(self, point: tuple[str, int]) -> tuple[int, int]:
        """The activity of a start or an end, and how long after the activity's start that is."""
        activity = self.outline.activity_of[point[1]]
        return activity, self.lengths[activity] if point[0] == "end" else 0

    def _add_due_date(self, activity: int, start: int, weight: float) -> None:
        self.due_starts[activity] = min(self.due_starts[activity], start)
        self.weights[activity] += weight

    def _guess_due_date(self, cost: Expr) -> None:
        """A term on one time, such as the tardiness of an optional task, is taken to rise from its greatest date."""
        for term, weight in linear(cost)[0].items():
            trees = list(islice(subtrees(term), _LARGEST_TERM))
            points = {tree for tree in trees if tree[0] == "start" or tree[0] == "end"}
            if weight > 0 and len(points) == 1 and len(trees) < _LARGEST_TERM:
                activity, shift = self._start_of(points.pop())
                dates = [abs(x) for tree in trees if tree[0] not in LEAVES for x in tree[1:] if isinstance(x, int)]
                self._add_due_date(activity, max(dates, default=0) - shift, weight)

    def _backward(self, latest: list[int]) -> list[float]:
        found: list[float] = list(latest)
        for edge in watched(self._edges[::-1]):
            found[edge.source] = min(found[edge.source], found[edge.target] - edge.offset)
        return found

    def _heads(self) -> list[float]:
        found: list[float] = [max(w.start[0], wish) for w, wish in zip(self.windows, self.wished_starts, strict=True)]
        for edge in watched(self._edges):
            found[edge.target] = max(found[edge.target], found[edge.source] + edge.offset)
        return found

    def _smith_ratios(self) -> list[float]:
        """Length over weight, where an activity inherits the weight of its successors. Scaled to be like a length."""
        weights = list(self.weights)
        for edge in watched(self._edges[::-1]):
            weights[edge.source] = max(weights[edge.source], weights[edge.target])
        mean = sum(weights) / len(weights)
        return [length * mean / max(weight, mean / 100) for length, weight in zip(self.lengths, weights, strict=True)]

    def rules(self) -> Iterator[Rule]:
        """The quickest comes first, and then those that most often give a valid and good schedule."""
        due, deadlines = self._backward(self.due_starts), self._backward(self.deadlines)
        has_options = any(activity.optional for activity in self.outline.structure.activities)
        for rule in self._plain_rules(due, deadlines):
            yield rule
            if has_options:
                yield rule._replace(takes_all=True)

    def _plain_rules(self, due: list[float], deadlines: list[float]) -> Iterator[Rule]:
        yield Rule(due, 0.0)
        yield Rule(due, 3.0)
        yield Rule(deadlines, 0.0, holds=False)
        yield Rule(self._heads(), 0.0)
        yield Rule(due, _NON_DELAY)
        yield Rule(due, 0.5)
        if any(self.weights):
            yield Rule(self._smith_ratios(), 2.0)

    def pays(self, activity: int) -> bool:
        """Whether some interval of it lowers the cost by being present."""
        own = self.outline.intervals_of[activity]
        prices = self.outline.prices
        return prices[own[0]] + min((prices[i] for i in own[1:]), default=0) < 0

    def urgencies(self) -> list[float]:
        """Each activity's share of all the work on pools and machines."""
        outline = self.outline
        loads = [_LEAST_LOAD] * len(self.windows)
        for machine in outline.structure.machines:
            for i in machine.members:
                activity = outline.activity_of[i]
                loads[activity] += 1 / max(len(outline.intervals_of[activity]) - 1, 1)
        for level in watched(outline.structure.levels):
            heights = {term.at: term.height for term in level.terms if level.pool and isinstance(term.height, int)}
            limits = [limit.upper for limit in level.limits if isinstance(limit.upper, int)]
            capacity = max([1, *(limits or heights.values())])
            for i, height in heights.items():
                loads[outline.activity_of[i]] += height / capacity
        works = [load * length for load, length in zip(loads, self.lengths, strict=True)]
        total = sum(works) or 1.0
        return [work / total for work in works]
