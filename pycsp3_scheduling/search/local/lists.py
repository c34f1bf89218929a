# kernel
"""A genetic search over activity lists and modes (Hartmann, 2001), for the makespan of a project.

A list becomes a schedule by the serial scheme, and is then pushed right and left again (Valls et al., 2005).
A child takes a stretch of time from one parent and the rest from the other. Overspent budgets are a penalty.
"""

from __future__ import annotations

from ...filters.arrays import Ints, ints
from ...filters.meter import Meter

HUGE: int = 2**60


class Lists(Meter):
    """A member of the population is its fitness, and then the modes and the starts of the activities."""

    count: int
    windows: Ints  # the release and the delivery time of each activity
    first_in: Ints
    ins: Ints
    first_out: Ints
    outs: Ints
    first_mode: Ints
    length: Ints
    first_use: Ints
    uses: Ints
    capacity: Ints
    horizon: int
    load: Ints  # by resource, then time
    touched: int  # no load is later than this
    budget: Ints
    spending: Ints  # by mode, then budget
    spent: Ints
    order: Ints
    mode: Ints
    start: Ints
    key: Ints
    waiting: Ints
    ready: Ints
    size: int
    members: int
    width: int
    population: Ints
    stale: int
    best: int
    best_mode: Ints
    best_start: Ints
    random: int

    def __init__(self, windows: Ints, first_in: Ints, ins: Ints, first_out: Ints, outs: Ints, seed: int) -> None:
        """Call `equip` and `limit` next."""
        Meter.__init__(self)
        count = self.count = len(windows) // 2
        self.windows = windows
        self.first_in = first_in
        self.ins = ins
        self.first_out = first_out
        self.outs = outs
        self.order = ints(count)
        self.mode = ints(count)
        self.start = ints(count)
        self.key = ints(count)
        self.waiting = ints(count)
        self.ready = ints(count)
        self.best_mode = ints(count)
        self.best_start = ints(count)
        self.size, self.width = 24, 1 + 2 * count
        self.population = ints(200 * self.width)
        self.members = self.stale = self.touched = 0
        self.best, self.random = HUGE, seed % 2147483646 + 1

    def equip(self, first_mode: Ints, length: Ints, first_use: Ints, uses: Ints) -> None:
        self.first_mode = first_mode
        self.length = length
        self.first_use = first_use
        self.uses = uses

    def limit(self, capacity: Ints, horizon: int, budget: Ints, spending: Ints) -> None:
        self.capacity = capacity
        self.horizon = horizon
        self.load = ints(horizon * (len(capacity) - 1))
        self.budget = budget
        self.spending = spending
        self.spent = ints(len(budget))

    def _draw(self, count: int) -> int:
        self.random = self.random * 48271 % 2147483647
        return self.random % count

    def _arrange(self, first_wait: Ints, first_next: Ints, nexts: Ints) -> bool:
        """Fills `order` with the activities by `key`, as far as the precedences allow. False on a cycle."""
        size = 0
        for a in range(self.count):
            self.waiting[a] = (first_wait[a + 1] - first_wait[a]) >> 1
            if self.waiting[a] == 0:
                self.ready[size] = a
                size += 1
        for position in range(self.count):
            if size == 0:
                return False
            least = 0
            for k in range(1, size):
                if self.key[self.ready[k]] < self.key[self.ready[least]]:
                    least = k
            a = self.order[position] = self.ready[least]
            size -= 1
            self.ready[least] = self.ready[size]
            self.work += 4 + size // 2
            if self.work > self.next_look:
                self.heed()
            at = first_next[a]
            while at < first_next[a + 1]:
                self.waiting[nexts[at]] -= 1
                if self.waiting[nexts[at]] == 0:
                    self.ready[size] = nexts[at]
                    size += 1
                at += 2
        return True

    def _fit(self, mode: int, start: int) -> int:
        length, at, clear = self.length[mode], self.first_use[mode], 0
        while clear < self.first_use[mode + 1] - self.first_use[mode]:
            base, most = self.uses[at] * self.horizon, self.capacity[self.uses[at]] - self.uses[at + 1]
            time = start + length - 1
            while time >= start and self.load[base + time] <= most:
                time -= 1
            self.work += 2 + ((start + length - time) >> 2)
            if time >= start:
                start, clear = time + 1, 0
            else:
                clear += 2
                at = at + 2 if at + 2 < self.first_use[mode + 1] else self.first_use[mode]
        return start

    def _excess(self, old: int, new: int) -> int:
        """By how much the budgets are overspent if one mode replaces another."""
        budgets, excess = len(self.budget) - 1, 0
        for b in range(budgets):
            excess += max(
                self.spent[b] + self.spending[new * budgets + b] - self.spending[old * budgets + b] - self.budget[b], 0
            )
        return excess

    def _switch(self, a: int, new: int) -> None:
        budgets = len(self.budget) - 1
        for b in range(budgets):
            self.spent[b] += self.spending[new * budgets + b] - self.spending[self.mode[a] * budgets + b]
        self.mode[a] = new

    def _schedule(self, first_before: Ints, befores: Ints, side: int, choosing: bool) -> int:
        """The serial scheme, in time that runs forwards (side 0) or backwards. Returns the makespan."""
        for resource in range(len(self.capacity) - 1):
            for time in range(self.touched):
                self.load[resource * self.horizon + time] = 0
        self.work += self.touched * (len(self.capacity) - 1) // 8
        self.touched = makespan = 0
        for position in range(self.count):
            a = self.order[position]
            ready, at = self.windows[2 * a + side], first_before[a]
            while at < first_before[a + 1]:
                ready = max(ready, self.start[befores[at]] + self.length[self.mode[befores[at]]] + befores[at + 1])
                at += 2
            start = self._fit(self.mode[a], ready)
            for other in range(self.first_mode[a], self.first_mode[a + 1] if choosing else 0):
                end = start + self.length[self.mode[a]]
                if ready + self.length[other] < end and self._excess(self.mode[a], other) <= self._excess(0, 0):
                    sooner = self._fit(other, ready)
                    if sooner + self.length[other] < end:
                        start = sooner
                        self._switch(a, other)
            mode = self.mode[a]
            self.start[a], end, at = start, start + self.length[mode], self.first_use[mode]
            while at < self.first_use[mode + 1]:
                base, amount = self.uses[at] * self.horizon, self.uses[at + 1]
                for time in range(base + start, base + end):
                    self.load[time] += amount
                self.work += 2 + (self.length[mode] >> 2)
                at += 2
            if self.work > self.next_look:
                self.heed()
            self.touched = max(self.touched, end)
            makespan = max(makespan, end + self.windows[2 * a + 1 - side])
        return makespan

    def _mend_budgets(self) -> int:
        budgets = len(self.budget) - 1
        for b in range(budgets):
            self.spent[b] = 0
            for a in range(self.count):
                self.spent[b] += self.spending[self.mode[a] * budgets + b]
        excess = self._excess(0, 0)
        for _ in range(4 * self.count if excess else 0):
            a = self._draw(self.count)
            other = self.first_mode[a] + self._draw(self.first_mode[a + 1] - self.first_mode[a])
            if self._excess(self.mode[a], other) <= excess:
                self._switch(a, other)
                excess = self._excess(0, 0)
            self.work += 12
            if excess == 0:
                break
        return excess

    def _reverse_keys(self) -> None:
        for a in range(self.count):
            self.key[a] = -self.start[a] - self.length[self.mode[a]]

    def _evaluate(self) -> int:
        """From `key` and `mode`. -1 when the precedences have a cycle."""
        self._mend_budgets()
        if not self._arrange(self.first_in, self.first_out, self.outs):
            return -1
        self._schedule(self.first_in, self.ins, 0, self._draw(2) == 0)
        self._reverse_keys()
        self._arrange(self.first_out, self.first_in, self.ins)
        self._schedule(self.first_out, self.outs, 1, self._draw(2) == 0)
        self._reverse_keys()
        self._arrange(self.first_in, self.first_out, self.outs)
        makespan, excess = self._schedule(self.first_in, self.ins, 0, False), self._excess(0, 0)
        if excess == 0 and makespan < self.best:
            self.best = makespan
            for a in range(self.count):
                self.best_mode[a], self.best_start[a] = self.mode[a], self.start[a]
        return makespan + excess * (1 + makespan // 30) + (makespan // 20 if excess else 0)

    def _invent(self) -> None:
        """Random modes, and the longest tails first, with noise."""
        for a in range(self.count):
            self.mode[a] = self.first_mode[a] + self._draw(self.first_mode[a + 1] - self.first_mode[a])
            self.key[a] = 0
        if self._arrange(self.first_out, self.first_in, self.ins):
            longest = 0
            for position in range(self.count):
                a = self.order[position]
                at = self.first_out[a]
                while at < self.first_out[a + 1]:
                    self.key[a] = min(self.key[a], self.key[self.outs[at]])
                    at += 2
                self.key[a] -= self.length[self.mode[a]]
                longest = max(longest, -self.key[a])
            for a in range(self.count):
                self.key[a] += self._draw(1 + longest // 2)

    def _parent(self) -> int:
        first, second = self._draw(self.size) * self.width, self._draw(self.size) * self.width
        return first if self.population[first] <= self.population[second] else second

    def _breed(self) -> None:
        count, mother, father = self.count, self._parent(), self._draw(self.size) * self.width
        span = 1 + self.population[mother]
        low = self._draw(span) - span // 4
        high = low + span // 4 + self._draw(span // 2 + 1)
        for a in range(count):
            start = self.population[mother + 1 + count + a]
            giver = father if low <= start < high else mother
            self.mode[a] = self.population[giver + 1 + a]
            self.key[a] = self.population[giver + 1 + count + a] * 4 + self._draw(4)
            self.key[a] += 0 if start < low else 8 * span if start < high else 16 * span
        for _ in range(1 + self._draw(3)):
            a = self._draw(count)
            self.key[a] = (
                self.key[self._draw(count)] if self._draw(4) == 0 else self.key[a] + self._draw(span + 1) - span // 2
            )
            a = self._draw(count)
            self.mode[a] = self.first_mode[a] + self._draw(self.first_mode[a + 1] - self.first_mode[a])

    def _admit(self, fitness: int) -> None:
        """In place of the worst member, or of one that is nearly the same."""
        count, victim = self.count, 0
        for member in range(self.members):
            at, apart = member * self.width, 0
            for a in range(count):
                apart += abs(self.population[at + 1 + count + a] - self.start[a])
            if apart * 100 < count * fitness:
                victim = -1 - at
                break
            victim = at if self.population[at] >= self.population[victim] else victim
        self.work += self.members * count // 3
        if victim >= 0 and self.members < self.size:
            victim = self.members * self.width
            self.members += 1
        else:
            victim = victim if victim >= 0 else -1 - victim
            self.stale += 1
            if fitness > self.population[victim]:
                return
            self.stale = 0 if fitness < self.population[victim] else self.stale
        self.population[victim] = fitness
        for a in range(count):
            self.population[victim + 1 + a] = self.mode[a]
            self.population[victim + 1 + count + a] = self.start[a]

    def run(self, work: int) -> bool:
        """False when it cannot serve, or has nothing new to try."""
        work += self.work
        while self.work < work:
            if self.members < self.size:
                self._invent()
            else:
                self._breed()
            fitness = self._evaluate()
            if fitness < 0:
                return False
            self._admit(fitness)
            if self.stale > 25 * self.size:  # it has converged: begin again, with more members
                if self.members < self.size:
                    return False
                self.members = self.stale = 0
                self.size = min(2 * self.size, 192)
        return True
