# kernel
"""Closed periods and intensity, as maps from a time to the next time that they allow."""

from __future__ import annotations

from ...filters.arrays import Ints, ints

FAR: int = 2**36  # beyond every time, and small enough to be multiplied by an intensity


class Stretch:
    """The units of time from `begin` to `end`, which all obey the same rules."""

    begin: int
    end: int
    rate: int
    no_start: bool  # no task begins with one of these units
    no_end: bool  # no task ends with one of them
    closed: bool  # no task covers one of them
    done: int  # the work that fits before `begin`
    closes: int  # the first closed stretch from this one on
    reopens: int
    opened: int  # the end of the last closed stretch up to this one

    def __init__(self, begin: int, end: int, rate: int, no_start: bool, no_end: bool, closed: bool) -> None:
        self.begin, self.end, self.rate = begin, end, rate
        self.no_start, self.no_end, self.closed = no_start, no_end, closed


class Timeline:
    """Stretches that cover all time from -FAR to FAR. A task of size s needs s * granularity units of work.

    A granularity of 0 says that there is no intensity. Every map here is monotone.
    """

    stretches: list[Stretch]
    begins: Ints
    granularity: int
    is_restricting: bool
    recent: int  # the stretch that was last asked for, which is likely to be asked for again

    def __init__(self, stretches: list[Stretch], granularity: int) -> None:
        self.stretches, self.granularity, self.recent = stretches, granularity, 0
        self.is_restricting = len(stretches) > 1
        self.begins = ints([each.begin for each in stretches])
        done, opened = 0, -FAR
        for stretch in stretches:
            if stretch.closed:
                opened = stretch.end
            stretch.done, stretch.opened = done, opened
            done += stretch.rate * (stretch.end - stretch.begin)
        closes, reopens = 2 * FAR, 2 * FAR
        for stretch in reversed(stretches):
            if stretch.closed:
                closes, reopens = stretch.begin, stretch.end
            stretch.closes, stretch.reopens = closes, reopens

    def _find(self, time: int) -> int:
        """The stretch that holds the unit from `time` to `time + 1`."""
        k, last = self.recent, len(self.stretches) - 1
        while k < last and self.begins[k + 1] <= time and k < self.recent + 3:
            k += 1
        while k > 0 and self.begins[k] > time and k > self.recent - 3:
            k -= 1
        if self.begins[k] > time or (k < last and self.begins[k + 1] <= time):
            k = 0
            while k < last:
                middle = (k + last + 1) >> 1
                if self.begins[middle] <= time:
                    k = middle
                else:
                    last = middle - 1
        self.recent = k
        return k

    def work_until(self, time: int) -> int:
        stretch = self.stretches[self._find(time)]
        return stretch.done + stretch.rate * (time - stretch.begin)

    def _time_of(self, work: int) -> int:
        """The first time by which this much work fits. It looks near the stretch that was last asked for."""
        if work <= 0:
            return -FAR
        k = self.recent
        while self.stretches[k].done >= work:
            k -= 1
        while k + 1 < len(self.stretches) and self.stretches[k + 1].done < work:
            k += 1
        stretch = self.stretches[k]
        if stretch.rate == 0:
            return FAR
        if stretch.rate == 1:
            return stretch.begin + work - stretch.done
        return stretch.begin + (work - stretch.done + stretch.rate - 1) // stretch.rate

    def next_start(self, time: int, length: int) -> int:
        """The first start from `time` on for a task of at least this length."""
        while time < FAR:
            stretch = self.stretches[self._find(time)]
            if stretch.no_start:
                time = stretch.end
            elif stretch.closes < time + length:
                time = stretch.reopens
            else:
                break
        return time

    def next_end(self, time: int) -> int:
        while time < FAR:
            stretch = self.stretches[self._find(time - 1)]
            if not stretch.no_end:
                break
            time = stretch.end + 1
        return time

    def end_after(self, start: int, size: int) -> int:
        """The least end of a task with this start and at least this size."""
        if self.granularity == 0 or size == 0:
            return start
        return self._time_of(self.work_until(start) + size * self.granularity)

    def start_before(self, end: int, size: int) -> int:
        """The least start of a task with this end and at most this size. Its last unit may be partly idle."""
        stretch = self.stretches[self._find(end - 1)]
        if self.granularity == 0:
            return stretch.opened
        work = stretch.done + stretch.rate * (end - 1 - stretch.begin) + min(stretch.rate, 1)
        return max(stretch.opened, self._time_of(work - size * self.granularity))


ALWAYS_OPEN = Timeline([Stretch(-FAR, FAR, 0, False, False, False)], 0)
