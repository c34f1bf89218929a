"""Which leftover constraints guide the placing of which activities."""

from __future__ import annotations

from collections.abc import Iterator

from ...problem import scope
from ...problem.deadline import watched
from ...problem.expression import ATTRIBUTES, LEAVES, ORDER_LEAVES, Expr, Tree
from ...problem.model import Constraint, Formula
from ...problem.structure import Structure

_MOST_COMPANIONS = 3  # a guard that names more activities does not tie them into one block


class GuardScopes:
    """A guard names the intervals that it reads, but not those that it only reaches as some neighbour."""

    def __init__(self, structure: Structure, leftovers: list[Constraint]) -> None:
        self.structure = structure
        self.guards: list[Constraint] = []
        self.counts: list[int] = []  # by guard: of the activities that it names
        self.guards_of: list[list[int]] = [[] for _ in structure.activities]
        self.seen = [False] * len(structure.activities)
        self.readers: dict[int, dict[int, None]] = {}  # by free variable: the activities of the guards that read it
        self.measured: dict[int, dict[int, None]] = {}  # by activity whose length a guard reads: those that it names
        self._sequences: set[int] = set()
        for rule in watched(leftovers):
            self._read(rule)
        self.reads_orders = bool(self._sequences)
        for sequence in self._sequences:
            for i in structure.problem.sequences[sequence].members:
                self.seen[structure.activity_of[i]] = True

    def _read(self, rule: Constraint) -> None:
        problem = self.structure.problem
        named: dict[int, None] = {}
        variables: dict[int, None] = {}
        sequences: set[int] = set()
        measured: list[int] = []
        timed = False
        pending = [rule]
        while pending:
            inner = pending.pop()
            if not isinstance(inner, Formula):
                intervals = scope.intervals(problem, inner)
                named.update(dict.fromkeys(intervals))
                timed = timed or bool(intervals)
            for leaf in (leaf for expr in scope.expressions(inner) for leaf in _named_leaves(expr)):
                if leaf[0] == "holds":
                    pending.append(leaf[1])
                elif leaf[0] == "var" and leaf[1] not in variables:
                    variables[leaf[1]] = None
                    pending.append(Formula(self.structure.definitions.get(leaf[1], 1)))
                elif leaf[0] in ORDER_LEAVES:
                    sequences.add(leaf[1])
                    named.update(dict.fromkeys(problem.sequences[leaf[1]].members[k] for k in leaf[2:]))
                    timed = True
                elif leaf[0] == "presence" or leaf[0] in ATTRIBUTES:
                    named[leaf[1]] = None
                    timed = timed or leaf[0] != "presence"
                    if leaf[0] == "length" or leaf[0] == "size":
                        measured.append(leaf[1])
        if not timed:
            return
        activities = dict.fromkeys(self.structure.activity_of[i] for i in named)
        for activity in activities:
            self.guards_of[activity].append(len(self.guards))
            self.seen[activity] = True
        for interval in measured:
            shortest, longest = self.structure.windows[interval].length
            if shortest < longest and len(activities) <= _MOST_COMPANIONS:
                self.measured.setdefault(self.structure.activity_of[interval], {}).update(activities)
        for variable in variables:
            self.readers.setdefault(variable, {}).update(activities)
        self._sequences |= sequences
        self.guards.append(rule)
        self.counts.append(len(activities))


def _named_leaves(expr: Expr) -> Iterator[Tree]:
    stack = [expr]
    while stack:
        item = stack.pop()
        if not isinstance(item, tuple):
            continue
        if item[0] in LEAVES:
            yield item
        elif item[0] == "element" and isinstance(item[1], tuple) and item[1][0] in ORDER_LEAVES:
            stack += [item[1], item[-1]]
        else:
            stack += item[1:]
