"""Puts an `Evaluator` together for a model."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from ...problem.expression import Expr
from ...problem.garbage import uncollected
from ...problem.model import Constraint
from ...problem.structure import Structure
from .blame import Blame
from .builder import ONE, ZERO, GraphBuilder, Linear, added
from .domains import WIDEST
from .evaluator import Evaluator
from .formulas import Formulas
from .graph import Graph
from .inputs import Inputs
from .order import Order
from .records import record_breach


class Wiring(NamedTuple):
    """Where an evaluator finds things in its graph."""

    interval_nodes: list[list[int]]
    variable_nodes: list[int]
    breach_nodes: list[int]
    result_nodes: list[int]
    cost_node: int
    orders: list[Order]
    seats: list[list[tuple[int, int]]]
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
    problem = structure.problem
    builder = GraphBuilder()
    inputs = Inputs(problem, builder)
    formulas = Formulas(builder, inputs, record_breach)
    _define_variables(structure, formulas)
    variable_nodes = [builder.node(formulas.value(("var", v))) for v in range(len(problem.variables))]
    judged = structure.leftovers if constraints is None else constraints
    breach_nodes = [builder.breach(formulas.constraint_breach(constraint)) for constraint in judged]
    result_nodes = [builder.node(formulas.value(expr)) for expr in expressions]
    cost_node = builder.node(formulas.value(problem.objective.cost if with_cost and problem.objective else 0))
    _require(builder, formulas.take_faults())
    _require(builder, added(builder.overflows))
    graph = Graph(builder)
    wiring = Wiring(
        interval_nodes=inputs.interval_nodes(),
        variable_nodes=variable_nodes,
        breach_nodes=breach_nodes,
        result_nodes=result_nodes,
        cost_node=cost_node,
        orders=inputs.orders(graph),
        seats=inputs.seats(),
        free_variables=structure.free_variables,
        exact=formulas.exact,
    )
    return Evaluator(graph, Blame(graph, builder.owner, builder.reads), inputs.domains, wiring)


def _require(builder: GraphBuilder, breach: Linear) -> None:
    if breach != ZERO:
        builder.breach(breach)


def _define_variables(structure: Structure, formulas: Formulas) -> None:
    builder, variables = formulas.builder, structure.problem.variables
    for v in structure.free_variables:
        if all(low > WIDEST or high < -WIDEST for low, high in variables[v].domain):
            builder.overflows.append(ONE)
    for v, expr in structure.definitions.items():
        value = formulas.defined[v] = formulas.compact(formulas.value(expr))
        if not variables[v].alias:  # the bounds of its interval imply the domain of an alias
            _require(builder, added((builder.distance(value, variables[v].domain), formulas.take_faults())))
