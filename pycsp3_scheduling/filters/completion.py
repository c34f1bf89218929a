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

FOR_EVER: int = 2**60


class Completion(Meter):
    jobs: int
    release: Ints
    size: Ints
    density: Ints
    gaps: Ints  # the idle periods of each level, two entries each, the last one endless
    begin: Ints
    step: Ints  # how much denser the job that closes each level is than the next
    head: Ints  # for each level, the gaps in which the run begins and ends
    tail: Ints
    run_end: Ints
    kept: Ints  # the result of `filter`: the first and the last start of each range

    def __init__(self, jobs: int, release: Ints, size: Ints, density: Ints) -> None:
        Meter.__init__(self)
        self.jobs = jobs
        self.release = release
        self.size = size
        self.density = density
        self.gaps = ints(4 * jobs + 16)
        self.begin = ints(jobs + 2)
        self.step = ints(jobs)
        self.head = ints(jobs)
        self.tail = ints(jobs)
        self.run_end = ints(jobs)
        self.kept = ints(2)

    def _occupy(self, source: int, target: int, release: int, size: int) -> int:
        """Copies a list of gaps without the first `size` idle units from the release on.

        Returns the sum of 2τ + 1 over those units, and leaves the end of the copy in `begin[0]`.
        """
        moment, left = 0, size
        while True:
            low, high = self.gaps[source], self.gaps[source + 1]
            source += 2
            if left and high > release:
                if low < release:
                    self.gaps[target], self.gaps[target + 1] = low, release
                    target += 2
                    low = release
                taken = min(left, high - low)
                moment += taken * (2 * low + taken)
                left -= taken
                low += taken
            if low < high:
                self.gaps[target], self.gaps[target + 1] = low, high
                target += 2
            self.work += 2
            if high == FOR_EVER:
                self.begin[0] = target
                return moment

    def bound(self, fixed: int, start: int) -> int:
        """The bound, solved afresh, with the job `fixed` at this start; -1 fixes none. Its own cost is left out."""
        source, target = 0, 2 * self.jobs + 8
        self.gaps[0], self.gaps[1] = 0, FOR_EVER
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
        if len(self.gaps) < (self.jobs + 4) * (self.jobs + 4):
            self.gaps = ints((self.jobs + 4) * (self.jobs + 4))
        self.gaps[0], self.gaps[1] = 0, FOR_EVER
        levels, source, target = 0, 0, 2
        for job in range(self.jobs):
            if job != fixed:
                self._occupy(source, target, self.release[job], self.size[job])
                source, target = target, self.begin[0]
                self.head[levels] = source
                self.step[levels] = self.density[job]
                if levels:
                    self.step[levels - 1] -= self.density[job]
                levels += 1
        return levels

    def filter(self, job: int, first: int, last: int, rate: int, limit: int) -> int:
        """Leaves in `kept` the starts in first..last at which the bound is at most the limit, and counts the ranges.

        The job's own cost is `rate` for each unit of its end.
        """
        size = self.size[job]
        value = self.bound(job, first) + rate * (first + size)
        levels = self._build_levels(job)
        for level in range(levels):
            self._place_run(level, first, size)
        now, count = first, 0
        while now <= last:
            slope, span = rate, last + 1 - now
            for level in range(levels):
                gap = self.head[level]
                slope -= 2 * size * self.step[level]
                if now < self.gaps[gap]:
                    span = min(span, self.gaps[gap] - now)
                else:
                    slope += 2 * (self.run_end[level] - now) * self.step[level]
                    span = min(span, self.gaps[gap + 1] - now, self.gaps[self.tail[level] + 1] - self.run_end[level])
            count = self._keep(count, now, span, limit - value, slope)
            for level in range(levels):
                self._advance(level, now, span)
            self.work += 4 * levels
            value += slope * span
            now += span
        return count

    def _place_run(self, level: int, start: int, size: int) -> None:
        gap = self.head[level]
        while self.gaps[gap + 1] <= start:
            gap += 2
        self.head[level] = gap
        end = max(start, self.gaps[gap]) + size
        while end >= self.gaps[gap + 1]:
            end += self.gaps[gap + 2] - self.gaps[gap + 1]
            gap += 2
        self.tail[level], self.run_end[level] = gap, end

    def _advance(self, level: int, now: int, span: int) -> None:
        if now >= self.gaps[self.head[level]]:
            self.run_end[level] += span
            if self.run_end[level] == self.gaps[self.tail[level] + 1]:
                self.tail[level] += 2
                self.run_end[level] = self.gaps[self.tail[level]]
            if now + span == self.gaps[self.head[level] + 1]:
                self.head[level] += 2

    def _keep(self, count: int, now: int, span: int, spare: int, slope: int) -> int:
        """Adds the starts now + d, for d below `span`, at which slope · d ≤ spare."""
        low, high = 0, span - 1
        if slope > 0:
            high = min(high, spare // slope)
        elif slope < 0:
            low = max(low, -(spare // -slope))
        elif spare < 0:
            return count
        if low > high:
            return count
        if count and self.kept[2 * count - 1] == now + low - 1:
            self.kept[2 * count - 1] = now + high
            return count
        if 2 * count + 2 >= len(self.kept):
            self._lengthen(ints(4 * count + 4), 2 * count)
        self.kept[2 * count], self.kept[2 * count + 1] = now + low, now + high
        return count + 1

    def _lengthen(self, longer: Ints, used: int) -> None:
        for k in range(used):
            longer[k] = self.kept[k]
        self.kept = longer
