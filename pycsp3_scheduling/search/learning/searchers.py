"""The complete search on the engine."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property

from ...filters.arrays import Ints, ints
from ...problem.deadline import watched
from ...problem.solution import Solution
from ..lns.landscapes import Landscape
from ..relaxation import pair_count
from ..searcher import Context, Role, Searcher
from ..tracker import UnsuitableSearchError
from .builder import MAX_RULES, TRUE, Linear, Literal, UnsupportedError, negated
from .engine import Engine
from .translation import Translation, value_of

_PER_TASK = 1500  # the work of handing one task of a solution to the checker
_PER_PAIR = 6000  # the work of building the engine, for two tasks on a machine
_COMPLETION_WORK = 100_000_000  # for the engine's values of a schedule that another search found
_LONGEST_TRAIL = 8_000_000  # entries of 48 bytes; only bounds that creep, in a way that no cycle explains, need more


class Model:
    """A translation, with the engine's values for the tracker's best schedule."""

    def __init__(self, context: Context) -> None:
        self.tracker, self.costs, self.seed = context.tracker, context.tracker.costs, context.seed
        reduction = replace(context.reduction, upper=self.tracker.cost)
        try:
            self.translation = Translation(context.problem, reduction, MAX_RULES)
        except UnsupportedError as error:
            raise UnsuitableSearchError(str(error)) from error
        self.cost_view, self.cost_offset = self.translation.builder.view(self.translation.cost)
        self.mover = self.translation.builder.engine(self.seed)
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

    name = "clause learning"
    roles = Role.FINDS | Role.PROVES

    @classmethod
    def building_work(cls, context: Context) -> int:
        return _PER_PAIR * pair_count(context.problem)

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        model = context.shared(Model)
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
