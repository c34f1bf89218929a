# kernel
"""The just-in-time branch and bound of Monette, Deville and Van Hentenryck (2009).

A node solves the relaxation without machines, and branches on the order of two tasks that overlap in it. The
paper bounds the rise Inc of each order from below; here the relaxation is cheap to mend, so it is measured.
"""

from __future__ import annotations

from typing import Any

from ...filters.arrays import Ints, ints
from ...filters.pert import NO_ARC, Pert
from .outcomes import EXHAUSTED, IMPROVED, PAUSED

# What a node comes to, besides an order to branch on.
FAILED: int = -1
SOLVED: int = -2


def _reverse(order: int) -> int:
    return order ^ 1


class Ordering:
    """An order is the arc that puts one task of a machine before another. The two orders of a pair are neighbours."""

    pert: Pert
    orders: int
    tail: Ints
    head: Ints
    lag: Ints
    filtering: bool  # False branches on the largest overlap, with no look ahead
    by_least: bool  # branch on the pair whose cheaper order costs most, and not its dearer one
    limit: int  # the greatest cost that is still of interest
    depth: int
    logged_at: Ints  # for each open branch: the length of the journal before it, and the order that is left to try
    untried: Ints
    nodes: int
    best_time: Ints

    def __init__(self, pert: Pert, orders: Any, limit: int) -> None:
        self.pert = pert
        self.orders = len(orders)
        self.tail = ints([tail for tail, _, _ in orders])
        self.head = ints([head for _, head, _ in orders])
        self.lag = ints([lag for _, _, lag in orders])
        self.limit = limit
        self.filtering = self.by_least = True
        self.logged_at = ints(self.orders)
        self.untried = ints(self.orders)
        self.best_time = ints(pert.nodes)
        self.depth = self.nodes = 0

    def _overlap(self, order: int) -> int:
        """By how much the present times break the order."""
        return self.pert.time(self.tail[order]) + self.lag[order] - self.pert.time(self.head[order])

    def _post(self, order: int) -> bool:
        return self.pert.add(self.tail[order], self.head[order], self.lag[order], self.limit) != NO_ARC

    def _cost(self, order: int) -> int:
        return self.pert.probe(self.tail[order], self.head[order], self.lag[order], self.limit)

    def _examine(self) -> int:
        """Posts the orders that are forced, and returns the order to try first."""
        self.nodes += 1
        pert = self.pert
        chosen, upcoming, unforced = SOLVED, 0, 0
        top_score: float = -1.0
        while unforced < self.orders:
            order = upcoming
            upcoming = order + 2 if order + 2 < self.orders else 0
            unforced += 2
            there, back = self._overlap(order), self._overlap(_reverse(order))
            pert.work += 3
            if pert.work > pert.next_look:
                pert.heed()
            if there <= 0 or back <= 0:
                continue
            score: float = min(there, back)
            if self.filtering:
                there = self._cost(order)
                back = self._cost(_reverse(order)) if there <= self.limit else 0
                if max(there, back) > self.limit:
                    if not self._post(_reverse(order) if there > self.limit else order):
                        return FAILED
                    chosen, top_score, unforced = SOLVED, -1.0, 0
                    continue
                score = max(there, back) - pert.cost() + 1.0
                if self.by_least:
                    score *= min(there, back) - pert.cost() + 1.0
            if score > top_score:
                chosen = _reverse(order) if back < there else order
                top_score = score
        return chosen

    def run(self, work: int) -> int:
        """Returns an outcome. A better schedule is in `best_time`."""
        pert = self.pert
        until = pert.work + work
        while pert.work < until:
            order = self._examine() if pert.cost() <= self.limit else FAILED
            if order == SOLVED:
                for node in range(pert.nodes):
                    self.best_time[node] = pert.time(node)
                self.limit = pert.cost() - 1
                return IMPROVED
            if order != FAILED:
                self.logged_at[self.depth] = pert.logged
                self.untried[self.depth] = _reverse(order)
                self.depth += 1
            while order == FAILED or not self._post(order):
                if self.depth == 0:
                    return EXHAUSTED
                self.depth -= 1
                pert.undo(self.logged_at[self.depth])
                order = self.untried[self.depth]
        return PAUSED
