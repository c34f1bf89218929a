"""Where the next cut-out lies, and what becomes of the rest of the schedule meanwhile."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from random import Random
from typing import NamedTuple

from ...problem import checker
from ...problem.ranges import INTERVAL_MAX, Range
from ...problem.solution import Solution
from ...problem.structure import Structure
from .cutout import CutOut, Index, Slide
from .layout import Layout
from .neighbourhoods import Linked, Neighbourhood, Related, TimeWindow, completed
from .room import EARLIER
from .timing import Timing

_MARGIN = 0.2  # of the time that the free tasks cover: they may go this much further on each side


class Cut(NamedTuple):
    """With `slides`, the tasks behind the window wait as late as they can at no cost, and may advance together.

    For a makespan that gives each task of the cut-out its tail.
    """

    neighbourhood: Neighbourhood
    slides: bool


CUTS = (Cut(TimeWindow(), slides=True), Cut(TimeWindow(), slides=False), Cut(Related(), slides=False))


class Cutter:
    def __init__(self, structure: Structure, random: Random) -> None:
        self.structure, self._random = structure, random
        self.layout, self.index = Layout(structure), Index(structure)
        self._mains = dict.fromkeys(group.main for group in structure.groups)

    @cached_property
    def timing(self) -> Timing:
        return Timing(self.layout)

    def cuts(self) -> list[Cut]:
        """Those that serve. A model of variables alone is cut along its constraints."""
        return [cut for cut in CUTS if cut.neighbourhood.serves(self.layout)] or [Cut(Linked(), slides=False)]

    def cut(self, solution: Solution, cost: int, how: Cut, size: int) -> CutOut:
        layout = self.layout
        layout.show_solution(solution)
        units = completed(layout, how.neighbourhood.choose(layout, size, self._random), self._random)
        intervals, variables = self.parts(units)
        window = self.window(solution, intervals, _MARGIN)
        slide = None
        if how.slides:
            solution, slide = self._slide(solution, intervals, window)
            cost = checker.cost(self.structure.problem, solution)
        return CutOut(self.index, solution, cost, intervals, variables, window, slide)

    def parts(self, units: Iterable[int]) -> tuple[list[int], list[int]]:
        """The intervals and the variables of these units."""
        first_variable, activities = self.layout.first_variable, self.structure.activities
        chosen = sorted(dict.fromkeys(units))
        intervals = [i for unit in chosen if unit < first_variable for i in activities[unit].intervals]
        return intervals, [unit - first_variable for unit in chosen if unit >= first_variable]

    def window(self, solution: Solution, intervals: list[int], margin: float) -> Range:
        """The time that the intervals cover, widened by this share of it and by the length of one."""
        placed = [p for i in intervals if (p := solution.placements[i]) and i not in self._mains]
        if not placed:
            return 0, INTERVAL_MAX
        first, last = min(p.start for p in placed), max(p.end for p in placed)
        wider = int(margin * (last - first)) + sum(p.end - p.start for p in placed) // len(placed) + 1
        return max(first - wider, 0), last + wider

    def _slide(self, solution: Solution, intervals: list[int], window: Range) -> tuple[Solution, Slide | None]:
        free, room = dict.fromkeys(intervals), self.timing.room
        starts = [p.start for i in intervals if (p := solution.placements[i]) and i not in self._mains]
        since = max(starts, default=0)
        behind = [i for i, p in enumerate(solution.placements) if p and p.start >= since and i not in free]
        if not behind:
            return solution, None
        solution = self.timing.postponed(solution, [*behind, *self._mains]) or solution
        reach = min((window[1] - window[0]) // 4, since - room.last_date)
        for i, placed in enumerate(solution.placements):
            if placed and placed.start >= since and i not in free:
                reach = min(reach, *room.of(i, placed, EARLIER))
        return solution, Slide(since, reach) if reach > 0 else None
