"""A sum of costs that depend on the neighbours of tasks, bounded as one assignment of successors.

Taken one by one, such terms say nothing until a task's machine is chosen, and all may count on the same near neighbour.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from ..builder import FALSE, LARGEST_VALUE, Linear, Literal, as_value, negated, opposite
from ..propagators.assignment import Assignment
from .machines import Machines

_LEAST_TABLES = 3


class Table(NamedTuple):
    """The entry at the value of the leaf (kind, sequence, member)."""

    kind: str
    sequence: int
    member: int
    entries: list[int]


class _Arc(NamedTuple):
    tail: int
    head: int
    literal: Literal
    cost: int


def travel(machines: Machines, tables: Sequence[Table], sign: int) -> Linear | None:
    """None unless each of their sequences has a literal for each pair of neighbours."""
    orders = {table.sequence: machines.order(table.sequence) for table in tables}
    if len(tables) < _LEAST_TABLES or any(order.links is None for order in orders.values()):
        return None
    if any(len(table.entries) <= orders[table.sequence].count for table in tables):
        return None
    graph = _Graph(machines, tables)
    arcs = sorted(arc for arc in graph.arcs if machines.pairs.builder.settled(arc.literal) != FALSE)
    costs: list[list[int]] = [[] for _ in graph.nodes]
    for arc in arcs:
        costs[arc.tail].append(arc.cost)
    least = sum(min(row, default=0) for row in costs)
    most = sum(max(row, default=0) for row in costs)
    if max((abs(arc.cost) for arc in arcs), default=0) * len(graph.nodes) ** 2 > LARGEST_VALUE:
        return None
    builder = machines.pairs.builder
    total = builder.variable(least, most, passive=sign >= 0)
    ends = [arc.tail for arc in arcs], [arc.head for arc in arcs], [as_value(arc.literal) for arc in arcs]
    if sign >= 0:
        builder.post(Assignment, len(graph.nodes), *ends, [arc.cost for arc in arcs], builder.view(total))
    if sign <= 0:
        builder.post(Assignment, len(graph.nodes), *ends, [-arc.cost for arc in arcs], opposite(builder.view(total)))
    return total.plus(graph.when_all_absent)


class _Graph:
    """In each schedule, exactly one arc leaves each node, and exactly one enters it.

    A node is the two ends of a sequence, or a task with its modes on all the sequences. It has a loop for being idle.
    """

    def __init__(self, machines: Machines, tables: Sequence[Table]) -> None:
        self.machines, self.intervals = machines, machines.intervals
        self.entries: dict[tuple[str, int, int], list[int]] = {}  # less what an absent member costs
        self.when_all_absent = 0
        for kind, sequence, member, entries in tables:
            absent = entries[member]
            self.when_all_absent += absent
            earlier = self.entries.get((kind, sequence, member), [0] * len(entries))
            self.entries[kind, sequence, member] = [a + b - absent for a, b in zip(earlier, entries, strict=False)]
        sequences = list(dict.fromkeys(table.sequence for table in tables))
        self.visits = Counter(i for q in sequences for i in machines.problem.sequences[q].members)
        self.nodes: dict[object, int] = {}
        self.arcs: list[_Arc] = []
        for sequence in sequences:
            self._add_sequence(sequence)

    def _node(self, key: object, idle: Sequence[Literal]) -> int:
        if key not in self.nodes:
            node = self.nodes[key] = len(self.nodes)
            self.arcs += [_Arc(node, node, literal, 0) for literal in idle]
        return self.nodes[key]

    def _node_of(self, sequence: int, member: int, i: int) -> int:
        intervals = self.intervals
        main = intervals.parent.get(i)
        if main is None or any(self.visits[mode] > 1 for mode in intervals.modes[main]):
            return self._node((sequence, member), [negated(intervals.tasks[i].present)])
        elsewhere = [intervals.tasks[mode].present for mode in intervals.modes[main] if not self.visits[mode]]
        return self._node(main, [negated(intervals.tasks[main].present), *elsewhere])

    def _add_sequence(self, sequence: int) -> None:
        order, members = self.machines.order(sequence), self.machines.problem.sequences[sequence].members
        empty = negated(order.logic.any_of([slot.present for slot in order.slots]))
        nodes = [self._node_of(sequence, member, i) for member, i in enumerate(members)]
        nodes.append(self._node((sequence, order.count), [empty]))
        free = [0] * len(nodes)
        nexts = [self.entries.get(("next", sequence, member), free) for member in range(len(nodes))]
        previous = [self.entries.get(("prev", sequence, member), free) for member in range(len(nodes))]
        for a, links in enumerate(order.links[0] if order.links else ()):
            self.arcs += [_Arc(nodes[a], nodes[b], link, nexts[a][b] + previous[b][a]) for b, link in links.items()]
