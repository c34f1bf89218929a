"""A stay of the search on one problem: on a cut-out, or on the whole."""

from __future__ import annotations

from ...problem.solution import Solution
from .cutout import CutOut
from .moves import Moves

#: In multiples of the work of setting a visit up: how long it goes on without a gain, and how long in all.
_PATIENCE, _LONGEST = 1, 4


class Visit:
    def __init__(self, moves: Moves, cut_out: CutOut | None, setup_work: int) -> None:
        self.moves, self.cut_out, self._setup_work = moves, cut_out, setup_work
        self._began = self._last_gain = moves.work

    @property
    def cost(self) -> int:
        return self.moves.walk.best.cost

    def advance(self) -> int:
        """Makes one move, and returns its work."""
        work, cost = self.moves.work, self.cost
        self.moves.move()
        if self.cost < cost:
            self._last_gain = self.moves.work
        return self.moves.work - work

    def is_over(self) -> bool:
        work = self.moves.work
        has_stalled = work - self._last_gain > _PATIENCE * self._setup_work
        return has_stalled or work - self._began > _LONGEST * self._setup_work or self.moves.is_optimal

    def schedule(self) -> Solution:
        """The best that it has found, for the whole problem."""
        found = self.moves.solution()
        return self.cut_out.spliced(found) if self.cut_out else found
