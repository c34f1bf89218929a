"""What a move asks for, and whether its result becomes the current schedule."""

from __future__ import annotations

from dataclasses import dataclass
from random import Random
from typing import NamedTuple


class Score(NamedTuple):
    """The sum of the ends of the tasks is the secondary cost: on a plateau, a compact schedule has more room."""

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

    def accepts(self, walk: Walk, found: Score, random: Random) -> bool:
        """Of a schedule that meets the goal."""
        return True


@dataclass(frozen=True)
class Thresholds(Acceptance):
    """Once the descent stalls, some moves must change the schedule, and may cost as much or a little more.

    The engine makes the best of such a move, so it is taken whenever it meets its limit, as in annealing.
    """

    patience: int = 5  # moves without a gain, before any is forced
    share: float = 0.5  # of the moves that are then forced
    heat: float = 2  # the mean loss that is allowed in the end, in costs per unit
    warming: int = 100  # moves without a better best schedule, over which the heat rises from 0
    scatter: float = 0.3
    plateau_heat: float = 1e9  # the same as `heat`, for the secondary cost

    def goal(self, walk: Walk, random: Random) -> Goal:
        if walk.stalled <= self.patience or random.random() >= self.share:
            return super().goal(walk, random)
        heat = self.heat * min(walk.barren / self.warming, 1) * max((walk.best.cost - walk.floor) / walk.units, 1)
        return Goal(walk.current.cost + int(heat * random.expovariate(1)), forces_change=True, scatter=self.scatter)

    def accepts(self, walk: Walk, found: Score, random: Random) -> bool:
        if found.cost != walk.current.cost:
            return True
        return found.ends - walk.current.ends <= self.plateau_heat * found.ends / walk.units * random.expovariate(1)
