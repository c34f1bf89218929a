# kernel
"""Simulated annealing over machine orders for convex costs. Each order is timed optimally, by `Pert`.

A move takes some operations off their machines and puts them back elsewhere. Putting one back can only raise
the cost, so the move is dropped as soon as it passes the threshold, which is drawn beforehand.
"""

from __future__ import annotations

from ...filters.arrays import Ints, ints
from ...filters.pert import EARLIER, LATER, NO_ARC, NO_NODE, Pert
from ...filters.randomness import Randomness
from ...filters.vector import Vector

HUGE: int = 2**59
NO_MACHINE: int = -1
# The cells of a node in the journaled state: its neighbours on the machine, and the arc to the one after it.
BEFORE: int = 0
AFTER: int = 1
LINK: int = 2
CELLS: int = 3
# The chances of the moves, tuned on just-in-time shops. Most moves put an operation past a neighbour.
CROSSING: float = 1 / 3  # an operation that is a job by itself goes to the other side of its best time
ALONE: float = 0.45  # the operation moves alone
DRAGGING: float = 0.35  # it takes along what it pushes in its job. In the moves that are left, the neighbour does too.
WHOLE_JOB: float = 0.04  # it takes along its whole job
ONE_FURTHER: float = 0.3  # the neighbour is one more step away, and so again
FAR_AWAY: float = 0.02
LONGEST_DRAG: int = 50  # operations each way; this also ends a walk round a cycle of lags
MOVE_WORK: int = 40


class Annealing:
    """Nodes are the starts of the operations. Cell `pert.nodes + m` heads the circular list of machine m."""

    pert: Pert
    randomness: Randomness
    operations: Vector  # the nodes that are on a machine
    total_size: int
    setups: Ints
    # By node.
    machine: Ints
    size: Ints
    row: Ints  # the setup from a to b is `setups[row[a] + column[b]]`
    column: Ints
    predecessor: Ints  # in its job
    lag_before: Ints
    successor: Ints
    lag_after: Ints
    # The move that is being tried.
    moves: int
    planned: int
    moved: Ints  # the operations that are planned
    planned_in: Ints  # by node: the last move that planned it
    target: Ints  # twice the time of its middle
    place: Ints  # the node that it is to follow
    loaded: int  # operations on their machines; `run` needs them all
    best: int
    best_time: Ints

    def __init__(self, pert: Pert, machines: int, setups: Ints, seed: int) -> None:
        self.pert = pert
        self.randomness = Randomness(seed)
        self.operations = Vector()
        self.setups = setups
        self.machine = ints(pert.nodes, NO_MACHINE)
        self.size = ints(pert.nodes)
        self.row = ints(pert.nodes)
        self.column = ints(pert.nodes)
        self.predecessor = ints(pert.nodes, NO_NODE)
        self.lag_before = ints(pert.nodes)
        self.successor = ints(pert.nodes, NO_NODE)
        self.lag_after = ints(pert.nodes)
        self.moved = ints(pert.nodes)
        self.planned_in = ints(pert.nodes)
        self.target = ints(pert.nodes)
        self.place = ints(pert.nodes)
        self.best_time = ints(pert.nodes)
        self.total_size = self.loaded = self.moves = self.planned = 0
        self.best = HUGE
        for head in range(pert.nodes, pert.nodes + machines):
            self._join(head, head, HUGE)

    def add_operation(self, node: int, machine: int, size: int, row: int, column: int) -> None:
        self.operations.push(node)
        self.machine[node], self.size[node], self.row[node], self.column[node] = machine, size, row, column
        self.total_size += size

    def add_job_arc(self, tail: int, head: int, lag: int) -> None:
        """Only moves follow these. An operation keeps the last arc that leads forward to another, and from one."""
        if lag >= 0 and tail != head and self.machine[tail] != NO_MACHINE and self.machine[head] != NO_MACHINE:
            self.predecessor[head], self.lag_before[head] = tail, lag
            self.successor[tail], self.lag_after[tail] = head, lag

    def opens_job(self, node: int) -> bool:
        return self.predecessor[node] == NO_NODE

    def typical_length(self) -> int:
        return 1 + self.total_size // max(self.operations.size, 1)

    def _happens(self, chance: float) -> bool:
        return self.randomness.fraction() < chance

    def _any_operation(self) -> int:
        return self.operations.items[self.randomness.below(self.operations.size)]

    def _is_operation(self, node: int) -> bool:
        """And not the head of a machine's list."""
        return node < self.pert.nodes

    def _is_planned(self, node: int) -> bool:
        return self.planned_in[node] == self.moves

    def _cell(self, node: int, field: int) -> int:
        return self.pert.state[self.pert.extra_at + CELLS * node + field]

    def _set(self, node: int, field: int, value: int) -> None:
        self.pert.put(self.pert.extra_at + CELLS * node + field, value)

    def _join(self, first: int, second: int, limit: int) -> bool:
        arc = NO_ARC
        if self._is_operation(first) and self._is_operation(second):
            lag = self.size[first] + self.setups[self.row[first] + self.column[second]]
            arc = self.pert.add(first, second, lag, limit)
            if arc == NO_ARC:
                return False
        self._set(first, AFTER, second)
        self._set(first, LINK, arc)
        self._set(second, BEFORE, first)
        return True

    def _cut(self, arc: int) -> None:
        if arc != NO_ARC:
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

    def append(self, node: int) -> bool:
        """Puts an operation last on its machine. False when that cannot be timed."""
        if not self._attach(node, self._cell(self.pert.nodes + self.machine[node], BEFORE), HUGE):
            return False
        self.pert.logged = 0
        self.loaded += 1
        if self.loaded == self.operations.size:
            self._record()
        return True

    def _record(self) -> None:
        if self.pert.cost() < self.best:
            self.best = self.pert.cost()
            for node in range(self.pert.nodes):
                self.best_time[node] = self.pert.time(node)

    def _middle(self, node: int) -> int:
        """Doubled, so that it is whole."""
        return 2 * self.pert.time(node) + self.size[node]

    def _start_beside(self, node: int, other: int) -> int:
        """The start at which the node's middle is that of the other."""
        return (self._middle(other) - self.size[node]) // 2

    def _plan(self, node: int, start: int) -> None:
        """Notes that the operation should go where this start falls among those that stay."""
        if not self._is_planned(node):
            self.planned_in[node] = self.moves
            self.target[node] = 2 * start + self.size[node]
            self.moved[self.planned] = node
            self.planned += 1

    def _drag(self, node: int, start: int, whole: bool) -> None:
        """Plans the operation, and those of its job that it pushes; or all of them, by the same shift."""
        self._plan(node, start)
        self._drag_along(node, start, EARLIER, whole)
        self._drag_along(node, start, LATER, whole)

    def _drag_along(self, node: int, start: int, way: int, whole: bool) -> None:
        shift = start - self.pert.time(node)
        for _ in range(LONGEST_DRAG):
            start += self.lag_after[node] if way == LATER else -self.lag_before[node]
            node = self.successor[node] if way == LATER else self.predecessor[node]
            if node == NO_NODE:
                return
            if whole:
                start = self.pert.time(node) + shift
            elif way * (start - self.pert.time(node)) <= 0:
                return
            self._plan(node, start)

    def _neighbour(self, node: int) -> int:
        """Another operation of the machine, mostly a near one; or the node itself."""
        side = BEFORE if self._happens(0.5) else AFTER
        steps = 1
        while self._happens(ONE_FURTHER):
            steps += 1
        if self._happens(FAR_AWAY):
            steps += self.randomness.below(1 + (self.operations.size + 1) // 2)
        other = node
        while steps > 0 and self._is_operation(self._cell(other, side)):
            other = self._cell(other, side)
            steps -= 1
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

    def _cross(self, node: int) -> None:
        """Plans an operation where it seems cheapest on the other side of its best time, if the others close up."""
        pert = self.pert
        way = LATER if pert.rate(node, LATER) < 0 else EARLIER
        side = AFTER if way == LATER else BEFORE
        others_change, least, start = 0, HUGE, 0
        other = self._cell(node, side)
        while self._is_operation(other):
            others_change += self._change(other, -way * self.size[node])
            shift = pert.time(other) - pert.time(node)
            if way == LATER:
                shift += self.size[other] - self.size[node]
            own_change = self._change(node, shift)
            if others_change + own_change < least and self._change(node, shift + way) >= own_change:
                least = others_change + own_change
                start = self._start_beside(node, other) + way
            other = self._cell(other, side)
            pert.work += 8
        if least < HUGE:
            self._plan(node, start)

    def _propose(self) -> None:
        self.planned = 0
        node = self._any_operation()
        if self.opens_job(node) and self.successor[node] == NO_NODE and self._happens(CROSSING):
            self._cross(node)
            if self._happens(0.5):
                self._cross(self._any_operation())
            return
        other = self._neighbour(node)
        if other != node:
            self._pass(node, other)

    def _pass(self, node: int, other: int) -> None:
        way = LATER if self.pert.time(other) > self.pert.time(node) else EARLIER
        start = self._start_beside(node, other) + way
        kind = self.randomness.fraction()
        if kind < ALONE:
            self._plan(node, start)
            return
        whole: bool = self._happens(WHOLE_JOB) and abs(start - self.pert.time(node)) < 2 * self.typical_length()
        if kind < ALONE + DRAGGING:
            if self._happens(0.5):
                start += way * self.randomness.below(self.typical_length())
            self._drag(node, start, whole)
        else:
            self._drag(node, start, whole)
            self._drag(other, self._start_beside(other, node), whole)

    def _find_place(self, node: int) -> int:
        """The last node that stays and lies before the target."""
        previous = self._cell(node, BEFORE)
        while self._is_operation(previous) and (
            self._is_planned(previous) or self._middle(previous) > self.target[node]
        ):
            previous = self._cell(previous, BEFORE)
        following = self._cell(previous, AFTER)
        while self._is_operation(following):
            if not self._is_planned(following):
                if self._middle(following) >= self.target[node]:
                    break
                previous = following
            following = self._cell(following, AFTER)
        return previous

    def _stays(self, node: int) -> bool:
        """Whether it would come back between the same two, which stay too."""
        following = self._cell(node, AFTER)
        if self._is_operation(following) and self._is_planned(following):
            return False
        return self.place[node] == self._cell(node, BEFORE)

    def _list_leavers(self) -> int:
        """Leaves in `moved` those that change places, the latest first, since each goes right after its place."""
        for k in range(self.planned):
            self.place[self.moved[k]] = self._find_place(self.moved[k])
        count = 0
        for k in range(self.planned):
            node, hole = self.moved[k], count
            if not self._stays(node):
                while hole > 0 and self.target[self.moved[hole - 1]] < self.target[node]:
                    self.moved[hole] = self.moved[hole - 1]
                    hole -= 1
                self.moved[hole] = node
                count += 1
        return count

    def _try(self, limit: int) -> bool:
        count = self._list_leavers()
        for k in range(count):
            if not self._detach(self.moved[k]):
                return False
        for k in range(count):
            if not self._attach(self.moved[k], self.place[self.moved[k]], limit):
                return False
        return self.pert.cost() <= limit

    def run(self, work: int, temperature: float, goal: int) -> None:
        pert = self.pert
        until = pert.work + work
        while pert.work < until and self.best > goal:
            self.moves += 1
            pert.work += MOVE_WORK
            pert.logged = 0
            limit = pert.cost() + int(temperature * self.randomness.exponential())
            self._propose()
            if self._try(limit):
                self._record()
            else:
                pert.undo(0)
