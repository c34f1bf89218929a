# kernel
"""At each time from 0 on, the heights of the tasks that run sum to at most the capacity.

A height may be negative, and a task may end at FAR, so this also serves a stock: a step is a task that never ends.
The rule is the timetable, explained at single times as in Schutt, Feydy, Stuckey and Wallace (2011). The profile
counts a positive height where its task surely runs, and a negative one wherever its task may run.
"""

from __future__ import annotations

from collections.abc import Sequence

from ....filters.arrays import Ints, ints
from ....filters.vector import Vector
from ..trail import FAR, Trail
from .base import COSTLY, Propagator
from .column import Column
from .profile import Profile

MOST_HOPS: int = 16  # a task that is so much shorter than what bars it passes it in one move, with one reason

# The note of an inference: its rule, its task, and the first and the last time that it is about.
RULE: int = 0
TASK: int = 1
FIRST: int = 2
LAST: int = 3
# The rules.
LOAD: int = 0  # the capacity is at least the profile
POSTPONED: int = 1  # the task does not fit, so it starts later
ADVANCED: int = 2  # the task does not fit, so it ends sooner
CAPPED: int = 3  # the task runs, so it is no higher than what is left
NEEDED: int = 4  # the others are too much, so the task runs
DEEPENED: int = 5  # the others are too much, so the task makes up for it


class Cumulative(Propagator):
    """No time is negative. A task takes at least its length, and its height is its unit times its amount."""

    count: int
    starts: Column
    ends: Column
    lengths: Column
    amounts: Column
    unit: Ints
    capacity: Column
    lowest: Ints  # the least that each task can add at any time
    profile: Profile
    share: Ints  # what each task adds, in the explanation being built

    def __init__(
        self,
        trail: Trail,
        starts: Sequence[tuple[int, int]],
        ends: Sequence[tuple[int, int]],
        lengths: Sequence[tuple[int, int]],
        amounts: Sequence[tuple[int, int]],
        units: Sequence[int],
        capacity: tuple[int, int],
    ) -> None:
        Propagator.__init__(self, trail, COSTLY)
        self.count = len(starts)
        self.starts = Column(trail, starts)
        self.ends = Column(trail, ends)
        self.lengths = Column(trail, lengths)
        self.amounts = Column(trail, amounts)
        self.unit = ints(units)
        self.capacity = Column(trail, [capacity])
        self.lowest = ints([min(unit * self.amounts.least(task), 0) for task, unit in enumerate(units)])
        self.profile = Profile(trail, self.count)
        self.share = ints(self.count)

    def violation(self, values: Vector) -> int:
        total = self._excess(values, 0)
        for task in range(self.count):
            start, end = self.starts.value_in(values, task), self.ends.value_in(values, task)
            total += max(start + self.lengths.value_in(values, task) - end, 0) + self._excess(values, start)
            if end < FAR:
                total += self._excess(values, end)
        return total

    def _excess(self, values: Vector, time: int) -> int:
        level = 0
        for task in range(self.count):
            if self.starts.value_in(values, task) <= time < self.ends.value_in(values, task):
                level += self.unit[task] * self.amounts.value_in(values, task)
        return max(level - self.capacity.value_in(values, 0), 0)

    def watches(self) -> list[int]:
        times: list[int] = self.starts.both() + self.ends.both() + self.lengths.lows()
        return times + self.amounts.lows() + self.capacity.highs()

    def propagate(self) -> bool:
        starts, ends, amounts, profile = self.starts, self.ends, self.amounts, self.profile
        starts.read()
        ends.read()
        amounts.read()
        for task in range(self.count):
            height = self.unit[task] * amounts.low[task]
            if height < 0:
                profile.place(task, starts.low[task], ends.high[task], height)
            else:
                profile.place(task, starts.high[task], ends.low[task], height)
        profile.build()
        self.trail.work += 4 * self.count
        highest, capacity = profile.level[profile.peak], self.capacity.most(0)
        if highest > self.capacity.least(0):
            middle = (profile.time[profile.peak] + profile.time[profile.peak + 1] - 1) // 2
            if not self.raise_to(self.capacity, 0, highest, self._note(LOAD, -1, middle, middle)):
                return False
        for task in range(self.count):
            least, most = self.unit[task] * amounts.low[task], self.unit[task] * amounts.high[task]
            if highest + max(most, 0) - min(least, 0) <= capacity:
                continue
            if least < most and not self._cap_height(task, capacity):
                return False
            if least < 0 and not self._make_up(task, capacity):
                return False
            movable: bool = starts.low[task] < starts.high[task] or ends.low[task] < ends.high[task]
            if least > 0 and movable and not (self._postpone(task, capacity) and self._advance(task, capacity)):
                return False
        return True

    def _postpone(self, task: int, capacity: int) -> bool:
        profile = self.profile
        room = capacity - self.unit[task] * self.amounts.low[task]
        while True:
            end = self.ends.least(task)
            if self.starts.high[task] < self.ends.low[task]:  # from there on the task itself is in the profile
                end = self.starts.high[task]
            step = profile.last_above(self.starts.least(task), end, room)
            if step < 0:
                return True
            first, last = min(profile.time[step + 1], end) - 1, profile.time[step + 1] - 1
            if not self._passes_at_once(task, last - first):
                last = first
            if not self.raise_to(self.starts, task, last + 1, self._note(POSTPONED, task, first, last)):
                return False

    def _advance(self, task: int, capacity: int) -> bool:
        profile = self.profile
        room = capacity - self.unit[task] * self.amounts.low[task]
        while True:
            start = self.starts.most(task)
            if self.starts.high[task] < self.ends.low[task]:
                start = self.ends.low[task]
            step = profile.first_above(start, self.ends.most(task), room)
            if step < 0:
                return True
            first, last = profile.time[step], max(profile.time[step], start)
            if not self._passes_at_once(task, last - first):
                first = last
            if not self.lower_to(self.ends, task, first, self._note(ADVANCED, task, first, last)):
                return False

    def _passes_at_once(self, task: int, distance: int) -> bool:
        """Hops make better reasons. But where the end is a variable of its own, each hop would need a new profile."""
        length = self.lengths.least(task)
        return length > 0 and (distance // MOST_HOPS > length or self.starts.view[task] != self.ends.view[task])

    def _cap_height(self, task: int, capacity: int) -> bool:
        profile, unit = self.profile, self.unit[task]
        own, begin = unit * self.amounts.low[task], self.starts.high[task]
        while True:
            step = profile.first_above(begin, self.ends.low[task], capacity + own - unit * self.amounts.most(task))
            if step < 0:
                return True
            begin = max(begin, profile.time[step])
            allowed = (capacity + own - profile.level[step]) // unit
            if not self.lower_to(self.amounts, task, allowed, self._note(CAPPED, task, begin, begin)):
                return False

    def _make_up(self, task: int, capacity: int) -> bool:
        """A task of negative height runs wherever the others exceed the capacity."""
        starts, ends, profile = self.starts, self.ends, self.profile
        room = capacity + self.unit[task] * self.amounts.low[task]
        step = profile.first_above(starts.low[task], ends.high[task], room)
        if step < 0:
            return True
        time = profile.time[step]
        if time < starts.most(task) and not self.lower_to(starts, task, time, self._note(NEEDED, task, time, time)):
            return False
        allowed = (room - profile.level[step]) // self.unit[task]
        deeper: bool = allowed < self.amounts.most(task)
        if deeper and not self.lower_to(self.amounts, task, allowed, self._note(DEEPENED, task, time, time)):
            return False
        time = profile.time[profile.last_above(starts.low[task], ends.high[task], room) + 1] - 1
        return time < ends.least(task) or self.raise_to(ends, task, time + 1, self._note(NEEDED, task, time, time))

    def _note(self, rule: int, task: int, first: int, last: int) -> int:
        notes = self.trail.notes
        note = notes.size
        notes.push(rule)
        notes.push(task)
        notes.push(first)
        notes.push(last)
        self.trail.work += 4
        self.trail.heed()
        return note

    def explain(self, data: int, view: int, bound: int, moment: int) -> None:
        notes = self.trail.notes
        rule, task = notes.items[data + RULE], notes.items[data + TASK]
        first, last = notes.items[data + FIRST], notes.items[data + LAST]
        if rule == LOAD:
            self._explain_load(task, first, last, bound + self.capacity.offset[0], moment)
            return
        capacity = self.capacity.most_before(0, moment)
        self.capacity.because_at_most(0, capacity)
        height = 0  # that the task cannot have
        if rule in (POSTPONED, ADVANCED):
            amount = self.amounts.least_before(task, moment)
            self.amounts.because_at_least(task, amount)
            height = self.unit[task] * amount
        elif rule in (CAPPED, DEEPENED):
            height = self.unit[task] * (self.amounts.offset[task] + 1 - bound)
        if rule in (POSTPONED, CAPPED):
            self.ends.because_at_least(task, first + 1)
        if rule in (ADVANCED, CAPPED):
            self.starts.because_at_most(task, last)
        if rule == DEEPENED:
            height = min(height, 0)
        if first < last:
            self.lengths.because_at_least(task, 1)
        self._explain_load(task, first, last, capacity + 1 - height, moment)

    def _explain_load(self, skipped: int, first: int, last: int, load: int, moment: int) -> None:
        """Why the other tasks add up to this load, or more, from the first time to the last."""
        trail = self.trail
        spare = -load
        for task in range(self.count):
            if task != skipped:
                self.share[task] = self._share(task, first, last, moment)
                spare += self.share[task]
        if spare < 0:
            raise AssertionError("the profile was higher than its tasks explain")
        for task in range(self.count):
            gain = self.share[task] - self.lowest[task]
            if task != skipped and gain > 0:
                before = trail.reason_size
                self._explain_share(task, first, last, moment)
                if trail.reason_size > before and gain <= spare:
                    spare -= gain
                    trail.reason_size = before
        trail.work += 2 * self.count

    def _share(self, task: int, first: int, last: int, moment: int) -> int:
        starts, ends = self.starts, self.ends
        if self.lowest[task] == 0 and (starts.most(task) > first or ends.least(task) <= last):
            return 0
        height = self.unit[task] * self.amounts.least_before(task, moment)
        if height < 0:
            earliest, latest = starts.least_before(task, moment), ends.most_before(task, moment)
            return height if max(earliest, first) < min(latest, last + 1) else 0
        return height if starts.most_before(task, moment) <= first and last < ends.least_before(task, moment) else 0

    def _explain_share(self, task: int, first: int, last: int, moment: int) -> None:
        share = self.share[task]
        if share > 0:
            self.starts.because_at_most(task, first)
            self.ends.because_at_least(task, last + 1)
        if share != 0 or self.amounts.least_before(task, moment) >= 0:
            self.amounts.because_at_least(task, share // self.unit[task])
            return
        earliest, latest = self.starts.least_before(task, moment), self.ends.most_before(task, moment)
        if earliest > last:
            self.starts.because_at_least(task, last + 1)
        elif latest <= first:
            self.ends.because_at_most(task, first)
        else:  # it is empty
            self.starts.because_at_least(task, latest)
            self.ends.because_at_most(task, latest)
