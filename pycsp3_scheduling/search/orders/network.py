# kernel
"""The temporal network: points in time, and arcs that keep them apart.

Task t has the points 2t, its start, and 2t + 1, its end. The network exists twice: in its mirror image the time of a
point is its negated latest time, and each arc has a twin that runs the other way. So one algorithm finds the earliest
and the latest times, and the arcs into a point are the twins that leave it in the other image.
"""

from __future__ import annotations

from ...filters.arrays import Ints, ints

NOBODY: int = -1
NEVER: int = 2**40  # later than any time
OFF: int = -(2**50)  # the delay of an arc that binds nothing
UNLIMITED: int = 2**61  # more than any cost


def is_end(point: int) -> bool:
    return point & 1 == 1


def task_at(point: int) -> int:
    return point >> 1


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


class Tie:
    """source + delay <= target, as it is when the network is made. `Arcs` says where its arc and its twin are kept."""

    source: int
    target: int
    delay: int
    arc: int
    twin: int

    def __init__(self, source: int, target: int, delay: int) -> None:
        self.source, self.target, self.delay, self.arc, self.twin = source, target, delay, NOBODY, NOBODY


class Arcs:
    """The arcs of one image. Those that leave point p are numbered from `first[p]` to `first[p + 1] - 1`."""

    first: Ints
    targets: Ints
    delays: Ints

    def __init__(self, points: int, ties: list[Tie], mirrored: bool) -> None:
        leaving: list[list[Tie]] = [[] for _ in range(points)]
        for tie in ties:
            leaving[tie.target if mirrored else tie.source].append(tie)
        self.first, self.targets, self.delays = ints(points + 1), ints(len(ties)), ints(len(ties))
        arc = 0
        for point in range(points):
            for tie in leaving[point]:
                self.delays[arc] = tie.delay
                if mirrored:
                    tie.twin, self.targets[arc] = arc, tie.source
                else:
                    tie.arc, self.targets[arc] = arc, tie.target
                arc += 1
            self.first[point + 1] = arc
