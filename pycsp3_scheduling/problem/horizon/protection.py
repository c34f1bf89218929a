"""The units of time that may not be cut, and their count."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable

from ..expression import Tree
from ..model import Alternative, Difference, Problem
from ..structure import alternative_members
from .timeline import FINITE, Timeline

#: Rules with periods such as 7, 11 and 13 repeat together so seldom that a guess serves better than the proof.
_LONGEST_JOINT_PERIOD = 100_000


class UnprovedError(Exception):
    """We cannot tell which units of time a rule needs."""


class Protection:
    """The units before `date` are protected, and so are the `reach[point]` units after each present point.

    A rule such as `start % 15 == 0` survives only cuts of a whole `period`. Between two of its points, up to
    period - 1 units may therefore be left that nothing else protects.
    """

    def __init__(self, timeline: Timeline) -> None:
        self.timeline = timeline
        self.date = 0
        self.reach: dict[Tree, int] = {}
        self.period = 1
        self._periodic: dict[Tree, None] = {}
        self._elsewhere: dict[int | None, int] = defaultdict(int)

    def until(self, date: int) -> None:
        if date > FINITE:
            raise UnprovedError
        self.date = max(self.date, date)

    def after(self, point: Tree | None, units: int) -> None:
        """None is time 0. A point that cannot move lies before `date`, so what follows it adds to that."""
        if units > FINITE:
            raise UnprovedError
        if point is None:
            self.until(units)
        elif point not in self.timeline.moving:
            self.until(self.timeline.leaf_bounds(point)[1] + units)
        elif units > self.reach.get(point, 0):
            self.reach[point] = units

    def elsewhere(self, interval: int | None, units: int) -> None:
        """Units that an interval needs at no known distance from it, such as those of a change of state."""
        self._elsewhere[interval] += units

    def repeat(self, point: Tree, period: int) -> None:
        joint = math.lcm(self.period, period)
        if joint > max(self.period, period, _LONGEST_JOINT_PERIOD):
            raise UnprovedError
        self.period = joint
        self._periodic[point] = None

    def count(self, parts: Iterable[Iterable[int]]) -> int:
        """Time is cut in each independent part of the intervals by itself, so the longest part decides."""
        mains = self._mains()
        reach: dict[Tree, int] = defaultdict(int)
        periodic: dict[Tree, None] = {}
        for point in (*self.reach, *self._periodic):  # a mode or a follower shares its points with its task
            shared = point if point[0] == "var" else (point[0], mains.get(point[1], point[1]))
            reach[shared] = max(reach[shared], self.reach.get(point, 0))
            if point in self._periodic:
                periodic[shared] = None

        units = defaultdict(int, self._elsewhere)
        for point, amount in reach.items():
            owner = None if point[0] == "var" else point[1]
            units[owner] += amount + (self.period - 1 if point in periodic else 0)
        return self.date + units[None] + max((sum(units[i] for i in part) for part in parts), default=0)

    def _mains(self) -> dict[int, int]:
        """For each mode, the task at the top of its alternatives; for each follower, the task that it runs with."""
        above = {i: main for main, modes in alternative_members(self.timeline.problem).items() for i in modes}
        mains = {}
        for mode, main in above.items():
            while main in above:
                main = above[main]
            mains[mode] = main
        tops = set(mains.values())
        for follower, leader in _leaders(self.timeline.problem).items():
            if follower not in mains and follower not in tops:
                mains[follower] = mains.get(leader, leader)
        return mains


def _leaders(problem: Problem) -> dict[int, int]:
    """The optional intervals that have the start and the end of a mandatory one, as the members of a crew do."""
    pairs: list[tuple[int, int]] = []
    ties: dict[tuple[Tree, Tree], None] = {}
    for rule in problem.constraints:
        if isinstance(rule, Alternative):
            pairs += [(member, rule.main) for member in rule.members]
        elif isinstance(rule, Difference) and rule.lag == 0 and rule.source and rule.target:
            ties[rule.source, rule.target] = None
    for (_, a), (_, b) in ties:
        if all(((point, x), (point, y)) in ties for point in ("start", "end") for x, y in ((a, b), (b, a))):
            pairs.append((a, b))
    return {a: b for a, b in pairs if problem.intervals[a].optional and not problem.intervals[b].optional}
