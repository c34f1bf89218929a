# kernel
"""Convex PERT: the best times for nodes with convex costs under precedences, kept optimal as arcs come and go.

This is the machine relaxation of Monette, Deville and Van Hentenryck (2009), solved through its dual. Each
arc carries a flow, positive only when it is tight, and each node absorbs a slope of its cost. A change
is mended by shortest augmenting paths, which stay near it. Every change is journaled, for `undo`.
"""

from __future__ import annotations

from .arrays import Ints, ints
from .meter import Meter

STEEP: int = 2**60  # the slope before a release and after a deadline
# The fields of a node in `state`.
TIME: int = 0
ABSORBED: int = 1
FIRST_OUT: int = 2
FIRST_IN: int = 3
NODE: int = 4
# The fields of an arc, which is named by its place in `state`.
TAIL: int = 0
HEAD: int = 1
NEXT_OUT: int = 2
NEXT_IN: int = 3
LAG: int = 4
FLOW: int = 5
ARC: int = 6


class Pert(Meter):
    nodes: int
    first: Ints  # where the corners of each node begin; the first is its release and the last its deadline
    corner: Ints
    slope: Ints  # after each corner
    state: Ints
    cost_at: int  # the places in `state` of the cost, and of the first unused arc
    free_at: int
    extra_at: int  # where cells begin that the owner may use, with `put`
    journal: Ints
    logged: int
    distance: Ints
    via: Ints  # the arc by which a search reached each node, negated when it ran against it
    back: Ints
    seen: Ints
    on_path: Ints
    frontier: Ints
    settled: Ints
    clock: int

    def __init__(self, first: Ints, corner: Ints, slope: Ints, arcs: int, extra: int) -> None:
        """The cost is counted from the least that the nodes can have on their own."""
        Meter.__init__(self)
        nodes = self.nodes = len(first) - 2
        self.first = first
        self.corner = corner
        self.slope = slope
        self.cost_at = NODE * nodes
        self.free_at = self.cost_at + 1
        self.extra_at = self.free_at + 1 + ARC * (arcs + 1)
        self.state = ints(self.extra_at + extra)
        self.state[self.free_at] = self.free_at + 1
        for k in range(arcs):
            self.state[self.free_at + 1 + ARC * k + NEXT_OUT] = self.free_at + 1 + ARC * (k + 1)
        for node in range(nodes):
            k = first[node]
            while k + 1 < first[node + 1] and slope[k] < 0:
                k += 1
            self.state[NODE * node + TIME] = corner[k]
        self.journal = ints(1024)
        self.distance = ints(nodes)
        self.via = ints(nodes)
        self.back = ints(nodes)
        self.seen = ints(nodes)
        self.on_path = ints(nodes)
        self.frontier = ints(nodes)
        self.settled = ints(nodes)
        self.logged = self.clock = 0

    def time(self, node: int) -> int:
        return self.state[NODE * node]

    def cost(self) -> int:
        return self.state[self.cost_at]

    def put(self, at: int, value: int) -> None:
        if self.logged + 2 >= len(self.journal):
            self._lengthen_journal()
        self.journal[self.logged] = at
        self.journal[self.logged + 1] = self.state[at]
        self.logged += 2
        self.state[at] = value

    def _lengthen_journal(self) -> None:
        self._move_journal(ints(2 * self.logged + 4))

    def _move_journal(self, longer: Ints) -> None:
        for k in range(self.logged):
            longer[k] = self.journal[k]
        self.journal = longer

    def undo(self, logged: int) -> None:
        self.work += (self.logged - logged) // 2
        while self.logged > logged:
            self.logged -= 2
            self.state[self.journal[self.logged]] = self.journal[self.logged + 1]

    def rate(self, node: int, way: int) -> int:
        """The slope of the node's own cost just after its time (way 1), or just before it (way -1)."""
        k, time = self.first[node], self.state[NODE * node] - (way < 0)
        if time < self.corner[k]:
            return -STEEP
        while k + 1 < self.first[node + 1] and self.corner[k + 1] <= time:
            k += 1
        return self.slope[k] if k + 1 < self.first[node + 1] else STEEP

    def _room(self, node: int, way: int) -> int:
        """How far the node moves this way before it can absorb, or give, more flow."""
        if self.rate(node, way) != self.state[NODE * node + ABSORBED]:
            return 0
        k, time = self.first[node], self.state[NODE * node]
        while self.corner[k] < time + (way > 0):
            k += 1
        return self.corner[k] - time if way > 0 else time - self.corner[k - 1]

    def _search(self, start: int, way: int, most: int, goal: int, via: Ints) -> int:
        """Moves the start, and what it drags, until flow can pass from it to a node that takes it or that is
        marked `goal`. Returns that node, or -1 when the start has moved by `most` before that."""
        self.clock += 2
        clock, end, waiting, count = self.clock, -1, 1, 0
        self.seen[start], self.distance[start], self.frontier[0], via[start] = clock, 0, start, 0
        reached = 0
        while waiting:
            best = waiting - 1
            for k in range(waiting - 2, -1, -1):
                if self.distance[self.frontier[best]] == reached:
                    break
                if self.distance[self.frontier[k]] < self.distance[self.frontier[best]]:
                    best = k
            node = self.frontier[best]
            reached = self.distance[node]
            if reached >= most:
                break
            waiting -= 1
            self.frontier[best] = self.frontier[waiting]
            self.seen[node] = clock + 1
            self.settled[count] = node
            count += 1
            self.work += 12 + ((waiting - best) >> 4)
            if self.work > self.next_look:
                self.heed()
            stop = reached if self.on_path[node] == goal else reached + self._room(node, way)
            if stop < most:
                most, end = stop, node
                if stop == reached:
                    break
            for side in range(2):
                along = (side == 0) == (way > 0)
                arc = self.state[NODE * node + FIRST_OUT + side]
                while arc:
                    if along or self.state[arc + FLOW] > 0:
                        other = self.state[arc + HEAD - side]
                        gap = reached
                        if along:
                            gap += way * (self.state[NODE * other] - self.state[NODE * node]) - self.state[arc + LAG]
                        if gap < most and (
                            self.seen[other] < clock or (self.seen[other] == clock and gap < self.distance[other])
                        ):
                            if self.seen[other] < clock:
                                self.seen[other] = clock
                                self.frontier[waiting] = other
                                waiting += 1
                            self.distance[other] = gap
                            via[other] = arc if along else -arc
                    arc = self.state[arc + NEXT_OUT + side]
        self.work += 8
        if most:
            cost = self.state[self.cost_at]
            for k in range(count):
                node = self.settled[k]
                shift = way * (most - self.distance[node])
                if shift:
                    self.put(NODE * node, self.state[NODE * node] + shift)
                    cost += shift * self.state[NODE * node + ABSORBED]
            self.put(self.cost_at, cost)
        return end

    def _behind(self, arc: int, way: int) -> int:
        return self.state[abs(arc) + (TAIL if (arc > 0) == (way > 0) else HEAD)]

    def _capacity(self, node: int, way: int, via: Ints, amount: int) -> int:
        while via[node]:
            if via[node] < 0:
                amount = min(amount, self.state[FLOW - via[node]])
            node = self._behind(via[node], way)
        return amount

    def _carry(self, node: int, way: int, via: Ints, amount: int) -> None:
        while via[node]:
            at = abs(via[node]) + FLOW
            self.put(at, self.state[at] + (amount if via[node] > 0 else -amount))
            node = self._behind(via[node], way)

    def _send(self, source: int, sink: int, lag: int, amount: int, limit: int) -> int:
        """Sends the amount from source to sink. With STEEP, sends until source is `lag` after sink, and returns
        how much that took, or -1 when it cannot be done at a cost of at most the limit."""
        sent, opening = 0, amount == STEEP
        while sent < amount:
            missing = self.time(sink) + lag - self.time(source) if opening else STEEP
            if missing <= 0:
                break
            if opening and sent > (limit - self.cost()) // missing:
                return -1
            self.on_path[sink] = goal = self.clock + 1
            end = self._search(source, 1, missing, goal, self.via)
            if end < 0:
                break
            origin = sink
            if end != sink:
                goal, node = self.clock + 1, end
                self.on_path[source] = goal
                while self.via[node]:
                    self.on_path[node] = goal
                    node = self._behind(self.via[node], 1)
                missing = self.time(sink) + lag - self.time(source) if opening else STEEP
                origin = self._search(sink, -1, missing, goal, self.back)
                if origin < 0:
                    break
                if self.on_path[origin] == goal:
                    end = origin
            else:
                self.back[sink] = 0
            more = self._capacity(origin, -1, self.back, self._capacity(end, 1, self.via, amount - sent))
            if end != origin:
                more = min(more, self.rate(end, 1) - self.state[NODE * end + ABSORBED])
                more = min(more, self.state[NODE * origin + ABSORBED] - self.rate(origin, -1))
            if more > STEEP // 2:
                return -1
            if end != origin:
                self.put(NODE * end + ABSORBED, self.state[NODE * end + ABSORBED] + more)
                self.put(NODE * origin + ABSORBED, self.state[NODE * origin + ABSORBED] - more)
            self._carry(end, 1, self.via, more)
            self._carry(origin, -1, self.back, more)
            sent += more
        return sent if not opening or self.cost() <= limit else -1

    def add(self, tail: int, head: int, lag: int, limit: int) -> int:
        """Requires head ≥ tail + lag. Returns the arc; or 0, and then the caller must undo, when that is
        impossible or costs more than the limit."""
        flow = self._send(head, tail, lag, STEEP, limit)
        if flow < 0:
            return 0
        arc = self.state[self.free_at]
        self.put(self.free_at, self.state[arc + NEXT_OUT])
        self.put(arc + TAIL, tail)
        self.put(arc + HEAD, head)
        self.put(arc + LAG, lag)
        self.put(arc + FLOW, flow)
        self.put(arc + NEXT_OUT, self.state[NODE * tail + FIRST_OUT])
        self.put(arc + NEXT_IN, self.state[NODE * head + FIRST_IN])
        self.put(NODE * tail + FIRST_OUT, arc)
        self.put(NODE * head + FIRST_IN, arc)
        return arc

    def remove(self, arc: int) -> None:
        for side in range(2):
            at = NODE * self.state[arc + TAIL + side] + FIRST_OUT + side
            while self.state[at] != arc:
                at = self.state[at] + NEXT_OUT + side
            self.put(at, self.state[arc + NEXT_OUT + side])
        self.put(arc + NEXT_OUT, self.state[self.free_at])
        self.put(self.free_at, arc)
        self._send(self.state[arc + TAIL], self.state[arc + HEAD], 0, self.state[arc + FLOW], STEEP)

    def probe(self, tail: int, head: int, lag: int, limit: int) -> int:
        """The cost with one more arc, or the limit plus 1 if that is less. Nothing changes."""
        logged = self.logged
        cost = self.cost() if self._send(head, tail, lag, STEEP, limit) >= 0 else limit + 1
        self.undo(logged)
        return cost

    def arcs(self, node: int, way: int, found: Ints) -> int:
        """Lists the node's successors (way 1) or predecessors (way -1), each with its slack, and counts them."""
        side, count = (1 if way < 0 else 0), 0
        arc = self.state[NODE * node + FIRST_OUT + side]
        while arc:
            other = self.state[arc + HEAD - side]
            found[2 * count] = other
            found[2 * count + 1] = way * (self.time(other) - self.time(node)) - self.state[arc + LAG]
            count += 1
            arc = self.state[arc + NEXT_OUT + side]
        return count
