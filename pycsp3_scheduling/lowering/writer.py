"""Posts expressions in the forms that all three solvers handle rightly and quickly.

A solver filters an intension by trying tuples, so one with many tuples is broken up: its parts get
variables of their own, each defined by a global or by a primitive that solvers recognise.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import product

from ..problem import ranges
from ..problem.expression import (
    MIRRORED,
    OPPOSITE,
    PREDICATES,
    Expr,
    Tree,
    any_of,
    linear,
    negation,
    operands,
    plus,
    subtrees,
    times,
)
from ..problem.ranges import Ranges
from .instance import MAX_VALUE, Instance
from .pieces import by_pieces
from .simplifier import Simplifier, satisfying, weighted

_LIGHT = 20_000  # tuples of an expression that may stay whole
_LIGHT_PAIR = 4_000_000  # the same over two variables, where supports are found quickly
_TABLE = 50_000
_SMALL = 3000  # values of a variable that may be listed
_JUNCTIONS = dict.fromkeys(("and", "or"))
_NEVER_INLINE = dict.fromkeys(("element", "piecewise", "nvalues", "if", "div", "mod", "pow", "in", *_JUNCTIONS))


def _shifted(expr: Expr) -> tuple[Tree | None, int]:
    match expr:
        case ("var", _):
            return expr, 0
        case ("add", ("var", _) as variable, int(offset)):
            return variable, offset
    return None, 0


class Writer(Simplifier):
    def __init__(self, instance: Instance, *, solid: bool = False) -> None:
        super().__init__(instance)
        self.solid = solid
        self._named: dict[Expr, Tree] = {}
        self._copies: dict[tuple[Expr, int], Tree] = {}
        self._posted: dict[Expr, None] = {}
        self.digits: dict[tuple[Expr, int], list[tuple[Expr, int]]] = {}  # of an expression above its least value

    def post(self, expr: Expr) -> None:
        """Requires a predicate."""
        expr = self.fold(expr)
        if isinstance(expr, int):
            self.instance.infeasible |= not expr
        elif expr not in self._posted:
            self._posted[expr] = None
            self._post(expr)

    def post_difference(self, source: Expr, lag: int, target: Expr) -> None:
        """source + lag ≤ target, with a short cut for two free variables, which is most of a shop."""
        (x, before), (y, after) = _shifted(source), _shifted(target)
        if x and y and x != y:
            (x0, x1), (y0, y1) = self.instance.leaf_bounds(x), self.instance.leaf_bounds(y)
            lag += before - after
            if x0 < x1 and y0 < y1 and x0 + lag <= y1 and x1 + lag > y0:
                return self.instance.precede(x, lag, y)
            source, target = x, y
        return self.post(("le", plus(source, lag), target))

    def _post(self, expr: Tree) -> None:
        operator = expr[0]
        if operator == "and":
            for part in expr[1:]:
                self.post(part)
        elif (unary := self._unary(expr)) is not None:
            self.restrict(*unary)
        elif operator in OPPOSITE:
            self._post_comparison(*expr)
        else:
            assert operator == "or", expr
            self._post_clause(expr)

    def _unary(self, expr: Tree) -> tuple[Tree, Ranges] | None:
        if expr[0] == "in":
            return expr[1], expr[2].ranges
        if expr[0] in OPPOSITE and isinstance(expr[2], int) and expr[1] in linear(expr[1])[0]:
            return expr[1], satisfying(expr[0], 1, expr[2])
        return None

    def restrict(self, expr: Expr, allowed: Ranges) -> None:
        """Requires the expression to take one of these values."""
        kept = ranges.intersect(self.domain(expr), allowed)
        if isinstance(expr, int) or not kept:
            self.instance.infeasible |= not kept
        elif expr[0] != "var" and expr not in self._named and self._is_light(expr) and len(kept) == 1:
            lo, hi = self.instance.bounds(expr)
            tests = [("ge", expr, kept[0][0])] * (kept[0][0] > lo) + [("le", expr, kept[0][1])] * (kept[0][1] < hi)
            for test in [("eq", expr, kept[0][0])] if kept[0][0] == kept[0][1] else tests:
                self.instance.intension(test)
        else:
            self.instance.narrow(self.name(expr, within=kept), kept)

    def _post_comparison(self, relation: str, left: Expr, right: Expr) -> None:
        terms, constant = linear(("sub", left, right))
        if relation == "eq" and len(terms) == 2 and not constant and sorted(terms.values()) == [-1, 1]:
            for target, source in (terms, reversed(terms)):
                unnamed = target[0] == "var" and source[0] != "var" and source not in self._named
                if unnamed and target not in dict.fromkeys(self.variables(source)):
                    self._named[source] = target
                    return self._define(target, source)
        whole = (relation, left, right)
        if len(terms) == 2 and self._is_light(whole) and any(term[0] != "var" for term in terms):
            return self.instance.intension(whole)
        items = self.addends(terms)
        if len(items) == 2 and sorted(items.values()) == [-1, 1]:
            return self.instance.intension(
                self._binary(relation, {self.name(x): w for x, w in items.items()}, constant)
            )
        if len(items) < 2:
            return self.post((relation, weighted({self.name(x): w for x, w in items.items()}), -constant))
        if relation == "ne":  # ACE refuses such a sum when a weight is negative
            return self.post(("ne", self.name(weighted(items)), -constant))
        return self._sum(items, relation, -constant)

    def _binary(self, relation: str, terms: dict[Tree, int], constant: int) -> Tree:
        """`terms + constant` against 0, for two variables of weight 1 or -1, in the shape of a primitive."""
        if len(terms) < 2:
            return (relation, weighted(terms), -constant)
        (x, first), (y, second) = terms.items()
        if first == second:
            return (relation, ("add", x, y), -constant) if first > 0 else (MIRRORED[relation], ("add", x, y), constant)
        if first < 0:
            x, y = y, x
        if relation[0] == "g":
            relation, x, y, constant = MIRRORED[relation], y, x, -constant
        return ("le", plus(x, constant + 1), y) if relation == "lt" else (relation, plus(x, constant), y)

    def addends(self, terms: dict[Tree, int]) -> dict[Tree, int]:
        found: dict[Tree, int] = {}
        for term, weight in terms.items():
            item = self.listed(term)
            found[item] = found.get(item, 0) + weight
        return {item: weight for item, weight in found.items() if weight}

    def sum_parts(self, items: dict[Tree, int]) -> dict[str, Sequence[Expr]]:
        if any(abs(weight) > MAX_VALUE for weight in items.values()):
            raise ValueError(f"a weight is above {MAX_VALUE}, where XCSP3 solvers stop: use smaller numbers")
        plain = all(weight == 1 for weight in items.values())
        return {"list": list(items)} if plain else {"list": list(items), "coeffs": list(items.values())}

    def _sum(self, items: dict[Tree, int], relation: str, limit: int) -> None:
        if abs(limit) > MAX_VALUE:
            raise ValueError(
                f"a sum is compared with {limit}, and XCSP3 solvers stop at {MAX_VALUE}: use smaller numbers"
            )
        self.instance.element("sum", **self.sum_parts(items), condition=f"({relation},{limit})")

    def _post_clause(self, clause: Tree) -> None:
        hard = [part for part in clause[1:] if len(self.variables(part)) > 1 or not self._is_light(part)]
        easy = [part for part in clause[1:] if not hard.count(part)]
        if len(hard) == 1 and hard[0][0] == "and":
            for part in hard[0][1:]:
                self.post(any_of([*easy, part]))
        elif len(hard) == 1 and hard[0][0] == "in" and len(hard[0][2].ranges) > 2:
            subject, allowed = self.name(hard[0][1]), hard[0][2].ranges  # a twin carries the holes in its domain
            inside = ranges.contains(allowed, self.instance.hint(subject)) and not self.instance.hint(any_of(easy))
            twin = self.instance.variable("twin", allowed, self.instance.hint(subject) if inside else allowed[0][0])
            self.post(any_of([*easy, ("eq", twin, subject)]))
            self.post(any_of([negation(any_of(easy)), ("eq", twin, allowed[0][0])]))
        else:
            self._write_clause(clause)

    def _write_clause(self, clause: Tree) -> None:
        parts = [self.predicate(part) if part[0] in OPPOSITE else self.literal(part) for part in clause[1:]]
        variables = self.variables(("or", *parts))
        if len(parts) > 12 or (len(variables) > 2 and self.space(variables) > _LIGHT):
            parts = [self.literal(part) for part in parts]
        if len(parts) > 12:
            self.post(("ge", ("add", *parts), 1))
        elif self.fold(("or", *parts)) == ("or", *parts) or parts == list(clause[1:]):
            self.instance.intension(("or", *parts))
        else:
            self.post(("or", *parts))

    def predicate(self, expr: Tree) -> Tree:
        """An equivalent predicate that is cheap as an intension."""
        operator = expr[0]
        if operator in OPPOSITE:
            terms, constant = linear(("sub", expr[1], expr[2]))
            equality = operator in {"eq": 0, "ne": 0} and len(self.variables(expr)) > 1
            if len(terms) != 2 or any(abs(weight) != 1 or term[0] != "var" for term, weight in terms.items()):
                if self._is_light(expr) and not equality:
                    return expr
                terms = self._two_sides(terms)
            test = self._binary(operator, terms, constant)
            # ACE loses solutions of x + k = y as a condition
            return (operator, self.name(test[1]), test[2]) if equality and len(terms) == 2 else test
        if operator == "in":  # CoSoCo cannot evaluate a set
            subject, allowed = self.name(expr[1]), expr[2].ranges
            if self.space([subject]) <= _SMALL:
                return ("eq", self.name(("in", subject, expr[2])), 1)
            return self._flat(
                self.fold(any_of(("and", ("ge", subject, lo), ("le", subject, hi)) for lo, hi in allowed))
            )
        return self._flat(expr)

    def _flat(self, junction: Expr) -> Tree:
        """A junction of literals. Solvers misread some that are nested."""
        if isinstance(junction, int) or junction[0] not in _JUNCTIONS:
            return ("eq", self.name(junction), 1)
        parts = [self.literal(part) for part in junction[1:]]
        if len(parts) > 12:  # a long one is best taken as a count
            return ("ge", self.name(self.fold(("add", *parts))), 1 if junction[0] == "or" else len(parts))
        merged = self.fold((junction[0], *parts))
        plain = isinstance(merged, tuple) and all(part[0] != "in" for part in subtrees(merged))
        return merged if plain and isinstance(merged, tuple) else ("eq", self.name(merged), 1)

    def _two_sides(self, terms: dict[Tree, int]) -> dict[Tree, int]:
        sides = [{term: sign * weight for term, weight in terms.items() if sign * weight > 0} for sign in (1, -1)]
        if not all(sides) and len(terms) == 2:
            sign = 1 if sides[0] else -1
            named = [(self.name(times(term, abs(weight))), sign) for term, weight in terms.items()]
        else:
            named = [(self.name(weighted(side)), sign) for side, sign in zip(sides, (1, -1), strict=True) if side]
        if len(named) == 2 and named[0][0] == named[1][0]:
            named[1] = (self._copy(named[1][0], 1), named[1][1])
        return dict(named)

    def literal(self, expr: Tree) -> Tree:
        """A predicate over one small variable."""
        variables = self.variables(expr)
        if len(variables) == 1 and self.space(variables) <= 16 and self._is_light(expr):
            return expr
        opposite = self.build("not", expr)
        return ("eq", self._named[opposite], 0) if opposite in self._named else ("eq", self.name(expr), 1)

    def _is_light(self, expr: Tree) -> bool:
        """Whether it is plain arithmetic, or one comparison of that, with few tuples."""
        for count, tree in enumerate(subtrees(expr)):
            if count > 60 or tree[0] in _NEVER_INLINE or (count and tree[0] in OPPOSITE):
                return False
            if tree[0] in {"add": 0, "sub": 0} and tree[1] == tree[-1]:  # CoSoCo crashes on x + x
                return False
            if tree[0] == "mul" or tree[0] == "sqr":
                factors = [self.instance.bounds(factor) for factor in tree[1:] if not isinstance(factor, int)]
                negative = len(factors) > 1 and min(factors)[0] < 0  # ACE loses solutions of such a product
                if negative or max(map(abs, self.instance.bounds(tree))) > MAX_VALUE:
                    return False
        scope = self.variables(expr)  # ACE errs on sums and products of what may be negative
        natural = len(scope) < 2 or all(self.instance.leaf_bounds(variable)[0] >= 0 for variable in scope)
        return natural and self.space(scope) <= _LIGHT

    def listed(self, expr: Expr) -> Tree:
        """What may stand in the list of a sum, a minimum or a maximum: a variable or a cheap expression."""
        if isinstance(expr, tuple) and expr[0] != "var" and expr not in self._named:
            if expr[0] == "eq" and expr[2] == 1 and expr[1][0] == "var" and self.domain(expr[1]) == ((0, 1),):
                return expr[1]  # type: ignore[no-any-return]
            shifted = expr[0] == "add" and len(expr) == 3 and isinstance(expr[2], int) and expr[1][0] == "var"
            scope = self.variables(expr)  # ACE loses solutions of a sum that lists wider expressions
            if shifted or (len(scope) == 1 and self._is_light(expr) and self.space(scope) <= _SMALL):
                return expr
        return self.name(expr)

    def name(self, expr: Expr, within: Ranges | None = None) -> Tree:
        """A variable that equals the expression; the same one each time."""
        if isinstance(expr, tuple):
            if expr[0] == "var":
                return expr
            if expr[0] == "eq" and expr[2] == 1 and expr[1][0] == "var" and self.domain(expr[1]) == ((0, 1),):
                return expr[1]  # type: ignore[no-any-return]
        if expr not in self._named:
            self._named[expr] = variable = self.instance.variable(
                "aux", within or self.domain(expr), self.instance.hint(expr)
            )
            if isinstance(expr, tuple):
                self._define(variable, expr)
        return self._named[expr]

    def extremes(self, items: Iterable[Expr]) -> list[Tree]:
        """The list of a minimum or a maximum. CoSoCo crashes on one whose variables have holes."""
        found = []
        for item in dict.fromkeys(map(self.name if self.solid else self.listed, items)):
            if self.solid and len(self.domain(item)) > 1:
                twin = self.instance.variable("aux", (self.instance.bounds(item),), self.instance.hint(item))
                self.instance.intension(("eq", twin, item))
                item = twin
            found.append(item)
        return found

    def is_named(self, expr: Expr) -> bool:
        return expr in self._named

    def _copy(self, expr: Expr, occurrence: int) -> Tree:
        if (expr, occurrence) not in self._copies:
            twin = self._copies[expr, occurrence] = self.instance.variable(
                "aux", self.domain(expr), self.instance.hint(expr)
            )
            if isinstance(expr, tuple):
                self.instance.intension(("eq", twin, expr))
        return self._copies[expr, occurrence]

    def distinct(self, items: Iterable[Expr]) -> list[Tree]:
        """A variable for each item, none twice: solvers crash on repeats and on integers among variables."""
        seen: dict[Expr, int] = {}
        found = []
        for item in items:
            key = item if isinstance(item, int) else self.name(item)
            seen[key] = seen.get(key, -1) + 1
            found.append(self._copy(key, seen[key]) if seen[key] else self.name(key))
        return found

    def _define(self, target: Tree, expr: Tree) -> None:
        operator, instance = expr[0], self.instance
        terms, constant = linear(expr)
        if expr not in terms:
            self._define_sum(target, terms, constant)
        elif operator == "in" and self.space([self.name(expr[1])]) <= _SMALL:
            self._tabulate(target, ("in", self.name(expr[1]), expr[2]))
        elif operator in PREDICATES:
            instance.narrow(target, ((0, 1),))
            instance.intension(("eq", target, self.predicate(expr)))
        elif operator == "element":
            self._define_element(target, expr)
        elif operator == "piecewise":
            subject = self.name(expr[1])
            if self.space([subject]) <= _SMALL:
                self._tabulate(target, ("piecewise", subject, expr[2]))
            else:
                self.post(("eq", target, by_pieces(self, subject, expr[2])))
        elif operator == "nvalues":
            *items, target = self.distinct([*expr[1:], target])
            instance.element("nValues", list=items, condition=f"(eq,{instance.text(target)})")
        elif operator == "if":  # ACE and CoSoCo lose solutions of their own `if`
            branches = [item if isinstance(item, int) else self.name(item) for item in expr[2:]]
            self.post(("or", negation(expr[1]), ("eq", target, branches[0])))
            self.post(("or", expr[1], ("eq", target, branches[1])))
        elif operator == "div" or operator == "mod":
            self._define_division(target, *expr)
        elif self._is_light(expr) and self.space([target, *self.variables(expr)]) <= _LIGHT_PAIR:
            instance.narrow(target, (instance.bounds(expr),))
            instance.intension(("eq", target, expr))
        elif operator == "min" or operator == "max":
            instance.element(operator + "imum", list=self.extremes(expr[1:]), condition=f"(eq,{instance.text(target)})")
        elif operator == "abs" or operator == "dist":
            inner = expr[1] if operator == "abs" else ("sub", *expr[1:])
            self.post(("eq", target, ("max", inner, ("neg", inner))))
        elif operator == "pow":
            self._tabulate(target, ("pow", *(x if isinstance(x, int) else self.name(x) for x in expr[1:])))
        else:
            factors = operands(expr) * (2 if operator == "sqr" else 1)
            rest = factors[1] if len(factors) == 2 else ("mul", *factors[1:])
            self._define_product(target, factors[0], rest)

    def _define_product(self, target: Tree, left: Expr, right: Expr) -> None:
        first, second = (min(self.instance.bounds(factor)[0], 0) for factor in (left, right))
        if first or second:  # as a product of factors that are not negative
            shifted = ("mul", self.name(plus(left, -first)), self.name(plus(right, -second)))
            self.post(("eq", target, plus(shifted, times(left, second), times(right, first), -first * second)))
        else:
            *factors, target = self.distinct([left, right, target])
            self.instance.intension(("eq", ("mul", *factors), target))

    def _define_sum(self, target: Tree, terms: dict[Tree, int], constant: int) -> None:
        items = self.addends(terms)
        if len(items) == 1 and self.space([target]) <= _SMALL:
            ((item, weight),) = items.items()
            if item[0] == "var" and abs(weight) > 1:  # a sum would filter only the bounds
                return self._tabulate(target, plus(times(item, weight), constant))
        items[target] = items.get(target, 0) - 1
        items = {item: weight for item, weight in items.items() if weight}
        if len(items) <= 2 and all(abs(weight) == 1 for weight in items.values()):
            test = self._binary("eq", {self.name(x): w for x, w in items.items()}, constant)
            return self.instance.intension(test) if len(items) == 2 else self.post(test)
        return self._sum(items, "eq", -constant)

    def _tabulate(self, target: Tree, expr: Expr) -> None:
        scope = self.variables(expr)
        self.instance.reserve(self.space(scope), "a table")
        rows, allowed = [], self.instance.domains[target[1]]
        for values in product(*(ranges.values(self.instance.domains[x[1]]) for x in scope)):
            value = self.value_at(expr, dict(zip(scope, values, strict=True)))
            if value is not None and ranges.contains(allowed, value):
                rows.append((*values, value))
        self.instance.narrow(target, ranges.of_values(row[-1] for row in rows))
        self.instance.table(self.distinct([*scope, target]), rows)

    def _define_element(self, target: Tree, expr: Tree) -> None:
        index, entries = expr[1], expr[2:]
        constant = all(isinstance(entry, int) for entry in entries)
        scope = self.variables(index)
        if constant and index[0] != "var" and len(scope) <= 2 and self.space(scope) <= _TABLE:
            return self._tabulate(target, expr)
        position = self.name(index)
        self.instance.narrow(position, ((0, len(entries) - 1),))
        reached = self.instance.domains[position[1]]
        entries = entries[: reached[-1][1] + 1]
        self.instance.reserve(len(entries) // 8, "an array that is indexed by a variable")
        if not constant:
            entries = tuple(entry if ranges.contains(reached, k) else 0 for k, entry in enumerate(entries))
        if len(entries) == 1:
            return self.post(("eq", target, entries[0]))
        position, target, *items = self.distinct([position, target, *(() if constant else entries)])
        return self.instance.element("element", list=items or entries, index=[position], value=[target])

    def _define_division(self, target: Tree, operator: str, dividend: Expr, divisor: Expr) -> None:
        """Solvers divide rightly only what is not negative."""
        if self.instance.bounds(dividend)[0] >= 0 and self.instance.bounds(divisor)[0] >= 0:
            top, bottom = self.distinct([dividend, divisor])
            self.instance.narrow(bottom, ((1, MAX_VALUE),))
            if self.space([top, bottom]) <= _SMALL:
                return self._tabulate(target, (operator, top, bottom))
            quotient = target if operator == "div" else self.name(("div", top, bottom))
            rest = ("sub", top, ("mul", quotient, divisor))
            return self.post(
                ("and", ("ge", rest, 0), ("lt", rest, divisor)) if operator == "div" else ("eq", target, rest)
            )
        magnitude = (operator, ("abs", dividend), ("abs", divisor))
        negative: Expr = ("lt", dividend, 0)
        if operator == "div":
            negative = ("ne", negative, ("lt", divisor, 0))
        return self.post(("eq", target, ("if", negative, ("neg", magnitude), magnitude)))
