"""The inputs of the graph: one for each leaf that some expression reads."""

from __future__ import annotations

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


class Inputs:
    def __init__(self, problem: Problem, builder: GraphBuilder) -> None:
        self.problem = problem
        self.builder = builder
        self.domains = Domains([variable.domain for variable in problem.variables])
        # The task of a raw constraint has the times of its variable, whatever they are.
        earliest = min((interval.start[0] for interval in problem.intervals), default=0)
        latest = max((interval.end[1] for interval in problem.intervals), default=0)
        self.time_bounds = min(earliest, 0), max(latest, LATEST)
        self.nodes: dict[Tree, int] = {}
        self.ordered: dict[int, None] = {}  # the sequences whose order is read

    def node(self, leaf: Tree) -> int:
        """Of a free variable, of an interval's presence, start, end or size, or of next, prev or rank."""
        if leaf not in self.nodes:
            self.nodes[leaf] = self._new_node(leaf)
        return self.nodes[leaf]

    def _new_node(self, leaf: Tree) -> int:
        kind, index = leaf[:2]
        if kind == "var":
            bounds = self.domains.least(index), self.domains.greatest(index)
            return self.builder.input(bounds[0], bounds, len(self.problem.intervals) + index, READS_VARIABLES)
        if len(leaf) == 2:
            return self.builder.input(0, self._bounds(kind), index, READS_INTERVALS)
        members = self.problem.sequences[index].members
        if index not in self.ordered:
            self.ordered[index] = None
            for key in ORDER_KEYS:
                missing = [i for i in members if (key, i) not in self.nodes]
                nodes = self.builder.inputs(0, self._bounds(key), missing, READS_INTERVALS)
                self.nodes.update(zip([(key, i) for i in missing], nodes, strict=True))
        when_absent = -1 if kind == "rank" else leaf[2]
        return self.builder.input(when_absent, self.problem.leaf_bounds(leaf), members[leaf[2]], READS_INTERVALS)

    def _bounds(self, kind: str) -> Range:
        return (0, 1) if kind == "presence" else self.time_bounds

    def interval_nodes(self) -> list[list[int]]:
        intervals = range(len(self.problem.intervals))
        kinds = ("presence", "start", "end", "size", "tie")
        return [[self.nodes.get((kind, i), NO_NODE) for i in intervals] for kind in kinds]

    def orders(self, graph: Graph) -> list[Order]:
        orders = []
        for q in self.ordered:
            members = self.problem.sequences[q].members
            keys = [[self.nodes[key, i] for i in members] for key in ORDER_KEYS]
            positions = range(len(members))
            outputs = [[self.nodes.get((kind, q, k), NO_NODE) for k in positions] for kind in ("next", "prev", "rank")]
            orders.append(Order(graph, keys, outputs))
        return orders

    def seats(self) -> list[list[tuple[int, int]]]:
        """For each interval, the `orders` that it is in, and as which member."""
        seats: list[list[tuple[int, int]]] = [[] for _ in self.problem.intervals]
        for order, q in enumerate(self.ordered):
            for member, interval in enumerate(self.problem.sequences[q].members):
                seats[interval].append((order, member))
        return seats
