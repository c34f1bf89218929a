# kernel
"""The COMPLETION constraint of Kovács and Beck (2007): weighted completion time on one machine.

The preemptive schedule that runs the densest job first has the least Σ w · (mean busy time + p / 2), which
bounds Σ w · C. Jobs come densest first, a density being ⌊w · scale / p⌋, and bounds are in units of
1 / (2 · scale). Rounding densities down only lowers the weights, so all of it is exact and sound.

With one job fixed at t, the k densest others are busy as they were, except that they lose [t, t + p) and gain
the first p idle units from t on. So the bound is linear in t until such a run meets the edge of a gap.
"""

from __future__ import annotations

from .arrays import Ints, ints
from .meter import Meter
from .vector import Vector

FOR_EVER: int = 2**60


class Completion(Meter):
    jobs: int
    release: Ints
    size: Ints
    density: Ints
    gap_start: Ints  # the idle periods of each level, one list after another. The last of a list is endless.
    gap_end: Ints
    copied_until: int  # where the list that `_occupy` made last ends
    step: Ints  # how much denser the job that closes each level is than the next
    head: Ints  # for each level, the gaps in which the run begins and ends
    tail: Ints
    run_end: Ints
    kept_first: Vector  # the result of `filter`: the first and the last start of each range
    kept_last: Vector

    def __init__(self, jobs: int, release: Ints, size: Ints, density: Ints) -> None:
        Meter.__init__(self)
        self.jobs = jobs
        self.release = release
        self.size = size
        self.density = density
        self.gap_start = ints(2 * (jobs + 4))
        self.gap_end = ints(2 * (jobs + 4))
        self.copied_until = 0
        self.step = ints(jobs)
        self.head = ints(jobs)
        self.tail = ints(jobs)
        self.run_end = ints(jobs)
        self.kept_first = Vector()
        self.kept_last = Vector()

    def _occupy(self, source: int, target: int, release: int, size: int) -> int:
        """Copies a list of gaps without the first `size` idle units from the release on.

        Returns the sum of 2τ + 1 over those units.
        """
        moment, left = 0, size
        while True:
            low, high = self.gap_start[source], self.gap_end[source]
            source += 1
            if left > 0 and high > release:
                if low < release:
                    self.gap_start[target], self.gap_end[target] = low, release
                    target += 1
                    low = release
                taken = min(left, high - low)
                moment += taken * (2 * low + taken)
                left -= taken
                low += taken
            if low < high:
                self.gap_start[target], self.gap_end[target] = low, high
                target += 1
            self.work += 2
            if high == FOR_EVER:
                self.copied_until = target
                return moment

    def bound(self, fixed: int, start: int) -> int:
        """The bound, solved afresh, with the job `fixed` at this start; -1 fixes none. Its own cost is left out."""
        source, target = 0, self.jobs + 4
        self.gap_start[0], self.gap_end[0] = 0, FOR_EVER
        if fixed >= 0:
            self._occupy(source, target, start, self.size[fixed])
            source, target = target, source
        total = 0
        for job in range(self.jobs):
            if job != fixed:
                size = self.size[job]
                total += self.density[job] * (self._occupy(source, target, self.release[job], size) + size * size)
                source, target = target, source
                self.heed()
        return total

    def _build_levels(self, fixed: int) -> int:
        """Level k has the gaps that the k + 1 densest of the other jobs leave. Returns the number of levels."""
        room = (self.jobs + 4) * (self.jobs + 4) // 2
        if len(self.gap_start) < room:
            self.gap_start = ints(room)
            self.gap_end = ints(room)
        self.gap_start[0], self.gap_end[0] = 0, FOR_EVER
        levels, source, target = 0, 0, 1
        for job in range(self.jobs):
            if job != fixed:
                self._occupy(source, target, self.release[job], self.size[job])
                source, target = target, self.copied_until
                self.head[levels] = source
                self.step[levels] = self.density[job]
                if levels > 0:
                    self.step[levels - 1] -= self.density[job]
                levels += 1
        return levels

    def filter(self, job: int, first: int, last: int, rate: int, limit: int) -> list[tuple[int, int]]:
        """The ranges of the starts in first..last at which the bound is at most the limit.

        The job's own cost is `rate` for each unit of its end.
        """
        size = self.size[job]
        value = self.bound(job, first) + rate * (first + size)
        levels = self._build_levels(job)
        for level in range(levels):
            self._place_run(level, first, size)
        self.kept_first.clear()
        self.kept_last.clear()
        now = first
        while now <= last:
            slope, span = rate, last + 1 - now
            for level in range(levels):
                gap = self.head[level]
                slope -= 2 * size * self.step[level]
                if now < self.gap_start[gap]:
                    span = min(span, self.gap_start[gap] - now)
                else:
                    slope += 2 * (self.run_end[level] - now) * self.step[level]
                    span = min(span, self.gap_end[gap] - now, self.gap_end[self.tail[level]] - self.run_end[level])
            self._keep(now, span, limit - value, slope)
            for level in range(levels):
                self._advance(level, now, span)
            self.work += 4 * levels
            value += slope * span
            now += span
        return [(self.kept_first.items[k], self.kept_last.items[k]) for k in range(self.kept_first.size)]

    def _place_run(self, level: int, start: int, size: int) -> None:
        gap = self.head[level]
        while self.gap_end[gap] <= start:
            gap += 1
        self.head[level] = gap
        end = max(start, self.gap_start[gap]) + size
        while end >= self.gap_end[gap]:
            end += self.gap_start[gap + 1] - self.gap_end[gap]
            gap += 1
        self.tail[level], self.run_end[level] = gap, end

    def _advance(self, level: int, now: int, span: int) -> None:
        if now >= self.gap_start[self.head[level]]:
            self.run_end[level] += span
            if self.run_end[level] == self.gap_end[self.tail[level]]:
                self.tail[level] += 1
                self.run_end[level] = self.gap_start[self.tail[level]]
            if now + span == self.gap_end[self.head[level]]:
                self.head[level] += 1

    def _keep(self, now: int, span: int, spare: int, slope: int) -> None:
        """Adds the starts now + d, for d below `span`, at which slope · d ≤ spare."""
        low, high = 0, span - 1
        if slope > 0:
            high = min(high, spare // slope)
        elif slope < 0:
            low = max(low, -(spare // -slope))
        elif spare < 0:
            return
        if low > high:
            return
        count = self.kept_last.size
        if count > 0 and self.kept_last.items[count - 1] == now + low - 1:
            self.kept_last.items[count - 1] = now + high
        else:
            self.kept_first.push(now + low)
            self.kept_last.push(now + high)
