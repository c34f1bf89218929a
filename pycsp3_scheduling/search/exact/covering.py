# kernel
"""Branch and bound for 0/1 columns under rows low ≤ Σ weight · column ≤ high, with positive weights.

A node prices the rows by the volume algorithm of Barahona and Anbil (2000). Prices are whole multiples of
1 / scale, so the Lagrangian bound is exact. Floats only steer: the next prices, and the column to branch on.
"""

from __future__ import annotations

from typing import Any

from ...filters.arrays import Floats, Ints, floats, grouped, ints
from ...filters.meter import Meter
from ...problem.deadline import watched
from .outcomes import EXHAUSTED, IMPROVED, PAUSED

FREE: int = -1
# What a node comes to, besides a column to branch on.
FAILED: int = -1
SOLVED: int = -2
AGAIN: int = -3  # no column is left, and the cost is still to be seen

# The volume algorithm. The root gets more rounds and a longer memory, since its prices start from nothing.
ROOT_ROUNDS: int = 400
ROOT_MEMORY: float = 0.98  # the weight of the past in the running means
ROUNDS: int = 60
MEMORY: float = 0.96
HOPED_RISE: float = 0.05  # a step aims at a bound that is this much higher
# The pace of the steps grows after one that raises the bound, and shrinks slowly after one that does not.
FIRST_PACE: float = 0.1
LEAST_PACE: float = 0.0005
MOST_PACE: float = 2.0
SPEED_UP: float = 1.3
SLOW_DOWN: float = 0.93
TINY: float = 1e-12  # keeps a share from becoming subnormal, which is slow


class Covering(Meter):
    columns: int
    rows: int
    cost: Ints
    low: Ints
    high: Ints
    row_first: Ints  # into the two next arrays; the heaviest column of a row comes first
    row_column: Ints
    row_weight: Ints
    column_first: Ints
    column_row: Ints
    column_weight: Ints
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
    depth: int
    free_at: Ints  # for each open branch: the number of free columns before it, and the column that it took
    taken_at: Ints
    best: Ints

    def __init__(self, costs: Any, rows: Any, scale: int, cap: int) -> None:
        """A row has `low`, `high`, and its `weights` by column."""
        Meter.__init__(self)
        columns, height = len(costs), len(rows)
        self.columns, self.rows, self.scale, self.cap = columns, height, scale, cap
        self.cost = ints(costs)
        self.low = ints([row.low for row in rows])
        self.high = ints([row.high for row in rows])
        by_row = [sorted(row.weights, key=row.weights.get, reverse=True) for row in watched(rows)]
        by_column: list[list[int]] = [[] for _ in costs]
        for k, row in enumerate(watched(rows)):
            for column in row.weights:
                by_column[column].append(k)
        self.row_first, self.row_column = grouped(by_row)
        self.row_weight = ints([rows[k].weights[column] for k, own in enumerate(by_row) for column in own])
        self.column_first, self.column_row = grouped(by_column)
        self.column_weight = ints([rows[k].weights[column] for column, own in enumerate(by_column) for k in own])
        self.limit = sum([max(cost, 0) for cost in costs])
        self.lower = sum([min(cost, 0) for cost in costs])
        self.value = ints(columns, FREE)
        self.order, self.place = ints(range(columns)), ints(range(columns))
        self.least, self.most = ints(height), ints([sum(row.weights.values()) for row in rows])
        self.queue, self.queued = ints(range(height)), ints(height, True)
        self.price, self.trial = ints(height), ints(height)
        self.load, self.mean_load = ints(height), floats(height)
        self.reduced, self.share = ints(columns), floats(columns)
        self.free_at, self.taken_at = ints(columns), ints(columns)
        self.best = ints(columns)
        self.free, self.waiting = columns, height
        self.paid = self.depth = 0

    def _shift(self, column: int, sign: int) -> None:
        """Counts a fixed column in the sums of its rows (sign 1), or takes that back (sign -1)."""
        is_taken: bool = self.value[column] == 1
        if is_taken:
            self.paid += sign * self.cost[column]
        for k in range(self.column_first[column], self.column_first[column + 1]):
            row = self.column_row[k]
            if is_taken:
                self.least[row] += sign * self.column_weight[k]
            else:
                self.most[row] -= sign * self.column_weight[k]
            if sign > 0 and not self.queued[row]:
                self.queued[row] = True
                self.queue[self.waiting] = row
                self.waiting += 1
        self.work += 2 * (self.column_first[column + 1] - self.column_first[column])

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
        """Fixes each column that is too heavy for a row to take it, or to do without it. It empties the queue."""
        holds: bool = True
        while self.waiting > 0:
            self.waiting -= 1
            row = self.queue[self.waiting]
            self.queued[row] = False
            room, spare = self.high[row] - self.least[row], self.most[row] - self.low[row]
            holds = holds and room >= 0 and spare >= 0
            if holds and self.least[row] < self.most[row]:
                for k in range(self.row_first[row], self.row_first[row + 1]):
                    if self.row_weight[k] <= min(room, spare):
                        break
                    self.work += 1
                    if self.value[self.row_column[k]] == FREE:
                        self._fix(self.row_column[k], 1 if self.row_weight[k] <= room else 0)
        return holds

    def _relax(self, price: Ints, memory: float) -> int:
        """The bound at these prices, times the scale. Its columns join the running means."""
        bound = self.paid * self.scale
        for row in range(self.rows):
            side = max(self.low[row], self.least[row]) if price[row] > 0 else min(self.high[row], self.most[row])
            bound += price[row] * (side - self.least[row])
            self.load[row] = self.least[row]
        for at in range(self.free):
            column = self.order[at]
            first, last = self.column_first[column], self.column_first[column + 1]
            reduced = self.cost[column] * self.scale
            for k in range(first, last):
                reduced -= price[self.column_row[k]] * self.column_weight[k]
            self.reduced[column] = reduced
            self.share[column] = memory * self.share[column] + (1 - memory if reduced < 0 else 0.0) + TINY
            self.work += (last - first) // 4 + 1
            if reduced < 0:
                bound += reduced
                for k in range(first, last):
                    self.load[self.column_row[k]] += self.column_weight[k]
        for row in range(self.rows):
            self.mean_load[row] = memory * self.mean_load[row] + (1 - memory) * self.load[row]
        self.work += 3 * (self.rows + 1)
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
        for row in range(self.rows):  # a side that can no longer be crossed has no price
            can_fall_short: bool = self.least[row] < self.low[row]
            can_exceed: bool = self.most[row] > self.high[row]
            if (self.price[row] > 0 and not can_fall_short) or (self.price[row] < 0 and not can_exceed):
                self.price[row] = 0
        bound = self._relax(self.price, 0.5)
        pace: float = FIRST_PACE
        for _ in range(rounds):
            norm: float = 1e-6
            for row in range(self.rows):
                norm += self._slope(row) * self._slope(row)
            if bound > self.limit * self.scale or self.free == 0:
                break
            stride: float = pace * (HOPED_RISE * abs(bound) + self.scale) / norm
            for row in range(self.rows):
                moved: float = self.price[row] + stride * self._slope(row)
                self.trial[row] = int(max(min(moved, 1.0 * self.cap), -1.0 * self.cap))
                if moved * self.price[row] < 0 and self.low[row] < self.high[row]:
                    self.trial[row] = 0
            found = self._relax(self.trial, memory)
            pace = min(pace * SPEED_UP, MOST_PACE) if found > bound else max(pace * SLOW_DOWN, LEAST_PACE)
            if found > bound:
                bound = found
                for row in range(self.rows):
                    self.price[row] = self.trial[row]
        return self._relax(self.price, 1.0)

    def _favoured(self, column: int) -> int:
        """The value that the relaxation gives a free column."""
        return 1 if self.reduced[column] < 0 else 0

    def _keep(self) -> bool:
        """Takes the relaxation's choice as the best one, if it breaks no row and is cheap enough."""
        for row in range(self.rows):
            if not self.low[row] <= self.load[row] <= self.high[row]:
                return False
        paid = self.paid
        for at in range(self.free):
            if self.reduced[self.order[at]] < 0:
                paid += self.cost[self.order[at]]
        if paid > self.limit:
            return False
        for column in range(self.columns):
            self.best[column] = self._favoured(column) if self.value[column] == FREE else self.value[column]
        self.limit = paid - 1
        return True

    def _examine(self) -> int:
        """Fixes what the bound decides, and returns the column to try."""
        if not self._propagate():
            return FAILED
        bound = self._ascend(ROOT_ROUNDS, ROOT_MEMORY) if self.depth == 0 else self._ascend(ROUNDS, MEMORY)
        gap = self.limit * self.scale - bound
        if gap < 0:
            return FAILED
        if self.depth == 0:
            self.lower = max(self.lower, -(-bound // self.scale))
        if self._keep():
            return SOLVED
        for at in range(self.free - 1, -1, -1):
            if abs(self.reduced[self.order[at]]) > gap:
                self._fix(self.order[at], self._favoured(self.order[at]))
        if not self._propagate():
            return FAILED
        chosen = AGAIN
        for at in range(self.free):
            if chosen == AGAIN or self.share[self.order[at]] > self.share[chosen]:
                chosen = self.order[at]
        return chosen

    def run(self, work: int) -> int:
        """Returns an outcome. A better choice is in `best`."""
        until = self.work + work
        while self.work < until:
            column = self._examine()
            if column == SOLVED:
                return IMPROVED
            if column == FAILED:
                if self.depth == 0:
                    return EXHAUSTED
                self.depth -= 1
                self._undo(self.free_at[self.depth])
                self._fix(self.taken_at[self.depth], 0)
            elif column != AGAIN:
                self.free_at[self.depth], self.taken_at[self.depth] = self.free, column
                self.depth += 1
                self._fix(column, 1)
        return PAUSED
