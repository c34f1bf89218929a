# kernel
"""Cheap moves on one machine."""

from __future__ import annotations

from ....filters.arrays import Ints, ints
from ..shop import Seat, setup, travel
from .move import Move, Tools

REACH: int = 40  # the most tasks that a block passes
MOST_TRIED: int = 4  # of the places that look good enough
SCAN_WORK: int = 7


class Shift(Move):
    """A run of about `block` tasks moves along its machine, to any place that is good enough.

    All places within reach are screened in constant time each: the travel exactly, and the shifts of the run, of the
    tasks that it passes and of the next one at their rates.
    """

    block: float
    places: Ints  # the seats that the run may pass last
    found: int
    choice: float  # the screening stops after about this many good places, so a small choice keeps the run near
    wanted: int
    slack: int  # by how much the cost may rise

    def __init__(self, tools: Tools, block: float, choice: float) -> None:
        Move.__init__(self, tools)
        self.block, self.choice, self.places = block, choice, ints(REACH)

    def attempt(self) -> bool:
        workshop = self.workshop
        first: Seat = self.any_seat(workshop.critical_task() if workshop.random.below(2) == 0 else workshop.any_task())
        if first.is_gate:
            return False
        last: Seat = self.ahead(first, workshop.few(self.block) - 1)
        later: bool = workshop.random.below(2) == 0
        self.found, self.wanted, self.slack = 0, workshop.few(self.choice), workshop.limit - self.plan.cost()
        if later:
            self._screen_later(first, last)
        else:
            self._screen_earlier(first, last)
        for _ in range(min(self.found, MOST_TRIED)):
            k = workshop.random.below(self.found)
            passed = self.plan.seats[self.places[k]]
            self.found -= 1
            self.places[k] = self.places[self.found]
            if self._exchange(first, last, passed) if later else self._exchange(passed, first.before, last):
                return True
            self.plan.roll_back()
        return False

    def _exchange(self, first: Seat, middle: Seat, last: Seat) -> bool:
        """The run that ends with `middle` and the one that follows it change places."""
        rewriting = self.rewriting
        rewriting.begin()
        rewriting.open(first.before)
        rewriting.add_run(middle.after, last, first.line)
        rewriting.add_run(first, middle, first.line)
        rewriting.close(last.after)
        return rewriting.finish()

    def _screen_later(self, first: Seat, last: Seat) -> None:
        wave, left, right = self.plan.earliest, first.before, last.after
        if right.is_gate:
            return
        span, rate = self._span(first, last), self._own_rate(first, last)
        saved = travel(left, right) - travel(left, first) - travel(last, right)
        ready = max(wave.time[left.end] + setup(left, right), right.mode.start.floor)
        advance = max(0, wave.time[right.start] - ready)
        passed, passed_rate = right, 0
        for _ in range(REACH):
            following = passed.after
            if passed.is_gate or passed.is_last:
                break
            passed_rate += self._own_rate(passed, passed)
            start = wave.time[passed.end] - advance + setup(passed, first)
            if wave.time[passed.end] - advance > first.mode.start.ceiling:
                break
            cost = saved + travel(passed, first) + travel(last, following) - travel(passed, following)
            cost += rate * (start - wave.time[first.start]) - passed_rate * advance
            if not self._note(passed, cost, following, start + span + setup(last, following)):
                break
            passed = following

    def _screen_earlier(self, first: Seat, last: Seat) -> None:
        wave, left, right = self.plan.earliest, first.before, last.after
        span, rate = self._span(first, last), self._own_rate(first, last)
        saved = travel(left, right) - travel(left, first) - travel(last, right)
        ready = max(first.mode.start.floor, self.rewriting.ready(first))
        passed, passed_rate, idle = left, 0, 0
        for _ in range(REACH):
            previous = passed.before
            if passed.is_gate or passed.is_first or ready + span > passed.mode.start.ceiling:
                break
            passed_rate += self._own_rate(passed, passed)
            start = max(ready, wave.time[previous.end] + setup(previous, first))
            delay = max(0, start + span + setup(last, passed) - wave.time[passed.start] - idle)
            cost = saved + travel(previous, first) + travel(last, passed) - travel(previous, passed)
            cost += rate * (start - wave.time[first.start]) + passed_rate * delay
            if not self._note(passed, cost, right, wave.time[left.end] + delay + setup(left, right)):
                break
            if not previous.is_gate:
                idle += wave.time[passed.start] - wave.time[previous.end] - setup(previous, passed)
            passed = previous

    def _note(self, passed: Seat, cost: int, following: Seat, start: int) -> bool:
        """Keeps the place if it may do, given when the next task could start. False if it is time to stop looking."""
        wave = self.plan.earliest
        self.plan.meter.work += SCAN_WORK
        if not following.is_gate:
            cost += wave.rate[following.start] * (max(start, following.mode.start.floor) - wave.time[following.start])
        if cost <= self.slack:
            self.places[self.found] = passed.index
            self.found += 1
        return self.found < self.wanted

    def _span(self, first: Seat, last: Seat) -> int:
        """The least time that the run takes."""
        span, seat = last.mode.shortest, first
        while seat is not last:
            span += seat.mode.shortest + setup(seat, seat.after)
            seat = seat.after
        return span

    def _own_rate(self, first: Seat, last: Seat) -> int:
        """What a shift of the run costs, apart from what it passes on to the next task on the machine."""
        wave, rate, seat = self.plan.earliest, 0, first
        while self.workshop.timed:
            rate += wave.rate[seat.start]
            if not seat.after.is_gate and wave.support[seat.after.start] == seat.end:
                rate -= wave.rate[seat.after.start]
            if seat is last:
                break
            seat = seat.after
        return max(rate, 0)


class Swap(Move):
    """Two tasks about `distance` apart change places."""

    distance: float

    def __init__(self, tools: Tools, distance: float) -> None:
        Move.__init__(self, tools)
        self.distance = distance

    def attempt(self) -> bool:
        rewriting = self.rewriting
        first: Seat = self.any_seat(self.workshop.any_task())
        last: Seat = self.ahead(first, 1 + self.workshop.few(self.distance))
        if first.is_gate or last is first or last is first.after:
            return False
        rewriting.begin()
        rewriting.open(first.before)
        rewriting.add(last)
        rewriting.add_run(first.after, last.before, first.line)
        rewriting.add(first)
        rewriting.close(last.after)
        return rewriting.finish()


class Reversal(Move):
    """A run of about `length` tasks is turned round: the 2-opt move of tours."""

    length: float

    def __init__(self, tools: Tools, length: float) -> None:
        Move.__init__(self, tools)
        self.length = length

    def attempt(self) -> bool:
        rewriting = self.rewriting
        first: Seat = self.any_seat(self.workshop.any_task())
        last: Seat = self.ahead(first, 1 + self.workshop.few(self.length))
        if first.is_gate or last is first:
            return False
        rewriting.begin()
        rewriting.open(first.before)
        seat = last
        while seat is not first.before:
            rewriting.add(seat)
            seat = seat.before
        rewriting.close(last.after)
        return rewriting.finish()
