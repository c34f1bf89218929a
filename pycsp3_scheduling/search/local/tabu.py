# kernel
"""Tabu search for the makespan of a job shop, with a choice of machines and with setups.

A move takes a critical operation to an end of its block or an end of the block inside (N7 of Zhang et al., 2007),
or to another machine. Moves are judged by the estimate of Balas and Vazacopoulos (1998).
"""

from __future__ import annotations

from ...filters.arrays import Ints, ints
from ...filters.meter import Meter

HUGE: int = 2**60
MEMORY: int = 2**18 - 1
# The fields of an option.
MACHINE: int = 0
LENGTH: int = 1
ROW: int = 2
COLUMN: int = 3
OPTION: int = 4


class Tabu(Meter):
    """Operation `count` is a sentinel of length 0, and operation `count + 1 + m` heads the list of machine m."""

    count: int
    release: Ints
    delivery: Ints
    first_in: Ints
    ins: Ints  # an operation, and the lag from its end
    first_out: Ints
    outs: Ints
    first_option: Ints
    options: Ints
    setups: Ints  # entry ROW of the earlier plus COLUMN of the later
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
    kept_links: Ints
    iteration: int
    improved_at: int
    patience: int
    tenure: int
    random: int
    move: Ints  # estimate, ties, operation, option, new predecessor; then the same for a banned move

    def __init__(self, windows: Ints, first_in: Ints, ins: Ints, first_out: Ints, outs: Ints, seed: int) -> None:
        """`windows` holds the release and the delivery time of each operation. Call `equip` and `load` next."""
        Meter.__init__(self)
        count = self.count = len(windows) // 2
        self.release = ints([windows[2 * k] for k in range(count)])
        self.delivery = ints([windows[2 * k + 1] for k in range(count)])
        self.first_in = first_in
        self.ins = ins
        self.first_out = first_out
        self.outs = outs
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
        self.move = ints(10)
        self.random = seed % 2147483646 + 1
        self.iteration = self.improved_at = 0
        self.best = self.kept = HUGE

    def equip(self, machines: int, first_option: Ints, options: Ints, setups: Ints) -> None:
        self.first_option = first_option
        self.options = options
        self.setups = setups
        cells = self.count + 1 + machines
        self.option = ints(cells)
        self.size = ints(cells)
        self.before = ints(cells)
        self.after = ints(cells)
        self.head = ints(cells)
        self.tail = ints(cells)
        self.kept_links = ints(3 * cells)
        self.tenure = 5 + min(self.count // max(machines * machines, 1), 20)
        self.patience = 3000 + 20 * self.count

    def load(self, option: Ints, order: Ints) -> bool:
        """Starts from these options, with the machines in this order. False if that has a cycle."""
        for cell in range(self.count, len(self.after)):
            self.after[cell] = self.count
        for k in range(self.count - 1, -1, -1):
            operation = order[k]
            self._insert(operation, option[operation], self.count + 1 + self.options[option[operation] + MACHINE])
        self.kept = HUGE
        if not self._schedule():
            return False
        self._record()
        return True

    def _draw(self, count: int) -> int:
        self.random = self.random * 48271 % 2147483647
        return self.random % count

    def _insert(self, operation: int, option: int, after: int) -> None:
        self.option[operation], self.size[operation] = option, self.options[option + LENGTH]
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
        return self.setups[self.options[self.option[first] + ROW] + self.options[self.option[second] + COLUMN]]

    def _schedule(self) -> bool:
        count, size = self.count, 0
        for operation in range(count):
            self.waiting[operation] = ((self.first_in[operation + 1] - self.first_in[operation]) >> 1) + (
                self.before[operation] < count
            )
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
                other = self.outs[at]
                self.job_head[other] = max(self.job_head[other], end + self.outs[at + 1])
                self.waiting[other] -= 1
                if self.waiting[other] == 0:
                    self.order[size] = other
                    size += 1
                at += 2
            other = self.after[operation]
            if other < count:
                self.waiting[other] -= 1
                if self.waiting[other] == 0:
                    self.order[size] = other
                    size += 1
        self.work += 5 * count + self.first_out[count]
        if size < count:
            return False
        self.makespan = -HUGE
        for k in range(count - 1, -1, -1):
            operation = self.order[k]
            rest, at = self.delivery[operation], self.first_out[operation]
            while at < self.first_out[operation + 1]:
                rest = max(rest, self.outs[at + 1] + self.tail[self.outs[at]])
                at += 2
            self.job_tail[operation] = rest
            other = self.after[operation]
            self.tail[operation] = self.size[operation] + max(rest, self._setup(operation, other) + self.tail[other])
            self.makespan = max(self.makespan, self.head[operation] + self.tail[operation])
        return True

    def _record(self) -> None:
        if self.makespan < self.kept:
            self.kept, self.improved_at = self.makespan, self.iteration
            for cell in range(len(self.after) - 1):
                self.kept_links[3 * cell] = self.option[cell]
                self.kept_links[3 * cell + 1] = self.before[cell]
                self.kept_links[3 * cell + 2] = self.after[cell]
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
                if self.outs[at + 1] + self.tail[self.outs[at]] == rest:
                    ties += 1
                    following = self.outs[at] if self._draw(ties) == 0 else following
                at += 2
            operation = following
        return length

    def _key(self, first: int, second: int) -> int:
        return (first * 40503 + second * 9973 + (first * second >> 3)) & MEMORY

    def _consider(self, estimate: int, banned: bool, operation: int, option: int, after: int) -> None:
        at = 5 if banned and estimate >= self.kept else 0
        if at == 0 and estimate > self.move[0]:
            return
        self.move[at + 1] = 1 if at == 0 and estimate < self.move[0] else self.move[at + 1] + 1
        if self._draw(self.move[at + 1]) == 0:
            self.move[at], self.move[at + 2], self.move[at + 3], self.move[at + 4] = estimate, operation, option, after

    def _shift(self, source: int, target: int) -> None:
        """Considers moving one place of the path to another of the same block."""
        operation, other = self.path[source], self.path[target]
        forward = source < target
        at = self.first_out[operation] if forward else self.first_in[operation]
        while at < (self.first_out[operation + 1] if forward else self.first_in[operation + 1]):
            near = self.outs[at] if forward else self.ins[at]  # a path from it to the target would close a cycle
            first, second = (near, other) if forward else (other, near)
            if near == other or (
                self.tail[first] >= self.tail[second] + self.size[first]
                and self.head[first] + self.size[first] <= self.head[second]
            ):
                return
            at += 2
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
        previous = self.count + 1 + self.options[option + MACHINE]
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
                self._consider(start + self.options[option + LENGTH] + rest, banned, operation, option, previous)
            previous = following
            self.work += 4
        self.option[operation] = own
        self.heed()

    def _gather(self) -> None:
        length = self._critical_path()
        self.move[0], self.move[1], self.move[6] = HUGE, 0, 0
        first = 0
        while first < length:
            last = first
            while last + 1 < length and self.after[self.path[last]] == self.path[last + 1]:
                last += 1
            for k in range(first, last + 1):
                operation = self.path[k]
                if k < last and last - k < 40:
                    self._shift(k, last)
                    if k < last - 1:
                        self._shift(last, k)
                if first < k < last and k - first < 40:
                    self._shift(k, first)
                    if k > first + 1:
                        self._shift(first, k)
                option = self.first_option[operation]
                while option < self.first_option[operation + 1]:
                    if self.options[option + MACHINE] != self.options[self.option[operation] + MACHINE]:
                        self._reassign(operation, option)
                    option += OPTION
            first = last + 1

    def _step(self, at: int) -> None:
        operation, option, after = self.move[at + 2], self.move[at + 3], self.move[at + 4]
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
            self.option[cell] = self.kept_links[3 * cell]
            self.before[cell] = self.kept_links[3 * cell + 1]
            self.after[cell] = self.kept_links[3 * cell + 2]
            self.size[cell] = self.options[self.option[cell] + LENGTH] if cell < self.count else 0
        self._schedule()
        accepted = (
            self.kept + 1 + self._draw(1 + self.best // 100) if self.kept <= self.best + self.best // 100 else self.kept
        )
        for _ in range(5 + self._draw(20)):
            length = self._critical_path()
            k = self._draw(length)
            self.move[0], self.move[1], self.move[6] = HUGE, 0, 0
            if k + 1 < length and self.after[self.path[k]] == self.path[k + 1]:
                self._shift(k, k + 1)
            if self.move[1] or self.move[6]:
                self._step(0 if self.move[1] else 5)
        self.kept, self.improved_at = accepted, self.iteration

    def run(self, work: int, goal: int) -> bool:
        """Searches for this much work, or until the goal is reached. False when no move is left."""
        work += self.work
        while self.work < work and self.best > goal:
            self.iteration += 1
            self._gather()
            if not self.move[1] and not self.move[6]:
                return False
            self._step(0 if self.move[1] else 5)
            self._record()
            if self.iteration > self.improved_at + self.patience:
                self._start_again()
        return True
