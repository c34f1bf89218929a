"""The two searches on the engine: a complete one, and a self-adapting LNS with objective landscapes."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from random import Random

from ...filters.arrays import Ints, ints
from ...problem import scope
from ...problem.costs import Costs
from ...problem.deadline import check, watched
from ...problem.model import Formula, Global
from ...problem.reduction import Reduction
from ...problem.solution import Solution
from ..landscapes import Landscape
from ..neighbourhoods import Activities, Bandit
from ..searcher import Searcher
from ..tracker import Tracker
from .builder import MAX_RULES, TRUE, Linear, Literal, negated
from .engine import Engine
from .translation import Translation, holds, value_of

_NO_GUIDE = -(2**62)
_PATIENCE, _KICK = 20, 0.1  # moves without a gain; and the share of the cost that may then be lost
_CONFINED = 15  # moves without a gain, after which a move may confine few times, or none
_PER_TASK = 1500  # the work of handing one task of a solution to the checker
_COMPLETION_WORK = 100_000_000  # for the engine's values of a schedule that another search found
_MOVE_WORK = 50_000_000  # the most that one move may take
_LONGEST_TRAIL = 8_000_000  # entries of 48 bytes; only bounds that creep, in a way that no cycle explains, need more


class Model:
    """A translation, with the engine's values for the tracker's best schedule."""

    def __init__(
        self, tracker: Tracker, reduction: Reduction, costs: Costs, seed: int, most_rules: int = MAX_RULES
    ) -> None:
        self.tracker, self.costs, self.seed = tracker, costs, seed
        self.translation = Translation(tracker.problem, reduction, most_rules)
        self.cost_view, self.cost_offset = self.translation.builder.view(self.translation.cost)
        self.mover = self.translation.builder.engine(seed)
        self._known: Solution | None = None
        self._values: Ints | None = None
        self._no_worse: dict[tuple[int, int], list[Literal]] = {}

    def bound_cost(self, engine: Engine, limit: int | None) -> bool:
        return limit is None or engine.require(self.cost_view ^ 1, min(max(self.cost_offset - limit, -(2**60)), 2**60))

    def ask_for_better(self, engine: Engine) -> None:
        """Than the solution that the engine has just found."""
        engine.improve(self.cost_view ^ 1, self.cost_offset - value_of(self.translation.cost, engine.best) + 1)

    def _within(self, value: Linear, lo: int, hi: int) -> list[Literal]:
        """What confines the value, where one variable holds it."""
        excesses = (value.plus(-hi), value.times(-1).plus(lo)) if len(value.terms) == 1 else ()
        return [self.translation.builder.as_literal(excess) or TRUE for excess in excesses]

    def _fix(self, value: Linear, number: int) -> None:
        for literal in self._within(value, number, number):
            self.mover.require(*literal)

    def keep_no_worse(self, k: int, values: Ints) -> None:
        """Within the mover's neighbourhood, the k-th landscape does not rise above where it is now."""
        value, landscape = self.landscapes[k]
        now = value_of(value, values)
        if (k, now) not in self._no_worse:
            if len(self._no_worse) > 200_000:
                self._no_worse.clear()
            self._no_worse[k, now] = self._within(value, *landscape.no_worse(now))
        for literal in self._no_worse[k, now]:
            self.mover.require(*literal)

    def accept(self, engine: Engine) -> Solution:
        solution = self.translation.solution(engine.best)
        if self.tracker.offer(solution):
            self._known, self._values = solution, ints(engine.best[:-1])
        return solution

    def values(self) -> Ints | None:
        """Those of a schedule that another search found come from fixing it, and solving for the rest."""
        best, mover = self.tracker.best, self.mover
        if best is not None and best is not self._known and mover.enter():
            self._known = best
            for task, placed in zip(watched(self.translation.tasks), best.placements, strict=True):
                mover.require(*(task.present if placed else negated(task.present)))
                for value, number in ((task.start, placed.start), (task.end, placed.end)) if placed else ():
                    self._fix(value, number)
            for value, number in zip(watched(self.translation.values), best.values, strict=True):
                self._fix(value, number)
            if mover.commit() and mover.search(_COMPLETION_WORK, 1000) > 0:
                self._values = ints(mover.best[:-1])
            mover.release()
        return self._values

    @cached_property
    def landscapes(self) -> list[tuple[Linear, Landscape]]:
        tasks = self.translation.tasks
        return [(getattr(tasks[i], kind), Landscape.of_curve(curve)) for (kind, i), curve in self.costs.curves.items()]

    def aim(self, engine: Engine) -> None:
        """Each time of the objective tries the bottom of its landscape first."""
        for value, landscape in watched(self.landscapes):
            for variable in value.terms:
                engine.guide[variable] = landscape.best - value.constant


class Prover(Searcher):
    """Branch and bound with clause learning, which tries the values of the best schedule first."""

    def __init__(self, model: Model) -> None:
        super().__init__(model.tracker)
        self.model, self.engine = model, model.translation.builder.engine(model.seed)
        self._followed: Ints | None = None
        self._limit: int | None = None
        model.aim(self.engine)

    def step(self, work: int) -> int:
        model, engine, tracker = self.model, self.engine, self.tracker
        before, found = engine.trail.work + model.mover.trail.work, False
        if (values := model.values()) is not self._followed and values is not None:
            self._followed = values
            engine.follow(values)
            model.aim(engine)
        if tracker.limit() != self._limit:
            self._limit = tracker.limit()
            model.bound_cost(engine, self._limit)
        until = engine.trail.work + work
        try:
            while (outcome := engine.search(until - engine.trail.work, 2**40)) > 0:
                found = True
                if tracker.problem.objective is None:
                    break
                engine.follow(engine.best)
                model.aim(engine)
                model.ask_for_better(engine)
                engine.trail.work += 5000 + 200 * len(model.landscapes)
        finally:
            if found:
                model.accept(engine)
        self.spent = engine.trail.size > _LONGEST_TRAIL
        if outcome < 0:
            tracker.prove()
        elif tracker.problem.objective:
            tracker.bound(engine.trail.root[model.cost_view] + model.cost_offset)
        return engine.trail.work + model.mover.trail.work - before + found * _PER_TASK * len(model.translation.tasks)


class Lns(Searcher):
    """Frees some activities, keeps the orders of the others, and searches for a few conflicts."""

    def __init__(self, model: Model, *, landscapes: bool = True) -> None:
        super().__init__(model.tracker)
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
