# kernel
"""Delays an activity until the leftover constraints that it completes hold."""

from __future__ import annotations

from typing import Any

from ...filters.arrays import Ints, ints
from ..evaluation.evaluator import Evaluator
from .board import Board
from .network import Adjacency
from .timeline import Slot

FOLLOWED_STEPS: int = 4  # how often the size of a breach is taken for the delay that mends it
UNIT_STEPS: int = 24  # enough for a grid of hours; later steps double
WORK_OF_A_PROBE: int = 15


class Guards:
    """A guard is a leftover constraint that reads times. It counts once the activities that it names are placed.

    This is only advice: the search judges all leftovers on the whole schedule. The evaluator here sees what is placed.
    """

    board: Board
    evaluator: Evaluator
    seen: Ints  # by activity: some guard can read it
    guards_of: Adjacency  # by activity: the guards that name it
    missing: Ints  # by guard: how many of its activities are not placed
    reads_orders: bool  # then an activity can also break the guards of its neighbours
    before: int  # the violation without the activity being tried

    def __init__(self, board: Board, evaluator: Evaluator, scopes: Any) -> None:
        self.board, self.evaluator = board, evaluator
        self.seen = ints([int(seen) for seen in scopes.seen])
        self.guards_of = Adjacency(scopes.guards_of)
        self.missing = ints(scopes.counts)
        self.reads_orders = scopes.reads_orders
        self.before = 0
        for guard in range(len(scopes.counts)):
            evaluator.enable(guard, False)

    def note_violation(self) -> None:
        """Call it before `enter`, for an activity that may be pushed."""
        if self.reads_orders:
            self._settle()
            self.before = self.evaluator.violation

    def enter(self, activity: int) -> None:
        """Call it before the activity is tried or taken."""
        for k in range(self.guards_of.first[activity], self.guards_of.first[activity + 1]):
            guard = self.guards_of.items[k]
            self.missing[guard] -= 1
            if self.missing[guard] == 0:
                self.evaluator.enable(guard, True)

    def show(self, activity: int, start: int, end: int) -> None:
        network, draft = self.board.network, self.board.draft
        first = network.intervals_of.first[activity]
        for k in range(first, first + draft.chosen[activity]):
            interval = draft.selection[k]
            if interval < network.real_intervals:
                size = draft.size[interval] if network.has_intensity[interval] else end - start
                self.evaluator.place(interval, start, end, size)

    def hide(self, activity: int) -> None:
        network, draft = self.board.network, self.board.draft
        first = network.intervals_of.first[activity]
        for k in range(first, first + draft.chosen[activity]):
            if draft.selection[k] < network.real_intervals:
                self.evaluator.remove(draft.selection[k])

    def leave(self, activity: int) -> None:
        self.hide(activity)
        for k in range(self.guards_of.first[activity], self.guards_of.first[activity + 1]):
            guard = self.guards_of.items[k]
            if self.missing[guard] == 0:
                self.evaluator.enable(guard, False)
            self.missing[guard] += 1

    def _settle(self) -> None:
        before = self.evaluator.graph.work
        self.evaluator.settle()
        self.evaluator.commit()
        self.board.work += WORK_OF_A_PROBE + self.evaluator.graph.work - before

    def _breach(self, activity: int, start: int, end: int) -> int:
        self.show(activity, start, end)
        self._settle()
        if self.reads_orders:
            return max(self.evaluator.violation - self.before, 0)
        total = 0
        for k in range(self.guards_of.first[activity], self.guards_of.first[activity + 1]):
            if self.missing[self.guards_of.items[k]] == 0:
                total += self.evaluator.breach(self.guards_of.items[k])
        return total

    def push(self, activity: int, slot: Slot) -> bool:
        """Shortens, stretches or delays the slot, if that mends the guards. Returns whether it did."""
        start, end = slot.start, slot.end
        breach = self._breach(activity, start, end)
        if breach == 0:
            return False
        if end - start - breach >= slot.shortest and self._breach(activity, start + breach, end) == 0:
            slot.longest = end - start - breach
            slot.delay(start + breach)
            return True
        if end + breach - start <= slot.longest and self._breach(activity, start, end + breach) == 0:
            slot.shortest = end - start + self._least(activity, start, end, 0, breach, 0)
            slot.delay(start)
            return True
        delay = self._mending_delay(activity, start, end, breach, min(slot.last_start - start, slot.last_end - end))
        if delay > 0:
            slot.delay(start + delay)
        return delay > 0

    def _mending_delay(self, activity: int, start: int, end: int, breach: int, most: int) -> int:
        """0 if none is found. The size of a breach is often the delay; else steps are tried, small ones first."""
        failed = 0
        for _ in range(FOLLOWED_STEPS):
            delay = failed + breach
            if delay > most:
                break
            left = self._breach(activity, start + delay, end + delay)
            if left == 0:
                return self._least(activity, start, end, failed, delay, 1)
            if left >= breach:
                break
            failed, breach = delay, left
        failed = 0
        while failed < most:
            delay = min(failed + 1 if failed < UNIT_STEPS else 2 * failed, most)
            if self._breach(activity, start + delay, end + delay) == 0:
                return self._least(activity, start, end, failed, delay, 1)
            failed = delay
        return 0

    def _least(self, activity: int, start: int, end: int, failed: int, mended: int, moves_start: int) -> int:
        """Bisects between a delay that fails and one that mends. The one just below the latter is tried first."""
        middle = mended - 1
        while middle > failed:
            if self._breach(activity, start + moves_start * middle, end + middle) == 0:
                mended = middle
            else:
                failed = middle
            middle = (failed + mended) >> 1
        return mended
