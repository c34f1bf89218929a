"""Anneals the modes of tasks and the orders of machines, with removal and reinsertion among its moves."""

from __future__ import annotations

import math
from statistics import fmean

from ...filters.arrays import ints
from ...problem.expression import leaves
from ...problem.model import Constraint, CumulBound
from ...problem.solution import Solution
from ...problem.structure import Structure
from ..evaluation import evaluator_of, solution_of
from ..searcher import Context, Role, Searcher
from ..tracker import UnsuitableSearchError
from .annealing import OrderAnnealing
from .audit import Audit
from .heat import Cooling, appraise, plan_cooling
from .moves.catalogue import moves_for
from .moves.move import Tools
from .moves.repair import Repair
from .network import UNLIMITED
from .shop import Task
from .translation import Translation
from .workshop import Workshop

BUILDING_WORK = 15_000  # for each interval and each lag
TRANSLATION_WORK = 4_000  # for each interval, to hand a schedule over and have it checked
STAGES = 100  # the temperature falls in about this many steps
LEAST_STAGE = 10_000
#: Without a budget, the first cooling has this much work for each task, and each has twice that of the one before.
FIRST_COOLING = 20_000
#: The heat is judged from the best plan, so a first plan is put in shape with this share of the budget.
FIRST_SHARE = 0.03
#: With more tasks than this in the typical set that lags tie both ways, such sets are moved as a whole.
INTERLOCKED = 1.5
#: Within a turn, the search works at least this many times as long as it takes to hand a schedule over.
WORK_PER_HANDOVER = 20
#: After this many schedules in a row that the checker refused, something binds that neither plan nor audit knows.
MOST_REFUSALS = 4
#: The evaluator judges state rules in pairs, so more than these are left to the checker.
MOST_STATE_RULES = 60


class OrderSearch(Searcher):
    name = "orders"
    roles = Role.FINDS | Role.IMPROVES
    cools = True

    @classmethod
    def serves(cls, context: Context) -> bool:
        return any(len(machine.members) > 1 for machine in context.structure.machines)

    @classmethod
    def building_work(cls, context: Context) -> int:
        return BUILDING_WORK * (len(context.problem.intervals) + len(context.structure.lags))

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.structure = context.structure
        read = [*(lag.delay for lag in self.structure.lags), *self.structure.lengths.values()]
        self._held = list(dict.fromkeys(leaf[1] for expr in read for leaf in leaves(expr)))
        self._cooling: Cooling | None = None
        self._build(self.tracker.best)
        self._known: Solution | None = None
        self.refusals = self._unshown = 0
        self._handover = TRANSLATION_WORK * len(self.structure.windows)
        self._expected = 0.0  # the budget that is left, if the turn goes on
        self._unbudgeted = FIRST_COOLING * len(self.workshop.movable)

    def step(self, work: int) -> int:
        extra = self._adopt()
        annealing, meter = self.annealing, self.workshop.meter
        began = meter.work
        if self._expected < self.budget < math.inf:  # a new turn
            self._cooling = None
        self._expected = self.budget
        while meter.work < began + work:
            stage = began + work - meter.work
            if annealing.plan.missing == 0:
                cooling = self._cool(self.budget - (meter.work - began))
                self.workshop.temperature = cooling.temperature(meter.work)
                annealing.audit.least_penalty = cooling.hot
                stage = min(stage, max((cooling.end - cooling.begin) // STAGES, LEAST_STAGE))
            annealing.run(stage)
            if self._is_enough():
                break
        done = meter.work - began + extra
        self._unshown += done
        turn_ends = self.budget == math.inf or self.budget - done <= work // 2
        if turn_ends or self._is_enough() or self._unshown > WORK_PER_HANDOVER * self._handover:
            done += self._propose()
        return done

    def best_solution(self) -> Solution:
        annealing = self.annealing
        placements = self.translation.placements_of(annealing.best)
        values = dict(zip(self.structure.free_variables, annealing.best_values, strict=False))
        return solution_of(self.structure, placements, values, self.translation.orders_of(annealing.best, placements))

    def _build(self, solution: Solution | None) -> None:
        structure = self.structure
        variables = structure.problem.variables
        values = {v: solution.values[v] if solution else variables[v].domain[0][0] for v in self._held}
        translation = self.translation = Translation(structure, values)
        workshop = self.workshop = Workshop(translation.plan, self.context.seed)
        if not workshop.movable:
            raise UnsuitableSearchError("no task has a choice of its place")
        workshop.job_size = fmean(translation.job_sizes[task.index] for task in workshop.movable)
        workshop.interlocked = workshop.job_size > INTERLOCKED
        appraise(workshop)
        tools = Tools(workshop)
        repair = Repair(tools, [task.index for task in sorted(translation.tasks, key=_urgency)])
        self.annealing = OrderAnnealing(workshop, self._audit(), moves_for(tools, translation), repair)
        if not self.annealing.start_from(translation.empty_snapshot()):
            raise UnsuitableSearchError("the lags and the windows leave no schedule")
        self._proposed, self._has_cooled = 0, False
        self._cooling = None

    def _audit(self) -> Audit:
        structure, translation = self.structure, self.translation
        evaluator = evaluator_of(structure, _unplanned(structure))
        for v, value in translation.values.items():
            evaluator.assign(v, value)
            evaluator.is_held[v] = True
        for machine in structure.machines:
            for depot, tie in ((machine.first, -1), (machine.last, 1)):
                if depot is not None:
                    evaluator.tie_break[depot] = tie
        intervals = structure.problem.intervals
        task_of = ints([translation.task_of(i).index for i in range(len(intervals))])
        audit = Audit(translation.plan, evaluator, self.workshop.random, translation.spans, task_of)
        for i, interval in enumerate(intervals):
            audit.has_intensity[i] = interval.intensity is not None
        return audit

    def _adopt(self) -> int:
        """Goes on from the tracker's schedule if another search has found it. Returns the work."""
        best, cost = self.tracker.best, self.tracker.cost
        if best is None or cost is None or best is self._known:
            return 0
        self._known, work = best, self._handover // 2
        if any(best.values[v] != value for v, value in self.translation.values.items()):
            self._build(best)
            work += self.building_work(self.context)
        if self.annealing.best_cost < cost:  # its own is better, and has not been handed over yet
            return 0
        snapshot = self.translation.snapshot_of(best)
        if snapshot is not None:
            for v in self.structure.free_variables:
                self.annealing.audit.evaluator.assign(v, best.values[v])
            self.annealing.start_from(snapshot)
        return work

    def _cool(self, budget: float) -> Cooling:
        """The present cooling. A new one starts from the best plan."""
        if self._cooling is None or self.workshop.meter.work >= self._cooling.end:
            if self.annealing.best_cost < UNLIMITED:
                self.annealing.start_from(self.annealing.best)
            if budget == math.inf:
                budget, self._unbudgeted = self._unbudgeted, min(2 * self._unbudgeted, UNLIMITED)
            elif not self._has_cooled:
                budget *= FIRST_SHARE
            self._has_cooled = True
            self._cooling = plan_cooling(self.workshop, max(budget, LEAST_STAGE), self.annealing.audit)
        return self._cooling

    def _is_enough(self) -> bool:
        """Whether there is a schedule that should be handed over at once."""
        cost, tracker = self.annealing.best_cost, self.tracker
        limit = tracker.limit()
        if self.annealing.improvements == self._proposed or (limit is not None and cost > limit):
            return False
        return tracker.best is None or (tracker.lower is not None and cost <= tracker.lower)

    def _propose(self) -> int:
        annealing, limit = self.annealing, self.tracker.limit()
        if annealing.improvements == self._proposed or (limit is not None and annealing.best_cost > limit):
            return 0
        self._proposed, self._unshown = annealing.improvements, 0
        if self.tracker.propose(self.best_solution()):
            self._known, self.refusals = self.tracker.best, 0
        else:
            annealing.best_cost, self._known = UNLIMITED, None
            self.refusals += 1
            self.spent = self.refusals >= MOST_REFUSALS
        return self._handover


def _unplanned(structure: Structure) -> list[Constraint]:
    """The constraints that a plan knows nothing of."""
    constraints = list(structure.leftovers)
    for level in structure.levels:
        constraints += [CumulBound(level.terms, limit.lower, limit.upper, limit.during) for limit in level.limits]
    for states in structure.states:
        if len(states.rules) <= MOST_STATE_RULES:
            constraints += states.rules
    return constraints


def _urgency(task: Task) -> tuple[bool, bool, int, int]:
    """The order of the first insertion: what cannot move, then what must be done, by deadline and along the lags."""
    return not task.pinned, task.optional, task.pending.end.ceiling, task.rank
