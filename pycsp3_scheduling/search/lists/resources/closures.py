# kernel
"""A calendar: periods in which an interval may not start, may not end, or may not run."""

from __future__ import annotations

from typing import Any

from ....filters.arrays import Ints, ints
from ....problem.deadline import watched
from ..timeline import Slot, Timeline
from ..wiring import Wiring

NO_START: int = 0
NO_END: int = 1
NO_EXTENT: int = 2


class ClosureTimeline(Timeline):
    """It records nothing, so all the intervals that have this calendar share it."""

    kind: int
    count: int
    begins: Ints
    ends: Ints

    def __init__(self, closure: Any) -> None:
        super().__init__()
        self.kind = {"start": NO_START, "end": NO_END, "extent": NO_EXTENT}[closure.kind]
        self.count = len(closure.periods)
        self.begins = ints([begin for begin, _ in closure.periods])
        self.ends = ints([end for _, end in closure.periods])

    @staticmethod
    def wire(wiring: Wiring) -> None:
        for closure in watched(wiring.structure.closures):
            wiring.add(ClosureTimeline(closure), closure.intervals)

    def _first_ending_after(self, time: int) -> int:
        low, high = 0, self.count
        while low < high:
            middle = (low + high) >> 1
            if self.ends[middle] <= time:
                low = middle + 1
            else:
                high = middle
        return low

    def _first_hit(self, start: int, end: int) -> int:
        """The first period that [start, end) breaks, or -1."""
        period = self._first_ending_after(end - 1 if self.kind == NO_END else start)
        if period < self.count and self.begins[period] < (start + 1 if self.kind == NO_START else end):
            return period
        return -1

    def fit(self, claim: int, slot: Slot) -> bool:
        period = self._first_hit(slot.start, slot.end)
        while period >= 0:
            if self.kind == NO_END:
                slot.delay_end(self.ends[period] + 1)
            else:
                slot.delay(self.ends[period])
            period = self._first_hit(slot.start, slot.end)
            self.work += 3
        return True

    def fit_backward(self, claim: int, slot: Slot) -> None:
        period = self._first_hit(slot.start, slot.end)
        while period >= 0:
            if self.kind == NO_START:
                slot.bring_forward(self.begins[period] - 1 + slot.end - slot.start)
            else:
                slot.bring_forward(self.begins[period])
            period = self._first_hit(slot.start, slot.end)
            self.work += 3

    def take(self, claim: int, start: int, end: int) -> int:
        period = self._first_hit(start, end)
        return 0 if period < 0 else max(self.ends[period] - start, 1)
