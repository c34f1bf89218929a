"""Annealing on lists, as a search of the portfolio."""

from __future__ import annotations

import math

from ...problem.solution import Solution
from ..searcher import Context, Role, Searcher
from .annealing import ListAnnealing
from .construction import WORK_IN_PYTHON, Construction, can_build
from .delays import restless_activities
from .justification import Justifier
from .moves.choosing import moves_for

_HOT, _COLD = 0.1, 0.003  # the shares of the rises that are accepted as a cooling begins and ends
_REPAIRING = 0.01  # that share while no schedule is valid
_FIRST_COOLING = 50_000  # work for each pair of blocks; the next ones double, as far as the budget allows
_DRIFT_WEIGHT = 0.5  # of a makespan's own weight
_SLICE = 1_000_000  # the work done at one temperature
_MOST_REFUSALS = 50  # by the checker; then the model has something that the timelines do not see
_NO_GOAL = -(2**62)


class ListSearch(Searcher):
    name = "lists"
    roles = Role.FINDS | Role.IMPROVES
    cools = True

    @classmethod
    def serves(cls, context: Context) -> bool:
        return can_build(context)

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.construction = context.shared(Construction)
        self.workshop = workshop = self.construction.workshop
        network, structure, blocks = workshop.network, context.structure, workshop.blocks
        self.spent = network.pinned == network.listed
        restless = restless_activities(workshop.outline, workshop.wiring.leftovers)
        restless.update(activity for activity, far in enumerate(blocks.far_reaching) if far)
        for activity in restless:
            network.restless[activity] = 1
        for activity, urgency in enumerate(workshop.priorities.urgencies()):
            network.urgency[activity] = urgency
        costs = structure.costs
        moves = moves_for(
            workshop.outline,
            has_blocks=any(len(activities) > 1 for activities in blocks.activities),
            restless=bool(restless),
            hurried=bool(costs.peaks) or not costs.curves,
        )
        self.kernel = ListAnnealing(workshop.walk, Justifier(workshop.builder, workshop.agenda), moves)
        self.kernel.drift_weight = _DRIFT_WEIGHT * sum(peak.weight for peak in costs.peaks)
        self._dispatching = True
        self._seen: Solution | None = None
        self._cooling = float(_FIRST_COOLING * (network.listed - network.pinned) ** 2)
        self._progress = 0.0  # of the present cooling, from 0 to 1
        self._last_budget = 0.0

    def step(self, work: int) -> int:
        board, tracker = self.workshop.board, self.tracker
        before = board.work
        if self.budget > self._last_budget:  # a new turn
            self._progress = 0.0
        self._last_budget = self.budget
        while self._dispatching and board.work < before + work:
            self._dispatching = self.construction.try_next_rule()
            if not self._dispatching:
                self.workshop.walk.return_to_best()
        if not self._dispatching:
            self._follow_the_best()
            self._anneal(before + work)
        self.construction.report(tracker)
        self._seen = None if self._dispatching else tracker.best
        self.spent = self.construction.refusals > _MOST_REFUSALS
        return board.work - before

    def _follow_the_best(self) -> None:
        """Goes on from another search's better schedule, as near to it as a list comes."""
        workshop, best, cost = self.workshop, self.tracker.best, self.tracker.cost
        if best is None or cost is None or best is self._seen:
            return
        score = workshop.walk.best_score
        for hold_all in (False, True):
            if score.violation > 0 or score.cost > cost:
                workshop.adopt(best, hold_all=hold_all)
                workshop.board.work += WORK_IN_PYTHON * workshop.network.activities

    def _anneal(self, until: int) -> None:
        board, score, tracker = self.workshop.board, self.workshop.walk.best_score, self.tracker
        goal = 0 if tracker.problem.objective is None else _NO_GOAL if tracker.lower is None else tracker.lower
        budget = self.budget
        while board.work < until and (score.violation > 0 or score.cost > goal):
            before = board.work
            self.kernel.acceptance = _REPAIRING if score.violation else _HOT * (_COLD / _HOT) ** self._progress
            self.kernel.run(min(_SLICE, until - board.work), goal)
            if score.violation == 0:
                self._cool(board.work - before, budget)
            budget -= board.work - before

    def _cool(self, work: int, budget: float) -> None:
        """A cooling ends with the budget if it would outlast that, or leave too little for the next."""
        left = (1 - self._progress) * self._cooling
        if budget < left + self._cooling and math.isfinite(budget):
            left = max(budget, work)
        self._progress += (1 - self._progress) * work / max(left, work)
        if self._progress >= 1:
            self._progress, self._cooling = 0.0, 2 * self._cooling
            self.workshop.walk.return_to_best()
