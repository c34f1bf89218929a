# kernel
"""Finds a decision that has a part in a broken constraint, by a random walk down the graph."""

from __future__ import annotations

from typing import Any

from ...filters.arrays import Ints, ints
from .graph import BREACH, ELEMENT, GREATEST, IF, NO_NODE, SUM, Graph

NOBODY: int = -1
# What a node reads, at any depth.
READS_INTERVALS: int = 1
READS_VARIABLES: int = 2
# Park and Miller's generator spreads one draw over the steps of a walk.
MULTIPLIER: int = 48271
MODULUS: int = 2**31 - 1
WALKS: int = 4  # a walk can end at a constant, through the entry of an element


class Blame:
    graph: Graph
    owner: Ints  # of an input: its interval, or the number of intervals plus its variable
    reads: Ints
    state: int

    def __init__(self, graph: Graph, owner: Any, reads: Any) -> None:
        self.graph = graph
        self.owner = ints(owner)
        self.reads = ints(reads)
        self.state = 1

    def culprit(self, draw: int, wanted: int) -> int:
        """The owner of an input of a `wanted` kind, below one of the breaches."""
        count = self.graph.broken_count
        if count == 0:
            return NOBODY
        self.state = draw % (MODULUS - 1) + 1
        for k in range(count + WALKS):
            owner = self._walk(self.graph.broken[(draw % count + k) % count], wanted)
            if owner != NOBODY:
                return owner
        return NOBODY

    def _walk(self, node: int, wanted: int) -> int:
        self.graph.work += 1
        while node != NO_NODE and self.reads[node] & wanted:
            if self.owner[node] != NOBODY:
                return self.owner[node]
            node = self._step(node, wanted)
        return NOBODY

    def _below(self, count: int) -> int:
        self.state = self.state * MULTIPLIER % MODULUS
        return self.state % count

    def _step(self, node: int, wanted: int) -> int:
        """An operand that accounts for the node's value if there is one, else any that reads what is wanted."""
        graph = self.graph
        first = graph.first_operand[node]
        count = graph.first_operand[node + 1] - first
        entry = graph.followed[node]
        if graph.kind[node] == ELEMENT and self.reads[entry] & wanted and self._below(2) == 0:
            return entry
        chosen, fallback, candidates = NO_NODE, entry, 0
        offset = self._below(max(count, 1))
        for k in range(count):
            position = (offset + k) % count
            operand = graph.operands[first + position]
            graph.work += 2
            if self.reads[operand] & wanted:
                fallback = operand
                if self._accounts_for(node, position, operand):
                    candidates += 1
                    if self._below(candidates) == 0:
                        chosen = operand
                    if candidates == WALKS:
                        break
        return fallback if chosen == NO_NODE else chosen

    def _accounts_for(self, node: int, position: int, operand: int) -> bool:
        graph = self.graph
        kind = graph.kind[node]
        if kind == IF:
            condition = graph.value[graph.operands[graph.first_operand[node]]]
            return position != (2 if condition else 1)
        if kind == GREATEST:
            return graph.value[operand] == graph.value[node]
        if kind == SUM or kind == BREACH:  # noqa: SIM109 (a kernel compares plain integers)
            return graph.value[operand] != 0 or self.owner[operand] != NOBODY
        return True
