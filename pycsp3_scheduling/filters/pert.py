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
# The ways in which a node can move.
LATER: int = 1
EARLIER: int = -1
NO_ARC: int = 0
NO_NODE: int = -1
IMPOSSIBLE: int = -1
# All that `undo` restores lies in the one array `state`. These are the fields of a node there.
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
# The sides of a node. Adding one to FIRST_OUT, NEXT_OUT or TAIL gives that side's field.
OUTGOING: int = 0
INCOMING: int = 1
SIDES: int = 2


class Pert(Meter):
    nodes: int
    first: Ints  # where the corners of each node begin; the first is its release and the last its deadline
    corner: Ints
    slope: Ints  # after each corner
    state: Ints
    cost_at: int  # the places in `state` of the cost, and of the first unused arc
    free_at: int
    extra_at: int  # where cells begin that the owner may use, with `put`
    journal_place: Ints
    journal_value: Ints
    logged: int
    distance: Ints
    via: Ints  # the arc by which a search reached each node, negated when it ran against it
    back: Ints
    seen: Ints
    on_path: Ints
    frontier: Ints
    waiting: int  # how many nodes are in the frontier
    settled: Ints
    clock: int
    neighbour: Ints  # the result of `list_neighbours`
    neighbour_slack: Ints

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
        self.journal_place = ints(512)
        self.journal_value = ints(512)
        self.distance = ints(nodes)
        self.via = ints(nodes)
        self.back = ints(nodes)
        self.seen = ints(nodes)
        self.on_path = ints(nodes)
        self.frontier = ints(nodes)
        self.settled = ints(nodes)
        self.neighbour = ints(arcs + 1)
        self.neighbour_slack = ints(arcs + 1)
        self.logged = self.clock = self.waiting = 0

    def time(self, node: int) -> int:
        return self.state[NODE * node + TIME]

    def _absorbed(self, node: int) -> int:
        return self.state[NODE * node + ABSORBED]

    def cost(self) -> int:
        return self.state[self.cost_at]

    def put(self, at: int, value: int) -> None:
        if self.logged == len(self.journal_place):
            self._lengthen_journal()
        self.journal_place[self.logged] = at
        self.journal_value[self.logged] = self.state[at]
        self.logged += 1
        self.state[at] = value

    def _lengthen_journal(self) -> None:
        places, values = ints(2 * self.logged), ints(2 * self.logged)
        for k in range(self.logged):
            places[k], values[k] = self.journal_place[k], self.journal_value[k]
        self.journal_place = places
        self.journal_value = values

    def undo(self, logged: int) -> None:
        """Goes back to when the journal had this length."""
        self.work += self.logged - logged
        while self.logged > logged:
            self.logged -= 1
            self.state[self.journal_place[self.logged]] = self.journal_value[self.logged]

    def rate(self, node: int, way: int) -> int:
        """The slope of the node's own cost one unit of time this way."""
        k = self.first[node]
        time = self.time(node) if way == LATER else self.time(node) - 1
        if time < self.corner[k]:
            return -STEEP
        while k + 1 < self.first[node + 1] and self.corner[k + 1] <= time:
            k += 1
        return self.slope[k] if k + 1 < self.first[node + 1] else STEEP

    def _room(self, node: int, way: int) -> int:
        """How far the node moves this way before it can absorb, or give, more flow."""
        if self.rate(node, way) != self._absorbed(node):
            return 0
        k, time = self.first[node], self.time(node)
        while self.corner[k] < time or (way == LATER and self.corner[k] == time):
            k += 1
        return self.corner[k] - time if way == LATER else time - self.corner[k - 1]

    def _search(self, start: int, way: int, most: int, goal: int, via: Ints) -> int:
        """Moves the start, and what it drags, until flow can pass to a node that takes it or is marked `goal`.

        Returns that node, or NO_NODE when the start has moved by `most` before that. This is Dijkstra's algorithm on
        the slack of the arcs. A node's `seen` is `clock` while it waits, and `clock` + 1 once it is settled.
        """
        self.clock += 2
        self.seen[start], self.distance[start], via[start] = self.clock, 0, NO_ARC
        self.frontier[0], self.waiting = start, 1
        end, count, reached = NO_NODE, 0, 0
        while self.waiting > 0:
            nearest = self._nearest(reached)
            node = self.frontier[nearest]
            reached = self.distance[node]
            if reached >= most:
                break
            self.waiting -= 1
            self.frontier[nearest] = self.frontier[self.waiting]
            self.seen[node] = self.clock + 1
            self.settled[count] = node
            count += 1
            self.work += 12 + (self.waiting - nearest) // 16
            if self.work > self.next_look:
                self.heed()
            stop = reached if self.on_path[node] == goal else reached + self._room(node, way)
            if stop < most:
                most, end = stop, node
                if stop == reached:
                    break
            for side in range(SIDES):
                along: bool = (side == OUTGOING) == (way == LATER)
                arc = self.state[NODE * node + FIRST_OUT + side]
                while arc != NO_ARC:
                    if along or self.state[arc + FLOW] > 0:
                        other = self.state[arc + HEAD - side]
                        distance = reached
                        if along:
                            distance += way * (self.time(other) - self.time(node)) - self.state[arc + LAG]
                        if distance < most and self._reach(other, distance):
                            via[other] = arc if along else -arc
                    arc = self.state[arc + NEXT_OUT + side]
        self.work += 8
        if most > 0:
            self._move_settled(count, way, most)
        return end

    def _nearest(self, reached: int) -> int:
        """Its place in the frontier. Many arcs are tight, so the last node to join it is often as near as any."""
        best = self.waiting - 1
        for k in range(self.waiting - 2, -1, -1):
            if self.distance[self.frontier[best]] == reached:
                break
            if self.distance[self.frontier[k]] < self.distance[self.frontier[best]]:
                best = k
        return best

    def _reach(self, node: int, distance: int) -> bool:
        """Whether this is the shortest way to the node so far."""
        if self.seen[node] < self.clock:
            self.seen[node] = self.clock
            self.frontier[self.waiting] = node
            self.waiting += 1
        elif self.seen[node] > self.clock or distance >= self.distance[node]:
            return False
        self.distance[node] = distance
        return True

    def _move_settled(self, count: int, way: int, moved: int) -> None:
        """The start has moved this far, and each node by as much less as it had slack."""
        cost = self.cost()
        for k in range(count):
            node = self.settled[k]
            shift = way * (moved - self.distance[node])
            if shift != 0:
                self.put(NODE * node + TIME, self.time(node) + shift)
                cost += shift * self._absorbed(node)
        self.put(self.cost_at, cost)

    def _behind(self, arc: int, way: int) -> int:
        return self.state[abs(arc) + (TAIL if (arc > 0) == (way == LATER) else HEAD)]

    def _capacity(self, node: int, way: int, via: Ints, amount: int) -> int:
        while via[node] != NO_ARC:
            if via[node] < 0:
                amount = min(amount, self.state[-via[node] + FLOW])
            node = self._behind(via[node], way)
        return amount

    def _carry(self, node: int, way: int, via: Ints, amount: int) -> None:
        while via[node] != NO_ARC:
            at = abs(via[node]) + FLOW
            self.put(at, self.state[at] + (amount if via[node] > 0 else -amount))
            node = self._behind(via[node], way)

    def _send(self, source: int, sink: int, lag: int, amount: int, limit: int) -> int:
        """Sends the amount from source to sink. With STEEP, sends until source is `lag` after sink, and returns
        how much that took, or IMPOSSIBLE when it cannot be done at a cost of at most the limit."""
        sent, opening = 0, amount == STEEP
        while sent < amount:
            missing = self.time(sink) + lag - self.time(source) if opening else STEEP
            if missing <= 0:
                break
            if opening and sent > (limit - self.cost()) // missing:
                return IMPOSSIBLE
            self.on_path[sink] = goal = self.clock + 1
            end = self._search(source, LATER, missing, goal, self.via)
            if end == NO_NODE:
                break
            origin = sink
            if end != sink:
                goal, node = self.clock + 1, end
                self.on_path[source] = goal
                while self.via[node] != NO_ARC:
                    self.on_path[node] = goal
                    node = self._behind(self.via[node], LATER)
                missing = self.time(sink) + lag - self.time(source) if opening else STEEP
                origin = self._search(sink, EARLIER, missing, goal, self.back)
                if origin == NO_NODE:
                    break
                if self.on_path[origin] == goal:
                    end = origin
            else:
                self.back[sink] = NO_ARC
            more = self._capacity(origin, EARLIER, self.back, self._capacity(end, LATER, self.via, amount - sent))
            if end != origin:
                more = min(more, self.rate(end, LATER) - self._absorbed(end))
                more = min(more, self._absorbed(origin) - self.rate(origin, EARLIER))
            if more > STEEP // 2:
                return IMPOSSIBLE
            if end != origin:
                self.put(NODE * end + ABSORBED, self._absorbed(end) + more)
                self.put(NODE * origin + ABSORBED, self._absorbed(origin) - more)
            self._carry(end, LATER, self.via, more)
            self._carry(origin, EARLIER, self.back, more)
            sent += more
        return sent if not opening or self.cost() <= limit else IMPOSSIBLE

    def add(self, tail: int, head: int, lag: int, limit: int) -> int:
        """Requires head ≥ tail + lag. Returns the arc; or NO_ARC, and then the caller must undo, when that is
        impossible or costs more than the limit."""
        flow = self._send(head, tail, lag, STEEP, limit)
        if flow == IMPOSSIBLE:
            return NO_ARC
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
        for side in range(SIDES):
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
        cost = self.cost() if self._send(head, tail, lag, STEEP, limit) != IMPOSSIBLE else limit + 1
        self.undo(logged)
        return cost

    def list_neighbours(self, node: int, way: int) -> int:
        """Lists the nodes that this one may push this way, each with the slack of its arc, and counts them."""
        side, count = OUTGOING if way == LATER else INCOMING, 0
        arc = self.state[NODE * node + FIRST_OUT + side]
        while arc != NO_ARC:
            other = self.state[arc + HEAD - side]
            self.neighbour[count] = other
            self.neighbour_slack[count] = way * (self.time(other) - self.time(node)) - self.state[arc + LAG]
            count += 1
            arc = self.state[arc + NEXT_OUT + side]
        return count
