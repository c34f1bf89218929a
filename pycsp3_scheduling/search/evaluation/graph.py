# kernel
"""A graph of integer operations that follows changes of its inputs, and can take them back.

A node is computed again only when an operand has moved, and only once: the nodes wait by level, and each lies above its
operands. Every node keeps the weighted sum of its operands, which is updated by differences. Most kinds are a function
of that sum alone, so that a tardiness or a comparison is one node, and a long sum costs only its terms that moved.
"""

from __future__ import annotations

from typing import Any

from ...filters.arrays import Ints, ints
from ...filters.vector import Vector
from .functions import Function

LIMIT: int = 2**61  # no value is further from 0; `GraphBuilder` sees to that
WORST_BREACH: int = 2**40  # a greater breach counts as this, so that their sum fits
NO_NODE: int = -1

# The kinds that are a function of the sum s. An input is a SUM of no operands.
SUM: int = 0
EXCESS: int = 1  # max(s, 0)
MAGNITUDE: int = 2
IS_ZERO: int = 3
IS_POSITIVE: int = 4
TABLE: int = 5  # cell s of its cells
ELEMENT: int = 6  # the value of the node that cell s names. It follows that one node only.
PIECEWISE: int = 7  # its cells are the x of each point, then their y, then the two outer slopes
BREACH: int = 8  # s if its first operand, a switch, is on. The violation is the sum of these nodes.
# The kinds that read their operands a, b, c and so on.
IF: int = 9
GREATEST: int = 10
LEAST: int = 11
PRECEDES: int = 12  # 0 <= a < b
PRODUCT: int = 13
QUOTIENT: int = 14
POWER: int = 15
CLAMPED: int = 16  # the value from -b to b that is nearest to a
IS_BEYOND: int = 17  # |a| > b
CALL: int = 18  # of the `Function` whose index is its first cell

NODE_WORK: int = 4  # what it costs to queue, compute and journal a node


def _product(a: int, b: int) -> int:
    """It stops at the limit."""
    rough: float = a
    rough *= b
    if abs(rough) < LIMIT:
        return a * b
    return LIMIT if rough > 0 else -LIMIT


def _quotient(a: int, b: int) -> int:
    """It is rounded towards 0, and is 0 where it has no value."""
    if b == 0:
        return 0
    magnitude = abs(a) // abs(b)
    return magnitude if (a < 0) == (b < 0) else -magnitude


def _power(base: int, exponent: int) -> int:
    result = 1
    while exponent > 0:
        if exponent & 1:
            result = _product(result, base)
        base = _product(base, base)
        exponent >>= 1
    return result


class Graph:
    """Operands come before the nodes that read them. Whatever is changed after `commit` is undone by `revert`."""

    count: int
    is_live: Ints  # whether a root reads the node, at any depth. The others are never computed.
    kind: Ints
    level: Ints
    value: Ints
    total: Ints  # the weighted sum of the operands, with a constant. Of an input, the value that it is about to have.
    first_operand: Ints  # by node, into `operands`
    operands: Ints
    first_reader: Ints  # by node, into `readers` and `reader_weights`
    readers: Ints
    reader_weights: Ints
    first_cell: Ints
    cell_count: Ints
    cells: Ints
    functions: list[Function]
    arguments: Vector
    # The ELEMENT nodes that follow a node form a doubly linked list.
    followed: Ints
    first_follower: Ints
    next_follower: Ints
    previous_follower: Ints
    # The nodes that wait to be computed form a stack for each level.
    waiting: int
    is_waiting: Ints
    top: Ints
    beneath: Ints
    # The journal has each node that was touched since the last commit, once.
    epoch: int
    journaled_in: Ints
    journal_size: int
    journal: Ints
    old_value: Ints
    old_total: Ints
    # The BREACH nodes that are not 0.
    violation: int
    broken_count: int
    broken: Ints
    broken_position: Ints
    work: int

    def __init__(self, built: Any, roots: Any) -> None:
        """Takes the columns of a `GraphBuilder`."""
        count = self.count = len(built.kind)
        self.kind = ints(built.kind)
        self.level = ints(built.level)
        self.value = ints(count)
        self.total = ints(built.constant)
        self.first_operand = ints(built.first_operand)
        self.operands = ints(built.operands)
        self.first_reader = ints(count + 1)
        self.readers = ints(len(built.operands))
        self.reader_weights = ints(len(built.operands))
        self.first_cell = ints(built.first_cell)
        self.cell_count = ints(built.cell_count)
        self.cells = ints(built.cells)
        self.functions = list(built.functions)
        self.arguments = Vector()
        self.followed = ints(count, NO_NODE)
        self.first_follower = ints(count, NO_NODE)
        self.next_follower = ints(count)
        self.previous_follower = ints(count)
        self.is_waiting = ints(count)
        self.top = ints(max(built.level, default=0) + 1, NO_NODE)
        self.beneath = ints(count)
        self.journaled_in = ints(count)
        self.journal = ints(count)
        self.old_value = ints(count)
        self.old_total = ints(count)
        self.broken = ints(count)
        self.broken_position = ints(count)
        self.epoch = 1
        self.waiting = self.journal_size = self.violation = self.broken_count = self.work = 0
        self.is_live = ints(count)
        for root in roots:
            self.is_live[root] = True
        self._mark_live()
        self._connect(ints(built.weights))

    def _mark_live(self) -> None:
        for node in range(self.count - 1, -1, -1):
            if self.is_live[node]:
                for edge in range(self.first_operand[node], self.first_operand[node + 1]):
                    self.is_live[self.operands[edge]] = True
                    self.first_reader[self.operands[edge]] += 1
                if self.kind[node] == ELEMENT:
                    for cell in range(self.first_cell[node], self.first_cell[node] + self.cell_count[node]):
                        self.is_live[self.cells[cell]] = True

    def _connect(self, weights: Ints) -> None:
        """Lists the readers of each node, which `first_reader` has counted, and computes all values."""
        for node in range(self.count):
            self.first_reader[node + 1] += self.first_reader[node]
        for node in range(self.count):
            if not self.is_live[node]:
                continue
            for edge in range(self.first_operand[node], self.first_operand[node + 1]):
                operand = self.operands[edge]
                self.first_reader[operand] -= 1
                self.readers[self.first_reader[operand]] = node
                self.reader_weights[self.first_reader[operand]] = weights[edge]
                self.total[node] += weights[edge] * self.value[operand]
            self._store(node, self._computed(node))

    def set_input(self, node: int, value: int) -> None:
        self._wake(node)
        self.total[node] = value

    def settle(self) -> None:
        level = 0
        while self.waiting > 0:
            node = self.top[level]
            if node == NO_NODE:
                level += 1
                continue
            self._leave_queue(node)
            self.work += NODE_WORK
            value = self._computed(node)
            change = value - self.value[node]
            if change != 0:
                self._store(node, value)
                self._tell_readers(node, change)

    def commit(self) -> None:
        """Nothing may be waiting."""
        self.journal_size = 0
        self.epoch += 1

    def revert(self) -> None:
        for entry in range(self.journal_size):
            node = self.journal[entry]
            self.is_waiting[node] = False
            self.top[self.level[node]] = NO_NODE
            self.total[node] = self.old_total[entry]
            self._store(node, self.old_value[entry])
            if self.kind[node] == ELEMENT:
                self._follow(node, self._cell(node))
        self.work += self.journal_size
        self.waiting = 0
        self.commit()

    def _wake(self, node: int) -> None:
        if self.is_waiting[node]:
            return
        self.is_waiting[node] = True
        self.waiting += 1
        self.beneath[node] = self.top[self.level[node]]
        self.top[self.level[node]] = node
        if self.journaled_in[node] != self.epoch:
            self.journaled_in[node] = self.epoch
            self.journal[self.journal_size] = node
            self.old_value[self.journal_size] = self.value[node]
            self.old_total[self.journal_size] = self.total[node]
            self.journal_size += 1

    def _leave_queue(self, node: int) -> None:
        self.top[self.level[node]] = self.beneath[node]
        self.is_waiting[node] = False
        self.waiting -= 1

    def _tell_readers(self, node: int, change: int) -> None:
        for edge in range(self.first_reader[node], self.first_reader[node + 1]):
            reader = self.readers[edge]
            self._wake(reader)
            self.total[reader] += self.reader_weights[edge] * change
            self.work += 1
        follower = self.first_follower[node]
        while follower != NO_NODE:
            self._wake(follower)
            follower = self.next_follower[follower]

    def _store(self, node: int, value: int) -> None:
        if self.kind[node] == BREACH:
            self._count_breach(node, self.value[node], value)
        self.value[node] = value

    def _count_breach(self, node: int, old: int, new: int) -> None:
        self.violation += new - old
        if old == 0 and new > 0:
            self.broken[self.broken_count] = node
            self.broken_position[node] = self.broken_count
            self.broken_count += 1
        elif old > 0 and new == 0:
            self.broken_count -= 1
            last = self.broken[self.broken_count]
            self.broken[self.broken_position[node]] = last
            self.broken_position[last] = self.broken_position[node]

    def _follow(self, node: int, target: int) -> None:
        if self.followed[node] == target:
            return
        if self.followed[node] != NO_NODE:
            before, after = self.previous_follower[node], self.next_follower[node]
            if before == NO_NODE:
                self.first_follower[self.followed[node]] = after
            else:
                self.next_follower[before] = after
            if after != NO_NODE:
                self.previous_follower[after] = before
        first = self.first_follower[target]
        if first != NO_NODE:
            self.previous_follower[first] = node
        self.next_follower[node] = first
        self.previous_follower[node] = NO_NODE
        self.first_follower[target] = node
        self.followed[node] = target

    def _computed(self, node: int) -> int:
        kind, total = self.kind[node], self.total[node]
        if kind == SUM:
            return total
        if kind == EXCESS:
            return max(total, 0)
        if kind == MAGNITUDE:
            return abs(total)
        if kind == IS_ZERO:
            return 1 if total == 0 else 0
        if kind == IS_POSITIVE:
            return 1 if total > 0 else 0
        if kind == TABLE:
            return self._cell(node)
        if kind == ELEMENT:
            self._follow(node, self._cell(node))
            return self.value[self.followed[node]]
        if kind == PIECEWISE:
            return self._piecewise(node, total)
        if kind == BREACH:
            return min(total, WORST_BREACH) if self._operand(node, 0) else 0
        if kind == IF:
            return self._operand(node, 1 if self._operand(node, 0) else 2)
        if kind == GREATEST:
            return self._extreme(node, 1)
        if kind == LEAST:
            return self._extreme(node, -1)
        if kind == CALL:
            return self._called(node)
        return self._binary(kind, self._operand(node, 0), self._operand(node, 1))

    def _binary(self, kind: int, a: int, b: int) -> int:
        if kind == PRECEDES:
            return 1 if 0 <= a < b else 0
        if kind == PRODUCT:
            return _product(a, b)
        if kind == QUOTIENT:
            return _quotient(a, b)
        if kind == POWER:
            return _power(a, b)
        if kind == CLAMPED:
            return max(-b, min(a, b))
        return 1 if abs(a) > b else 0

    def _operand(self, node: int, position: int) -> int:
        return self.value[self.operands[self.first_operand[node] + position]]

    def _cell(self, node: int) -> int:
        """An index that is out of range takes the nearest cell. Other nodes count that as a breach."""
        return self.cells[self.first_cell[node] + max(0, min(self.total[node], self.cell_count[node] - 1))]

    def _extreme(self, node: int, sign: int) -> int:
        best = sign * self._operand(node, 0)
        for edge in range(self.first_operand[node] + 1, self.first_operand[node + 1]):
            best = max(best, sign * self.value[self.operands[edge]])
        self.work += 2
        return sign * best

    def _piecewise(self, node: int, x: int) -> int:
        points = (self.cell_count[node] - 2) // 2
        xs = self.first_cell[node]
        ys = xs + points
        slopes = ys + points
        passed, ahead = 0, points
        while passed < ahead:
            middle = (passed + ahead) >> 1
            if self.cells[xs + middle] <= x:
                passed = middle + 1
            else:
                ahead = middle
        self.work += 3
        if passed == 0:
            return self.cells[ys] + self.cells[slopes] * (x - self.cells[xs])
        x0, y0 = self.cells[xs + passed - 1], self.cells[ys + passed - 1]
        if passed == points:
            return y0 + self.cells[slopes + 1] * (x - x0)
        return y0 + (self.cells[ys + passed] - y0) * (x - x0) // (self.cells[xs + passed] - x0)

    def _called(self, node: int) -> int:
        count = self.first_operand[node + 1] - self.first_operand[node]
        self.arguments.reserve(count)
        self.arguments.size = count
        for position in range(count):
            self.arguments.items[position] = self._operand(node, position)
        function = self.functions[self.cells[self.first_cell[node]]]
        self.work += function.work
        return function.value(self.arguments)
