# kernel
"""Simulated annealing over machine orders for convex costs. Each order is timed optimally, by `Pert`.

A move takes some operations off their machines and puts them back elsewhere. Putting one back can only raise
the cost, so the move is dropped as soon as it passes the threshold, which is drawn beforehand.
"""

from __future__ import annotations

from ...filters.arrays import Floats, Ints, ints
from ...filters.pert import Pert

HUGE: int = 2**59
# The cells of a node in the journaled state.
BEFORE: int = 0
AFTER: int = 1
LINK: int = 2
CELL: int = 3


class Annealing:
    """Nodes are the starts of the operations. Cell `pert.nodes + m` heads the circular list of machine m."""

    pert: Pert
    operations: Ints  # the nodes that are on a machine
    machine: Ints  # by node; -1 for none
    size: Ints
    row: Ints
    column: Ints
    setups: Ints
    chain: Ints  # by node: the predecessor in its job and the lag from it, then the successor and the lag to it
    luck: Floats  # values of −log(u), for u spread evenly over (0, 1)
    moved: Ints
    target: Ints
    place: Ints
    mark: Ints
    loaded: int  # operations on their machines; `run` needs them all
    moves: int
    random: int
    reach: int  # a typical length
    best: int
    best_time: Ints

    def __init__(self, pert: Pert, machine: Ints, size: Ints, chain: Ints, luck: Floats, seed: int) -> None:
        self.pert = pert
        self.machine = machine
        self.size = size
        self.chain = chain
        self.luck = luck
        self.operations = ints([node for node in range(pert.nodes) if machine[node] >= 0])
        self.reach = 1 + sum(size) // max(len(self.operations) - 1, 1)
        self.moved = ints(pert.nodes)
        self.target = ints(pert.nodes)
        self.place = ints(pert.nodes)
        self.mark = ints(pert.nodes)
        self.best_time = ints(pert.nodes)
        self.random = seed % 2147483646 + 1
        self.loaded, self.moves, self.best = 0, 0, HUGE

    def _draw(self, count: int) -> int:
        self.random = self.random * 48271 % 2147483647
        return self.random % count

    def _cell(self, node: int, field: int) -> int:
        return self.pert.state[self.pert.extra_at + CELL * node + field]

    def _set(self, node: int, field: int, value: int) -> None:
        self.pert.put(self.pert.extra_at + CELL * node + field, value)

    def _join(self, first: int, second: int, limit: int) -> bool:
        arc = 0
        if first < self.pert.nodes and second < self.pert.nodes:
            arc = self.pert.add(
                first, second, self.size[first] + self.setups[self.row[first] + self.column[second]], limit
            )
            if arc == 0:
                return False
        self._set(first, AFTER, second)
        self._set(first, LINK, arc)
        self._set(second, BEFORE, first)
        return True

    def _cut(self, arc: int) -> None:
        if arc:
            self.pert.remove(arc)

    def _detach(self, node: int) -> bool:
        previous = self._cell(node, BEFORE)
        arriving, leaving = self._cell(previous, LINK), self._cell(node, LINK)
        if not self._join(previous, self._cell(node, AFTER), HUGE):
            return False
        self._cut(leaving)
        self._cut(arriving)
        return True

    def _attach(self, node: int, previous: int, limit: int) -> bool:
        following, bypass = self._cell(previous, AFTER), self._cell(previous, LINK)
        if not (self._join(previous, node, limit) and self._join(node, following, limit)):
            return False
        self._cut(bypass)
        return True

    def equip(self, machines: int, row: Ints, column: Ints, setups: Ints) -> None:
        """Gives it empty machines, and their setups."""
        self.row = row
        self.column = column
        self.setups = setups
        for head in range(self.pert.nodes, self.pert.nodes + machines):
            self._join(head, head, HUGE)

    def append(self, node: int) -> bool:
        """Puts an operation last on its machine. False when that cannot be timed."""
        if not self._attach(node, self._cell(self.pert.nodes + self.machine[node], BEFORE), HUGE):
            return False
        self.pert.logged = 0
        self.loaded += 1
        if self.loaded == len(self.operations) - 1:
            self._record()
        return True

    def _record(self) -> None:
        if self.pert.cost() < self.best:
            self.best = self.pert.cost()
            for node in range(self.pert.nodes):
                self.best_time[node] = self.pert.time(node)

    def _middle(self, node: int) -> int:
        return 2 * self.pert.time(node) + self.size[node]

    def _plan(self, count: int, node: int, start: int) -> int:
        """Notes that the operation should go where this start falls among those that stay."""
        if self.machine[node] < 0 or self.mark[node] == self.moves:
            return count
        self.mark[node], self.target[node], self.moved[count] = self.moves, 2 * start + self.size[node], node
        return count + 1

    def _drag(self, count: int, node: int, start: int, whole: bool) -> int:
        """Plans the operation, and those of its job that it pushes; or all of them, by the same shift."""
        count = self._plan(count, node, start)
        shift = start - self.pert.time(node)
        for way in range(2):
            at, time = node, start
            for _ in range(50):
                other = self.chain[4 * at + 2 * way]
                if other < 0:
                    break
                time += self.chain[4 * at + 3] if way else -self.chain[4 * at + 1]
                if whole:
                    time = self.pert.time(other) + shift
                elif time <= self.pert.time(other) if way else time >= self.pert.time(other):
                    break
                count, at = self._plan(count, other, time), other
        return count

    def _neighbour(self, node: int) -> int:
        """Another operation of the machine, mostly a near one; or the node itself."""
        side, steps = self._draw(2), 1
        while self._draw(100) < 30:
            steps += 1
        if self._draw(100) < 2:
            steps += self._draw(1 + (len(self.operations) >> 1))
        other = node
        while steps and self._cell(other, side) < self.pert.nodes:
            other, steps = self._cell(other, side), steps - 1
        return other

    def _change(self, node: int, shift: int) -> int:
        """What the shift does to the node's own cost. Beyond its window the outer slopes go on."""
        pert = self.pert
        low, high = pert.time(node) + min(shift, 0), pert.time(node) + max(shift, 0)
        change, last = 0, pert.first[node + 1] - 2
        for k in range(pert.first[node], last + 1):
            begin = max(low, pert.corner[k]) if k > pert.first[node] else low
            change += pert.slope[k] * max((min(high, pert.corner[k + 1]) if k < last else high) - begin, 0)
        return change if shift > 0 else -change

    def _cross(self, count: int, node: int) -> int:
        """Plans an operation where it seems cheapest on the other side of its best time, if the others close up."""
        pert = self.pert
        side = 1 if pert.rate(node, 1) < 0 else 0
        way, other, passed, least, start = 2 * side - 1, self._cell(node, side), 0, HUGE, -1
        while other < pert.nodes:
            passed += self._change(other, -way * self.size[node])
            shift = pert.time(other) + side * (self.size[other] - self.size[node]) - pert.time(node)
            own = self._change(node, shift)
            if passed + own < least and self._change(node, shift + way) >= own:
                least, start = passed + own, (self._middle(other) - self.size[node]) // 2 + way
            other = self._cell(other, side)
            pert.work += 8
        return self._plan(count, node, start) if least < HUGE else count

    def _propose(self) -> int:
        pert = self.pert
        node = self.operations[self._draw(len(self.operations) - 1)]
        if self.chain[4 * node] < 0 and self.chain[4 * node + 2] < 0 and self._draw(3) == 0:
            count = self._cross(0, node)
            return self._cross(count, self.operations[self._draw(len(self.operations) - 1)]) if self._draw(2) else count
        other, kind = self._neighbour(node), self._draw(100)
        if other == node:
            return 0
        later = pert.time(other) > pert.time(node)
        start = (self._middle(other) - self.size[node]) // 2 + (1 if later else -1)
        if kind < 45:
            return self._plan(0, node, start)
        whole = self._draw(25) == 0 and abs(start - pert.time(node)) < 2 * self.reach
        if kind < 80:
            start += (self._draw(self.reach) if later else -self._draw(self.reach)) * (kind & 1)
            return self._drag(0, node, start, whole)
        back = (self._middle(node) - self.size[other]) // 2
        return self._drag(self._drag(0, node, start, whole), other, back, whole)

    def _find_place(self, node: int) -> int:
        previous = self._cell(node, BEFORE)
        while previous < self.pert.nodes and (
            self.mark[previous] == self.moves or self._middle(previous) > self.target[node]
        ):
            previous = self._cell(previous, BEFORE)
        following = self._cell(previous, AFTER)
        while following < self.pert.nodes:
            if self.mark[following] != self.moves:
                if self._middle(following) >= self.target[node]:
                    break
                previous = following
            following = self._cell(following, AFTER)
        return previous

    def _stays(self, node: int) -> bool:
        """Whether it would come back between the same two, which stay too."""
        following = self._cell(node, AFTER)
        alone = following >= self.pert.nodes or self.mark[following] != self.moves
        return alone and self.place[node] == self._cell(node, BEFORE)

    def _try(self, planned: int, limit: int) -> bool:
        for k in range(planned):
            self.place[self.moved[k]] = self._find_place(self.moved[k])
        count = 0
        for k in range(planned):  # the latest first, since each goes right after its place
            node, j = self.moved[k], count
            if not self._stays(node):
                while j and self.target[self.moved[j - 1]] < self.target[node]:
                    self.moved[j] = self.moved[j - 1]
                    j -= 1
                self.moved[j] = node
                count += 1
        for k in range(count):
            if not self._detach(self.moved[k]):
                return False
        for k in range(count):
            if not self._attach(self.moved[k], self.place[self.moved[k]], limit):
                return False
        return self.pert.cost() <= limit

    def run(self, work: int, temperature: float, goal: int) -> None:
        pert = self.pert
        work += pert.work
        while pert.work < work and self.best > goal:
            self.moves += 1
            pert.work += 40
            pert.logged = 0
            limit = pert.cost() + int(temperature * self.luck[self._draw(len(self.luck) - 1)])
            if self._try(self._propose(), limit):
                self._record()
            else:
                pert.undo(0)
