"""Who reads what, so that a cut-out visits only the constraints and the terms of the cost that it can change."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from ....problem import scope
from ....problem.deadline import watched
from ....problem.expression import ORDER_LEAVES, Expr, leaves, linear, times
from ....problem.model import Constraint, CumulBound, Formula, NoOverlap, StateRule, Term
from ....problem.structure import Structure


class Moved(NamedTuple):
    """What a cut-out can change. The `neighboured` intervals may get another neighbour or rank in a sequence."""

    intervals: Iterable[int] = ()
    trailing: Iterable[int] = ()
    neighboured: Iterable[int] = ()
    variables: Iterable[int] = ()
    functions: Iterable[int] = ()


class Readers:
    """For each thing that can move, the keys of the constraints or expressions that read it."""

    def __init__(self, structure: Structure) -> None:
        self._problem = structure.problem
        self._of_interval: dict[int, list[int]] = defaultdict(list)
        self._of_time: dict[int, list[int]] = defaultdict(list)
        self._of_neighbours: dict[int, list[int]] = defaultdict(list)
        self._of_variable: dict[int, list[int]] = defaultdict(list)
        self._of_function: dict[int, list[int]] = defaultdict(list)
        self.whole_sequences: dict[int, None] = {}  # those of which no stretch can stand for all
        self.whole_functions: dict[int, None] = {}

    def add(self, key: int, rule: Constraint) -> None:
        if not isinstance(rule, Formula):
            self._add_record(key, rule)
        for leaf in dict.fromkeys(leaf for expr in scope.expressions(rule) for leaf in leaves(expr)):
            kind = leaf[0]
            if kind == "var":
                self._of_variable[leaf[1]].append(key)
            elif kind == "holds":
                self._add_nested(key, leaf[1])
            elif kind in ORDER_LEAVES:
                self._add_order_leaf(key, kind, leaf[1], leaf[2:])
            else:
                self._of_interval[leaf[1]].append(key)
                if kind == "start" or kind == "end":
                    self._of_time[leaf[1]].append(key)

    def _add_record(self, key: int, rule: Constraint) -> None:
        for i in scope.intervals(self._problem, rule):
            self._of_interval[i].append(key)
            self._of_time[i].append(key)

    def _add_nested(self, key: int, rule: Constraint) -> None:
        self.add(key, rule)
        if isinstance(rule, NoOverlap):
            self.whole_sequences[rule.sequence] = None
        elif isinstance(rule, StateRule):
            self.whole_functions[rule.function] = None
            self._of_function[rule.function].append(key)

    def _add_order_leaf(self, key: int, kind: str, sequence: int, positions: Iterable[int]) -> None:
        readers = self._of_interval if kind == "precedes" else self._of_neighbours
        for position in positions:
            readers[self._problem.sequences[sequence].members[position]].append(key)
        if kind == "rank":
            self.whole_sequences[sequence] = None

    def of(self, moved: Moved) -> list[int]:
        found: dict[int, None] = {}
        tables = (self._of_interval, self._of_time, self._of_neighbours, self._of_variable, self._of_function)
        for table, things in zip(tables, moved, strict=True):
            for thing in things:
                if thing in table:
                    found.update(dict.fromkeys(table[thing]))
        return sorted(found)


class Index:
    """The constraints of a problem, filed by what they read. Those on one cumul function are filed together."""

    def __init__(self, structure: Structure) -> None:
        self.structure, problem = structure, structure.problem
        self.rules: list[Constraint] = []
        self.no_overlaps: dict[int, list[NoOverlap]] = defaultdict(list)  # by sequence
        self.state_rules: dict[int, list[StateRule]] = defaultdict(list)  # by function
        bounds: dict[tuple[Term, ...], list[CumulBound]] = defaultdict(list)
        for rule in watched(conjuncts(problem.constraints)):
            if isinstance(rule, NoOverlap):
                self.no_overlaps[rule.sequence].append(rule)
            elif isinstance(rule, StateRule):
                self.state_rules[rule.function].append(rule)
            elif isinstance(rule, CumulBound):
                bounds[rule.terms].append(rule)
            else:
                self.rules.append(rule)
        self.levels = list(bounds.values())
        weights = linear(problem.objective.cost)[0] if problem.objective else {}
        self.cost_terms: list[Expr] = [times(term, weight) for term, weight in weights.items()]

        self.rule_readers = self._readers(enumerate(self.rules))
        self.cost_readers = self._readers(enumerate(map(Formula, self.cost_terms)))
        self.level_readers = self._readers(
            (k, replace(rule, terms=()) if position else rule)
            for k, level in enumerate(self.levels)
            for position, rule in enumerate(level)
        )
        self.definition_readers = self._readers(
            (v, Formula(expr)) for v, expr in structure.definitions.items() if not problem.variables[v].alias
        )
        every = (self.rule_readers, self.cost_readers, self.level_readers)
        self.whole_sequences = {q: None for readers in every for q in readers.whole_sequences}
        self.whole_functions = {f: None for readers in every for f in readers.whole_functions}
        self.aliases = {v: variable.alias for v, variable in enumerate(problem.variables) if variable.alias}
        self._file_by_interval()

    def _readers(self, keyed: Iterable[tuple[int, Constraint]]) -> Readers:
        readers = Readers(self.structure)
        for key, rule in watched(keyed):
            readers.add(key, rule)
        return readers

    def _file_by_interval(self) -> None:
        problem = self.structure.problem
        self.sequences_of: dict[int, list[int]] = defaultdict(list)
        self.functions_of: dict[int, list[int]] = defaultdict(list)
        self.groups_of: dict[int, list[int]] = defaultdict(list)  # the mains of the spans that it is a member of
        self.positions = [{i: k for k, i in enumerate(sequence.members)} for sequence in problem.sequences]
        for q, sequence in enumerate(watched(problem.sequences)):
            for i in sequence.members:
                self.sequences_of[i].append(q)
        for rule in watched(scope.all_constraints(problem)) if problem.state_functions else ():
            if isinstance(rule, StateRule):
                self.functions_of[rule.interval].append(rule.function)
        for group in self.structure.groups:
            for i in group.members:
                self.groups_of[i].append(group.main)


def conjuncts(constraints: Iterable[Constraint]) -> Iterator[Constraint]:
    for rule in constraints:
        if isinstance(rule, Formula) and isinstance(rule.expr, tuple) and rule.expr[0] == "and":
            yield from conjuncts(Formula(part, origin=rule.origin) for part in rule.expr[1:])
        else:
            yield rule
