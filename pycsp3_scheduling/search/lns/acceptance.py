"""What a move asks for. A schedule that meets its goal becomes the current one."""

from __future__ import annotations

from dataclasses import dataclass
from random import Random
from typing import NamedTuple


class Score(NamedTuple):
    """The sum of the ends is the secondary cost. Of equal schedules the most compact, with most room, is kept."""

    cost: int
    ends: int


@dataclass
class Walk:
    """Where the moves stand."""

    current: Score
    best: Score
    units: int
    floor: int  # below all costs
    stalled: int = 0  # moves since the cost last fell
    barren: int = 0  # moves since the best cost last fell


class Goal(NamedTuple):
    limit: int  # of the cost
    forces_change: bool = False  # one decision of the current schedule is forbidden
    scatter: float = 0.0  # the share of the free choices that try a random value first


class Acceptance:
    """A plain descent. Other policies extend it."""

    def goal(self, walk: Walk, random: Random) -> Goal:
        return Goal(walk.current.cost - 1)


@dataclass(frozen=True)
class Thresholds(Acceptance):
    """Once the descent stalls, some moves must change the schedule, and may cost as much or a little more.

    The engine makes the best of such a move, so it is taken whenever it meets its limit, as in annealing.
    """

    patience: int = 5  # moves without a gain, before any is forced
    share: float = 0.5  # of the moves that are then forced
    heat: float = 2  # the mean loss that is allowed in the end, in gaps to the floor per unit
    warming: int = 100  # moves without a better best schedule, over which the heat rises from 0
    scatter: float = 0.3  # as in `Goal`

    def goal(self, walk: Walk, random: Random) -> Goal:
        if walk.stalled <= self.patience or random.random() >= self.share:
            return super().goal(walk, random)
        heat = self.heat * min(walk.barren / self.warming, 1) * max((walk.best.cost - walk.floor) / walk.units, 1)
        return Goal(walk.current.cost + int(heat * random.expovariate(1)), forces_change=True, scatter=self.scatter)
