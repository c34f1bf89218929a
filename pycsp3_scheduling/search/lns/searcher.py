"""A self-adapting LNS on the engine, with objective landscapes."""

from __future__ import annotations

from collections.abc import Iterator
from random import Random

from ...filters.arrays import Ints, ints
from ...problem import scope
from ...problem.deadline import check, watched
from ...problem.model import Formula, Global
from ..learning.searchers import _PER_TASK, Model, Prover
from ..learning.translation import holds, value_of
from ..searcher import Context, Searcher
from .neighbourhoods import Activities, Bandit

_NO_GUIDE = -(2**62)
_PATIENCE, _KICK = 20, 0.1  # moves without a gain; and the share of the cost that may then be lost
_CONFINED = 15  # moves without a gain, after which a move may confine few times, or none
_MOVE_WORK = 50_000_000  # the most that one move may take


class Lns(Searcher):
    """Frees some activities, keeps the orders of the others, and searches for a few conflicts."""

    name = "lns"

    @classmethod
    def serves(cls, context: Context) -> bool:
        return context.problem.objective is not None

    @classmethod
    def building_work(cls, context: Context) -> int:
        return Prover.building_work(context)

    def __init__(self, context: Context, *, landscapes: bool = True) -> None:
        super().__init__(context)
        model = context.shared(Model)
        self.model, problem, translation = model, model.tracker.problem, model.translation
        self.random = random = Random(model.seed)
        self.activities = Activities(problem, random)
        opaque = [
            rule
            for k, rule in enumerate(problem.constraints)
            if isinstance(rule, Formula | Global) and k not in model.costs.ties
        ]
        timed = model.costs.rest or any(
            leaf[0] != "presence" for rule in watched(opaque) for leaf in scope.leaves(rule)
        )
        self.moves = Bandit(
            self.activities.neighbourhoods([False, True] if timed or model.costs.curves else [False]), random
        )
        self.high_shares, self.all_shares = (
            Bandit(shares if landscapes and model.landscapes else [0.0], random)
            for shares in ([0.8, 0.9, 0.97], [0.0, 0.3, 0.6, 0.9, 1.0])
        )
        self.uses_landscapes = landscapes
        count, read = (
            len(problem.intervals),
            dict.fromkeys(scope.leaves(Formula(problem.objective.expr if problem.objective else 0))),
        )
        self.choices = [x for variable, a, b in translation.choices for x in (variable, a, b, b)]
        for activity in self.activities.variables:
            defined = activity - count in model.costs.definitions
            if not defined and (("var", activity - count) not in read or len(read) > len(problem.variables) // 2):
                self.choices += [
                    x for variable in translation.values[activity - count].terms for x in (variable, *[activity] * 3)
                ]
        self.starts = [x for i in self.activities.tasks for v in translation.tasks[i].start.terms for x in (v, i, i, i)]
        self._held = {False: ints(self.choices), True: ints(self.choices + self.starts)}
        self.cells = count + len(problem.variables)
        self._source: Ints | None = None
        self.stalled = self.cost = 0
        self.spent = not self.activities.all

    def step(self, work: int) -> int:
        values, best, trail = self.model.values(), self.tracker.best, self.model.mover.trail
        if values is None or best is None:
            return work
        if values is not self._source:
            self._source, self.values, self.solution, self.stalled = values, values, best, 0
            self.cost = self.tracker.cost or 0
        before = trail.work
        while trail.work < before + work and self.model.values() is values and not self.tracker.stopped():
            self._move()
        return trail.work - before

    def _move(self) -> None:
        model, engine, random = self.model, self.model.mover, self.random
        shares = self.high_shares if self.stalled < _CONFINED else self.all_shares
        neighbourhood, share, before = self.moves.pick(), shares.pick(), engine.trail.work
        free = ints(self.cells)
        for activity in neighbourhood.choose(self.solution, round(neighbourhood.size)):
            free[activity] = 1
        cost, held, best = self.cost, self._held[neighbourhood.pinned], self.tracker.cost or 0
        kick = self.stalled > _PATIENCE + len(self.activities.all)  # to a worse schedule, out of a local optimum
        sideways = self.stalled > 5 and random.random() < 0.4  # to another schedule of the same cost
        if not engine.enter():
            engine.trail.work += _PER_TASK
            return
        engine.hold(held, len(held) // 4, free, self.values)
        for source, target, lag in () if neighbourhood.pinned else self._chains(free):
            engine.order(source, target, lag)
        for k in range(len(model.landscapes) if share and not kick else 0):
            if random.random() < share:
                check()
                model.keep_no_worse(k, self.values)
        model.bound_cost(engine, best + 1 + int(abs(best) * random.random() * _KICK) if kick else cost - (not sideways))
        engine.follow(self.values)
        for variable in self.starts[::4]:
            engine.guide[variable] = _NO_GUIDE if model.costs.rest else -(2**60)
        if self.uses_landscapes:
            model.aim(engine)
        found, outcome, conflicts = False, -1, engine.conflicts + 100 + min(self.stalled, 900)
        if engine.commit():
            engine.scatter(held, len(held) // 4, 100 if kick else 30 * sideways)
            until = engine.trail.work + _MOVE_WORK
            try:
                while (outcome := engine.search(until - engine.trail.work, conflicts - engine.conflicts)) > 0:
                    found, self.cost = True, value_of(model.translation.cost, engine.best)
                    if kick and self.cost != cost:
                        break
                    model.ask_for_better(engine)
                    engine.trail.work += 20_000
                    conflicts -= 1 if engine.leaps() else 5
            finally:
                if found:
                    self.values, self.solution = ints(engine.best[:-1]), model.accept(engine)
        engine.release()
        engine.trail.work += 30_000 + 150 * self.cells + 400 * len(model.landscapes) * bool(share)
        if found:
            engine.trail.work += _PER_TASK * self.cells // 2
        gained = self.cost < cost
        self.stalled = 0 if self.cost != cost else self.stalled + 1
        neighbourhood.adapt(outcome < 0, len(self.activities.all))
        for bandit in (self.moves, shares):
            bandit.reward(gained, engine.trail.work - before)

    def _chains(self, free: Ints) -> Iterator[tuple[int, int, int]]:
        """Precedences that keep the held tasks within each capacity: each takes over from some that have ended."""
        values, view = self.values, self.model.translation.builder.view
        links: dict[tuple[int, int], None] = {}
        for uses, capacity in self.model.translation.resources:
            running = []
            for task, height, activity in uses:
                if not free[activity] and (placed := self.solution.placements[activity]) and placed.end > placed.start:
                    amount = value_of(height, values) if height.terms else height.constant
                    running += [(placed.start, placed.end, amount, activity)] * (
                        amount > 0 and holds(task.present, values)
                    )
            holders = [[0, value_of(capacity, values), -1]]  # an end, an amount and an activity
            for start, end, amount, activity in watched(sorted(running)):
                needed = amount
                for holder in reversed(holders):
                    if holder[0] <= start and needed:
                        taken = min(needed, holder[1])
                        holder[1], needed = holder[1] - taken, needed - taken
                        links[holder[2], activity] = None
                holders = sorted([*(holder for holder in holders if holder[1]), [end, amount, activity]])
            self.model.mover.trail.work += 600 * len(running)
        tasks = self.model.translation.tasks
        for a, b in watched(links):
            if a >= 0:
                (source, before), (target, after) = view(tasks[a].end), view(tasks[b].start)
                yield source, target, before - after
