# kernel
"""Tabu search for the makespan of a job shop, with a choice of machines and with setups.

A move takes a critical operation to an end of its block or an end of the block inside (N7 of Zhang et al., 2007),
or to another machine. Moves are judged by the estimate of Balas and Vazacopoulos (1998).
"""

from __future__ import annotations

from ...filters.arrays import Ints, grouped, ints
from ...filters.meter import Meter

HUGE: int = 2**60
MEMORY: int = 2**18 - 1  # the bans are kept in a hash table of this size
FARTHEST: int = 40  # the most places by which an operation moves within its block


class Option:
    """A way to do an operation. The setup between two is the entry `row` of the earlier plus `column` of the later."""

    machine: int
    length: int
    row: int
    column: int

    def __init__(self, machine: int, length: int, row: int, column: int) -> None:
        self.machine, self.length, self.row, self.column = machine, length, row, column


class Candidate:
    """The best move so far: an operation takes an option, after another operation. `ties` counts its equals."""

    estimate: int
    ties: int
    operation: int
    option: int
    after: int


class Tabu(Meter):
    """Operation `count` is a sentinel of length 0, and operation `count + 1 + m` heads the list of machine m."""

    count: int
    release: Ints
    delivery: Ints
    first_in: Ints  # by operation, into `sources`
    sources: Ints
    first_out: Ints  # by operation, into `targets` and `lags`
    targets: Ints
    lags: Ints  # from the end of the source
    first_option: Ints  # by operation, into the next four arrays
    machine_of: Ints
    length_of: Ints
    row_of: Ints
    column_of: Ints
    setups: Ints
    option: Ints
    size: Ints
    before: Ints
    after: Ints
    head: Ints
    tail: Ints  # from the start of the operation
    job_head: Ints
    job_tail: Ints  # from its end
    order: Ints
    waiting: Ints
    path: Ints
    trial: Ints
    times: Ints
    banned: Ints
    makespan: int
    best: int
    best_option: Ints
    best_head: Ints
    best_order: Ints
    kept: int  # the makespan of the last local best, from which it starts again
    kept_option: Ints
    kept_before: Ints
    kept_after: Ints
    iteration: int
    improved_at: int
    patience: int
    tenure: int
    random: int
    allowed: Candidate
    forbidden: Candidate  # a banned move, drawn at random, for when no other is left

    def __init__(self, releases: list[int], deliveries: list[int], arcs: list[tuple[int, int, int]], seed: int) -> None:
        """An arc is a source, a target, and the lag from the end of one to the start of the other. `equip` is next."""
        Meter.__init__(self)
        count = self.count = len(releases)
        self.release, self.delivery = ints(releases), ints(deliveries)
        sources: list[list[int]] = [[] for _ in range(count)]
        targets: list[list[int]] = [[] for _ in range(count)]
        lags: list[list[int]] = [[] for _ in range(count)]
        for source, target, lag in arcs:
            sources[target].append(source)
            targets[source].append(target)
            lags[source].append(lag)
        self.first_in, self.sources = grouped(sources)
        self.first_out, self.targets = grouped(targets)
        self.lags = grouped(lags)[1]
        self.job_head = ints(count)
        self.job_tail = ints(count)
        self.order = ints(count)
        self.waiting = ints(count)
        self.path = ints(count)
        self.trial = ints(count)
        self.times = ints(count)
        self.banned = ints(MEMORY + 1)
        self.best_option = ints(count)
        self.best_head = ints(count)
        self.best_order = ints(count)
        self.allowed, self.forbidden = Candidate(), Candidate()
        self.random = seed % 2147483646 + 1
        self.iteration = self.improved_at = 0
        self.best = self.kept = HUGE

    def equip(self, machines: int, first_option: Ints, options: list[Option], setups: Ints) -> None:
        self.first_option = first_option
        self.machine_of, self.length_of = ints(len(options)), ints(len(options))
        self.row_of, self.column_of = ints(len(options)), ints(len(options))
        for k in range(len(options)):
            self.machine_of[k], self.length_of[k] = options[k].machine, options[k].length
            self.row_of[k], self.column_of[k] = options[k].row, options[k].column
        self.setups = setups
        cells = self.count + 1 + machines
        self.option = ints(cells)
        self.size = ints(cells)
        self.before = ints(cells)
        self.after = ints(cells)
        self.head = ints(cells)
        self.tail = ints(cells)
        self.kept_option, self.kept_before, self.kept_after = ints(cells), ints(cells), ints(cells)
        self.tenure = 5 + min(self.count // max(machines * machines, 1), 20)
        self.patience = 3000 + 20 * self.count

    def load(self, option: Ints, order: Ints) -> bool:
        """Starts from these options, with the machines in this order. False if that has a cycle."""
        for cell in range(self.count, len(self.after)):
            self.after[cell] = self.count
        for k in range(self.count - 1, -1, -1):
            operation = order[k]
            self._insert(operation, option[operation], self.count + 1 + self.machine_of[option[operation]])
        self.kept = HUGE
        if not self._schedule():
            return False
        self._record()
        return True

    def _draw(self, count: int) -> int:
        self.random = self.random * 48271 % 2147483647
        return self.random % count

    def _insert(self, operation: int, option: int, after: int) -> None:
        self.option[operation], self.size[operation] = option, self.length_of[option]
        self.before[operation], self.after[operation] = after, self.after[after]
        self.before[self.after[after]] = operation
        self.after[after] = operation

    def _relocate(self, operation: int, option: int, after: int) -> None:
        self.after[self.before[operation]] = self.after[operation]
        self.before[self.after[operation]] = self.before[operation]
        self._insert(operation, option, after)

    def _setup(self, first: int, second: int) -> int:
        if len(self.setups) <= 2 or first >= self.count or second >= self.count:
            return 0
        return self.setups[self.row_of[self.option[first]] + self.column_of[self.option[second]]]

    def _schedule(self) -> bool:
        count, size = self.count, 0
        for operation in range(count):
            self.waiting[operation] = self.first_in[operation + 1] - self.first_in[operation]
            self.waiting[operation] += self.before[operation] < count
            self.job_head[operation] = self.release[operation]
            if self.waiting[operation] == 0:
                self.order[size] = operation
                size += 1
        done = 0
        while done < size:
            operation = self.order[done]
            done += 1
            other = self.before[operation]
            self.head[operation] = max(
                self.job_head[operation], self.head[other] + self.size[other] + self._setup(other, operation)
            )
            end, at = self.head[operation] + self.size[operation], self.first_out[operation]
            while at < self.first_out[operation + 1]:
                other = self.targets[at]
                self.job_head[other] = max(self.job_head[other], end + self.lags[at])
                self.waiting[other] -= 1
                if self.waiting[other] == 0:
                    self.order[size] = other
                    size += 1
                at += 1
            other = self.after[operation]
            if other < count:
                self.waiting[other] -= 1
                if self.waiting[other] == 0:
                    self.order[size] = other
                    size += 1
        self.work += 5 * count + 2 * self.first_out[count]
        if size < count:
            return False
        self.makespan = -HUGE
        for k in range(count - 1, -1, -1):
            operation = self.order[k]
            rest, at = self.delivery[operation], self.first_out[operation]
            while at < self.first_out[operation + 1]:
                rest = max(rest, self.lags[at] + self.tail[self.targets[at]])
                at += 1
            self.job_tail[operation] = rest
            other = self.after[operation]
            self.tail[operation] = self.size[operation] + max(rest, self._setup(operation, other) + self.tail[other])
            self.makespan = max(self.makespan, self.head[operation] + self.tail[operation])
        return True

    def _record(self) -> None:
        if self.makespan < self.kept:
            self.kept, self.improved_at = self.makespan, self.iteration
            for cell in range(len(self.after) - 1):
                self.kept_option[cell] = self.option[cell]
                self.kept_before[cell] = self.before[cell]
                self.kept_after[cell] = self.after[cell]
        if self.makespan < self.best:
            self.best = self.makespan
            for k in range(self.count):
                self.best_option[k], self.best_head[k], self.best_order[k] = self.option[k], self.head[k], self.order[k]

    def _critical_path(self) -> int:
        operation, ties = -1, 0
        for other in range(self.count):
            if self.head[other] == self.release[other] and self.head[other] + self.tail[other] == self.makespan:
                ties += 1
                operation = other if self._draw(ties) == 0 else operation
        length = 0
        while operation >= 0:
            self.path[length] = operation
            length += 1
            rest, following, ties = self.tail[operation] - self.size[operation], -1, 0
            other = self.after[operation]
            if other < self.count and self._setup(operation, other) + self.tail[other] == rest:
                following, ties = other, 1
            at = self.first_out[operation]
            while at < self.first_out[operation + 1]:
                if self.lags[at] + self.tail[self.targets[at]] == rest:
                    ties += 1
                    following = self.targets[at] if self._draw(ties) == 0 else following
                at += 1
            operation = following
        return length

    def _key(self, first: int, second: int) -> int:
        return (first * 40503 + second * 9973 + (first * second >> 3)) & MEMORY

    def _forget_moves(self) -> None:
        self.allowed.estimate, self.allowed.ties, self.forbidden.ties = HUGE, 0, 0

    def _consider(self, estimate: int, banned: bool, operation: int, option: int, after: int) -> None:
        move = self.allowed
        if banned and estimate >= self.kept:
            move = self.forbidden
        elif estimate > move.estimate:
            return
        elif estimate < move.estimate:
            move.ties = 0
        move.ties += 1
        if self._draw(move.ties) == 0:
            move.estimate, move.operation, move.option, move.after = estimate, operation, option, after

    def _shift(self, source: int, target: int) -> None:
        """Considers moving one place of the path to another of the same block."""
        operation, other = self.path[source], self.path[target]
        forward = source < target
        at = self.first_out[operation] if forward else self.first_in[operation]
        while at < (self.first_out[operation + 1] if forward else self.first_in[operation + 1]):
            near = self.targets[at] if forward else self.sources[at]  # a path from it to the target would close a cycle
            first, second = (near, other) if forward else (other, near)
            if near == other or (
                self.tail[first] >= self.tail[second] + self.size[first]
                and self.head[first] + self.size[first] <= self.head[second]
            ):
                return
            at += 1
        low, length, banned = min(source, target), abs(source - target) + 1, False
        for k in range(length - 1):
            passed = self.path[low + k + forward]
            self.trial[k + 1 - forward] = passed
            key = self._key(passed, operation) if forward else self._key(operation, passed)
            banned = banned or self.banned[key] > self.iteration
        self.trial[length - 1 if forward else 0] = operation
        previous = self.before[self.path[low]]
        time = self.head[previous] + self.size[previous]
        for k in range(length):
            here = self.trial[k]
            self.times[k] = max(self.job_head[here], time + self._setup(previous, here))
            time, previous = self.times[k] + self.size[here], here
        following = self.after[self.path[low + length - 1]]
        time, estimate = self.tail[following], 0
        for k in range(length - 1, -1, -1):
            here = self.trial[k]
            time, following = self.size[here] + max(self.job_tail[here], time + self._setup(here, following)), here
            estimate = max(estimate, self.times[k] + time)
        self.work += 10 + 6 * length
        self._consider(estimate, banned, operation, self.option[operation], other if forward else self.before[other])

    def _reassign(self, operation: int, option: int) -> None:
        own, end = self.option[operation], self.head[operation] + self.size[operation]
        banned = self.banned[self._key(operation, self.count + option)] > self.iteration
        previous = self.count + 1 + self.machine_of[option]
        self.option[operation] = option
        while previous != self.count:
            following = self.after[previous]
            if previous < self.count and self.head[previous] >= end and self.tail[previous] <= self.job_tail[operation]:
                break  # it may be a descendant
            ancestor = self.head[following] + self.size[following] <= self.job_head[operation]
            if following == self.count or not (
                ancestor and self.tail[following] >= self.tail[operation] + self.size[following]
            ):
                start = max(
                    self.job_head[operation],
                    self.head[previous] + self.size[previous] + self._setup(previous, operation),
                )
                rest = max(self.job_tail[operation], self.tail[following] + self._setup(operation, following))
                self._consider(start + self.length_of[option] + rest, banned, operation, option, previous)
            previous = following
            self.work += 4
        self.option[operation] = own
        self.heed()

    def _gather(self) -> None:
        length = self._critical_path()
        self._forget_moves()
        first = 0
        while first < length:
            last = first
            while last + 1 < length and self.after[self.path[last]] == self.path[last + 1]:
                last += 1
            for k in range(first, last + 1):
                operation = self.path[k]
                if k < last and last - k < FARTHEST:
                    self._shift(k, last)
                    if k < last - 1:
                        self._shift(last, k)
                if first < k < last and k - first < FARTHEST:
                    self._shift(k, first)
                    if k > first + 1:
                        self._shift(first, k)
                option = self.first_option[operation]
                while option < self.first_option[operation + 1]:
                    if self.machine_of[option] != self.machine_of[self.option[operation]]:
                        self._reassign(operation, option)
                    option += 1
            first = last + 1

    def _step(self) -> None:
        move: Candidate = self.allowed if self.allowed.ties else self.forbidden
        operation, option, after = move.operation, move.option, move.after
        own, previous = self.option[operation], self.before[operation]
        until = self.iteration + self.tenure + self._draw(self.tenure)
        if option != own:
            self.banned[self._key(operation, self.count + own)] = until + self._draw(2 * self.tenure)
        elif after < self.count and self.head[after] + self.size[after] > self.head[operation] and after != previous:
            passed = operation
            while passed != after and passed != self.count:
                passed = self.after[passed]
                self.banned[self._key(operation, passed)] = until
        else:
            passed = previous
            while passed != after and passed < self.count:
                self.banned[self._key(passed, operation)] = until
                passed = self.before[passed]
        self._relocate(operation, option, after)
        if not self._schedule():  # lengths of 0 and negative lags escape the tests for a cycle
            self.banned[self._key(operation, self.count + option)] = until
            self._relocate(operation, own, previous)
            self._schedule()

    def _start_again(self) -> None:
        """From the last local best, a few random moves away. The next local best is then whatever comes."""
        for cell in range(len(self.after) - 1):
            self.option[cell] = self.kept_option[cell]
            self.before[cell] = self.kept_before[cell]
            self.after[cell] = self.kept_after[cell]
            self.size[cell] = self.length_of[self.option[cell]] if cell < self.count else 0
        self._schedule()
        accepted = (
            self.kept + 1 + self._draw(1 + self.best // 100) if self.kept <= self.best + self.best // 100 else self.kept
        )
        for _ in range(5 + self._draw(20)):
            length = self._critical_path()
            k = self._draw(length)
            self._forget_moves()
            if k + 1 < length and self.after[self.path[k]] == self.path[k + 1]:
                self._shift(k, k + 1)
            if self.allowed.ties or self.forbidden.ties:
                self._step()
        self.kept, self.improved_at = accepted, self.iteration

    def run(self, work: int, goal: int) -> bool:
        """Searches for this much work, or until the goal is reached. False when no move is left."""
        work += self.work
        while self.work < work and self.best > goal:
            self.iteration += 1
            self._gather()
            if not self.allowed.ties and not self.forbidden.ties:
                return False
            self._step()
            self._record()
            if self.iteration > self.improved_at + self.patience:
                self._start_again()
        return True
