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

from ...filters.arrays import Ints, ints
from ...filters.meter import Meter

FOR_EVER: int = 2**60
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
    words: int
    members: Ints  # the scheduled jobs, 60 to a word
    sequence: Ints
    end: Ints  # by depth, as are the next three
    cost: Ints
    options: Ints
    left: Ints
    bounds: Ints
    depth: int
    gaps: Ints
    memory: Ints  # no-goods: an end, a cost and the members
    slots: int
    best: Ints
    nodes: int

    def __init__(self, release: Ints, deadline: Ints, size: Ints, weight: Ints, scale: int, slots: int) -> None:
        Meter.__init__(self)
        jobs = self.jobs = len(size) - 1
        self.release = release
        self.deadline = deadline
        self.size = size
        self.weight = weight
        self.scale = scale
        self.density = ints([weight[job] * scale // size[job] for job in range(jobs)])
        self.hard = min(deadline[:jobs]) < max(release) + sum(size)
        self.strength, self.limit = DOMINANCE, FOR_EVER
        self.done = ints(jobs)
        self.words = jobs // 60 + 1
        self.members = ints(self.words)
        self.sequence = ints(jobs)
        self.end = ints(jobs + 1)
        self.cost = ints(jobs + 1)
        self.options = ints(jobs * (jobs + 1))
        self.bounds = ints(jobs * (jobs + 1))
        self.left = ints(jobs + 1, -1)
        self.gaps = ints(2 * jobs + 4)
        self.slots = slots
        self.memory = ints((slots + 8) * (self.words + 2))
        self.best = ints(jobs)
        self.depth = self.nodes = 0

    def _flip(self, job: int) -> None:
        self.done[job] ^= 1
        bit = 1  # in C, a plain 1 has only 32 bits
        self.members[job // 60] ^= bit << (job % 60)

    def _relaxation(self, now: int) -> int:
        """A lower bound on the cost of the jobs that are left, on a machine that is free from now."""
        total, count, first = 0, 1, 0
        self.gaps[0], self.gaps[1] = now, FOR_EVER
        for job in range(self.jobs):
            if self.done[job]:
                continue
            left, release = self.size[job], self.release[job]
            if self.strength == WEIGHTED_SUM:
                total += 2 * self.scale * self.weight[job] * (max(now, release) + left)
                continue
            k, moment = first, left * left
            while self.gaps[2 * k + 1] <= release:
                k += 1
            if self.gaps[2 * k] < release:
                for j in range(2 * count - 1, 2 * k - 1, -1):
                    self.gaps[j + 2] = self.gaps[j]
                self.gaps[2 * k + 1] = self.gaps[2 * k + 2] = release
                k, count = k + 1, count + 1
            while left:
                taken = min(left, self.gaps[2 * k + 1] - self.gaps[2 * k])
                moment += taken * (2 * self.gaps[2 * k] + taken)
                left -= taken
                self.gaps[2 * k] += taken
                k += 1
            while self.gaps[2 * first] == self.gaps[2 * first + 1]:
                first += 1
            total += self.density[job] * moment
            self.work += 6 + count - first
        self.heed()
        return -(-total // (2 * self.scale))

    def _beats(self, end: int, cost: int, other_end: int, other_cost: int, rest: int) -> bool:
        """Whether a partial schedule is strictly better than another, with this much weight still to come."""
        return cost + max(end - other_end, 0) * rest < other_cost and (end <= other_end or not self.hard)

    def _improvable(self, job: int, end: int, cost: int, rest: int, idle_until: int) -> bool:
        depth = self.depth
        for place in range(depth - 1, max(depth - 12, -1), -1):
            for swap in range(2 if place < depth - 1 else 1):
                time = max(self.end[place], self.release[job]) + self.size[job]
                total, late = self.cost[place] + self.weight[job] * time, False
                for k in range(place + swap, depth + swap):
                    other = self.sequence[k if k < depth else place]
                    time = max(time, self.release[other]) + self.size[other]
                    total += self.weight[other] * time
                    late = late or time > self.deadline[other]
                self.work += 3 * (depth - place)
                if not late and self._beats(max(time, idle_until), total, max(end, idle_until), cost, rest):
                    return True
        return False

    def _known(self, end: int, cost: int, rest: int) -> bool:
        """Whether a no-good covers the scheduled jobs. If not, they become one."""
        code = 0
        for word in range(self.words):
            code = (code * 1000003 + self.members[word] % 2147483647) % 2147483647
        width = self.words + 2
        first = code * 48271 % 2147483647 % self.slots
        spot = first + self.nodes % 8
        for slot in range(first + 7, first - 1, -1):
            at, same = slot * width, True
            for word in range(self.words):
                same = same and self.memory[at + 2 + word] == self.members[word]
            if same and self._beats(self.memory[at], self.memory[at + 1], end, cost + 1, rest):
                return True
            if self.memory[at] == 0 or (same and self.memory[at] >= end and self.memory[at + 1] >= cost):
                spot = slot
        self.memory[spot * width], self.memory[spot * width + 1] = end, cost
        for word in range(self.words):
            self.memory[spot * width + 2 + word] = self.members[word]
        self.work += 60
        return False

    def _expand(self) -> None:
        """Lists the jobs that may come next, the most promising last."""
        depth, now = self.depth, self.end[self.depth]
        self.nodes += 1
        self.left[depth] = rest = 0
        first_end = opening = second_opening = FOR_EVER
        for job in range(self.jobs):
            if not self.done[job]:
                end = max(now, self.release[job]) + self.size[job]
                if end > self.deadline[job]:
                    return
                first_end, rest = min(first_end, end), rest + self.weight[job]
                second_opening = min(second_opening, max(opening, self.release[job]))
                opening = min(opening, self.release[job])
        self.work += 4 * self.jobs
        if self.strength < COMPLETION and self.cost[depth] + self._relaxation(now) > self.limit:
            return
        for job in range(self.jobs):
            start = max(now, self.release[job])
            if self.done[job] or start >= first_end:
                continue
            end = start + self.size[job]
            cost, rank = self.cost[depth] + self.weight[job] * end, start * self.jobs + job
            idle_until = 0 if depth == self.jobs - 1 else second_opening if self.release[job] == opening else opening
            self._flip(job)
            useful = self.strength < DOMINANCE or not self._improvable(
                job, end, cost, rest - self.weight[job], idle_until
            )
            if useful and self.strength >= COMPLETION:
                rank = cost + self._relaxation(end)
                useful = rank <= self.limit
            if useful and (
                self.strength < DOMINANCE or not self._known(max(end, idle_until), cost, rest - self.weight[job])
            ):
                k = depth * self.jobs + self.left[depth]
                while k > depth * self.jobs and self.bounds[k - 1] < rank:
                    self.options[k], self.bounds[k] = self.options[k - 1], self.bounds[k - 1]
                    k -= 1
                self.options[k], self.bounds[k] = job, rank
                self.left[depth] += 1
            self._flip(job)

    def run(self, work: int) -> int:
        """1 with a better order in `best`, -1 when none is left, and 0 when the work is spent."""
        work += self.work
        while self.work < work:
            depth = self.depth
            if depth == self.jobs and self.cost[depth] <= self.limit:
                for k in range(depth):
                    self.best[k] = self.sequence[k]
                self.limit = self.cost[depth] - 1
                return 1
            if self.left[depth] < 0:
                self._expand()
            self.left[depth] -= 1
            if self.left[depth] < 0:
                if depth == 0:
                    self.left[0] = 0
                    return -1
                self.depth -= 1
                self._flip(self.sequence[depth - 1])
            elif self.strength < COMPLETION or self.bounds[depth * self.jobs + self.left[depth]] <= self.limit:
                job = self.sequence[depth] = self.options[depth * self.jobs + self.left[depth]]
                self.end[depth + 1] = max(self.end[depth], self.release[job]) + self.size[job]
                self.cost[depth + 1] = self.cost[depth] + self.weight[job] * self.end[depth + 1]
                self._flip(job)
                self.depth += 1
        return 0
