"""Turns expressions into nodes, with the meaning that `problem.arithmetic` gives them.

An expression has a `value`. A test also has a `breach`, which is 0 when it has the wanted truth and else says how far
it is from that. A part that has no value, such as a division by 0, takes some value all the same, and adds to `faults`.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property, reduce
from typing import Any, NamedTuple

from ...problem import deadline
from ...problem.expression import ATTRIBUTES, LEAVES, OPPOSITE, Expr, Tree
from ...problem.model import Constraint
from .builder import ONE, ZERO, GraphBuilder, Linear, added, difference, number, opposite, scaled
from .functions import Duplicates
from .inputs import Inputs
from .states import Asked, asked_rules

SHORT_SUM = 3  # a longer sum that is used again gets a node, and is not copied into each sum that holds it
# a < b holds when sign * (a - b) + offset is not positive, and so on.
_COMPARISONS = {"lt": (1, 1), "le": (1, 0), "gt": (-1, 1), "ge": (-1, 0)}


class _Known(NamedTuple):
    tree: Tree  # kept, so that no other takes its `id`
    value: Linear
    faults: list[Linear]


class Formulas:
    def __init__(
        self, builder: GraphBuilder, inputs: Inputs, record_breach: Callable[[Formulas, Constraint], Linear]
    ) -> None:
        self.builder = builder
        self.inputs = inputs
        self.problem = inputs.problem
        self.record_breach = record_breach
        self.faults: list[Linear] = []
        self.exact = True  # whether all that was met could be judged
        self.defined: dict[int, Linear] = {}
        self._known: dict[int, _Known] = {}
        self._entry_nodes: dict[Expr, int] = {}

    @cached_property
    def asked_rules(self) -> list[Asked]:
        return asked_rules(self.problem.constraints)

    def take_faults(self, since: int = 0) -> Linear:
        """The sum of the faults from this position on, which are then the caller's to count."""
        taken = added(self.faults[since:])
        del self.faults[since:]
        return taken

    def compact(self, form: Linear) -> Linear:
        return form if len(form.weights) <= SHORT_SUM else Linear({self.builder.node(form): 1})

    def values(self, exprs: Sequence[Expr]) -> list[Linear]:
        return [self.value(expr) for expr in exprs]

    def value(self, expr: Expr) -> Linear:
        if not isinstance(expr, tuple):
            return number(int(expr))
        if expr[0] in LEAVES:
            return self._leaf(expr)
        if known := self._known.get(id(expr)):
            if len(known.value.weights) > SHORT_SUM:
                self._known[id(expr)] = known = known._replace(value=self.compact(known.value))
            self.faults += known.faults
            return known.value
        deadline.check()
        since = len(self.faults)
        value = self._operation(expr)
        self._known[id(expr)] = _Known(expr, value, self.faults[since:])
        return value

    def truth(self, expr: Expr) -> Linear:
        return opposite(self.builder.is_zero(self.value(expr)))

    def constraint_breach(self, constraint: Constraint) -> Linear:
        """A constraint is broken where a part of it has no value."""
        deadline.check()
        since = len(self.faults)
        breach = self.record_breach(self, constraint)
        return added((breach, self.take_faults(since)))

    def breach(self, expr: Expr, wanted: bool = True) -> Linear:
        builder = self.builder
        match expr:
            case ("not", test):
                return self.breach(test, not wanted)
            case ("imp", condition, consequence):
                return self.breach(("or", ("not", condition), consequence), wanted)
            case ("and" | "or" as operator, *tests):
                parts = [self.breach(test, wanted) for test in deadline.watched(tests)]
                return added(parts) if (operator == "and") == wanted else self.least_breach(parts)
            case ("if", condition, then, otherwise):
                return builder.choice(self.value(condition), self.breach(then, wanted), self.breach(otherwise, wanted))
            case (operator, left, right) if operator in OPPOSITE:
                gap = difference(self.value(left), self.value(right))
                return self.comparison_breach(operator if wanted else OPPOSITE[operator], gap)
            case ("eq", *items) if wanted:
                first, *rest = self.values(items)
                return added(builder.magnitude(difference(first, other)) for other in rest)
            case ("ne", *items) if wanted:
                return self.duplicates(self.values(items))
            case ("in", item, allowed) if wanted:
                return builder.distance(self.value(item), allowed.ranges)
            case ("holds", record) if wanted:
                return self.constraint_breach(record)
            case ("precedes", q, first, second) if wanted:
                early, late = self._leaf(("rank", q, first)), self._leaf(("rank", q, second))
                return added((builder.excess(difference(early, late, 1)), builder.excess(scaled(early, -1))))
        return opposite(self.truth(expr)) if wanted else self.truth(expr)

    def comparison_breach(self, operator: str, gap: Linear) -> Linear:
        """Of comparing the gap with 0."""
        if operator == "eq":
            return self.builder.magnitude(gap)
        if operator == "ne":
            return self.builder.is_zero(gap)
        return self.builder.excess(scaled(gap, *_COMPARISONS[operator]))

    def least_breach(self, parts: list[Linear]) -> Linear:
        """Of a disjunction. A part that is only ever 0 or 1, such as a guard, would hide how far the others are off."""
        builder = self.builder
        gates: list[Linear] = []
        graded: list[Linear] = []
        for part in parts:
            (gates if builder.bounds(part)[1] <= 1 else graded).append(part)
        all_shut = builder.is_positive(scaled(added(gates), 1, 1 - len(gates)))
        return builder.choice(all_shut, builder.extremum("min", graded) if graded else ONE, ZERO)

    def duplicates(self, items: list[Linear], excepted: Sequence[Linear] = ()) -> Linear:
        return self.builder.call(Duplicates(len(items)), [*items, *excepted], max(len(items) - 1, 0))

    def _leaf(self, leaf: Tree) -> Linear:
        kind = leaf[0]
        if kind == "var" and leaf[1] in self.defined:
            return self.defined[leaf[1]]
        if kind == "length":
            return difference(self._leaf(("end", leaf[1])), self._leaf(("start", leaf[1])))
        if kind == "holds":
            return self.builder.is_zero(self.constraint_breach(leaf[1]))
        if kind == "precedes":
            return self.builder.precedes(self._leaf(("rank", leaf[1], leaf[2])), self._leaf(("rank", leaf[1], leaf[3])))
        return Linear({self.inputs.node(leaf): 1})

    def _operation(self, expr: Tree) -> Linear:
        builder = self.builder
        match expr:
            case ("element", *_):
                return self._element(expr[1], expr[2:])
            case ("if", ("presence", guard), (attribute, interval), 0) if attribute in ATTRIBUTES and guard == interval:
                return self.value(expr[2])  # an absent interval reads 0 anyway
            case ("in", item, allowed):
                return builder.is_zero(builder.distance(self.value(item), allowed.ranges))
            case ("piecewise", item, function):
                return builder.piecewise(self.value(item), function)
            case ("not" | "and" | "or" | "xor" | "iff" | "imp" as operator, *tests):
                return self._connective(operator, [self.truth(test) for test in tests])
            case (operator, *items) if operator in OPPOSITE:
                return self._comparison(operator, self.values(items))
        return self._arithmetic(expr[0], self.values(expr[1:]))

    def _connective(self, operator: str, truths: list[Linear]) -> Linear:
        builder = self.builder
        if operator == "not":
            return opposite(truths[0])
        if operator == "imp":
            return builder.is_positive(difference(truths[1], truths[0], 1))
        count = added(truths)
        if operator == "or":
            return builder.is_positive(count)
        if operator == "and":
            return builder.is_positive(scaled(count, 1, 1 - len(truths)))
        if operator == "xor":
            return builder.table(count, tuple(k % 2 for k in range(len(truths) + 1)))
        return builder.table(count, (1, *[0] * (len(truths) - 1), 1))

    def _comparison(self, operator: str, items: list[Linear]) -> Linear:
        builder = self.builder
        if len(items) != 2:
            if operator == "ne":
                return builder.is_zero(self.duplicates(items))
            return builder.is_zero(added(builder.magnitude(difference(items[0], item)) for item in items))
        gap = difference(items[0], items[1])
        if operator == "eq":
            return builder.is_zero(gap)
        if operator == "ne":
            return opposite(builder.is_zero(gap))
        return opposite(builder.is_positive(scaled(gap, *_COMPARISONS[operator])))

    def _arithmetic(self, operator: str, items: list[Linear]) -> Linear:
        builder = self.builder
        match operator, items:
            case "add", _:
                return added(items)
            case "sub", [left, right]:
                return difference(left, right)
            case "neg", [item]:
                return scaled(item, -1)
            case "abs", [item]:
                return builder.magnitude(item)
            case "dist", [left, right]:
                return builder.magnitude(difference(left, right))
            case "sqr", [item]:
                return builder.product(item, item)
            case "mul", _:
                return reduce(builder.product, items, ONE)
            case "div" | "mod", [left, right]:
                self._add_fault(builder.is_zero(right))
                quotient = builder.arithmetic("div", left, right)
                return quotient if operator == "div" else difference(left, builder.product(right, quotient))
            case "pow", [base, exponent]:
                self._add_fault(builder.excess(scaled(exponent, -1)))
                return builder.arithmetic("pow", base, exponent)
            case "min" | "max", _:
                return builder.extremum(operator, items)
            case "if", [condition, then, otherwise]:
                return builder.choice(condition, then, otherwise)
            case "count", [value, *others]:
                return added(builder.is_zero(difference(item, value)) for item in others)
            case "nvalues", _:
                return scaled(self.duplicates(items), -1, len(items))
        raise ValueError(f"the operator {operator} cannot be evaluated")

    def _add_fault(self, fault: Linear) -> None:
        if fault != ZERO:
            self.faults.append(fault)

    def _element(self, index: Expr, entries: tuple[Any, ...]) -> Linear:
        """Only the entry that is chosen needs a value. A table of a table, as of a neighbour's type, becomes one."""
        if not entries:
            self.faults.append(ONE)
            return ZERO
        is_table = _are_constant(entries)
        if is_table and isinstance(index, tuple) and index[0] == "element":
            inner = index[2:]
            if inner and _are_constant(inner) and min(inner) >= 0 and max(inner) < len(entries):
                return self._element(index[1], tuple(map(entries.__getitem__, inner)))
        position = self.value(index)
        self._add_fault(self.builder.distance(position, ((0, len(entries) - 1),)))
        if is_table:
            return self.builder.table(position, entries)
        nodes: list[Any] = list(map(self._entry_nodes.get, entries))
        faults: dict[int, int] = {}
        for k in [k for k, node in enumerate(nodes) if node is None]:
            since = len(self.faults)
            nodes[k] = self.builder.node(self.value(entries[k]))
            if len(self.faults) > since:
                faults[k] = self.builder.node(self.take_faults(since))
            else:
                self._entry_nodes[entries[k]] = nodes[k]
        if faults:
            sound = self.builder.node(ZERO)
            self.faults.append(self.builder.element(position, tuple(faults.get(k, sound) for k in range(len(nodes)))))
        return self.builder.element(position, tuple(nodes))


def _are_constant(entries: tuple[Any, ...]) -> bool:
    try:
        sum(entries)  # the quickest way through a long row
    except TypeError:
        return False
    return True
