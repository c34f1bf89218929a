"""How far the start and the end of an interval can move, as far as that interval alone is concerned."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable
from operator import itemgetter

from ...problem.ranges import INTERVAL_MAX
from ...problem.solution import Placement, Solution
from ...problem.structure import Closure, Curve, Structure

EARLIER, LATER = -1, 1


class Room:
    def __init__(self, structure: Structure) -> None:
        self._structure = structure
        self._closures: dict[int, list[Closure]] = defaultdict(list)
        for closure in structure.closures:
            for i in closure.intervals:
                self._closures[i].append(closure)
        #: The last fixed time at which a level changes or is limited.
        self.last_date = 0
        for level in structure.levels:
            dates = [term.at for term in level.terms if term.kind == "time"]
            dates += [limit.during[1] for limit in level.limits if isinstance(limit.during, tuple)]
            self.last_date = max([self.last_date, *dates])

    def of(self, i: int, placed: Placement, way: int) -> tuple[int, int]:
        """For the start and for the end: within the window, the open period of each calendar, and one intensity."""
        window, (start, end, _) = self._structure.windows[i], placed
        if way == EARLIER:
            of_start, of_end = start - window.start[0], end - window.end[0]
        else:
            of_start, of_end = window.start[1] - start, window.end[1] - end
        for closure in self._closures.get(i, ()):
            if closure.kind == "extent":
                free = _open_for(closure, start, end, way)
                of_start, of_end = min(of_start, free), min(of_end, free)
            elif closure.kind == "start":
                of_start = min(of_start, _open_for(closure, start, start + 1, way))
            else:
                of_end = min(of_end, _open_for(closure, end - 1, end, way))
        if (steps := self._structure.problem.intervals[i].intensity) is not None:
            of_start = of_end = min(of_start, of_end, _at_one_rate(steps, start, end, way))
        return of_start, of_end

    def at_no_cost(self, solution: Solution, way: int, intervals: Iterable[int]) -> dict[int, tuple[int, int]]:
        """For each of the intervals that is present: the room in which, besides, no curve or peak of the cost rises."""
        costs, placements = self._structure.costs, solution.placements
        rooms = {i: self.of(i, placed, way) for i in intervals if (placed := placements[i])}

        def narrow(side: str, i: int, most: int) -> None:
            of_start, of_end = rooms[i]
            rooms[i] = (min(of_start, most), of_end) if side == "start" else (of_start, min(of_end, most))

        for (side, i), curve in costs.curves.items():
            if i in rooms:
                narrow(side, i, _downhill(curve, getattr(placements[i], side), way))
        for peak in costs.peaks if way == LATER else ():
            points = [(side, i, getattr(placements[i], side) + lag) for (side, i), lag in peak.points if placements[i]]
            top = max([peak.floor, *(value for _, _, value in points)])
            for side, i, value in points:
                if i in rooms:
                    narrow(side, i, top - value)
        return rooms


def _open_for(closure: Closure, start: int, end: int, way: int) -> int:
    """The distance from [start, end) to the nearest closed period."""
    periods = closure.periods
    following = bisect_left(periods, end, key=itemgetter(0))
    if way == EARLIER:
        return max(start - periods[following - 1][1], 0) if following else INTERVAL_MAX
    return periods[following][0] - end if following < len(periods) else INTERVAL_MAX


def _at_one_rate(steps: tuple[tuple[int, int], ...], start: int, end: int, way: int) -> int:
    following = bisect_right(steps, start, key=itemgetter(0))
    until = steps[following][0] if following < len(steps) else INTERVAL_MAX
    if end > until:
        return 0
    if way == LATER:
        return until - end
    return start - steps[following - 1][0] if following else start


def _downhill(curve: Curve, x: int, way: int) -> int:
    """How far from x the curve does not rise."""
    xs, ys = curve.xs, curve.ys
    k = bisect_left(xs, x) - 1 if way == EARLIER else bisect_right(xs, x)
    reached, level = x, curve.at(x)
    while 0 <= k < len(xs) and ys[k] <= level:
        reached, level = xs[k], ys[k]
        k += way
    return abs(reached - x)
