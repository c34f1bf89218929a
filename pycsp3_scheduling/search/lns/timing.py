"""Times a schedule again: its partial order stays, and the intervals move as far as that allows at no cost."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from ...problem import checker
from ...problem.arithmetic import UndefinedError
from ...problem.model import Constraint, Formula
from ...problem.solution import Solution
from .layout import Layout
from .partial_order import PartialOrder, Shape
from .room import EARLIER, LATER, Room

_ATTEMPTS = 3


class Timing:
    """The partial order leaves out the raw constraints, and the costs that are no curves or peaks.

    So the checker judges each new timing. What a broken constraint or a risen cost reads is pinned from then on.
    """

    def __init__(self, layout: Layout) -> None:
        self._layout, self._structure = layout, layout.structure
        self._problem = replace(layout.structure.problem, cutoff=None)
        self._shape, self.room = Shape(layout.structure), Room(layout.structure)
        self._pinned: dict[int, dict[int, None]] = {EARLIER: {}, LATER: {}}  # activities
        self.checks = 0

    def advanced(self, solution: Solution) -> Solution | None:
        """A valid schedule that is no dearer, with everything as early as can be; or None if none was found."""
        return self._moved(solution, EARLIER, range(len(solution.placements)))

    def postponed(self, solution: Solution, intervals: Iterable[int]) -> Solution | None:
        """The same with these intervals as late as can be, and the others where they are."""
        return self._moved(solution, LATER, list(intervals))

    def _moved(self, solution: Solution, way: int, intervals: Iterable[int]) -> Solution | None:
        order, pinned = PartialOrder(self._shape, solution), self._pinned[way]
        cost = checker.cost(self._problem, solution)
        for _ in range(_ATTEMPTS):
            movers = (i for i in intervals if self._structure.activity_of[i] not in pinned)
            moved = order.moved(way, self.room.at_no_cost(solution, way, movers))
            self.checks += 1
            try:
                moved = self._with_definitions(moved)
                culprits = self._culprits(solution, cost, moved)
            except UndefinedError:
                return None
            if culprits is None:
                return moved
            if all(unit in pinned for unit in culprits):
                return None
            pinned.update(dict.fromkeys(culprits))
        return None

    def _with_definitions(self, solution: Solution) -> Solution:
        values = list(solution.values)
        judge = checker.Judge(self._problem, solution)
        judge.values = values
        for v, expr in self._structure.definitions.items():
            values[v] = judge.value(expr)
        return replace(solution, values=tuple(values))

    def _culprits(self, before: Solution, cost: int, after: Solution) -> list[int] | None:
        """None if the new timing will do."""
        units_read, activity_of = self._layout.units_read, self._structure.activity_of
        breaches = list(checker.breaches(self._problem, after))
        suspects: list[Constraint] = [x.constraint for x in breaches if x.constraint and not x.intervals]
        if not breaches:
            if checker.cost(self._problem, after) <= cost:
                return None
            old, new = checker.Judge(self._problem, before), checker.Judge(self._problem, after)
            suspects = [Formula(term) for term in self._structure.costs.rest if new.value(term) > old.value(term)]
        blamed = [activity_of[i] for breach in breaches for i in breach.intervals]
        return blamed + [unit for rule in suspects for unit in units_read(rule)]
