# kernel
"""Replaces stretches of machine orders, after a cheap estimate has shown that this may pay.

The estimate times the new stretch from the present times around it, as Balas and Vazacopoulos (1998) do. Towards a
summit it adds the tails. For a sum it charges each shift of a successor at that point's rate; the cost is convex in
those shifts, so this errs on the hopeful side.
"""

from __future__ import annotations

from ...filters.arrays import Ints, ints
from ...filters.vector import Vector
from .network import NEVER, NOBODY, OFF
from .plan import Plan
from .shop import Line, Seat, Setting, Task, is_allowed
from .workshop import Workshop

HOPELESS: float = 1e30
DOUBT: float = 0.6  # where shifts overlap their rates count twice, so only this share of an estimated loss is believed
LISTING_WORK: int = 6
TIMING_WORK: int = 12


class Rewriting:
    """Call `begin`. For each stretch, call `open`, `add` the seats in their new order, and `close`. Then `finish`.

    Every task that leaves a stretch must be added to one. It may change its mode only if both have a single seat.
    """

    workshop: Workshop
    plan: Plan
    time: Ints
    mirror_time: Ints
    rate: Ints
    seats: Vector  # each stretch, with the seats that stay at its two ends
    ends: Vector  # where each stretch ends in `seats`
    charges: int  # the change in the cost of modes and travel
    valid: bool
    draft: int
    drafted_in: Ints  # by point: the draft in which its drafted time holds
    drafted_time: Ints
    loss: float  # the estimated change in the cost of time
    excess: int  # how far a point passes its latest time

    def __init__(self, workshop: Workshop) -> None:
        self.workshop, self.plan, self.seats, self.ends, self.draft = workshop, workshop.plan, Vector(), Vector(), 0
        self.time, self.mirror_time, self.rate = self.plan.earliest.time, self.plan.latest.time, self.plan.earliest.rate
        self.drafted_in, self.drafted_time = ints(self.plan.earliest.count), ints(self.plan.earliest.count)

    def begin(self) -> None:
        self.seats.size = self.ends.size = self.charges = 0
        self.valid = True

    def open(self, seat: Seat) -> None:
        """The stretch begins after this seat."""
        self.seats.push(seat.index)
        self.charges -= seat.line.travel[seat.travel_row + seat.after.travel_column]

    def add(self, seat: Seat) -> None:
        if seat.is_gate or seat.is_first or seat.is_last or seat.job != NOBODY:
            self.valid = False
        old = seat
        if seat.mode is not seat.task.mode and self.valid:
            old = seat.task.mode.seats[0]
            self.charges += seat.mode.cost - old.mode.cost
        self.charges -= old.line.travel[old.travel_row + old.after.travel_column]
        self._append(seat)

    def add_run(self, first: Seat, last: Seat, line: Line) -> None:
        """Adds the tasks from one seat to another of its machine, as they would sit on `line`."""
        seat = first
        while self.valid:
            self.add(seat if seat.line is line else self.seat_for(seat.task, line))
            if seat is last:
                break
            seat = seat.after

    def close(self, seat: Seat) -> None:
        """The stretch ends before this seat."""
        if seat.is_first or self.plan.seats[self.seats.items[self.seats.size - 1]].is_last:
            self.valid = False
        self._append(seat)
        self.ends.push(self.seats.size)

    def seat_for(self, task: Task, line: Line) -> Seat:
        """A seat to which the task can move on this machine, or the gate."""
        if len(task.mode.seats) == 1:
            count = len(task.modes)
            k = line.usual_mode if line.usual_mode < count else 0
            for _ in range(count):
                if len(task.modes[k].seats) == 1 and task.modes[k].seats[0].line is line:
                    line.usual_mode = k
                    return task.modes[k].seats[0]
                k = k + 1 if k + 1 < count else 0
                self.plan.meter.work += 5
        return line.gate

    def finish(self) -> bool:
        """True if the plan was rewritten at no more than the limit. Otherwise the caller rolls it back."""
        workshop, plan = self.workshop, self.plan
        plan.meter.work += LISTING_WORK * self.seats.size
        slack = workshop.limit - plan.cost()
        if not self.valid or (self.charges > slack and not workshop.timed and not plan.waits):
            return False
        if plan.summit != NOBODY and (plan.latest_is_lost or plan.latest.backlog() > 0):
            plan.refresh()
        self.loss, self.excess, first = 0.0, -NEVER, 0
        for k in range(self.ends.size):
            if not self._estimate(first, self.ends.items[k] - 1):
                return False
            first = self.ends.items[k]
        if plan.summit != NOBODY:
            if self.excess > workshop.overshoot(workshop.limit - self.charges) and self.charges >= 0:
                return False
        elif self.charges + (DOUBT * self.loss if self.loss > 0 else self.loss) > slack and not self._may_gain():
            return False
        return self._apply() and plan.settle(workshop.limit)

    def _may_gain(self) -> bool:
        """The estimate is blind to what waiting saves, so now and then such a plan is timed in spite of it."""
        return self.plan.waits and self.workshop.random.below(16) == 0

    def _append(self, seat: Seat) -> None:
        if self.valid:
            previous = self.plan.seats[self.seats.items[self.seats.size - 1]]
            self.charges += seat.line.travel[previous.travel_row + seat.travel_column]
        self.seats.push(seat.index)

    def _estimate(self, first: int, last: int) -> bool:
        """Times one stretch. False if it misses a deadline, or puts a task before one that it must follow."""
        self.draft += 1
        for k in range(first + 1, last):
            seat = self.plan.seats[self.seats.items[k]]
            self.drafted_in[seat.start] = self.drafted_in[seat.end] = self.draft
            self.drafted_time[seat.start] = self.drafted_time[seat.end] = NEVER
        previous = self.plan.seats[self.seats.items[first]]
        end = self.time[previous.end]
        for k in range(first + 1, last):
            seat = self.plan.seats[self.seats.items[k]]
            mode = seat.mode
            self.plan.meter.work += TIMING_WORK
            start = end + seat.line.setups[previous.setup_row + seat.setup_column]
            start = max(start, mode.start.floor, self.ready(seat))
            end = start + mode.shortest
            if mode.on_calendar and start < NEVER:
                start = mode.calendar.next_start(start, mode.shortest)
                end = max(start + mode.shortest, mode.calendar.end_after(start, mode.least_size))
                self.plan.meter.work += TIMING_WORK
            if start > mode.start.ceiling or end > mode.end.ceiling:
                return False
            self.drafted_time[seat.start], self.drafted_time[seat.end] = start, end
            if self.workshop.timed:
                self._charge(seat.start, mode.start, seat.leaving)
                self._charge(seat.end, mode.end, seat.leaving)
            previous = seat
        seat = self.plan.seats[self.seats.items[last]]
        if seat.is_gate:
            return True
        start = end + seat.line.setups[previous.setup_row + seat.setup_column]
        self.excess = max(self.excess, start + self.mirror_time[seat.start])
        if self.rate[seat.start] > 0:
            self.loss += self.rate[seat.start] * (
                max(start, seat.mode.start.floor, self.ready(seat)) - self.time[seat.start]
            )
        return start <= seat.mode.start.ceiling

    def ready(self, seat: Seat) -> int:
        """When the lags and the other machines let the task start. Maximum lags are left out, as they may give."""
        ready, wave = -NEVER, self.plan.earliest
        for twin in range(wave.first_in[seat.start], wave.first_in[seat.start + 1]):
            source = wave.sources[twin]
            if twin != seat.arriving and wave.delays_in[twin] >= 0 and source != seat.end:
                time = self.drafted_time[source] if self.drafted_in[source] == self.draft else self.time[source]
                ready = max(ready, time + wave.delays_in[twin])
        return ready

    def _charge(self, point: int, setting: Setting, leaving: int) -> None:
        """Charges the drafted time of a point, and the shifts that it passes on, except along its machine."""
        wave = self.plan.earliest
        if wave.costed[point] or setting.wish < NEVER:
            self.loss += setting.late.at(self.drafted_time[point]) - wave.curves[point].at(self.time[point])
        for arc in range(wave.first_out[point], wave.first_out[point + 1]):
            target = wave.targets[arc]
            if arc != leaving and self.drafted_in[target] != self.draft and wave.delays[arc] != OFF:
                time = self.drafted_time[point] + wave.delays[arc]
                self.excess = max(self.excess, time + self.mirror_time[target])
                if time > self.time[target] or wave.support[target] == point:
                    self.loss += self.rate[target] * (time - self.time[target])

    def _apply(self) -> bool:
        plan = self.plan
        first = 0
        for stretch in range(self.ends.size):  # first give back what the old modes hold of budgets
            for k in range(first + 1, self.ends.items[stretch] - 1):
                seat = plan.seats[self.seats.items[k]]
                if seat.mode is not seat.task.mode:
                    plan.link(seat.task.mode.seats[0], seat.task.mode.seats[0])
                    plan.set_mode(seat.task, seat.task.pending)
            first = self.ends.items[stretch]
        first = 0
        for stretch in range(self.ends.size):
            for k in range(first + 1, self.ends.items[stretch]):
                previous, seat = plan.seats[self.seats.items[k - 1]], plan.seats[self.seats.items[k]]
                if seat.task.mode is seat.task.pending and not seat.is_gate:
                    if not is_allowed(seat.task, seat.mode):
                        return False
                    plan.set_mode(seat.task, seat.mode)
                if previous.after is not seat or seat.before is not previous:
                    plan.link(previous, seat)
            first = self.ends.items[stretch]
        for k in range(self.seats.size):
            seat = plan.seats[self.seats.items[k]]
            if seat.line.reach > 0:
                plan.keep_distances(seat)
        return True
