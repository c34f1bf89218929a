"""The inputs of the graph: one for each leaf that some expression reads."""

from __future__ import annotations

from typing import NamedTuple

from ...problem.expression import Tree
from ...problem.model import Problem
from ...problem.ranges import Range
from .blame import READS_INTERVALS, READS_VARIABLES
from .builder import GraphBuilder
from .domains import Domains
from .graph import NO_NODE, Graph
from .order import Order

LATEST = 2**31  # a search may place an interval after its deadline, so its own bounds promise nothing
ORDER_KEYS = ("presence", "start", "end", "tie")


class Feeds(NamedTuple):
    """Where the placement of an interval goes in one graph."""

    nodes: dict[str, list[int]]  # by attribute, then by interval
    orders: list[Order]
    seats: dict[int, list[tuple[int, int]]]  # by interval: the orders that it is in, and as which member


class Inputs:
    def __init__(self, problem: Problem, builder: GraphBuilder) -> None:
        self.problem = problem
        self.builder = builder
        self.domains = Domains([variable.domain for variable in problem.variables])
        # The task of a raw constraint has the times of its variable, whatever they are.
        earliest = min([interval.start[0] for interval in problem.intervals], default=0)
        latest = max([interval.end[1] for interval in problem.intervals], default=0)
        self.time_bounds = min(earliest, 0), max(latest, LATEST)
        self.of_variable: dict[int, int] = {}
        self.of_interval: dict[str, dict[int, int]] = {kind: {} for kind in (*ORDER_KEYS, "size")}
        self.of_member: dict[int, dict[str, list[int]]] = {}  # by sequence whose order is read, and by kind of leaf

    def node(self, leaf: Tree) -> int:
        """Of a free variable, of an interval's presence, start, end or size, or of next, prev or rank."""
        kind, index = leaf[0], leaf[1]
        if kind == "var":
            return self._variable(index)
        if len(leaf) > 2:
            return self._member(leaf)
        nodes = self.of_interval[kind]
        if index not in nodes:
            nodes[index] = self.builder.input(0, self._bounds(kind), index, READS_INTERVALS)
        return nodes[index]

    def _variable(self, v: int) -> int:
        if v not in self.of_variable:
            bounds = self.domains.least(v), self.domains.greatest(v)
            owner = len(self.problem.intervals) + v
            self.of_variable[v] = self.builder.input(bounds[0], bounds, owner, READS_VARIABLES)
        return self.of_variable[v]

    def _member(self, leaf: Tree) -> int:
        kind, q, k = leaf
        members = self.problem.sequences[q].members
        if q not in self.of_member:
            self.of_member[q] = {name: [NO_NODE] * len(members) for name in ("next", "prev", "rank")}
            for key in ORDER_KEYS:
                missing = [i for i in members if i not in self.of_interval[key]]
                made = self.builder.inputs(0, self._bounds(key), missing, READS_INTERVALS)
                self.of_interval[key].update(zip(missing, made, strict=True))
        nodes = self.of_member[q][kind]
        if nodes[k] == NO_NODE:
            when_absent = -1 if kind == "rank" else k
            nodes[k] = self.builder.input(when_absent, self.problem.leaf_bounds(leaf), members[k], READS_INTERVALS)
        return nodes[k]

    def _bounds(self, kind: str) -> Range:
        return (0, 1) if kind == "presence" else self.time_bounds

    def feeds(self, graph: Graph) -> Feeds:
        """Only the inputs that this graph reads."""
        is_live = graph.is_live
        feeds = Feeds({kind: [NO_NODE] * len(self.problem.intervals) for kind in self.of_interval}, [], {})
        for kind, nodes in self.of_interval.items():
            column = feeds.nodes[kind]
            for interval, node in nodes.items():
                if is_live[node]:
                    column[interval] = node
        for q, by_kind in self.of_member.items():
            outputs = [[n if n != NO_NODE and is_live[n] else NO_NODE for n in row] for row in by_kind.values()]
            if max(map(max, outputs)) != NO_NODE:
                self._add_order(feeds, graph, self.problem.sequences[q].members, outputs)
        return feeds

    def _add_order(self, feeds: Feeds, graph: Graph, members: tuple[int, ...], outputs: list[list[int]]) -> None:
        keys = [[self.of_interval[key][i] for i in members] for key in ORDER_KEYS]
        for key, nodes in zip(ORDER_KEYS, keys, strict=True):
            column = feeds.nodes[key]
            for interval, node in zip(members, nodes, strict=True):
                column[interval] = node
        for member, interval in enumerate(members):
            feeds.seats.setdefault(interval, []).append((len(feeds.orders), member))
        feeds.orders.append(Order(graph, keys, outputs))
