# kernel
"""Notices bounds that advance by small steps, which would make the search take longer in a finer unit of time.

They can creep within one propagation, round a cycle of rules. They can also creep from conflict to conflict,
each of which rules out a few more values. After either, the search is wary for a while: it decides the
narrow variables first, halves the wide ones, and restates each conflict as one sum.
"""

from __future__ import annotations

from ...filters.arrays import Ints, ints
from .cycles import Cycles
from .trail import Trail

WIDE_BITS: int = 9  # a variable with 512 values is wide, and a step is small when 512 of them fit
SUSPECT_MOVES: int = 8  # of one bound in one propagation, from which on we look for a cycle
MOST_MOVES: int = 256  # by then, the looks have failed
PAUSE: int = 8  # a look is followed by so many times its work without one
SMALL_STEP: int = 4  # what a conflict with a small step adds to the suspicion; any other takes 1 off
MOST_SUSPICION: int = 32
FIRST_SPELL: int = 200  # conflicts for which the search is wary; each later spell is twice as long
LONGEST_SPELL: int = 2**40


class Creeping:
    trail: Trail
    cycles: Cycles
    propagations: int
    moves: Ints  # by view: how often its bound moved in the propagation that `moved_in` names
    moved_in: Ints
    next_look: int
    lesson: Ints  # by view: the bound that a conflict last ruled out
    suspicion: int
    wary_for: int  # so many more conflicts
    spell: int

    def __init__(self, cycles: Cycles) -> None:
        self.trail = cycles.trail
        self.cycles = cycles
        self.moves = ints(self.trail.views)
        self.moved_in = ints(self.trail.views)
        self.lesson = ints(self.trail.views)
        self.propagations = self.next_look = self.suspicion = self.wary_for = 0
        self.spell = FIRST_SPELL // 2

    def is_wide(self, variable: int) -> bool:
        return self._small_step(2 * variable) > 0

    def _small_step(self, view: int) -> int:
        return (-self.trail.root[view] - self.trail.root[view ^ 1]) >> WIDE_BITS

    def is_on_cycle(self, view: int) -> bool:
        """Whether `cycles` refutes the way in which the bound has been moving."""
        trail = self.trail
        if trail.work < self.next_look:
            return False
        before, oldest = trail.work, trail.last[view]
        for _ in range(SUSPECT_MOVES // 2):
            if trail.earlier[oldest] >= 0:
                oldest = trail.earlier[oldest]
        if self.cycles.refutes(trail.last[view], oldest):
            return True
        spent = trail.work - before + 1  # the pause is uneven, so that the next look begins elsewhere on the cycle
        self.next_look = trail.work + PAUSE * spent + trail.size * 7919 % (PAUSE * spent)
        return False

    def is_endless(self, view: int) -> bool:
        """Whether the bound creeps on, although no cycle refutes it."""
        trail = self.trail
        if self.moves[view] <= MOST_MOVES or trail.low[view] - trail.old[trail.last[view]] > self._small_step(view):
            return False
        self._become_wary()
        return True

    def note_conflict(self, view: int, bound: int) -> bool:
        """Notes the literal that a conflict rules out. True when that makes the search wary."""
        step = abs(bound - self.lesson[view])
        self.lesson[view] = bound
        self.wary_for = max(self.wary_for - 1, 0)
        self.suspicion = (
            self.suspicion + SMALL_STEP if 0 < step <= self._small_step(view) else max(self.suspicion - 1, 0)
        )
        if self.suspicion <= MOST_SUSPICION:
            return False
        was_calm = self.wary_for == 0
        self._become_wary()
        return was_calm

    def _become_wary(self) -> None:
        if self.wary_for == 0:
            self.spell = min(2 * self.spell, LONGEST_SPELL)
        self.suspicion, self.wary_for = 0, self.spell

    def is_suspect(self, view: int) -> bool:
        """Notes that the bound has moved, and tells whether it often has in this propagation."""
        if self.moved_in[view] != self.propagations:
            self.moved_in[view], self.moves[view] = self.propagations, 0
        self.moves[view] += 1
        return self.moves[view] >= SUSPECT_MOVES
