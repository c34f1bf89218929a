# kernel
"""The temporal network: points in time, and arcs that keep them apart.

The network exists twice. Each point has a mirror, whose time is the negated latest time of the point, and each arc has
a twin between the mirrors that runs the other way. So one algorithm finds the earliest and the latest times, and the
arcs into a point are the twins of the arcs out of its mirror.
"""

from __future__ import annotations

from ...filters.arrays import Ints, ints
from .calendars import Stretch, Timeline

NOBODY: int = -1
NEVER: int = 2**40  # later than any time
OFF: int = -(2**50)  # the delay of an arc that binds nothing
UNLIMITED: int = 2**61  # more than any cost


class Hinges:
    """A cost that never falls with time: the sum of slope * max(0, time - knee)."""

    count: int
    knees: Ints
    slopes: Ints

    def __init__(self, knees: list[int], slopes: list[int]) -> None:
        self.count, self.knees, self.slopes = len(knees), ints(knees), ints(slopes)

    def at(self, time: int) -> int:
        cost = 0
        for k in range(self.count):
            cost += self.slopes[k] * max(0, time - self.knees[k])
        return cost


FREE = Hinges([], [])
ALWAYS_OPEN = Timeline([Stretch(-NEVER, NEVER, 0, False, False, False)], 0)


class Arc:
    """The point that holds this arc, plus `delay`, is at most `target`."""

    target: Point
    delay: int

    def __init__(self, target: Point, delay: int) -> None:
        self.target, self.delay = target, delay


class Point:
    """The start or the end of a task, in one direction of time."""

    index: int  # shared with the mirror
    time: int
    support: int  # the point that holds it at that time; NOBODY when its floor does
    arcs: list[Arc]
    mirror: Point
    floor: int
    ceiling: int
    costed: bool
    curve: Hinges
    rate: int  # what a delay of one unit would cost in all, as of the last `Wave.weigh`
    # A task on a calendar:
    on_calendar: bool
    calendar: Timeline
    opens: bool  # it is the earlier point of its task, in this direction
    partner: Point  # the other one
    length: int  # the least length of the task
    size: int  # the least size if it opens, else the greatest
    # The notes of a wave, which hold in the round that they name:
    saved_in: int
    touched_in: int
    due_in: int
    earlier_time: int
    visits: int
    # The time that a rewrite expects, in the draft that it names:
    drafted_in: int
    drafted_time: int

    def __init__(self, index: int, opens: bool) -> None:
        self.index, self.opens, self.arcs = index, opens, []
        self.time, self.support, self.floor, self.ceiling = 0, NOBODY, 0, NEVER
        self.mirror = self.partner = self
        self.costed, self.curve, self.rate = False, FREE, 0
        self.on_calendar, self.calendar, self.length, self.size = False, ALWAYS_OPEN, 0, 0
        self.saved_in = self.touched_in = self.due_in = self.earlier_time = self.visits = 0
        self.drafted_in = self.drafted_time = 0


class Tie:
    """An arc and its twin, whose delay can be changed."""

    source: Point
    target: Point
    arc: Arc
    twin: Arc

    def __init__(self, source: Point, target: Point, delay: int) -> None:
        self.source, self.target = source, target
        self.arc, self.twin = Arc(target, delay), Arc(source.mirror, delay)
        source.arcs.append(self.arc)
        target.mirror.arcs.append(self.twin)


def mirrored_point(index: int, opens: bool) -> Point:
    point: Point = Point(index, opens)
    point.mirror = Point(index, not opens)
    point.mirror.mirror = point
    return point
