# kernel
"""A machine: one interval at a time, with setups between them."""

from __future__ import annotations

from typing import Any

from ....filters.arrays import Ints, ints
from ....problem.deadline import watched
from ..timeline import Slot, Timeline
from ..wiring import Wiring


class MachineTimeline(Timeline):
    """A claim is a position among the machine's members. Those taken are kept in the order of time."""

    size: int
    starts: Ints
    ends: Ints
    claims: Ints
    taken_at: Ints  # by claim: its start
    tie_breaks: Ints
    types: Ints
    zero_ignored: bool
    direct: bool
    width: int  # of a row of `setups`; 0 without setups
    setups: Ints
    first_setups: Ints  # by claim
    members: int  # the width of a row of `travel`; 0 without travel costs
    travel: Ints
    fixed: Ints  # by claim: its start is given
    opening: Ints
    closing: Ints

    def __init__(self, machine: Any, wiring: Wiring) -> None:
        super().__init__()
        count = len(machine.members)
        self.size = 0
        self.starts, self.ends, self.claims, self.taken_at = ints(count), ints(count), ints(count), ints(count)
        self.tie_breaks = ints([wiring.tie_breaks[i] for i in machine.members])
        self.types = ints(machine.types)
        self.zero_ignored = machine.zero_ignored
        self.direct = machine.direct or not machine.setups
        self.width = len(machine.setups[0]) if machine.setups else 0
        self.setups = wiring.table(machine.setups or ())
        self.first_setups = ints([machine.first_setups[t] for t in machine.types] if machine.first_setups else count)
        self.reach = max(max(map(max, machine.setups or [[0]])), max(machine.first_setups or [0]))
        self.members = count if machine.travel else 0
        self.travel = wiring.table(machine.travel.between if machine.travel else ())
        starts = [wiring.structure.windows[i].start for i in machine.members]
        self.fixed = ints([int(first == last) for first, last in starts])
        self.opening = ints(machine.travel.opening if machine.travel else 0)
        self.closing = ints(machine.travel.closing if machine.travel else 0)

    @staticmethod
    def wire(wiring: Wiring) -> None:
        for machine in watched(wiring.structure.machines):
            wiring.add(MachineTimeline(machine, wiring), machine.members)

    def _setup(self, before: int, after: int) -> int:
        if self.width == 0:
            return 0
        return self.setups[self.types[before] * self.width + self.types[after]]

    def _first_from(self, start: int) -> int:
        """The position of the first taken claim that starts then or later."""
        low, high = 0, self.size
        if high == 0 or self.starts[high - 1] < start:
            return high
        while low < high:
            middle = (low + high) >> 1
            if self.starts[middle] < start:
                low = middle + 1
            else:
                high = middle
        return low

    def _position(self, claim: int, start: int, end: int) -> int:
        position = self._first_from(start)
        while position < self.size and self.starts[position] == start and self.ends[position] <= end:
            if self.ends[position] == end and self.tie_breaks[self.claims[position]] > self.tie_breaks[claim]:
                break
            position += 1
        return position

    def _ready(self, claim: int, position: int) -> int:
        """The first start that the claims before this position allow."""
        if position == 0:
            return self.first_setups[claim]
        position -= 1
        ready = self.ends[position] + self._setup(self.claims[position], claim)
        while not self.direct and position > 0 and self.ends[position - 1] + self.reach > ready:
            position -= 1
            ready = max(ready, self.ends[position] + self._setup(self.claims[position], claim))
        return ready

    def _due(self, claim: int, position: int) -> int:
        """The last end that the claims from this position on allow. There must be one."""
        due = self.starts[position] - self._setup(claim, self.claims[position])
        while not self.direct and position + 1 < self.size and self.starts[position + 1] - self.reach < due:
            position += 1
            due = min(due, self.starts[position] - self._setup(claim, self.claims[position]))
        return due

    def _after_the_tour(self, first: int) -> int:
        """Where travel costs, an early gap may be a detour. So the list alone decides the order there."""
        position = self.size
        while position > first and self.fixed[self.claims[position - 1]]:
            position -= 1
        return position

    def fit(self, claim: int, slot: Slot) -> bool:
        if self.zero_ignored and slot.start == slot.end:
            return True
        if self.asked > 1 and slot.start < slot.end:
            return False
        first = self._position(claim, slot.start, slot.end)
        if self.members > 0 and not self.fixed[claim]:
            first = self._after_the_tour(first)
        position = first
        while True:
            start = max(slot.start, self._ready(claim, position))
            end = max(slot.end, start + slot.shortest)
            if start == end and self._position(claim, start, end) < position:
                start += 1  # of those at one instant, it would come first
                end += 1
            if position == self.size:
                break
            if end <= self._due(claim, position) and (start < end or self._position(claim, start, end) == position):
                break
            position += 1
            while position < self.size and self.starts[position] - self.ends[position - 1] < slot.shortest:
                position += 1
        self.work += (position - first) >> 1
        if start > slot.start:
            slot.delay(start)
        return True

    def fit_backward(self, claim: int, slot: Slot) -> None:
        length = slot.end - slot.start
        end = slot.end
        position = self._first_from(end)
        while True:
            if position < self.size:
                end = min(slot.end, self._due(claim, position))
            if position == 0 or end - length >= self._ready(claim, position):
                break
            position -= 1
            self.work += 1
        slot.bring_forward(end)

    def take(self, claim: int, start: int, end: int) -> int:
        if self.zero_ignored and start == end:
            self.taken_at[claim] = -1
            return 0
        position = self._position(claim, start, end)
        fault = max(self._ready(claim, position) - start, 0)
        if position < self.size:
            fault += max(end - self._due(claim, position), 0)
        for k in range(self.size, position, -1):
            self.starts[k] = self.starts[k - 1]
            self.ends[k] = self.ends[k - 1]
            self.claims[k] = self.claims[k - 1]
        self.work += (self.size - position) >> 1
        self.starts[position] = start
        self.ends[position] = end
        self.claims[position] = claim
        self.taken_at[claim] = start
        self.size += 1
        return fault

    def give_back(self, claim: int) -> None:
        if self.taken_at[claim] < 0:
            return
        self.size -= 1
        position = self.size
        while self.claims[position] != claim:
            position -= 1
        for k in range(position, self.size):
            self.starts[k] = self.starts[k + 1]
            self.ends[k] = self.ends[k + 1]
            self.claims[k] = self.claims[k + 1]
        self.work += (self.size - position) >> 1

    def amount(self, claim: int) -> int:
        return 1

    def price(self, claim: int, slot: Slot) -> int:
        if self.members == 0:
            return 0
        position = self._position(claim, slot.start, slot.end)
        before = self.claims[position - 1] if position > 0 else -1
        after = self.claims[position] if position < self.size else -1
        return self._leg(before, claim) + self._leg(claim, after) - self._leg(before, after)

    def _leg(self, before: int, after: int) -> int:
        """The cost of travel between two neighbours, where -1 is an end of the order."""
        if before < 0:
            return 0 if after < 0 else self.opening[after]
        if after < 0:
            return self.closing[before]
        return self.travel[before * self.members + after]
