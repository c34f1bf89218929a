"""Many cheap moves on one problem in the engine. Each frees a few units, holds the others, and searches briefly."""

from __future__ import annotations

from dataclasses import dataclass
from random import Random

from ...problem.deadline import check
from ...problem.solution import Solution
from .acceptance import Acceptance, Goal, Kicks, Score, Walk
from .bandit import Bandit
from .encoding import Encoding
from .holding import Schedule
from .neighbourhoods import NEIGHBOURHOODS, Neighbourhood, completed

ACCEPTANCE: Acceptance = Kicks()

_FIRST_SIZE, _LEAST_SIZE = 10, 2  # units
#: For the size of a neighbourhood after a move that exhausts it, and after one that does not. They balance when half
#: of the moves end in a proof.
_GROWTH, _SHRINKAGE = 1.06, 0.94
_HASTE = 10  # the first trial of a neighbourhood counts so many times for its size, and the tenth once
_CONFLICTS = 150  # of a move; one more for each move since the last gain, up to the next number
_MOST_CONFLICTS = 1000
_CONFLICTS_PER_SOLUTION = 2  # so that a move which creeps from one solution to the next also ends
_MOST_WORK = 50_000_000  # of a move
_MOVE_WORK, _UNIT_WORK, _SOLUTION_WORK = 20_000, 400, 1000  # Python's share: of a move, a free unit and a solution
_VARIABLE_WORK = 60  # what a move takes for each variable of the engine, beyond what the engine counts
_OLDEST_FIRST = 0.5  # the share of the moves that peg in that way
_CHOICE_FORCED = 0.8  # the share of the forced changes that are of a choice, and not of a start
#: The shares of the landscapes that a move may confine: high ones while the moves gain, and then any.
_HIGH_SHARES, _ALL_SHARES, _GAINING = (0.8, 0.9, 0.97), (0.0, 0.3, 0.6, 0.9, 1.0), 15


@dataclass
class Relaxation:
    """With `pins` the held tasks keep their times; else they keep only their partial order."""

    neighbourhood: Neighbourhood
    pins: bool
    size: float
    trials: int = 0

    def adapt(self, is_exhausted: bool, most: int) -> None:
        """The first steps are long, since a neighbourhood may get few trials."""
        self.trials += 1
        haste = max(_HASTE / self.trials, 1)
        size = self.size * (_GROWTH if is_exhausted else _SHRINKAGE) ** haste
        self.size = min(max(size, _LEAST_SIZE), max(most, _LEAST_SIZE))


class Habits:
    """What the moves have learned. It passes from one cut-out to the next."""

    def __init__(self, relaxations: list[Relaxation], random: Random) -> None:
        self.relaxations = Bandit(relaxations, random)
        self.high_shares, self.all_shares = Bandit(_HIGH_SHARES, random), Bandit(_ALL_SHARES, random)

    @classmethod
    def fresh(cls, encoding: Encoding, random: Random) -> Habits:
        layout = encoding.layout
        costs = layout.structure.costs
        # Under a makespan alone, a move that pins the others has nothing to gain.
        pinnings = (False, True) if costs.curves or costs.rest or layout.structure.leftovers else (False,)
        serving = [neighbourhood for neighbourhood in NEIGHBOURHOODS if neighbourhood.serves(layout)]
        return cls([Relaxation(kind, pins, _FIRST_SIZE) for kind in serving for pins in pinnings], random)


class Moves:
    """`load` a schedule, `move` as often as you like, and ask for the best `solution`."""

    def __init__(self, encoding: Encoding, random: Random, habits: Habits | None = None) -> None:
        self.encoding, self._random = encoding, random
        self.habits = habits or Habits.fresh(encoding, random)
        self._best, self._found = Schedule(encoding.variable_count), Schedule(encoding.variable_count)
        self.walk = Walk(Score(0, 0), Score(0, 0), len(encoding.layout.units), encoding.least_cost())
        self.has_schedule = False
        self.is_optimal = False  # a move that held nothing has found that no schedule of its problem beats the best

    @property
    def work(self) -> int:
        return self.encoding.engine.trail.work

    def load(self, solution: Solution, cost: int) -> bool:
        """False if the engine cannot find its own values for that schedule."""
        encoding = self.encoding
        if not encoding.load(solution, cost):
            return False
        self._best.take(encoding.current.values)
        score = self._score(self._best)
        self.walk, self.has_schedule = Walk(score, score, self.walk.units, self.walk.floor), True
        return True

    def solution(self) -> Solution:
        return self.encoding.translation.solution(self._best.values)

    def _score(self, schedule: Schedule) -> Score:
        return Score(self.encoding.cost_of(schedule), schedule.total(self.encoding.task_ends))

    def move(self) -> None:
        check()
        encoding, walk, habits, random = self.encoding, self.walk, self.habits, self._random
        engine, layout = encoding.engine, encoding.layout
        work, cost = self.work, walk.current.cost
        relaxation, goal = habits.relaxations.pick(), ACCEPTANCE.goal(walk, random)
        shares = habits.high_shares if walk.stalled < _GAINING else habits.all_shares
        frees_all = relaxation.size >= walk.units
        confines = bool(encoding.landscapes) and not (frees_all and walk.stalled >= _GAINING)
        confines = confines and goal.limit <= cost
        share = shares.pick() if confines else 0.0
        units = layout.units
        if not frees_all and relaxation.neighbourhood.serves(layout):
            units = completed(layout, relaxation.neighbourhood.choose(layout, round(relaxation.size), random), random)
        engine.trail.work += _MOVE_WORK + _UNIT_WORK * len(units) + _VARIABLE_WORK * encoding.variable_count
        if not engine.enter():
            return
        if not frees_all:
            encoding.hold(units, relaxation.pins, random.random() < _OLDEST_FIRST)
        if share:
            encoding.confine(share)
        is_exhausted = self._search(goal)
        engine.release()

        if is_exhausted and frees_all and not share and not goal.forces_change:
            self.is_optimal = True
        has_gained = walk.current.cost < cost
        walk.stalled = walk.stalled + 1 if walk.current.cost == cost else 0
        relaxation.adapt(is_exhausted, walk.units)
        habits.relaxations.reward(has_gained, self.work - work)
        if confines:
            shares.reward(has_gained, self.work - work)

    def _search(self, goal: Goal) -> bool:
        """Whether it exhausted the neighbourhood."""
        encoding, engine, holder = self.encoding, self.encoding.engine, self.encoding.holder
        encoding.bound_cost(goal.limit)
        if not engine.commit():
            return True
        holder.guide()
        if goal.forces_change and not (
            self._random.random() < _CHOICE_FORCED and holder.force_change(encoding.choices)
        ):
            holder.force_change(encoding.starts)
        if goal.scatter:
            holder.scatter(encoding.choices, goal.scatter)
        until = self.work + _MOST_WORK
        conflicts = engine.conflicts + min(_CONFLICTS + self.walk.stalled, _MOST_CONFLICTS)
        has_found = False
        try:
            while (outcome := engine.search(until - self.work, conflicts - engine.conflicts)) > 0:
                has_found = True
                self._found.take(engine.best)
                encoding.ask_for_less_than(encoding.cost_of(self._found))
                engine.trail.work += _SOLUTION_WORK + encoding.variable_count
                conflicts -= 1 if engine.leaps() else _CONFLICTS_PER_SOLUTION
        finally:  # what was found before the deadline counts
            if has_found:
                self._take_found()
        return outcome < 0

    def _take_found(self) -> None:
        walk, score = self.walk, self._score(self._found)
        if score.cost < walk.best.cost:
            walk.stalls = 0
        if score <= walk.best:
            walk.best = score
            self._best.take(self._found.values)
        walk.current = score
        self.encoding.current.take(self._found.values)
        self.encoding.refresh()
