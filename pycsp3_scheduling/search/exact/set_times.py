# kernel
"""SetTimes branch and bound for weighted completion time on one machine (Kovács and Beck, 2007).

Jobs are appended in time, each as early as it can go. The rules that prune:

- only a job that starts before any other could end may come next (active schedules);
- the mean-busy-time bound, and COMPLETION's bound with the next job fixed;
- a partial schedule is dropped when moving its last job earlier, or swapping it, gives a better one;
- no-goods: it is dropped when the same jobs were scheduled before, no later and at no greater cost.

The last three need care with ties, so only the no-goods prune on equality. A partial schedule that ends later
than another is still better if it is cheaper by more than the delay could cost, unless deadlines bind.
"""

from __future__ import annotations

from typing import Any

from ...filters.arrays import Ints, ints
from ...filters.meter import Meter
from .no_goods import BUCKET, NoGoods
from .outcomes import EXHAUSTED, IMPROVED, PAUSED

FOR_EVER: int = 2**60
UNEXPANDED: int = -1
LOOK_BACK: int = 12  # the last job is tried at fewer than this many earlier places: more rarely pay for their time
# The levels of `strength`.
WEIGHTED_SUM: int = 0
BOUND: int = 1
COMPLETION: int = 2
DOMINANCE: int = 3


class SetTimes(Meter):
    """Jobs come densest first, with densities ⌊w · scale / p⌋."""

    jobs: int
    release: Ints
    deadline: Ints
    size: Ints
    weight: Ints
    density: Ints
    scale: int
    hard: bool  # whether a deadline can bind
    strength: int
    limit: int
    done: Ints
    depth: int
    # By depth.
    sequence: Ints
    end: Ints
    cost: Ints
    left: Ints  # how many options are left, or UNEXPANDED
    # A row of `jobs` cells for each depth: the jobs that may come next, the most promising last, and their ranks.
    options: Ints
    ranks: Ints
    gap_start: Ints  # the idle periods of the relaxation
    gap_end: Ints
    no_goods: NoGoods
    best: Ints
    nodes: int

    def __init__(self, release: Any, deadline: Any, size: Any, weight: Any, scale: int) -> None:
        Meter.__init__(self)
        jobs = self.jobs = len(size)
        self.release = ints(release)
        self.deadline = ints(deadline)
        self.size = ints(size)
        self.weight = ints(weight)
        self.scale = scale
        self.density = ints([weight[job] * scale // size[job] for job in range(jobs)])
        self.hard = min(deadline) < max(0, *release) + sum(size)
        self.strength, self.limit = DOMINANCE, FOR_EVER
        self.done = ints(jobs)
        self.sequence = ints(jobs)
        self.end = ints(jobs + 1)
        self.cost = ints(jobs + 1)
        self.left = ints(jobs + 1, UNEXPANDED)
        self.options = ints(jobs * (jobs + 1))
        self.ranks = ints(jobs * (jobs + 1))
        self.gap_start = ints(jobs + 2)
        self.gap_end = ints(jobs + 2)
        self.no_goods = NoGoods(jobs)
        self.best = ints(jobs)
        self.depth = self.nodes = 0

    def _flip(self, job: int) -> None:
        self.done[job] = not self.done[job]
        self.no_goods.flip(job)

    def _lower_bound(self, now: int) -> int:
        """On the cost of the jobs that are left, on a machine that is free from now."""
        self.heed()
        if self.strength > WEIGHTED_SUM:
            return -(-self._mean_busy_times(now) // (2 * self.scale))
        total = 0
        for job in range(self.jobs):
            if not self.done[job]:
                total += self.weight[job] * (max(now, self.release[job]) + self.size[job])
        return total

    def _mean_busy_times(self, now: int) -> int:
        """The bound of `filters.completion`, in its units: each job in turn takes the first idle time that it can."""
        total, gaps, first_gap = 0, 1, 0
        self.gap_start[0], self.gap_end[0] = now, FOR_EVER
        for job in range(self.jobs):
            if self.done[job]:
                continue
            left, release = self.size[job], self.release[job]
            gap, moment = first_gap, left * left
            while self.gap_end[gap] <= release:
                gap += 1
            if self.gap_start[gap] < release:  # then the release splits the gap
                for later in range(gaps, gap, -1):
                    self.gap_start[later] = self.gap_start[later - 1]
                    self.gap_end[later] = self.gap_end[later - 1]
                self.gap_end[gap] = self.gap_start[gap + 1] = release
                gap += 1
                gaps += 1
            while left > 0:
                taken = min(left, self.gap_end[gap] - self.gap_start[gap])
                moment += taken * (2 * self.gap_start[gap] + taken)
                left -= taken
                self.gap_start[gap] += taken
                gap += 1
            while self.gap_start[first_gap] == self.gap_end[first_gap]:
                first_gap += 1
            total += self.density[job] * moment
            self.work += 6 + gaps - first_gap
        return total

    def _beats(self, end: int, cost: int, other_end: int, other_cost: int, rest: int) -> bool:
        """Whether a partial schedule is strictly better than another, with this much weight still to come."""
        return cost + max(end - other_end, 0) * rest < other_cost and (end <= other_end or not self.hard)

    def _improvable(self, job: int, end: int, cost: int, rest: int, idle_until: int) -> bool:
        """Whether the job is better inserted at an earlier place, or swapped with the job there."""
        depth = self.depth
        for place in range(depth - 1, max(depth - LOOK_BACK, -1), -1):
            for swapped in range(2 if place < depth - 1 else 1):  # with the very last job, the two are the same
                time = max(self.end[place], self.release[job]) + self.size[job]
                total = self.cost[place] + self.weight[job] * time
                is_late: bool = False
                for k in range(place + swapped, depth + swapped):
                    other = self.sequence[k if k < depth else place]
                    time = max(time, self.release[other]) + self.size[other]
                    total += self.weight[other] * time
                    is_late = is_late or time > self.deadline[other]
                self.work += 3 * (depth - place)
                if not is_late and self._beats(max(time, idle_until), total, max(end, idle_until), cost, rest):
                    return True
        return False

    def _known(self, end: int, cost: int, rest: int) -> bool:
        """Whether a no-good covers the scheduled jobs. If not, they become one."""
        no_goods = self.no_goods
        first = no_goods.bucket()
        victim = first + self.nodes % BUCKET
        for slot in range(first + BUCKET - 1, first - 1, -1):
            known_end = no_goods.end(slot)
            if known_end == 0:
                victim = slot
            elif no_goods.matches(slot):
                if self._beats(known_end, no_goods.cost(slot), end, cost + 1, rest):
                    return True
                if known_end >= end and no_goods.cost(slot) >= cost:
                    victim = slot
        no_goods.store(victim, end, cost)
        self.work += 60
        return False

    def _expand(self) -> None:
        """Lists the jobs that may come next."""
        depth, now = self.depth, self.end[self.depth]
        self.nodes += 1
        self.left[depth] = rest = 0
        first_end = first_release = second_release = FOR_EVER
        for job in range(self.jobs):
            if not self.done[job]:
                end = max(now, self.release[job]) + self.size[job]
                if end > self.deadline[job]:
                    return
                rest += self.weight[job]
                first_end = min(first_end, end)
                second_release = min(second_release, max(first_release, self.release[job]))
                first_release = min(first_release, self.release[job])
        self.work += 4 * self.jobs
        if self.strength < COMPLETION and self.cost[depth] + self._lower_bound(now) > self.limit:
            return
        for job in range(self.jobs):
            if not self.done[job] and max(now, self.release[job]) < first_end:
                next_release = second_release if self.release[job] == first_release else first_release
                self._flip(job)
                self._consider(job, rest - self.weight[job], next_release if depth < self.jobs - 1 else 0)
                self._flip(job)

    def _consider(self, job: int, rest: int, idle_until: int) -> None:
        """Makes the job an option unless a rule prunes it. No other job could start before `idle_until`."""
        start = max(self.end[self.depth], self.release[job])
        end = start + self.size[job]
        cost = self.cost[self.depth] + self.weight[job] * end
        if self.strength >= DOMINANCE and self._improvable(job, end, cost, rest, idle_until):
            return
        if self.strength < COMPLETION:
            self._add_option(job, start * self.jobs + job)
            return
        bound = cost + self._lower_bound(end)
        if bound > self.limit or (self.strength >= DOMINANCE and self._known(max(end, idle_until), cost, rest)):
            return
        self._add_option(job, bound)

    def _add_option(self, job: int, rank: int) -> None:
        row = self.depth * self.jobs
        cell = row + self.left[self.depth]
        while cell > row and self.ranks[cell - 1] < rank:
            self.options[cell], self.ranks[cell] = self.options[cell - 1], self.ranks[cell - 1]
            cell -= 1
        self.options[cell], self.ranks[cell] = job, rank
        self.left[self.depth] += 1

    def _append(self, job: int) -> None:
        depth = self.depth
        self.sequence[depth] = job
        self.end[depth + 1] = max(self.end[depth], self.release[job]) + self.size[job]
        self.cost[depth + 1] = self.cost[depth] + self.weight[job] * self.end[depth + 1]
        self._flip(job)
        self.depth += 1

    def run(self, work: int) -> int:
        """Returns an outcome. A better order is in `best`."""
        until = self.work + work
        while self.work < until:
            depth = self.depth
            if depth == self.jobs and self.cost[depth] <= self.limit:
                for k in range(depth):
                    self.best[k] = self.sequence[k]
                self.limit = self.cost[depth] - 1
                return IMPROVED
            if self.left[depth] == UNEXPANDED:
                self._expand()
            if self.left[depth] > 0:
                self.left[depth] -= 1
                cell = depth * self.jobs + self.left[depth]
                if self.strength < COMPLETION or self.ranks[cell] <= self.limit:  # from then on, a rank is a bound
                    self._append(self.options[cell])
            elif depth == 0:
                return EXHAUSTED
            else:
                self.left[depth] = UNEXPANDED
                self.depth -= 1
                self._flip(self.sequence[depth - 1])
        return PAUSED
