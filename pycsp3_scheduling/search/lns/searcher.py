"""Large neighbourhood search (Laborie and Godard, 2007), in which a move costs what its neighbourhood costs.

The search cuts a small problem out of its schedule, makes many cheap moves on it in the engine, splices the best
result back in, and cuts again. The whole problem is the largest cut-out. Which sizes and cuts pay is measured.
"""

from __future__ import annotations

from contextlib import suppress
from random import Random

from ...problem import checker, structure
from ...problem.deadline import obeyed
from ...problem.garbage import uncollected
from ...problem.reduction import Reduction
from ...problem.solution import Solution
from ..learning.builder import UnsupportedError
from ..learning.searchers import Model
from ..learning.translation import Translation
from ..searcher import Context, Searcher
from ..tracker import UnsuitableSearchError
from .bandit import Bandit
from .cutting import Cutter
from .efforts import Efforts, engine_variables, translating
from .encoding import Encoding
from .layout import Layout
from .moves import Habits, Moves
from .scopes import Scope, Scopes
from .visit import Visit

_WHOLE_VISIT = 10_000_000  # stands for the work of setting up a visit to the whole problem, which is kept
_MEMORY = 0.7  # of the bandit that picks the cuts
_WORK_PER_CHECK = 8  # times the work of a check passes between two, unless the budget ends
_LARGEST_CUT_OUT = 30_000  # expected variables of the engine; a larger one is not worth its translation
_MOST_FAILURES = 20  # visits in a row that could not begin, after which the search is spent


class Lns(Searcher):
    name = "lns"

    @classmethod
    def serves(cls, context: Context) -> bool:
        return context.problem.objective is not None

    @classmethod
    def building_work(cls, context: Context) -> int:
        efforts, units = Efforts(context.structure), len(context.structure.activities)
        return efforts.index + (efforts.whole if Scopes(units, efforts, Random(0)).begins_whole else 0)

    def __init__(self, context: Context, *, landscapes: bool = True) -> None:
        super().__init__(context)
        self._random, self._uses_landscapes = Random(context.seed), landscapes
        self._efforts = Efforts(context.structure)
        self._cutter = Cutter(context.structure, self._random)
        layout = self._cutter.layout
        self._scopes = Scopes(len(layout.units), self._efforts, self._random)
        self._cuts = Bandit(self._cutter.cuts(), self._random, _MEMORY)
        self._schedule: Solution | None = None  # valid by construction; the checker sees it once it is the best
        self._cost = 0
        self._visit: Visit | None = None
        self._slides = False
        self._whole: Moves | None = None
        self._shares_whole = True
        self._habits: Habits | None = None
        self._visit_work = self._unchecked_work = self._failures = 0
        self.moves = 0  # how many it has made
        self.spent = not layout.units
        if self._scopes.begins_whole and not self.spent:
            self._whole = self._moves_on_whole()

    def step(self, work: int) -> int:
        tracker = self.tracker
        if tracker.best is None or tracker.cost is None:
            return work
        if self._schedule is None or tracker.cost < self._best_cost():
            self._schedule, self._cost, self._visit = tracker.best, tracker.cost, None
        done, is_last = 0, True
        try:
            while done < work and not self.spent:
                done += self._advance(self._schedule)
            is_last = self.spent or done >= self.budget
        finally:  # what was found before the deadline counts
            self._unchecked_work += done
            is_due = is_last or self._unchecked_work >= _WORK_PER_CHECK * self._efforts.check
            if is_due and self._best_cost() < tracker.cost:
                done += self._propose()
        if self._whole and self._whole.is_optimal and tracker.cost <= self._whole.walk.best.cost:
            tracker.prove()
        return done

    def _best_cost(self) -> int:
        return self._visit.cost if self._visit else self._cost

    def _propose(self) -> int:
        """If the checker refuses the schedule, the search goes back to the tracker's."""
        self._unchecked_work = 0
        with obeyed(None):
            schedule = self._visit.schedule() if self._visit else self._schedule
            if schedule is None or not self.tracker.propose(schedule):
                self._schedule = self._visit = None
        return 2 * self._efforts.check

    def _advance(self, schedule: Solution) -> int:
        if self._visit is None:
            self._visit_work = work = self._begin_visit(schedule)
            self._failures = 0 if self._visit else self._failures + 1
            self.spent = self._failures >= _MOST_FAILURES
        elif self._visit.is_over():
            work = self._end_visit(self._visit)
        else:
            self.moves += 1
            work = self._visit.advance()
            self._visit_work += work
        return work

    @uncollected()
    def _begin_visit(self, schedule: Solution) -> int:
        scope = self._scopes.pick()
        work = self._visit_whole(schedule) if scope is None else self._visit_cut_out(schedule, scope)
        if self._visit is None:
            self._reward(0, work, is_cut=scope is not None)
        return work

    def _reward(self, gain: int, work: int, is_cut: bool) -> None:
        self._scopes.reward(gain, work)
        if is_cut:
            self._cuts.reward(gain, work)

    def _visit_whole(self, schedule: Solution) -> int:
        """The walk on the whole problem goes on where it was, unless a better schedule has been found since."""
        work = self._efforts.check
        if self._whole is None:
            work += self._efforts.whole
            with suppress(UnsupportedError, UnsuitableSearchError):
                self._whole = self._moves_on_whole()
        moves = self._whole
        if moves is None:
            return work
        if (moves.has_schedule and moves.walk.best.cost <= self._cost) or moves.load(schedule, self._cost):
            self._visit = Visit(moves, None, _WHOLE_VISIT)
        elif self._shares_whole:  # the shared translation may have been bounded by a better schedule than ours
            self._whole, self._shares_whole = None, False
        return work

    def _moves_on_whole(self) -> Moves:
        context = self.context
        if self._shares_whole:
            translation = context.shared(Model).translation
        else:
            translation = Translation(context.problem, Reduction.declared(context.problem))
        return Moves(self._encoding(translation, Layout(context.structure)), self._random)

    def _visit_cut_out(self, schedule: Solution, scope: Scope) -> int:
        how = self._cuts.pick()
        cut_out = self._cutter.cut(schedule, self._cost, how, round(scope.units))
        problem, self._slides = cut_out.problem, how.slides
        parts = structure.read(problem)
        work = self._efforts.cut(parts, cut_out.visits) + self._efforts.timing * how.slides
        expected = engine_variables(parts)
        if expected > _LARGEST_CUT_OUT:
            scope.adapt(expected)
            return work
        layout = Layout(parts, cut_out.free_count)
        try:
            encoding = self._encoding(Translation(problem, Reduction.declared(problem)), layout)
        except UnsupportedError:  # another cut-out may do without what the engine lacks
            return work + translating(expected)
        scope.adapt(encoding.variable_count)
        if layout.units:
            moves = Moves(encoding, self._random, self._habits)
            self._habits = moves.habits
            if moves.load(cut_out.incumbent, checker.cost(problem, cut_out.incumbent)):
                self._visit = Visit(moves, cut_out, work + translating(encoding.variable_count))
        return work + translating(encoding.variable_count) + encoding.engine.trail.work

    def _encoding(self, translation: Translation, layout: Layout) -> Encoding:
        return Encoding(translation, layout, self._random.getrandbits(30), self._uses_landscapes)

    def _end_visit(self, visit: Visit) -> int:
        schedule, cost, work = visit.schedule(), visit.cost, self._efforts.check
        if visit.cut_out and self._slides:
            schedule = self._cutter.timing.advanced(schedule) or schedule
            cost = checker.cost(self.context.problem, schedule)
            work += self._efforts.timing
        self._reward(self._cost - cost, self._visit_work + work, is_cut=visit.cut_out is not None)
        self.spent = visit.cut_out is None and visit.moves.is_optimal
        self._schedule, self._cost, self._visit = schedule, cost, None
        return work
