# kernel
"""Simulated annealing, with a bandit that shares the time among the moves."""

from __future__ import annotations

from ...filters.arrays import Floats, Ints, floats, ints
from .audit import Audit
from .moves.move import Move
from .network import NOBODY, UNLIMITED
from .plan import Plan
from .shop import Snapshot
from .workshop import Workshop

SLICE: int = 8_000  # the work that a move gets at a time
MEMORY: float = 0.995  # what is left of a move's record after a slice of its own
FAIR_SHARE: float = 0.15  # this much of the time is shared evenly, so that a move can prove itself again
ATTEMPT_WORK: int = 65


class OrderAnnealing:
    workshop: Workshop
    plan: Plan
    audit: Audit
    moves: list[Move]
    repair: Move
    credits: Floats  # the work that each move is owed
    best: Snapshot
    best_cost: int  # of the problem; UNLIMITED until there is a schedule
    best_values: Ints  # of the free variables, in the evaluator's order
    improvements: int

    def __init__(self, workshop: Workshop, audit: Audit, moves: list[Move], repair: Move) -> None:
        self.workshop, self.plan, self.audit, self.moves, self.repair = workshop, workshop.plan, audit, moves, repair
        self.credits = floats(len(moves))
        self.best = Snapshot(len(self.plan.tasks), len(self.plan.seats))
        self.best_values = ints(audit.evaluator.free_count)
        self.best_cost, self.improvements = UNLIMITED, 0

    def start_from(self, snapshot: Snapshot) -> bool:
        if not self.plan.load(snapshot):
            return False
        self._arrive()
        return True

    def run(self, work: int) -> None:
        """Works at the workshop's temperature. It returns early when the first complete plan is found."""
        meter = self.plan.meter
        until = meter.work + work
        if self.plan.missing > 0:
            self._complete(until)
            return
        while meter.work < until:
            k = self._choose()
            move, began = self.moves[k], meter.work
            move.gain *= MEMORY
            while meter.work < began + SLICE:
                self._try(move)
            move.work = MEMORY * move.work + (meter.work - began)
            self.credits[k] -= meter.work - began
            meter.heed()

    def _complete(self, until: int) -> None:
        while self.plan.meter.work < until and self.plan.missing > 0:
            self.plan.meter.heed()
            self.plan.meter.work += ATTEMPT_WORK
            self.workshop.weigh()
            if self.repair.attempt():
                self.plan.commit()
                self.workshop.changed = True
            else:
                self.plan.roll_back()
        if self.plan.missing == 0:
            self._arrive()

    def _arrive(self) -> None:
        """The plan is a new one."""
        self.workshop.changed = True
        self.plan.aim()
        self.plan.refresh()
        if self.plan.missing == 0:
            self.audit.inspect()
            self.audit.agree()
            self._record()

    def _choose(self) -> int:
        """The move that is owed the most. Work is handed out by gain per unit of work, once all are in debt."""
        while True:
            best = 0
            for k in range(len(self.moves)):
                if self.credits[k] > self.credits[best]:
                    best = k
            if self.credits[best] > 0:
                return best
            total: float = 0.0
            for k in range(len(self.moves)):
                total += self.moves[k].gain / (self.moves[k].work + 1)
            for k in range(len(self.moves)):
                share: float = FAIR_SHARE / len(self.moves)
                if total > 0:
                    share += (1 - FAIR_SHARE) * self.moves[k].gain / (self.moves[k].work + 1) / total
                self.credits[k] += share * SLICE * len(self.moves)

    def _try(self, move: Move) -> None:
        workshop, plan, audit = self.workshop, self.plan, self.audit
        plan.meter.work += ATTEMPT_WORK
        workshop.weigh()
        before = plan.cost()
        allowance, workshop.culprit, workshop.extent = 0, NOBODY, 2
        if not audit.is_idle():
            allowance = audit.allowance()
            workshop.culprit = audit.culprit()
        tolerance: float = workshop.temperature * workshop.random.exponential()
        limit = int(tolerance)
        workshop.limit = limit = before + limit + allowance
        if not move.attempt():
            plan.roll_back()
            return
        tolerance += workshop.limit - limit  # a move that anneals by itself says what it has accepted
        change: float = plan.cost() - before
        if not audit.is_idle():
            audit.inspect()
            change += audit.surprise()
            if change > tolerance:
                plan.roll_back()
                return
            audit.agree()
        plan.commit()
        workshop.changed = True
        if change < 0:
            move.gain -= change * workshop.extent  # or the small moves would win, by undoing their own noise
        if audit.violation == 0 and plan.cost() + audit.rest < self.best_cost:
            if audit.is_idle():
                audit.inspect()
                audit.agree()
            self._record()

    def _record(self) -> None:
        """Keeps the plan that the audit has just seen, if it is the best."""
        cost = self.plan.cost() + self.audit.rest
        if self.audit.violation == 0 and cost < self.best_cost:
            self.best_cost = cost
            self.improvements += 1
            self.audit.copy_to(self.best)
            evaluator = self.audit.evaluator
            for k in range(evaluator.free_count):
                self.best_values[k] = evaluator.value(evaluator.free_variables[k])
            if self.plan.summit != NOBODY:
                self.plan.aim()
                self.plan.refresh()
        self.workshop.record = self.best_cost - self.audit.rest
