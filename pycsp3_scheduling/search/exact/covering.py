# kernel
"""Branch and bound for 0/1 columns under rows low ≤ Σ weight · column ≤ high, with positive weights.

A node prices the rows by the volume algorithm of Barahona and Anbil (2000). Prices are whole multiples of
1 / scale, so the Lagrangian bound is exact. Floats only steer: the next prices, and the column to branch on.
"""

from __future__ import annotations

from ...filters.arrays import Floats, Ints, floats, ints
from ...filters.meter import Meter

FREE: int = -1
# What a node comes to, besides a column to branch on.
FAILED: int = -1
SOLVED: int = -2
AGAIN: int = -3  # no column is left, and the cost is still to be seen


class Covering(Meter):
    cost: Ints
    low: Ints
    high: Ints
    row_first: Ints
    row_items: Ints  # a column and its weight, in turn; the heaviest first
    column_first: Ints
    column_items: Ints  # a row and its weight
    scale: int
    cap: int  # of a price, so that no sum overflows
    limit: int  # the greatest cost that is still of interest
    lower: int  # the bound at the root
    value: Ints
    order: Ints  # the free columns, then the fixed ones from the latest back
    place: Ints
    free: int
    least: Ints  # of each row's sum
    most: Ints
    paid: int
    queue: Ints
    queued: Ints
    waiting: int
    price: Ints
    trial: Ints
    load: Ints  # each row's sum in the relaxation
    reduced: Ints
    share: Floats  # how often the relaxation has taken each column
    mean_load: Floats
    stack: Ints  # for each open branch: the number of free columns, and the column that was taken
    depth: int
    best: Ints

    def __init__(
        self,
        cost: Ints,
        low: Ints,
        high: Ints,
        row_first: Ints,
        row_items: Ints,
        column_first: Ints,
        column_items: Ints,
        scale: int,
        cap: int,
    ) -> None:
        Meter.__init__(self)
        self.cost, self.low, self.high, self.scale, self.cap = cost, low, high, scale, cap
        self.row_first, self.row_items = row_first, row_items
        self.column_first, self.column_items = column_first, column_items
        count, height = len(cost) - 1, len(low) - 1
        self.value, self.order, self.place = ints(count, FREE), ints(range(count)), ints(range(count))
        self.reduced, self.best, self.stack, self.share = ints(count), ints(count), ints(2 * count), floats(count)
        self.least, self.most, self.price, self.trial = ints(height), ints(height), ints(height), ints(height)
        self.load, self.mean_load = ints(height), floats(height)
        self.queue, self.queued = ints(range(height)), ints(height, 1)
        self.free, self.waiting = count, height
        self.paid = self.depth = self.limit = self.lower = 0
        for column in range(count):
            self.limit += max(cost[column], 0)
            self.lower += min(cost[column], 0)
            for k in range(self.column_first[column], self.column_first[column + 1], 2):
                self.most[self.column_items[k]] += self.column_items[k + 1]

    def _shift(self, column: int, sign: int) -> None:
        taken = self.value[column]
        self.paid += sign * taken * self.cost[column]
        for k in range(self.column_first[column], self.column_first[column + 1], 2):
            row = self.column_items[k]
            self.least[row] += sign * taken * self.column_items[k + 1]
            self.most[row] -= sign * (1 - taken) * self.column_items[k + 1]
            if sign > 0 and not self.queued[row]:
                self.queue[self.waiting], self.queued[row] = row, 1
                self.waiting += 1
        self.work += self.column_first[column + 1] - self.column_first[column]

    def _fix(self, column: int, value: int) -> None:
        self.free -= 1
        other = self.order[self.free]
        self.order[self.place[column]], self.place[other] = other, self.place[column]
        self.order[self.free], self.place[column], self.value[column] = column, self.free, value
        self._shift(column, 1)

    def _undo(self, free: int) -> None:
        while self.free < free:
            self._shift(self.order[self.free], -1)
            self.value[self.order[self.free]] = FREE
            self.free += 1

    def _propagate(self) -> bool:
        holds = 1
        while self.waiting:
            self.waiting -= 1
            row = self.queue[self.waiting]
            self.queued[row] = 0
            room, spare = self.high[row] - self.least[row], self.most[row] - self.low[row]
            holds &= room >= 0 and spare >= 0
            if holds and self.least[row] < self.most[row]:
                for k in range(self.row_first[row], self.row_first[row + 1], 2):
                    if self.row_items[k + 1] <= min(room, spare):
                        break
                    self.work += 1
                    if self.value[self.row_items[k]] == FREE:
                        self._fix(self.row_items[k], self.row_items[k + 1] <= room)
        return holds != 0

    def _relax(self, price: Ints, memory: float) -> int:
        """The bound at these prices, times the scale. Its columns join the running means."""
        bound = self.paid * self.scale
        for row in range(len(self.low) - 1):
            side = max(self.low[row], self.least[row]) if price[row] > 0 else min(self.high[row], self.most[row])
            bound += price[row] * (side - self.least[row])
            self.load[row] = self.least[row]
        for at in range(self.free):
            column = self.order[at]
            first, last = self.column_first[column], self.column_first[column + 1]
            reduced = self.cost[column] * self.scale
            for k in range(first, last, 2):
                reduced -= price[self.column_items[k]] * self.column_items[k + 1]
            self.reduced[column] = reduced
            self.share[column] = memory * self.share[column] + (1 - memory) * (reduced < 0) + 1e-12  # not subnormal
            self.work += (last - first) // 8 + 1
            if reduced < 0:
                bound += reduced
                for k in range(first, last, 2):
                    self.load[self.column_items[k]] += self.column_items[k + 1]
        for row in range(len(self.low) - 1):
            self.mean_load[row] = memory * self.mean_load[row] + (1 - memory) * self.load[row]
        self.work += 3 * len(self.low)
        self.heed()
        return bound

    def _slope(self, row: int) -> float:
        """How fast the bound rises with a row's price."""
        short: float = max(self.low[row], self.least[row]) - self.mean_load[row]
        over: float = min(self.high[row], self.most[row]) - self.mean_load[row]
        if self.price[row] > 0 or (self.price[row] == 0 and short > 0):
            return short
        return over if self.price[row] < 0 or over < 0 else 0.0

    def _ascend(self, rounds: int, memory: float) -> int:
        """Raises the bound. It leaves the reduced costs of the best prices."""
        for row in range(len(self.low) - 1):  # a side that can no longer be crossed has no price
            if self.least[row] >= self.low[row] if self.price[row] > 0 else self.most[row] <= self.high[row]:
                self.price[row] = 0
        bound = self._relax(self.price, 0.5)
        pace: float = 0.1
        for _ in range(rounds):
            norm: float = 1e-6
            for row in range(len(self.low) - 1):
                norm += self._slope(row) * self._slope(row)
            if bound > self.limit * self.scale or self.free == 0:
                break
            stride: float = pace * (0.05 * abs(bound) + self.scale) / norm
            for row in range(len(self.low) - 1):
                moved: float = self.price[row] + stride * self._slope(row)
                self.trial[row] = int(max(min(moved, 1.0 * self.cap), -1.0 * self.cap))
                if moved * self.price[row] < 0 and self.low[row] < self.high[row]:
                    self.trial[row] = 0
            found = self._relax(self.trial, memory)
            pace = min(pace * 1.3, 2.0) if found > bound else max(pace * 0.93, 0.0005)
            if found > bound:
                bound = found
                for row in range(len(self.low) - 1):
                    self.price[row] = self.trial[row]
        return self._relax(self.price, 1.0)

    def _keep(self) -> bool:
        """Takes the relaxation's choice as the best one, if it breaks no row and is cheap enough."""
        for row in range(len(self.low) - 1):
            if not self.low[row] <= self.load[row] <= self.high[row]:
                return False
        paid = self.paid
        for at in range(self.free):
            paid += self.cost[self.order[at]] * (self.reduced[self.order[at]] < 0)
        if paid > self.limit:
            return False
        for column in range(len(self.cost) - 1):
            self.best[column] = self.reduced[column] < 0 if self.value[column] == FREE else self.value[column]
        self.limit = paid - 1
        return True

    def _examine(self) -> int:
        """Fixes what the bound decides, and returns the column to try."""
        if not self._propagate():
            return FAILED
        bound = self._ascend(400 if self.depth == 0 else 60, 0.98 if self.depth == 0 else 0.96)
        gap = self.limit * self.scale - bound
        if gap < 0:
            return FAILED
        if self.depth == 0:
            self.lower = max(self.lower, -(-bound // self.scale))
        if self._keep():
            return SOLVED
        for at in range(self.free - 1, -1, -1):
            if abs(self.reduced[self.order[at]]) > gap:
                self._fix(self.order[at], self.reduced[self.order[at]] < 0)
        if not self._propagate():
            return FAILED
        chosen = AGAIN
        for at in range(self.free):
            if chosen < 0 or self.share[self.order[at]] > self.share[chosen]:
                chosen = self.order[at]
        return chosen

    def run(self, work: int) -> int:
        """1 with a better choice in `best`, -1 when none is left, and 0 when the work is spent."""
        work += self.work
        while self.work < work:
            column = self._examine()
            if column == SOLVED:
                return 1
            if column == AGAIN:
                continue
            if column >= 0:
                self.stack[2 * self.depth], self.stack[2 * self.depth + 1] = self.free, column
                self.depth += 1
                self._fix(column, 1)
            elif self.depth == 0:
                return -1
            else:
                self.depth -= 1
                self._undo(self.stack[2 * self.depth])
                self._fix(self.stack[2 * self.depth + 1], 0)
        return 0
