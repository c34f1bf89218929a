# kernel
"""The just-in-time constraint of Monette, Deville and Van Hentenryck (2009), on a solved relaxation.

Δ(A) is the rise in cost when A is moved from its best time. `Deltas` bounds it from below by the first
slope, RS to the right or LS to the left, and by the corners of the nodes that A pushes.
"""

from __future__ import annotations

from .arrays import Ints, ints
from .pert import EARLIER, LATER, NO_NODE, STEEP, Pert

UNKNOWN: int = -1
MOST_CORNERS: int = 64  # of one function: the further ones add little to its bound


class Deltas:
    pert: Pert
    origin: int  # a node that is fixed at time 0
    most: int  # a rise beyond this needs no exact value
    # A node has a function for each way.
    first_slope: Ints  # LS or RS
    first: Ints  # where its corners begin in `offset` and `steeper`
    count: Ints
    offset: Ints
    steeper: Ints
    used: int
    slack: Ints
    mark: Ints
    clock: int
    stack: Ints
    parent: Ints
    tree_slope: Ints  # of a node with its subtree
    may_stay: Ints  # whether its parent in the tree can move without it

    def __init__(self, pert: Pert, origin: int, most: int) -> None:
        self.pert = pert
        self.origin = origin
        self.most = most
        self.first_slope = ints(2 * pert.nodes, UNKNOWN)
        self.first = ints(2 * pert.nodes, UNKNOWN)
        self.count = ints(2 * pert.nodes)
        self.offset = ints(2 * pert.nodes * min(len(pert.corner), MOST_CORNERS))
        self.steeper = ints(len(self.offset))
        self.slack = ints(pert.nodes)
        self.mark = ints(pert.nodes)
        self.stack = ints(pert.nodes)
        self.parent = ints(pert.nodes)
        self.tree_slope = ints(pert.nodes)
        self.may_stay = ints(pert.nodes)
        self.used = self.clock = 0

    def slope_by_probe(self, node: int, way: int) -> int:
        """The general method: solve again with the node one unit further."""
        pert, limit = self.pert, self.pert.cost() + self.most
        if way == LATER:
            return pert.probe(self.origin, node, pert.time(node) + 1, limit) - pert.cost()
        return pert.probe(node, self.origin, 1 - pert.time(node), limit) - pert.cost()

    def slope_by_tree(self, node: int, way: int) -> int:
        """The recurrence on the tight arcs, or UNKNOWN when those around the node are not a tree."""
        pert = self.pert
        self.clock += 1
        self.stack[0], self.parent[node], self.mark[node] = node, NO_NODE, self.clock
        size, visited, links = 1, 0, 0
        while visited < size:
            at = self.stack[visited]
            visited += 1
            self.tree_slope[at] = min(way * pert.rate(at, way), self.most + STEEP // 4)
            for behind in range(2):
                for k in range(pert.list_neighbours(at, -way if behind else way)):
                    other = pert.neighbour[k]
                    if pert.neighbour_slack[k] == 0:
                        links += 1
                        if self.mark[other] != self.clock:
                            self.mark[other], self.parent[other], self.may_stay[other] = self.clock, at, behind
                            self.stack[size] = other
                            size += 1
        pert.work += 10 * size
        if links != 2 * (size - 1):
            return UNKNOWN
        for k in range(size - 1, 0, -1):
            at = self.stack[k]
            part = min(self.tree_slope[at], 0) if self.may_stay[at] else self.tree_slope[at]
            self.tree_slope[self.parent[at]] = min(self.tree_slope[self.parent[at]] + part, STEEP)
        return min(self.tree_slope[node], self.most + 1)

    def _prepare(self, node: int, way: int) -> int:
        """The first slope, and the nearest corners of the nodes that this one pushes."""
        pert = self.pert
        function = node if way == EARLIER else pert.nodes + node
        if self.first[function] != UNKNOWN:
            return function
        slope = self.slope_by_tree(node, way)
        self.first_slope[function] = self.slope_by_probe(node, way) if slope == UNKNOWN else slope
        self.first[function] = self.used
        room = min(len(pert.corner), MOST_CORNERS)
        self.clock += 2  # a node's mark is one less while it waits
        self.stack[0], self.slack[node], self.mark[node] = node, 0, self.clock - 1
        waiting = 1
        while waiting > 0 and self.count[function] < room:
            best = 0
            for k in range(waiting):
                if self.slack[self.stack[k]] < self.slack[self.stack[best]]:
                    best = k
            at = self.stack[best]
            waiting -= 1
            self.stack[best] = self.stack[waiting]
            self.mark[at] = self.clock
            self._add_corners(function, at, way, room)
            for k in range(pert.list_neighbours(at, way)):
                other, gap = pert.neighbour[k], self.slack[at] + pert.neighbour_slack[k]
                if self.mark[other] < self.clock - 1:
                    self.mark[other], self.slack[other], self.stack[waiting] = self.clock - 1, gap, other
                    waiting += 1
                elif self.mark[other] < self.clock:
                    self.slack[other] = min(self.slack[other], gap)
            pert.work += 10 + waiting
            pert.heed()
        return function

    def _add_corners(self, function: int, node: int, way: int, room: int) -> None:
        pert = self.pert
        for k in range(pert.first[node], pert.first[node + 1]):
            ahead = way * (pert.corner[k] - pert.time(node))
            outer = k == (pert.first[node + 1] - 1 if way == LATER else pert.first[node])
            if (ahead > 0 or outer) and self.count[function] < room:
                self.offset[self.used] = self.slack[node] + ahead
                self.steeper[self.used] = self.most + 1 if outer else pert.slope[k] - pert.slope[k - 1]
                self.used += 1
                self.count[function] += 1

    def rise(self, node: int, way: int, shift: int) -> int:
        """A lower bound on Δ when the node moves this far; `most` + 1 stands for anything above `most`."""
        if shift <= 0:
            return 0
        function = self._prepare(node, way)
        if self.first_slope[function] > self.most // shift:
            return self.most + 1
        total = self.first_slope[function] * shift
        for k in range(self.first[function], self.first[function] + self.count[function]):
            beyond = shift - self.offset[k]
            if beyond > 0:
                if self.steeper[k] > (self.most - total) // beyond:
                    return self.most + 1
                total += self.steeper[k] * beyond
        self.pert.work += 4 + self.count[function]
        return total

    def reach(self, node: int, way: int) -> int:
        """The bound reduction: the furthest time this way at which Δ may be at most `most`."""
        pert = self.pert
        wall = pert.corner[pert.first[node + 1] - 1 if way == LATER else pert.first[node]]
        near, far = 0, way * (wall - pert.time(node))
        while near < far:
            middle = (near + far + 1) // 2
            if self.rise(node, way, middle) <= self.most:
                near = middle
            else:
                far = middle - 1
        return pert.time(node) + way * near

    def increase(self, tail: int, head: int, lag: int) -> int:
        """Inc: a lower bound on the rise when head ≥ tail + lag is required.

        The tail moves left and the head right, so the two rises add up: the cost is submodular.
        """
        missing = self.pert.time(tail) + lag - self.pert.time(head)
        if missing <= 0:
            return 0
        low = max(0, missing - self.reach(head, LATER) + self.pert.time(head))
        high = min(missing, self.pert.time(tail) - self.reach(tail, EARLIER))
        if low > high:
            return self.most + 1
        while low < high:
            left = (low + high) // 2
            here = self.rise(tail, EARLIER, left) + self.rise(head, LATER, missing - left)
            if here <= self.rise(tail, EARLIER, left + 1) + self.rise(head, LATER, missing - left - 1):
                high = left
            else:
                low = left + 1
        return min(self.rise(tail, EARLIER, low) + self.rise(head, LATER, missing - low), self.most + 1)
