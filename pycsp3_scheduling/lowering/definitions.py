"""Ties a variable to the expression that it stands for, by a global or a primitive that solvers recognise."""

from __future__ import annotations

from itertools import product

from ..problem import ranges
from ..problem.expression import PREDICATES, Expr, Tree, linear, negation, operands, plus, times
from .conditionals import define_comparison
from .instance import MAX_VALUE
from .pieces import by_pieces
from .writer import SMALL, Writer

_LIGHT_PAIR = 4_000_000  # tuples of an intension over two variables, where supports are found quickly
_TABLE = 50_000
_FEW = 16


def define(writer: Writer, target: Tree, expr: Tree) -> None:
    operator, instance = expr[0], writer.instance
    terms, constant = linear(expr)
    if expr not in terms:
        _sum(writer, target, terms, constant)
    elif operator == "in" and writer.space([writer.name(expr[1])]) <= SMALL:
        _tabulate(writer, target, ("in", writer.name(expr[1]), expr[2]))
    elif operator in PREDICATES:
        instance.narrow(target, ((0, 1),))
        test = writer.predicate(expr)
        if not define_comparison(writer, target, test):
            instance.intension(("eq", target, test))
    elif operator == "element":
        _element(writer, target, expr)
    elif operator == "piecewise":
        subject = writer.name(expr[1])
        if writer.space([subject]) <= SMALL:
            _tabulate(writer, target, ("piecewise", subject, expr[2]))
        else:
            writer.post(("eq", target, by_pieces(writer, subject, expr[2])))
    elif operator == "nvalues":
        *items, target = writer.distinct([*expr[1:], target])
        instance.element("nValues", list=items, condition=f"(eq,{instance.text(target)})")
    elif operator == "if":  # ACE and CoSoCo lose solutions of their own `if`
        branches = [item if isinstance(item, int) else writer.name(item) for item in expr[2:]]
        writer.post(("or", negation(expr[1]), ("eq", target, branches[0])))
        writer.post(("or", expr[1], ("eq", target, branches[1])))
    elif operator == "div" or operator == "mod":
        _division(writer, target, *expr)
    elif _may_stay_whole(writer, target, expr):
        instance.narrow(target, (instance.bounds(expr),))
        instance.intension(("eq", target, expr))
    elif operator == "min" or operator == "max":
        instance.element(operator + "imum", list=writer.extremes(expr[1:]), condition=f"(eq,{instance.text(target)})")
    elif operator == "abs" or operator == "dist":
        inner = expr[1] if operator == "abs" else ("sub", *expr[1:])
        writer.post(("eq", target, ("max", inner, ("neg", inner))))
    elif operator == "pow":
        _tabulate(writer, target, ("pow", *(x if isinstance(x, int) else writer.name(x) for x in expr[1:])))
    else:
        factors = operands(expr) * (2 if operator == "sqr" else 1)
        rest = factors[1] if len(factors) == 2 else ("mul", *factors[1:])
        _product(writer, target, factors[0], rest)


def _may_stay_whole(writer: Writer, target: Tree, expr: Tree) -> bool:
    scope = [target, *writer.variables(expr)]
    return writer.is_light(expr) and writer.space(scope) <= _LIGHT_PAIR and not writer.is_slow_to_list(scope)


def _product(writer: Writer, target: Tree, left: Expr, right: Expr) -> None:
    first, second = (min(writer.instance.bounds(factor)[0], 0) for factor in (left, right))
    if first or second:  # as a product of factors that are not negative
        shifted = ("mul", writer.name(plus(left, -first)), writer.name(plus(right, -second)))
        writer.post(("eq", target, plus(shifted, times(left, second), times(right, first), -first * second)))
    else:
        *factors, target = writer.distinct([left, right, target])
        writer.instance.intension(("eq", ("mul", *factors), target))


def _sum(writer: Writer, target: Tree, terms: dict[Tree, int], constant: int) -> None:
    items = writer.addends(terms)
    if len(items) == 1 and writer.space([target]) <= SMALL:
        ((item, weight),) = items.items()
        few = item[0] == "var" or writer.space(writer.variables(item)) <= _FEW
        if few and abs(weight) > 1:  # a sum would filter only the bounds
            return _tabulate(writer, target, plus(times(item, weight), constant))
    items[target] = items.get(target, 0) - 1
    items = {item: weight for item, weight in items.items() if weight}
    if len(items) <= 2 and all(abs(weight) == 1 for weight in items.values()):
        test = writer.binary("eq", {writer.name(x): w for x, w in items.items()}, constant)
        return writer.instance.intension(test) if len(items) == 2 else writer.post(test)
    return writer.post_sum(items, "eq", -constant)


def _tabulate(writer: Writer, target: Tree, expr: Expr) -> None:
    scope = writer.variables(expr)
    writer.instance.reserve(writer.space(scope), "a table")
    rows, allowed = [], writer.instance.domains[target[1]]
    for values in product(*(ranges.values(writer.instance.domains[x[1]]) for x in scope)):
        value = writer.value_at(expr, dict(zip(scope, values, strict=True)))
        if value is not None and ranges.contains(allowed, value):
            rows.append((*values, value))
    writer.instance.narrow(target, ranges.of_values(row[-1] for row in rows))
    writer.instance.table(writer.distinct([*scope, target]), rows)


def _element(writer: Writer, target: Tree, expr: Tree) -> None:
    index, entries = expr[1], expr[2:]
    constant = all(isinstance(entry, int) for entry in entries)
    scope = writer.variables(index)
    if constant and index[0] != "var" and len(scope) <= 2 and writer.space(scope) <= _TABLE:
        return _tabulate(writer, target, expr)
    position = writer.name(index)
    writer.instance.narrow(position, ((0, len(entries) - 1),))
    reached = writer.instance.domains[position[1]]
    entries = entries[: reached[-1][1] + 1]
    writer.instance.reserve(len(entries) // 8, "an array that is indexed by a variable")
    if not constant:
        entries = tuple(entry if ranges.contains(reached, k) else 0 for k, entry in enumerate(entries))
    if len(entries) == 1:
        return writer.post(("eq", target, entries[0]))
    position, target, *items = writer.distinct([position, target, *(() if constant else entries)])
    return writer.instance.element("element", list=items or entries, index=[position], value=[target])


def _division(writer: Writer, target: Tree, operator: str, dividend: Expr, divisor: Expr) -> None:
    """Solvers divide rightly only what is not negative."""
    if writer.instance.bounds(dividend)[0] >= 0 and writer.instance.bounds(divisor)[0] >= 0:
        top, bottom = writer.distinct([dividend, divisor])
        writer.instance.narrow(bottom, ((1, MAX_VALUE),))
        if writer.space([top, bottom]) <= SMALL:
            return _tabulate(writer, target, (operator, top, bottom))
        quotient = target if operator == "div" else writer.name(("div", top, bottom))
        rest = ("sub", top, ("mul", quotient, divisor))
        return writer.post(
            ("and", ("ge", rest, 0), ("lt", rest, divisor)) if operator == "div" else ("eq", target, rest)
        )
    magnitude = (operator, ("abs", dividend), ("abs", divisor))
    negative: Expr = ("lt", dividend, 0)
    if operator == "div":
        negative = ("ne", negative, ("lt", divisor, 0))
    return writer.post(("eq", target, ("if", negative, ("neg", magnitude), magnitude)))
