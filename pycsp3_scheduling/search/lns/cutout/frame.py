"""What moves in a cut-out, and the small problem that is being written.

An interval is free, trailing or fixed. A free one is decided anew, within a window. The trailing ones are those behind
the window; they may all advance by one amount, which is how a gain in the window reaches a makespan or a sum behind
it. The trailing and the fixed ones are the background. They get a copy in the cut-out only where a resource needs one.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from ....problem.checker import Judge
from ....problem.expression import Tree
from ....problem.model import Constraint, Difference, Formula, Interval, Variable
from ....problem.ranges import Range
from ....problem.solution import Placement, Solution
from .index import Index


class Slide(NamedTuple):
    """The intervals that are not free and start at `since` or later may advance together, by `reach` at most.

    Whoever asks for it makes sure that their own bounds, their calendars and the fixed times of levels allow that.
    """

    since: int
    reach: int


class Frame:
    def __init__(self, index: Index, solution: Solution, slide: Slide | None) -> None:
        self.index, self.problem, self.solution, self.slide = index, index.structure.problem, solution, slide
        self.placed = solution.placements
        self.judge = Judge(self.problem, solution)
        self.reach = slide.reach if slide else 0
        # From the indices of the whole problem to those of the cut-out.
        self.free: dict[int, int] = {}
        self.free_variables: dict[int, int] = {}
        self._copies: dict[int, int] = {}
        self.trailing: dict[int, None] = {}
        self.anchor: Tree | None = None  # the point of the cut-out that `slide.since` moves to
        # The cut-out, with the placements that the solution has in it.
        self.intervals: list[Interval] = []
        self.placements: list[Placement | None] = []
        self.variables: list[Variable] = []
        self.constraints: list[Constraint] = []
        self._lags: dict[tuple[Tree | None, Tree | None], int] = {}

    def free_interval(self, i: int, window: Range) -> None:
        """An absent interval that does not fit in the window stays in the background."""
        own, placed = self.index.structure.windows[i], self.placed[i]
        opens, closes = (min(window[0], placed.start), max(window[1], placed.end)) if placed else window
        shortest, longest = own.length
        first = max(own.start[0], opens, own.end[0] - longest)
        last = min(own.end[1], closes, own.start[1] + longest)
        if first + shortest <= last and first <= own.start[1] and own.end[0] <= last and shortest <= longest:
            interval = self.problem.intervals[i]
            start, end = (first, min(own.start[1], last - shortest)), (max(own.end[0], first + shortest), last)
            length = (shortest, min(longest, last - first))
            size = interval.size if interval.intensity is not None else length
            self.free[i] = self._declare(replace(interval, start=start, end=end, length=length, size=size), placed)

    def free_variable(self, v: int) -> None:
        self.free_variables[v] = len(self.variables)
        self.variables.append(replace(self.problem.variables[v], equals=None))

    def begin_slide(self) -> None:
        """Once all the free intervals are known."""
        if self.slide:
            since = self.slide.since
            self.trailing = {
                i: None for i, p in enumerate(self.placed) if p and p.start >= since and i not in self.free
            }
            times = (since - self.reach, since)
            anchor = Interval(None, times, times, (0, 0), (0, 0))
            self.anchor = ("start", self._declare(anchor, Placement(since, since, 0)))

    def _declare(self, interval: Interval, placed: Placement | None) -> int:
        self.intervals.append(interval)
        self.placements.append(placed)
        return len(self.intervals) - 1

    def block(self, start: int, end: int, trails: bool) -> int:
        """A new interval of the background."""
        reach, length = self.reach if trails else 0, end - start
        interval = Interval(None, (start - reach, start), (end - reach, end), (length, length), (length, length))
        k = self._declare(interval, Placement(start, end, length))
        if self.slide and trails:
            self.require_lag(self.anchor, ("start", k), start - self.slide.since)
            self.require_lag(("start", k), self.anchor, self.slide.since - start)
        return k

    def copy(self, i: int) -> int:
        """The interval of the cut-out that stands for this one."""
        if i in self.free:
            return self.free[i]
        if i not in self._copies:
            if placed := self.placed[i]:
                self._copies[i] = self.block(placed.start, placed.end, i in self.trailing)
            else:
                self._copies[i] = self._declare(Interval(None, (0, 0), (0, 0), (0, 0), (0, 0), optional=True), None)
                self.constraints.append(Formula(("not", ("presence", self._copies[i]))))
        return self._copies[i]

    def exists(self, i: int) -> bool:
        """Whether the interval can be present."""
        return i in self.free or self.placed[i] is not None

    def moves(self, i: int) -> bool:
        return i in self.free or i in self.trailing

    def placement(self, i: int) -> Placement:
        """Of an interval that is known to be present."""
        placed = self.placed[i]
        assert placed is not None
        return placed

    def extent(self, i: int) -> Range:
        """The times that an interval which exists can reach, but for the slide."""
        if i in self.free:
            interval = self.intervals[self.free[i]]
            return interval.start[0], interval.end[1]
        placed = self.placement(i)
        return placed.start, placed.end

    def zone(self, members: Iterable[int], more: Iterable[Range] = ()) -> Range | None:
        """The times within which the members of a resource can meet in a new way, widened to hold `more`.

        Before it there are only fixed members, and after it only fixed ones or only trailing ones.
        """
        members = list(members)
        extents = [*more, *(self.extent(i) for i in members if i in self.free)]
        if self.slide and any(i in self.trailing for i in members):
            fixed_ends = (placed.end for i in members if (placed := self.placed[i]) and not self.moves(i))
            extents.append((self.slide.since - self.reach, max(self.slide.since, max(fixed_ends, default=0))))
        if not extents:
            return None
        return min(lo for lo, _ in extents), max(hi for _, hi in extents)

    def require_lag(self, source: Tree | None, target: Tree | None, lag: int) -> None:
        """Many lags to the background come to the same two points, so only the longest is kept."""
        self._lags[source, target] = max(lag, self._lags.get((source, target), lag))

    def all_constraints(self) -> tuple[Constraint, ...]:
        return *self.constraints, *(Difference(source, target, lag) for (source, target), lag in self._lags.items())
