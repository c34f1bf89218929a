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
    stalled: int = 0  # moves since the cost last changed
    stalls: int = 0  # how often they have come to a halt since the best cost last fell
    kicks: int = 0  # that are still to come in the present burst


class Goal(NamedTuple):
    limit: int  # of the cost
    forces_change: bool = False  # one decision of the current schedule is forbidden
    scatter: float = 0.0  # the share of the free choices that try a random value first


class Acceptance:
    """A plain descent. Other policies extend it."""

    def goal(self, walk: Walk, random: Random) -> Goal:
        return Goal(walk.current.cost - 1)


@dataclass(frozen=True)
class Kicks(Acceptance):
    """Descends; walks among schedules of equal cost once that stalls; and in the end leaves by a worse schedule.

    Taking worse schedules all along, as annealing does, measured worse: there are too few moves to win the losses back.
    """

    patience: int = 10  # moves without a gain, before any goes sideways
    sideways: float = 0.25  # the share of the moves that then do
    scatter: float = 0.3  # of those moves, as in `Goal`
    endurance: float = 0.25  # further moves without a gain for each unit, before a kick
    loss: float = 0.06  # the most that a kick may lose, as a share of the gap between the best cost and the floor
    burst: float = 10  # each halt in vain lengthens the next burst of kicks by up to so many, to leave a deep valley

    def goal(self, walk: Walk, random: Random) -> Goal:
        if walk.kicks == 0 and walk.stalled > 2 * self.patience + self.endurance * walk.units:
            walk.kicks = 1 + int(random.random() * min(self.burst * walk.stalls, walk.units))
            walk.stalls += 1
        if walk.kicks > 0:
            walk.kicks -= 1
            loss = 1 + int(self.loss * random.random() * (walk.best.cost - walk.floor))
            base = walk.current.cost if walk.kicks else walk.best.cost
            return Goal(max(base + loss, walk.current.cost), forces_change=True, scatter=1.0)
        if walk.stalled > self.patience and random.random() < self.sideways:
            return Goal(walk.current.cost, forces_change=True, scatter=self.scatter)
        return super().goal(walk, random)
