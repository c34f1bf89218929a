# kernel
"""The just-in-time branch and bound of Monette, Deville and Van Hentenryck (2009).

A node solves the relaxation without machines, and branches on the order of two tasks that overlap in it. The
paper bounds the rise Inc of each order from below; here the relaxation is cheap to mend, so it is measured.
"""

from __future__ import annotations

from ...filters.arrays import Ints, ints
from ...filters.pert import Pert

# The fields of a pair of tasks on one machine.
FIRST: int = 0
SECOND: int = 1
THERE: int = 2
BACK: int = 3
PAIR: int = 4
# What a node comes to, besides a pair to branch on.
FAILED: int = -1
SOLVED: int = -2


class Ordering:
    pert: Pert
    pairs: Ints
    filtering: bool  # False branches on the largest overlap, with no look ahead
    by_least: bool  # branch on the pair whose cheaper order costs most, and not its dearer one
    limit: int  # the greatest cost that is still of interest
    stack: Ints  # for each open branch: the journal's length, and the other order
    depth: int
    nodes: int
    best_time: Ints

    def __init__(self, pert: Pert, pairs: Ints, limit: int) -> None:
        self.pert = pert
        self.pairs = pairs
        self.limit = limit
        self.filtering = self.by_least = True
        self.stack = ints(len(pairs))
        self.best_time = ints(pert.nodes)
        self.depth = self.nodes = 0

    def _missing(self, order: int) -> int:
        """An order is twice the place of its pair, plus 1 when the second task goes first."""
        at, side = order >> 1, order & 1
        return (
            self.pert.time(self.pairs[at + side])
            + self.pairs[at + THERE + side]
            - self.pert.time(self.pairs[at + 1 - side])
        )

    def _post(self, order: int) -> bool:
        at, side = order >> 1, order & 1
        return (
            self.pert.add(self.pairs[at + side], self.pairs[at + 1 - side], self.pairs[at + THERE + side], self.limit)
            != 0
        )

    def _cost(self, order: int) -> int:
        at, side = order >> 1, order & 1
        return self.pert.probe(
            self.pairs[at + side], self.pairs[at + 1 - side], self.pairs[at + THERE + side], self.limit
        )

    def _examine(self) -> int:
        """Posts the orders that are forced, and returns the order to try first."""
        self.nodes += 1
        pert, count = self.pert, len(self.pairs) // PAIR
        chosen, at, quiet = SOLVED, 0, 0
        top: float = -1.0
        while quiet < count:
            order = 2 * PAIR * at
            at, quiet = (at + 1) % count, quiet + 1
            there, back = self._missing(order), self._missing(order + 1)
            pert.work += 3
            if pert.work > pert.next_look:
                pert.heed()
            if there <= 0 or back <= 0:
                continue
            score: float = min(there, back)
            if self.filtering:
                there = self._cost(order)
                back = self._cost(order + 1) if there <= self.limit else 0
                if max(there, back) > self.limit:
                    if not self._post(order + (there > self.limit)):
                        return FAILED
                    chosen, top, quiet = SOLVED, -1.0, 0
                    continue
                score = max(there, back) - pert.cost() + 1.0
                if self.by_least:
                    score *= min(there, back) - pert.cost() + 1.0
            if score > top:
                chosen, top = order + (back < there), score
        return chosen

    def run(self, work: int) -> int:
        """1 with a better schedule in `best_time`, -1 when none is left, and 0 when the work is spent."""
        pert = self.pert
        work += pert.work
        while pert.work < work:
            order = self._examine() if pert.cost() <= self.limit else FAILED
            if order == SOLVED:
                for node in range(pert.nodes):
                    self.best_time[node] = pert.time(node)
                self.limit = pert.cost() - 1
                return 1
            if order >= 0:
                self.stack[2 * self.depth], self.stack[2 * self.depth + 1] = pert.logged, order ^ 1
                self.depth += 1
            while order < 0 or not self._post(order):
                if self.depth == 0:
                    return -1
                self.depth -= 1
                pert.undo(self.stack[2 * self.depth])
                order = self.stack[2 * self.depth + 1]
        return 0
