# kernel
"""The total is at least the cost of the chosen arcs, of which exactly one leaves each node and exactly one enters it.

Other constraints must see to those counts. This one bounds the total by the cheapest assignment, which the Hungarian
method repairs from call to call, and rules out the arcs whose reduced cost is too high (Focacci et al., 1999).

Each head has a price. Whatever the prices, the total is at least their sum, plus the least of cost − price among the
open arcs from each tail. So a reason only needs the prices, and says why no tail has a cheaper arc.
"""

from __future__ import annotations

from collections.abc import Sequence

from ....filters.arrays import Ints, ints
from ....filters.vector import Vector
from ..trail import FAR, Trail
from .base import COSTLY, Propagator
from .column import Column

# The note of an inference.
RULED_OUT: int = 0  # the arc, or -1 for a bound on the total
PRICES: int = 1  # the place of the prices among the notes


class Assignment(Propagator):
    """The arcs are sorted by tail."""

    nodes: int
    first_arc: Ints  # by tail
    tail: Ints
    head: Ints
    cost: Ints
    chosen: Column
    total: Column
    lowest_price: int  # prices only fall, and begin again below this
    price: Ints  # by head
    least: Ints  # by tail: the least of cost − price among its open arcs
    arc_from: Ints  # the assignment, by tail and by head, or -1
    arc_into: Ints
    distance: Ints  # by head, in the search for a shortest path
    reached_by: Ints
    is_done: Ints

    def __init__(
        self,
        trail: Trail,
        nodes: int,
        tails: Sequence[int],
        heads: Sequence[int],
        chosen: Sequence[tuple[int, int]],
        costs: Sequence[int],
        total: tuple[int, int],
    ) -> None:
        Propagator.__init__(self, trail, COSTLY)
        self.nodes = nodes
        self.tail, self.head, self.cost = ints(tails), ints(heads), ints(costs)
        self.chosen = Column(trail, chosen)
        self.total = Column(trail, [total])
        self.first_arc = ints(nodes + 1)
        for tail in tails:
            self.first_arc[tail + 1] += 1
        for tail in range(nodes):
            self.first_arc[tail + 1] += self.first_arc[tail]
        self.lowest_price = -2 * nodes * (max(self.cost) - min(self.cost))
        self.price, self.least = ints(nodes), ints(nodes)
        self.arc_from, self.arc_into = ints(nodes, -1), ints(nodes, -1)
        self.distance, self.reached_by, self.is_done = ints(nodes), ints(nodes), ints(nodes)

    def violation(self, values: Vector) -> int:
        leaving: Ints = ints(self.nodes)
        entering: Ints = ints(self.nodes)
        spent = 0
        for arc in range(self.chosen.count):
            if self.chosen.value_in(values, arc) >= 0:
                leaving[self.tail[arc]] += 1
                entering[self.head[arc]] += 1
                spent += self.cost[arc]
        wrong = 1 if spent > self.total.value_in(values, 0) else 0
        for node in range(self.nodes):
            wrong += abs(leaving[node] - 1) + abs(entering[node] - 1)
        return wrong

    def watches(self) -> list[int]:
        return self.chosen.highs() + self.total.highs()

    def propagate(self) -> bool:
        self.chosen.read()
        self._drop_loose_arcs()
        for tail in range(self.nodes):
            if self.arc_from[tail] < 0 and not self._assign(tail):
                return False
        bound = 0
        for node in range(self.nodes):
            bound += self.price[node] + self.least[node]
        self.trail.work += self.chosen.count
        prices, slack = -1, self.total.most(0) - bound
        if bound > self.total.least(0):
            prices = self._note_prices()
            if not self.raise_to(self.total, 0, bound, self._note(-1, prices)):
                return False
        for arc in range(self.chosen.count):
            if self.chosen.high[arc] >= 0 and self._reduced(arc) > slack:
                prices = self._note_prices() if prices < 0 else prices
                if not self.lower_to(self.chosen, arc, -1, self._note(arc, prices)):
                    return False
        return True

    def _reduced(self, arc: int) -> int:
        return self.cost[arc] - self.price[self.head[arc]] - self.least[self.tail[arc]]

    def _drop_loose_arcs(self) -> None:
        """Arcs have been closed, and reopened. An assigned one stays only while it is its tail's cheapest."""
        stale: bool = False
        for node in range(self.nodes):
            stale = stale or self.price[node] < self.lowest_price
        for node in range(self.nodes if stale else 0):
            self.price[node] = 0
        for tail in range(self.nodes):
            least = FAR
            for arc in range(self.first_arc[tail], self.first_arc[tail + 1]):
                if self.chosen.high[arc] >= 0:
                    least = min(least, self.cost[arc] - self.price[self.head[arc]])
            self.least[tail] = least
            arc = self.arc_from[tail]
            if arc >= 0 and (self.chosen.high[arc] < 0 or self._reduced(arc) > 0):
                self.arc_from[tail] = self.arc_into[self.head[arc]] = -1

    def _assign(self, origin: int) -> bool:
        """Dijkstra's search for the nearest free head, through the assigned arcs."""
        for node in range(self.nodes):
            self.distance[node], self.is_done[node] = FAR, 0
        tail, far = origin, 0
        while True:
            for arc in range(self.first_arc[tail], self.first_arc[tail + 1]):
                if self.chosen.high[arc] >= 0 and far + self._reduced(arc) < self.distance[self.head[arc]]:
                    self.distance[self.head[arc]], self.reached_by[self.head[arc]] = far + self._reduced(arc), arc
            head, far = -1, FAR
            for node in range(self.nodes):
                if self.distance[node] < far and not self.is_done[node]:
                    head, far = node, self.distance[node]
            self.trail.work += (self.nodes + self.first_arc[tail + 1] - self.first_arc[tail]) >> 1
            if head < 0:
                return self._fail_for_want_of_heads(origin)
            if self.arc_into[head] < 0:
                self._reprice(origin, far)
                self._augment(head)
                self.trail.heed()
                return True
            self.is_done[head] = 1
            tail = self.tail[self.arc_into[head]]

    def _reprice(self, origin: int, far: int) -> None:
        self.least[origin] += far
        for head in range(self.nodes):
            if self.is_done[head]:
                self.price[head] -= far - self.distance[head]
                self.least[self.tail[self.arc_into[head]]] += far - self.distance[head]

    def _augment(self, head: int) -> None:
        while head >= 0:
            arc = self.reached_by[head]
            replaced = self.arc_from[self.tail[arc]]
            self.arc_from[self.tail[arc]] = self.arc_into[head] = arc
            head = self.head[replaced] if replaced >= 0 else -1

    def _fail_for_want_of_heads(self, origin: int) -> bool:
        """The tails that the search reached have open arcs to one head too few."""
        for arc in range(self.chosen.count):
            assigned = self.arc_from[self.tail[arc]]
            reached: bool = self.tail[arc] == origin or (assigned >= 0 and self.is_done[self.head[assigned]] == 1)
            if reached and not self.is_done[self.head[arc]]:
                self.chosen.because_at_most(arc, -1)
        return self.fail()

    def _note_prices(self) -> int:
        for node in range(self.nodes):
            self.trail.notes.push(self.price[node])
        return self.trail.notes.size - self.nodes

    def _note(self, arc: int, prices: int) -> int:
        """As a negative number, since the others are the places of stated reasons."""
        note = self.trail.notes.size
        self.trail.notes.push(arc)
        self.trail.notes.push(prices)
        return -2 - note

    def explain(self, data: int, view: int, bound: int, moment: int) -> None:
        if data >= 0:
            Propagator.explain(self, data, view, bound, moment)
            return
        notes = self.trail.notes
        ruled_out, prices = notes.items[-2 - data + RULED_OUT], notes.items[-2 - data + PRICES]
        spare, skipped = -bound - self.total.offset[0], -1
        if ruled_out >= 0:
            most = self.total.most_before(0, moment)
            self.total.because_at_most(0, most)
            spare, skipped = self._net(ruled_out, prices) - most - 1, self.tail[ruled_out]
        for node in range(self.nodes):
            spare += notes.items[prices + node]
            if node != skipped:
                self.distance[node] = self._least_before(node, prices, moment)
                spare += self.distance[node]
        for tail in range(self.nodes):
            if tail != skipped:
                spare -= self._explain_tail(tail, prices, spare, moment)
        self.trail.work += 2 * self.chosen.count

    def _net(self, arc: int, prices: int) -> int:
        return self.cost[arc] - self.trail.notes.items[prices + self.head[arc]]

    def _least_before(self, tail: int, prices: int, moment: int) -> int:
        """Leaves in `reached_by` the tail's cheapest arc at that moment."""
        least = FAR
        for arc in range(self.first_arc[tail], self.first_arc[tail + 1]):
            if self._net(arc, prices) < least and self.chosen.most_before(arc, moment) >= 0:
                least, self.reached_by[tail] = self._net(arc, prices), arc
        return least

    def _explain_tail(self, tail: int, prices: int, spare: int, moment: int) -> int:
        """Why it has no cheaper arc, unless what is spare covers them all. Returns what it takes of that."""
        trail, least = self.trail, self.distance[tail]
        before, gain = trail.reason_size, 0
        for arc in range(self.first_arc[tail], self.first_arc[tail + 1]):
            if self._net(arc, prices) < least:
                size = trail.reason_size
                self.chosen.because_at_most(arc, -1)
                if trail.reason_size > size:
                    gain = max(gain, least - self._net(arc, prices))
        if gain <= spare:
            trail.reason_size = before
            return gain
        if trail.reason_size > before + 1 and self.chosen.least_before(self.reached_by[tail], moment) >= 0:
            trail.reason_size = before
            self.chosen.because_at_least(self.reached_by[tail], 0)
        return 0
