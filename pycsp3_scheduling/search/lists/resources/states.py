# kernel
"""A state function: intervals that ask for one state share a segment, and aligned ones make it a batch."""

from __future__ import annotations

from typing import Any

from ....filters.arrays import Ints, ints
from ....problem.deadline import watched
from ..timeline import NEVER, Slot, Timeline
from ..wiring import Wiring

COVERED: int = 0
WITHIN: int = 1
AT_START: int = 2
AT_END: int = 3
NO_SEGMENT: int = -1


class StateTimeline(Timeline):
    """A claim is a `StateRule`. It joins a segment, which may grow for it, or opens one that has its number.

    A segment's end is locked while a claim is aligned with it. A "within" claim only keeps other states away.
    """

    kinds: Ints  # by claim
    lowest: Ints  # the range of states that it allows
    highest: Ints
    opens_with: Ints  # the state of a segment that it opens; -1 if the function has none that it allows
    start_aligned: Ints
    end_aligned: Ints
    joined: Ints  # its segment
    earlier_start: Ints  # that segment before it joined; of a "within" claim, its own period
    earlier_end: Ints
    width: int  # of a row of `transitions`; 0 without them
    transitions: Ints
    size: int
    order: Ints  # the segments, by time
    starts: Ints  # by segment
    ends: Ints
    states: Ints
    start_locks: Ints
    end_locks: Ints
    guards: Ints  # the "within" claims that are taken
    guarded: int

    def __init__(self, function: Any, rules: Any, wiring: Wiring) -> None:
        super().__init__()
        self.movable = False
        self.settles = False
        count = len(rules)
        kinds = {"covered": COVERED, "within": WITHIN, "at_start": AT_START, "at_end": AT_END}
        ranges = [rule.states or ((0, NEVER) if rule.kind == "covered" else (0, -1)) for rule in rules]
        self.kinds = ints([kinds[rule.kind] for rule in rules])
        self.lowest, self.highest = ints([low for low, _ in ranges]), ints([high for _, high in ranges])
        self.opens_with = ints(count, -1)
        for claim, (low, high) in enumerate(ranges):
            for state in [max(low, 0)] if function.states is None else reversed(function.states):
                if low <= state <= high:
                    self.opens_with[claim] = state
        self.start_aligned = ints([int(rule.start_aligned) for rule in rules])
        self.end_aligned = ints([int(rule.end_aligned) for rule in rules])
        self.joined, self.earlier_start, self.earlier_end = ints(count), ints(count), ints(count)
        self.width = len(function.transitions[0]) if function.transitions else 0
        self.transitions = wiring.table(function.transitions or ())
        self.reach = NEVER if min(self.transitions, default=0) < 0 else max(self.transitions, default=0) + 1
        self.order, self.starts, self.ends = ints(count + 1), ints(count + 1), ints(count + 1)
        self.states, self.start_locks, self.end_locks = ints(count + 1), ints(count + 1), ints(count + 1)
        self.guards = ints(count)
        self.size = self.guarded = 0
        if function.initial_state is not None:
            self._open(count, 0, 0, 1, function.initial_state)

    @staticmethod
    def wire(wiring: Wiring) -> None:
        for function, rules in watched(wiring.structure.states):
            timeline = StateTimeline(wiring.structure.problem.state_functions[function], rules, wiring)
            wiring.add(timeline, [rule.interval for rule in rules])

    def _open(self, segment: int, position: int, start: int, end: int, state: int) -> None:
        for k in range(self.size, position, -1):
            self.order[k] = self.order[k - 1]
        self.order[position] = segment
        self.size += 1
        self.starts[segment] = start
        self.ends[segment] = end
        self.states[segment] = state

    def _first_ending_after(self, time: int) -> int:
        low, high = 0, self.size
        while low < high:
            middle = (low + high) >> 1
            if self.ends[self.order[middle]] <= time:
                low = middle + 1
            else:
                high = middle
        return low

    def _transition(self, before: int, after: int) -> int:
        if self.width == 0:
            return 0
        time = self.transitions[before * self.width + after]
        return NEVER if time < 0 else time

    def _allows(self, claim: int, state: int) -> bool:
        return self.lowest[claim] <= state <= self.highest[claim]

    def _ready(self, position: int, state: int) -> int:
        """The first start of a segment in this state, after the one before that position."""
        if position == 0:
            return 0
        before = self.order[position - 1]
        return self.ends[before] + self._transition(self.states[before], state)

    def _due(self, position: int, state: int) -> int:
        """The last end of a segment in this state, before the one at that position."""
        if position == self.size:
            return NEVER
        after = self.order[position]
        return self.starts[after] - self._transition(state, self.states[after])

    def _barred_until(self, start: int, end: int, state: int) -> int:
        """The end of a "within" claim that forbids this state in [start, end); else the start."""
        self.work += self.guarded >> 1
        for k in range(self.guarded):
            guard = self.guards[k]
            if self.earlier_start[guard] < end and start < self.earlier_end[guard] and not self._allows(guard, state):
                return self.earlier_end[guard]
        return start

    def _can_join(self, claim: int, position: int, start: int, end: int) -> bool:
        segment = self.order[position]
        state, since, until = self.states[segment], self.starts[segment], self.ends[segment]
        if not self._allows(claim, state):
            return False
        if (self.start_aligned[claim] and start > since) or (self.end_aligned[claim] and end < until):
            return False
        if start < since and (self.start_locks[segment] > 0 or start < self._ready(position, state)):
            return False
        if end > until and (self.end_locks[segment] > 0 or end > self._due(position + 1, state)):
            return False
        start = min(start, since)
        return self._barred_until(start, max(end, until), state) == start

    def _can_open(self, claim: int, position: int, start: int, end: int) -> bool:
        state = self.opens_with[claim]
        if state < 0 or start < self._ready(position, state) or end > self._due(position, state):
            return False
        return self._barred_until(start, end, state) == start

    def _first_opening(self, claim: int, position: int, start: int, end: int, shortest: int) -> int:
        """The first start of a new segment at this position, or NEVER."""
        state = self.opens_with[claim]
        if state < 0:
            return NEVER
        start = max(start, self._ready(position, state))
        while True:
            end = max(end, start + shortest)
            if start >= NEVER or end > self._due(position, state):
                return NEVER
            barred = self._barred_until(start, end, state)
            if barred == start:
                return start
            start = barred

    def fit(self, claim: int, slot: Slot) -> bool:
        kind = self.kinds[claim]
        if kind == WITHIN:
            clash = self._clash(claim, slot.start, slot.end)
            while clash != NO_SEGMENT:
                slot.delay(self.ends[clash])
                clash = self._clash(claim, slot.start, slot.end)
            return True
        if kind == COVERED:
            return slot.start == slot.end or self._fit_covered(claim, slot)
        instant = slot.start if kind == AT_START else slot.end
        found = self._first_instant(claim, instant)
        if found == NEVER:
            slot.waits = True
            return False
        if found > instant and kind == AT_START:
            slot.delay(found)
        elif found > instant:
            slot.delay_end(found)
        return True

    def _first_instant(self, claim: int, instant: int) -> int:
        for position in range(max(self._first_ending_after(instant) - 1, 0), self.size + 1):
            found = self._first_opening(claim, position, instant, instant + 1, 1)
            if found == NEVER and position < self.size:
                found = max(instant, self.starts[self.order[position]])
                if not self._can_join(claim, position, found, found + 1):
                    found = NEVER
            if found < NEVER:
                return found
        return NEVER

    def _fit_covered(self, claim: int, slot: Slot) -> bool:
        shortest = max(slot.shortest, 1)
        for position in range(max(self._first_ending_after(slot.start) - 1, 0), self.size + 1):
            self.work += 2
            start = self._first_opening(claim, position, slot.start, slot.end, shortest)
            if start < NEVER:
                if start > slot.start:
                    slot.delay(start)
                return True
            if position < self.size and self._fit_into(claim, position, slot):
                return True
        slot.waits = True
        return False

    def _fit_into(self, claim: int, position: int, slot: Slot) -> bool:
        """Moves the slot into the segment at this position, if it can go there."""
        segment = self.order[position]
        if not self._allows(claim, self.states[segment]):
            return False
        since = self.starts[segment]
        if self.start_locks[segment] == 0:
            since = min(since, self._ready(position, self.states[segment]))
        start = max(slot.start, since)
        end = max(slot.end, start + slot.shortest)
        if self.end_aligned[claim] and end < self.ends[segment]:
            end = self.ends[segment]
            start = max(start, end - slot.longest)
        if not self._can_join(claim, position, start, end):
            return False
        if start > slot.start:
            slot.delay(start)
        if end > slot.end:
            slot.stretch(end)
        return True

    def _clash(self, claim: int, start: int, end: int) -> int:
        """A segment that meets [start, end) in a state that the claim does not allow."""
        position = self._first_ending_after(start)
        while start < end and position < self.size and self.starts[self.order[position]] < end:
            if not self._allows(claim, self.states[self.order[position]]):
                return self.order[position]
            position += 1
        return NO_SEGMENT

    def take(self, claim: int, start: int, end: int) -> int:
        kind = self.kinds[claim]
        self.joined[claim] = NO_SEGMENT
        if kind == WITHIN:
            self.earlier_start[claim] = start if start < end else NEVER
            self.earlier_end[claim] = end
            self.guards[self.guarded] = claim
            self.guarded += 1
            return 0 if self._clash(claim, start, end) == NO_SEGMENT else end - start
        if kind != COVERED:
            start = start if kind == AT_START else end
            end = start + 1
        if start == end:
            return 0
        position = self._first_ending_after(start)
        if self._can_open(claim, position, start, end):
            self._open(claim, position, start, end, self.opens_with[claim])
        elif position == self.size or not self._can_join(claim, position, start, end):
            position -= 1
            if position < 0 or not self._can_join(claim, position, start, end):
                return end - start
        segment = self.order[position]
        self.joined[claim] = segment
        self.earlier_start[claim] = self.starts[segment]
        self.earlier_end[claim] = self.ends[segment]
        self.starts[segment] = min(start, self.starts[segment])
        self.ends[segment] = max(end, self.ends[segment])
        self.start_locks[segment] += self.start_aligned[claim]
        self.end_locks[segment] += self.end_aligned[claim]
        self.work += 6
        return 0

    def give_back(self, claim: int) -> None:
        segment = self.joined[claim]
        if self.kinds[claim] == WITHIN:
            self.guarded -= 1
        if segment == NO_SEGMENT:
            return
        self.start_locks[segment] -= self.start_aligned[claim]
        self.end_locks[segment] -= self.end_aligned[claim]
        self.starts[segment] = self.earlier_start[claim]
        self.ends[segment] = self.earlier_end[claim]
        if segment == claim:
            self.size -= 1
            position = self.size
            while self.order[position] != segment:
                position -= 1
            for k in range(position, self.size):
                self.order[k] = self.order[k + 1]
