# kernel
"""The search: propagate, learn from a conflict or else decide, and restart now and then.

It runs above a floor. At floor 0 what it learns is true for good. At floor 1 it solves a
neighbourhood, which the caller has fixed on level 1, and `release` forgets it all.
"""

from __future__ import annotations

from ...filters.arrays import Ints, ints
from .analysis import Analysis
from .dive import NO_DIVE, Dive
from .propagation import Propagation
from .propagators.differences import Differences
from .trail import DECISION, NONE, Trail

# What `search` returns.
FOUND: int = 1
PAUSED: int = 0
EXHAUSTED: int = -1

COMMIT_WORK: int = 20_000_000  # what propagation may take outside `search`, which then does the rest
PLAIN_GAINS: int = 4  # solutions in quick succession, after which the search leaps ahead
MOST_GAINS: int = 60  # so that a leap fits in a number
LEAP_CONFLICTS: int = 20  # without a solution, after which the leap is halved
RESTART_UNIT: int = 50  # conflicts; the k-th run has this times the lowest bit of k
LONGEST_RUN: int = 64  # units
FIRST_SPELL: int = 100  # conflicts that the first rule of the dive gets; each later spell is a quarter longer
FIRST_CLAUSES: int = 4000  # learned clauses, above which the worse half is forgotten
MORE_CLAUSES: int = 200  # are allowed after each time


class Engine:
    trail: Trail
    propagation: Propagation
    analysis: Analysis
    dive: Dive
    arcs: Differences  # for `order`
    given_arcs: int
    active: Ints  # as in `Branching`
    guide: Ints
    best: Ints  # the values of the last solution
    floor: int
    dead: bool  # no solution is left above the floor
    conflicts: int
    restart_at: int
    restarts: int
    most_learned: int
    diving: bool
    spell: int
    spell_until: int
    gain_view: int  # the literal that `improve` last required
    gain_bound: int
    gains: int  # one more for each solution, and one less for each leap that fails
    leap_until: int

    def __init__(self, propagation: Propagation, arcs: Differences) -> None:
        self.trail = propagation.trail
        self.propagation = propagation
        self.analysis = Analysis(propagation)
        self.arcs = arcs
        self.given_arcs = arcs.used
        self.active = propagation.branching.active
        self.guide = propagation.branching.guide
        self.best = ints(self.trail.views // 2)
        self.floor = self.conflicts = self.restarts = self.spell = self.spell_until = 0
        self.restart_at, self.most_learned = 2 * RESTART_UNIT, FIRST_CLAUSES
        self.dead = self.diving = False
        self.gain_view = self.gain_bound = self.gains = self.leap_until = 0

    def start(self) -> bool:
        """Propagates the model. False when it has no solution."""
        self.dead = self.dead or not self.propagation.wake_all()
        return self.commit()

    def begin_dive(self, dive: Dive) -> None:
        """Until a solution is found or given, the dive's rules take turns with the usual branching."""
        self.dive, self.diving = dive, True
        self.spell = FIRST_SPELL
        self.spell_until = self.conflicts + self.spell

    def search(self, work: int, conflicts: int) -> int:
        """FOUND with the values in `best`, EXHAUSTED, or PAUSED when this much work or so many conflicts are spent."""
        trail = self.trail
        work += trail.work
        conflicts += self.conflicts
        while not self.dead:
            if not self.propagation.run(work):
                self._learn()
            elif trail.work > work or self.conflicts >= conflicts:
                return PAUSED
            elif self.diving and self.conflicts >= self.spell_until:
                self._end_spell()
            elif self.conflicts >= self.restart_at and not (self.diving and self.dive.rule != NO_DIVE):
                self._restart()
            elif self.gains and self.conflicts >= self.leap_until:
                self._shorten_leap()
            elif not self._decide():
                self.propagation.check_solution()
                for variable in range(trail.views // 2):
                    self.best[variable] = trail.low[2 * variable]
                self.diving = False
                return FOUND
        return EXHAUSTED

    def _learn(self) -> None:
        analysis = self.analysis
        self.conflicts += 1
        self.dead = not analysis.learn(self.floor, self.conflicts)
        if not self.dead and self.propagation.creeping.note_conflict(analysis.pivot_view, analysis.pivot_bound):
            self.restart_at = self.conflicts
        if self.diving:
            self.dive.current = -1

    def _decide(self) -> bool:
        branching = self.propagation.branching
        if self._leap() or (self.diving and self.dive.decide()):
            return True
        return branching.choose() and self.propagation.decide(branching.view, branching.bound)

    def _restart(self) -> None:
        clauses = self.propagation.clauses
        self.propagation.backtrack(self.floor)
        self.restarts += 1
        self.restart_at = self.conflicts + RESTART_UNIT * min(self.restarts & -self.restarts, LONGEST_RUN)
        self.trail.settle()
        if self.floor == 0 and clauses.learned > self.most_learned:
            clauses.forget(clauses.median_worth())
            self.most_learned += MORE_CLAUSES

    def _end_spell(self) -> None:
        self.dive.change_rule()
        self.spell += self.spell // 4
        self.spell_until = self.conflicts + self.spell
        self._restart()

    def improve(self, view: int, bound: int) -> None:
        """Requires the literal that beats the last solution.

        Where solutions come easily, each would gain only the unit that is asked for. So the search then first
        tries for a greater gain, which doubles with each solution.
        """
        self.require(view, bound)
        self.gain_view, self.gain_bound = view, bound
        self.gains = min(self.gains + 1, MOST_GAINS)
        self.leap_until = self.conflicts + LEAP_CONFLICTS

    def leaps(self) -> bool:
        return self.gains > PLAIN_GAINS

    def _leap(self) -> bool:
        """Decides on the greater gain, if one is due and still possible."""
        trail = self.trail
        while self.leaps() and trail.level == self.floor:
            unit = 1  # in C, a plain 1 has only 32 bits
            bound = self.gain_bound + (unit << (self.gains - PLAIN_GAINS))
            if bound <= trail.low[self.gain_view]:
                return False
            if bound <= -trail.low[self.gain_view ^ 1]:
                return self.propagation.decide(self.gain_view, bound)
            self._shorten_leap()
        return False

    def _shorten_leap(self) -> None:
        if self.leaps():
            self.propagation.backtrack(self.floor)
        self.gains -= 1
        self.leap_until = self.conflicts + LEAP_CONFLICTS

    def require(self, view: int, bound: int) -> bool:
        """Makes a literal true on the floor. False when no solution is left there."""
        self.propagation.backtrack(self.floor)
        self.dead = self.dead or not self.trail.set(view, bound, DECISION, 0)
        return not self.dead

    def commit(self) -> bool:
        """Propagates what was required, as far as `COMMIT_WORK` goes."""
        self.propagation.backtrack(self.floor)
        self.dead = self.dead or not self.propagation.run(self.trail.work + COMMIT_WORK)
        self.trail.settle()
        return not self.dead

    def _reaches_fixpoint(self) -> bool:
        until = self.trail.work + COMMIT_WORK
        return self.commit() and self.trail.work <= until

    def follow(self, values: Ints) -> None:
        """The active variables try these values first."""
        for variable in range(self.trail.views // 2):
            self.guide[variable] = values[variable] if self.active[variable] else NONE

    def imitate(self, views: Ints, bounds: Ints) -> bool:
        """The active variables try the values that these literals lead to. False when it is too soon to tell."""
        trail = self.trail
        if not self._reaches_fixpoint():
            return False
        self.propagation.open_level()
        for k in range(len(views) - 1):
            trail.set(views[k], bounds[k], DECISION, 0)
        self.propagation.run(trail.work + COMMIT_WORK)
        for variable in range(trail.views // 2):
            fixed: bool = trail.low[2 * variable] == -trail.low[2 * variable + 1]
            self.guide[variable] = trail.low[2 * variable] if fixed and self.active[variable] else NONE
        self.propagation.backtrack(self.floor)
        self.diving = False
        return True

    def enter(self) -> bool:
        """Raises the floor, for a neighbourhood. False while the model's own propagation is unfinished."""
        if not self._reaches_fixpoint():
            return False
        self.propagation.open_level()
        self.floor = 1
        return True

    def order(self, source: int, target: int, lag: int) -> bool:
        """Requires target ≥ source + lag within the neighbourhood."""
        self.arcs.add(source, target, lag, 0, 0)
        return self.require(target, self.trail.low[source] + lag) and self.require(
            source ^ 1, self.trail.low[target ^ 1] + lag
        )

    def release(self) -> None:
        self.propagation.backtrack(0)
        self.floor = self.gains = 0
        self.dead = False
        self.arcs.keep(self.given_arcs)
        if self.propagation.clauses.learned:
            self.propagation.clauses.forget(-NONE)
        self.trail.settle()
