# kernel
"""A plan: a mode for each task and an order for each machine, with the times and the cost that follow from them."""

from __future__ import annotations

from ...filters.arrays import ints
from ...filters.meter import Meter
from ...filters.vector import Vector
from .network import NEVER, NOBODY, OFF, UNLIMITED, Arcs, Tie
from .shop import ABSENT, PENDING, Line, Mode, Presence, Seat, Setting, Snapshot, Task, setup, travel
from .wave import Bookmark, Wave

# What an entry of the journal restores.
MODE: int = 0
SUCCESSOR: int = 1
PREDECESSOR: int = 2

LONGEST_BACKLOG: int = 48  # after more changes than this, the latest times are found anew and not updated
MODE_WORK: int = 24
LINK_WORK: int = 12


class Level:
    """A state to which a plan can return."""

    journal: int
    charges: int
    earliest: Bookmark
    latest: Bookmark

    def __init__(self) -> None:
        self.journal, self.charges = 0, 0
        self.earliest, self.latest = Bookmark(), Bookmark()


class Plan:
    """Every change is provisional until `commit`, and the times follow it at the next `settle`.

    `earliest` holds the least times. `latest` holds the mirrored latest times that cost no more, and is kept only when
    it is asked for. Where a cost falls with time, it is paid at the latest time, and the schedule waits for it.
    If one point bears all the cost of time, it is the `summit`, and the latest times count back from `target`.
    """

    tasks: list[Task]
    lines: list[Line]
    seats: list[Seat]
    meter: Meter
    earliest: Wave
    latest: Wave
    costed: list[Task]  # those whose times have a cost in some mode
    waits: bool  # some cost falls with time
    summit: int  # a point, or NOBODY
    target: int
    charges: int  # the cost of the modes and of the travel
    missing: int  # how many tasks are pending
    latest_is_lost: bool
    journal: Vector
    base: Level

    def __init__(self, tasks: list[Task], lines: list[Line], seats: list[Seat], ties: list[Tie]) -> None:
        self.tasks, self.lines, self.seats, self.meter = tasks, lines, seats, Meter()
        modes = [mode for task in tasks for mode in task.modes]
        self.costed = [task for task in tasks if any(min(m.start.wish, m.end.wish) < NEVER for m in task.modes)]
        self.waits = any(mode.start.early.count + mode.end.early.count > 0 for mode in modes)
        pushed = {tie.target for tie in ties}
        ties = [*ties, *[tie for task in tasks for tie in (task.length, *task.lanes)]]
        for task in tasks:
            if self.waits or task.end in pushed or any(mode.on_calendar for mode in task.modes):
                ties.append(task.length_back)
        arcs, twins = Arcs(2 * len(tasks), ties, False), Arcs(2 * len(tasks), ties, True)
        time, mirror_time = ints(2 * len(tasks)), ints(2 * len(tasks))
        self.earliest = Wave(arcs, twins, time, mirror_time, self.meter)
        self.latest = Wave(twins, arcs, mirror_time, time, self.meter)
        self.earliest.has_calendars = self.latest.has_calendars = any(mode.on_calendar for mode in modes)
        self.summit, self.target, self.latest_is_lost = NOBODY, 0, True
        self.journal, self.base = Vector(), Level()
        self.missing, self.charges = 0, sum(task.pending.cost for task in tasks)
        for seat in seats:
            seat.leaving, seat.arriving = seat.lane.arc, seat.lane.twin
        for task in tasks:
            self.earliest.floor[task.start] = task.pending.start.floor
            self.earliest.floor[task.end] = task.pending.end.floor
            self._switch(task, task.pending)

    def gap_after(self, seat: Seat) -> int:
        """The least time until the next task on the machine, or OFF."""
        return self.earliest.delays[seat.leaving]

    def cost(self) -> int:
        return self.charges + self.earliest.cost + (self.latest.cost if self.waits else 0)

    def settle(self, limit: int) -> bool:
        """Brings the times up to date. False if there are none, or if they cost more than `limit`."""
        if not self.earliest.settle(limit - self.charges):
            return False
        return not self.waits or (self.look_back() and self.cost() <= limit)

    def look_back(self) -> bool:
        """Brings the latest times up to date, after `settle`. Call `refresh` before the first change."""
        if self.latest.backlog() > 0 and not self.latest.settle(UNLIMITED):
            return False
        self._cap_costed_points()
        return self.latest.backlog() == 0 or self.latest.settle(UNLIMITED)

    def refresh(self) -> None:
        """Brings the latest times of the committed plan up to date."""
        if self.latest_is_lost:
            for k in range(len(self.tasks)):
                self._cap(self.tasks[k].start, self.tasks[k].mode.start)
                self._cap(self.tasks[k].end, self.tasks[k].mode.end)
            for point in range(self.latest.count):
                self.latest.time[point] = -self.earliest.time[point]
            self.latest.restart()
            self.latest_is_lost = False
        else:
            self.look_back()
        self.commit()

    def mark(self, level: Level) -> None:
        level.journal, level.charges = self.journal.size, self.charges
        self.earliest.mark(level.earliest)
        self.latest.mark(level.latest)

    def return_to(self, level: Level) -> None:
        while self.journal.size > level.journal:
            kind = self.journal.pop()
            subject = self.journal.pop()
            earlier = self.journal.pop()
            if kind == MODE:
                self._switch(self.tasks[subject], self.mode_of(self.tasks[subject], earlier))
            elif kind == SUCCESSOR:
                self._point_forward(self.seats[subject], self.seats[earlier], self.journal.pop())
            else:
                self._point_back(self.seats[subject], self.seats[earlier], self.journal.pop())
        self.charges = level.charges
        self.earliest.return_to(level.earliest)
        self.latest.return_to(level.latest)

    def commit(self) -> None:
        if self.latest_is_lost or self.latest.backlog() > LONGEST_BACKLOG:
            self.latest_is_lost = True
            self.latest.drop_backlog()
        self.journal.clear()
        self.earliest.commit()
        self.latest.commit()
        self.mark(self.base)

    def roll_back(self) -> None:
        self.return_to(self.base)

    def lift(self, task: Task) -> None:
        """Takes the task off its machines, and leaves it pending."""
        for k in range(len(task.mode.seats)):
            seat = task.mode.seats[k]
            before, after = seat.before, seat.after
            self.link(seat, seat)
            self.link(before, after)
            self.keep_distances(after)
        self.set_mode(task, task.pending)

    def put(self, task: Task, mode: Mode, limit: int, overshoot: int) -> bool:
        """Gives a pending task this mode, with each seat after its `spot`, and settles.

        An insertion that only lengthens paths needs no point to lose its time, which is far quicker, and it fails as
        soon as a point passes its latest time by more than `overshoot`. Call `look_back` before any other kind of
        change.
        """
        lengthens: bool = self._lengthens(mode)
        if not lengthens and not self.look_back():
            return False
        self._change_mode(task, mode, lengthens)
        for k in range(len(mode.seats)):
            seat = mode.seats[k]
            after = seat.spot.after
            self._link(seat.spot, seat, setup(seat.spot, seat), lengthens)
            self._link(seat, after, setup(seat, after), lengthens)
            self.keep_distances(seat)
        self.earliest.overshoot = overshoot if lengthens else UNLIMITED
        fits: bool = self.earliest.settle(limit - self.charges)
        self.earliest.overshoot = UNLIMITED
        return fits and (lengthens or self.look_back())

    def link(self, first: Seat, second: Seat) -> None:
        """Makes the two neighbours, or frees a seat that is given twice. The caller closes the rings again."""
        self._link(first, second, OFF if first is second else setup(first, second), False)

    def set_mode(self, task: Task, mode: Mode) -> None:
        """The caller frees the seats of the old mode first, and links those of the new one afterwards."""
        self._change_mode(task, mode, False)

    def keep_distances(self, seat: Seat) -> None:
        """Where setups bind more than neighbours, widens the gaps from this seat on until they cover them all."""
        passed, following = 0, seat
        while passed < seat.line.reach and not following.is_gate:
            delay, earlier, between = setup(following.before, following), following.before, 0
            while not earlier.is_gate and between < seat.line.reach:
                delay = max(delay, setup(earlier, following) - between)
                between += earlier.mode.shortest + max(0, setup(earlier.before, earlier))
                earlier = earlier.before
                self.meter.work += 2
            if delay != self.gap_after(following.before):
                self._link(following.before, following, delay, False)
            if following is not seat:
                passed += following.mode.shortest
            following = following.after

    def mode_of(self, task: Task, index: int) -> Mode:
        if index == PENDING:
            return task.pending
        return task.absent if index == ABSENT else task.modes[index]

    def store(self, snapshot: Snapshot) -> None:
        for k in range(len(self.tasks)):
            task = self.tasks[k]
            snapshot.modes[k], snapshot.starts[k], snapshot.ends[k] = (
                task.mode.index,
                self.earliest.time[task.start],
                self.earliest.time[task.end],
            )
        snapshot.seated = 0
        for k in range(len(self.lines)):
            seat = self.lines[k].gate.after
            while not seat.is_gate:
                snapshot.order[snapshot.seated] = seat.index
                snapshot.seated += 1
                seat = seat.after
        self.meter.work += 2 * len(self.tasks)

    def load(self, snapshot: Snapshot) -> bool:
        """Takes its modes and orders, and commits. If they have no times, nothing changes and the answer is False."""
        for k in range(len(self.tasks)):
            self.meter.heed()
            self.lift(self.tasks[k])
        for k in range(len(self.tasks)):
            self.set_mode(self.tasks[k], self.mode_of(self.tasks[k], snapshot.modes[k]))
        for k in range(snapshot.seated):
            seat = self.seats[snapshot.order[k]]
            self.link(seat.line.gate.before, seat)
            self.link(seat, seat.line.gate)
            self.keep_distances(seat)
        for k in range(len(self.tasks)):
            self.earliest.guess(self.tasks[k].start, snapshot.starts[k])
            self.earliest.guess(self.tasks[k].end, snapshot.ends[k])
        if not self.earliest.restart():
            self.roll_back()
            return False
        self.latest_is_lost = True
        self.aim()
        self.refresh()
        return True

    def aim(self) -> None:
        """Lets the latest times count back from the present time of the summit."""
        if self.summit != NOBODY:
            self.target = self.earliest.time[self.summit]

    def _lengthens(self, mode: Mode) -> bool:
        for k in range(len(mode.seats)):
            seat = mode.seats[k]
            detour = setup(seat.spot, seat) + mode.shortest + setup(seat, seat.spot.after)
            if seat.line.reach > 0 or (detour <= self.gap_after(seat.spot) and self.gap_after(seat.spot) != OFF):
                return False
        return True

    def _cap_costed_points(self) -> None:
        for k in range(len(self.costed)):
            task = self.costed[k]
            self._cap(task.start, task.mode.start)
            self._cap(task.end, task.mode.end)
        self.meter.work += 2 * len(self.costed)

    def _cap(self, point: int, setting: Setting) -> None:
        """The point may wait as long as that costs nothing."""
        cap = self.target if point == self.summit else max(self.earliest.time[point], setting.wish)
        floor = -min(cap, setting.ceiling)
        if floor != self.latest.floor[point]:
            self.latest.set_floor(point, floor)

    def _link(self, first: Seat, second: Seat, delay: int, lengthens: bool) -> None:
        self._note(self.earliest.delays[first.leaving], first.after.index, first.index, SUCCESSOR)
        self._note(self.latest.delays[second.arriving], second.before.index, second.index, PREDECESSOR)
        if not second.is_gate:
            self._tell(self.earliest, second.start, second.before.end, lengthens)
        if not first.is_gate:
            self._tell(self.latest, first.end, first.after.start, lengthens)
        if first.after is not first:
            self.charges -= travel(first, first.after)
        if second is not first:
            self.charges += travel(first, second)
        self._point_forward(first, second, delay)
        self._point_back(second, first, delay)

    def _tell(self, wave: Wave, point: int, source: int, lengthens: bool) -> None:
        """An arc from `source` into the point is being replaced."""
        if wave.support[point] == source and not lengthens:
            wave.loosen(point)
        else:
            wave.tighten(point)

    def _note(self, delay: int, earlier: int, subject: int, kind: int) -> None:
        self.journal.push(delay)
        self.journal.push(earlier)
        self.journal.push(subject)
        self.journal.push(kind)

    def _point_forward(self, seat: Seat, after: Seat, delay: int) -> None:
        seat.after = after
        self.earliest.targets[seat.leaving], self.earliest.delays[seat.leaving] = after.start, delay
        self.meter.work += LINK_WORK

    def _point_back(self, seat: Seat, before: Seat, delay: int) -> None:
        seat.before = before
        self.latest.targets[seat.arriving], self.latest.delays[seat.arriving] = before.end, delay

    def _change_mode(self, task: Task, mode: Mode, lengthens: bool) -> None:
        earlier = task.mode
        self.journal.push(earlier.index)
        self.journal.push(task.index)
        self.journal.push(MODE)
        self.charges += mode.cost - earlier.cost
        self._reset(task.start, earlier.start, mode.start, lengthens)
        self._reset(task.end, earlier.end, mode.end, lengthens)
        self._switch(task, mode)
        for k in range(len(earlier.presences)):
            self._tell_links(earlier.presences[k], False)
        for k in range(len(mode.presences)):
            self._tell_links(mode.presences[k], True)

    def _reset(self, point: int, earlier: Setting, setting: Setting, lengthens: bool) -> None:
        if setting is not earlier:
            time, mirror_time = self.earliest.time[point], self.latest.time[point]
            self.earliest.cost += setting.late.at(time) - earlier.late.at(time)
            self.latest.cost += setting.early.at(mirror_time) - earlier.early.at(mirror_time)
            self.earliest.set_floor(point, setting.floor)
            if not lengthens or -setting.ceiling > self.latest.floor[point]:
                self._cap(point, setting)
        if lengthens:
            self.earliest.tighten(point)
            self.latest.tighten(point)
        else:
            self.earliest.loosen(point)
            self.latest.loosen(point)

    def _tell_links(self, presence: Presence, lengthens: bool) -> None:
        for k in range(len(presence.links)):
            tie = presence.links[k].tie
            self._tell(self.earliest, tie.target, tie.source, lengthens)
            self._tell(self.latest, tie.source, tie.target, lengthens)

    def _switch(self, task: Task, mode: Mode) -> None:
        """All that follows from a mode and that the waves do not restore by themselves."""
        earlier = task.mode
        task.mode = mode
        change = (mode is task.pending) - (earlier is task.pending)
        self.missing += change
        for k in range(len(task.presences)):
            task.presences[k].undecided += change
        for k in range(len(earlier.expenses)):
            earlier.expenses[k].purse.left += earlier.expenses[k].amount
        for k in range(len(mode.expenses)):
            mode.expenses[k].purse.left -= mode.expenses[k].amount
        for k in range(len(earlier.presences)):
            self._turn(earlier.presences[k], False)
        for k in range(len(mode.presences)):
            self._turn(mode.presences[k], True)
        self._set_delay(task.length, mode.shortest)
        if task.length_back.arc != NOBODY:
            self._set_delay(task.length_back, -mode.longest)
        self._apply_setting(task.start, mode.start)
        self._apply_setting(task.end, mode.end)
        if mode.on_calendar or earlier.on_calendar:
            self.earliest.set_pace(task.start, mode.start_pace)
            self.earliest.set_pace(task.end, mode.end_pace)
            self.latest.set_pace(task.start, mode.mirrored_start_pace)
            self.latest.set_pace(task.end, mode.mirrored_end_pace)
        self.meter.work += MODE_WORK

    def _turn(self, presence: Presence, on: bool) -> None:
        presence.on = on
        for k in range(len(presence.links)):
            link = presence.links[k]
            self._set_delay(link.tie, link.delay if link.first.on and link.second.on else OFF)
        self.meter.work += 4 * len(presence.links)

    def _set_delay(self, tie: Tie, delay: int) -> None:
        self.earliest.delays[tie.arc] = self.latest.delays[tie.twin] = delay

    def _apply_setting(self, point: int, setting: Setting) -> None:
        self.earliest.ceiling[point] = setting.ceiling
        if setting.wish < NEVER or self.earliest.costed[point] or self.latest.costed[point]:
            self.earliest.set_curve(point, setting.late)
            self.latest.set_curve(point, setting.early)
