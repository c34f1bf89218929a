"""Puts an `Evaluator` together for a model."""

from __future__ import annotations

import weakref
from collections.abc import Iterable
from typing import NamedTuple

from ...problem import scope
from ...problem.expression import Expr
from ...problem.garbage import uncollected
from ...problem.global_checks import can_judge
from ...problem.model import Constraint, Formula, Global, StateRule
from ...problem.structure import Structure
from .blame import Blame
from .builder import ONE, ZERO, GraphBuilder, Linear, added
from .domains import WIDEST
from .evaluator import Evaluator
from .formulas import Formulas
from .graph import Graph
from .inputs import Feeds, Inputs
from .records import record_breach


class Wiring(NamedTuple):
    """Where an evaluator finds things in its graph."""

    feeds: Feeds
    variable_nodes: list[int]
    breach_nodes: list[int]
    result_nodes: list[int]
    cost_node: int
    free_variables: tuple[int, ...]
    exact: bool


@uncollected()
def evaluator_of(
    structure: Structure,
    constraints: Iterable[Constraint] | None = None,
    with_cost: bool = True,
    expressions: Iterable[Expr] = (),
) -> Evaluator:
    """An evaluator of the cost, the defined variables and these constraints, which by default are the leftovers.

    `Evaluator.result` gives the values of further `expressions`, such as heights and delays.
    A definition, a cost or such an expression that has no value counts as a violation.
    """
    if id(structure) not in _translations:
        _translations[id(structure)] = _Translation(structure)
        weakref.finalize(structure, _translations.pop, id(structure), None)
    objective = structure.problem.objective
    judged = list(structure.leftovers if constraints is None else constraints)
    cost = objective.cost if with_cost and objective else 0
    return _translations[id(structure)].evaluator(judged, cost, list(expressions))


class _Translation:
    """The nodes that any evaluator of one model has needed so far. Making them is most of the price of the first one.

    Each evaluator has a graph of its own, in which only the nodes that it needs are live.
    """

    def __init__(self, structure: Structure) -> None:
        self.free_variables = structure.free_variables
        self.definitions = structure.definitions
        self.builder = GraphBuilder()
        self.inputs = Inputs(structure.problem, self.builder)
        self.formulas = Formulas(self.builder, self.inputs, record_breach)
        self.domain_nodes = self._define_variables()
        count = len(structure.problem.variables)
        self.variable_nodes = [self.builder.node(self.formulas.value(("var", v))) for v in range(count)]
        self._breaches: dict[int, tuple[Constraint, Linear]] = {}  # by `id`, which the constraint kept here holds on to

    def evaluator(self, constraints: list[Constraint], cost: Expr, expressions: list[Expr]) -> Evaluator:
        builder, formulas = self.builder, self.formulas
        formulas.faults.clear()  # of a translation that the deadline stopped
        breach_nodes = [builder.breach(self._breach(constraint)) for constraint in constraints]
        result_nodes = [builder.node(formulas.value(expr)) for expr in expressions]
        cost_node = builder.node(formulas.value(cost))
        required = self._required(formulas.take_faults()) + self._required(added(builder.overflows))
        roots = [*self.variable_nodes, *self.domain_nodes, *breach_nodes, *result_nodes, cost_node, *required]
        graph = Graph(builder, roots)
        read = [*constraints, *map(Formula, [cost, *expressions, *self.definitions.values()])]
        wiring = Wiring(
            feeds=self.inputs.feeds(graph),
            variable_nodes=self.variable_nodes,
            breach_nodes=breach_nodes,
            result_nodes=result_nodes,
            cost_node=cost_node,
            free_variables=self.free_variables,
            exact=formulas.exact or all(map(_is_judged_in_full, read)),
        )
        return Evaluator(graph, Blame(graph, builder.owner, builder.reads), self.inputs.domains, wiring)

    def _breach(self, constraint: Constraint) -> Linear:
        if id(constraint) not in self._breaches:
            self._breaches[id(constraint)] = constraint, self.formulas.constraint_breach(constraint)
        return self._breaches[id(constraint)][1]

    def _required(self, breach: Linear) -> list[int]:
        return [] if breach == ZERO else [self.builder.breach(breach)]

    def _define_variables(self) -> list[int]:
        """Returns the nodes that keep the defined variables in their domains."""
        builder, formulas, variables = self.builder, self.formulas, self.inputs.problem.variables
        for v in self.free_variables:
            if all(low > WIDEST or high < -WIDEST for low, high in variables[v].domain):
                builder.overflows.append(ONE)
        nodes = []
        for v, expr in self.definitions.items():
            value = formulas.defined[v] = formulas.compact(formulas.value(expr))
            if not variables[v].alias:  # the bounds of its interval imply the domain of an alias
                nodes += self._required(added((builder.distance(value, variables[v].domain), formulas.take_faults())))
        return nodes


_translations: dict[int, _Translation] = {}  # by the `id` of a structure, for as long as that lives


def _is_judged_in_full(constraint: Constraint) -> bool:
    return not any(
        isinstance(inner, StateRule) or (isinstance(inner, Global) and not can_judge(inner))
        for inner in scope.nested(constraint)
    )
