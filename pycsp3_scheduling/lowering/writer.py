"""Posts expressions in the forms that all three solvers handle rightly and quickly.

A solver filters an intension by trying tuples, so one with many tuples is broken up: its parts get
variables of their own, each defined by a global or by a primitive that solvers recognise.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence

from ..problem import ranges
from ..problem.expression import (
    MIRRORED,
    OPPOSITE,
    Expr,
    Tree,
    any_of,
    linear,
    negation,
    plus,
    subtrees,
    times,
)
from ..problem.ranges import Ranges
from .choices import by_choice
from .instance import MAX_VALUE, Instance
from .simplifier import Simplifier, satisfying, weighted

SMALL = 3000  # values of a variable that may be listed

_LITERAL = 16  # values of a variable whose tests need no variable of their own
_LIGHT = 20_000  # tuples of an expression that may stay whole
_EXTREME_REACH = 10**9  # pycsp3-solvers-extra assumes that an expression in a minimum or a maximum stays within this
_INEQUALITIES = frozenset(("lt", "le", "ge", "gt"))
_JUNCTIONS = dict.fromkeys(("and", "or"))
_NEVER_INLINE = dict.fromkeys(("element", "piecewise", "nvalues", "if", "div", "mod", "pow", "in", *_JUNCTIONS))


def shifted(expr: Expr) -> tuple[Tree | None, int]:
    """The variable and the constant of x + k, or None and 0."""
    match expr:
        case ("var", _):
            return expr, 0
        case ("add", ("var", _) as variable, int(offset)):
            return variable, offset
    return None, 0


def _is_simple_test(expr: Tree) -> bool:
    """Whether it compares a variable with a constant."""
    return expr[0] in OPPOSITE and isinstance(expr[2], int) and expr[1][0] == "var"


class Writer(Simplifier):
    def __init__(
        self, instance: Instance, define: Callable[[Writer, Tree, Tree], None], *, solid: bool = False
    ) -> None:
        super().__init__(instance)
        self._define = define  # ties a variable to the expression that it stands for, and writes the parts of that here
        self.solid = solid
        self._named: dict[Expr, Tree] = {}
        self._copies: dict[tuple[Expr, int], Tree] = {}
        self.added_in_equations: set[Tree] = set()  # the items that have the weight 1 in a `sum` with `eq`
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
        (x, before), (y, after) = shifted(source), shifted(target)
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
        elif expr[0] != "var" and expr not in self._named and self.is_light(expr) and len(kept) == 1:
            lo, hi = self.instance.bounds(expr)
            tests = [("ge", expr, kept[0][0])] * (kept[0][0] > lo) + [("le", expr, kept[0][1])] * (kept[0][1] < hi)
            for test in [("eq", expr, kept[0][0])] if kept[0][0] == kept[0][1] else tests:
                self.instance.intension(test)
        else:
            self.instance.narrow(self.name(expr, within=kept), kept)

    def _post_comparison(self, relation: str, left: Expr, right: Expr) -> None:
        terms, constant = linear(("sub", left, right))
        if relation == "eq" and len(terms) == 2 and not constant and sorted(terms.values()) == [-1, 1]:
            if all(term[0] in OPPOSITE for term in terms) and any(map(self._is_negated_flag, terms)):
                opposites = [self.fold(negation(term)) for term in terms]
                if not any(map(self._is_negated_flag, opposites)):
                    return self.post(("eq", *opposites))
            for target, source in (terms, reversed(terms)):
                if self._may_define(target, source):
                    self._named[source] = variable = self.name(target)
                    return self._define(self, variable, source)
        whole = (relation, left, right)
        if relation != "ne" and len(terms) == 2 and self.is_light(whole) and any(x[0] != "var" for x in terms):
            return self.instance.intension(whole)
        items = self.addends(terms)
        if len(items) == 2 and sorted(items.values()) == [-1, 1]:
            return self.instance.intension(self.binary(relation, {self.name(x): w for x, w in items.items()}, constant))
        if len(items) < 2:
            return self.post((relation, weighted({self.name(x): w for x, w in items.items()}), -constant))
        if relation == "ne":  # ACE refuses such a sum when a weight is negative
            return self.post(("ne", self.name(weighted(items)), -constant))
        return self.post_sum(items, relation, -constant)

    def _may_define(self, target: Tree, source: Tree) -> bool:
        """Whether two equal terms can share the variable of the `target`, so that the `source` needs none."""
        if source[0] == "var" or source in self._named or self._flag(source) is not None:
            return False
        if target[0] != "var" and not (target[0] in OPPOSITE and source[0] in OPPOSITE):
            return False
        return set(self.variables(target)).isdisjoint(self.variables(source))

    def _flag(self, expr: Tree) -> Tree | None:
        """The variable x of a test x = 1, if x is 0 or 1 and so equals the test."""
        if expr[0] == "eq" and expr[2] == 1 and expr[1][0] == "var" and self.domain(expr[1]) == ((0, 1),):
            variable: Tree = expr[1]
            return variable
        return None

    def _is_negated_flag(self, expr: Expr) -> bool:
        return isinstance(expr, tuple) and expr[0] == "eq" and expr[2] == 0 and self._flag((*expr[:2], 1)) is not None

    def binary(self, relation: str, terms: dict[Tree, int], constant: int) -> Tree:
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
        for term, weight in by_choice(self, terms).items():
            item = self.listed(term)
            if self.solid and item[0] in OPPOSITE:  # CoSoCo takes such a test for its variable, which may be listed too
                item = self.name(item)
            found[item] = found.get(item, 0) + weight
        return {item: weight for item, weight in found.items() if weight}

    def sum_parts(self, items: dict[Tree, int]) -> dict[str, Sequence[Expr]]:
        if any(abs(weight) > MAX_VALUE for weight in items.values()):
            raise ValueError(f"a weight is above {MAX_VALUE}, where XCSP3 solvers stop: use smaller numbers")
        plain = all(weight == 1 for weight in items.values())
        return {"list": list(items)} if plain else {"list": list(items), "coeffs": list(items.values())}

    def post_sum(self, items: dict[Tree, int], relation: str, limit: int) -> None:
        if abs(limit) > MAX_VALUE:
            raise ValueError(
                f"a sum is compared with {limit}, and XCSP3 solvers stop at {MAX_VALUE}: use smaller numbers"
            )
        if relation == "eq":
            self.added_in_equations.update(item for item, weight in items.items() if weight == 1)
        self.instance.element("sum", **self.sum_parts(items), condition=f"({relation},{limit})")

    def _post_clause(self, clause: Tree) -> None:
        if len(clause) == 3 and clause[2][0] == "eq" and _is_simple_test(clause[1]) and _is_simple_test(clause[2]):
            self.note_default(clause[1], clause[2][1], clause[2][2])
        hard = [part for part in clause[1:] if len(self.variables(part)) > 1 or not self.is_light(part)]
        easy = [part for part in clause[1:] if not hard.count(part)]
        if len(hard) == 1 and hard[0][0] == "and":
            for part in hard[0][1:]:
                self.post(any_of([*easy, part]))
        elif len(hard) == 1 and hard[0][0] == "in" and len(hard[0][2].ranges) > 2:
            subject, allowed = self.name(hard[0][1]), hard[0][2].ranges  # a twin carries the holes in its domain
            inside = ranges.contains(allowed, self.instance.hint(subject)) and not self.instance.hint(any_of(easy))
            twin = self.instance.stand_in(subject, allowed, "_allowed", None if inside else allowed[0][0])
            self.post(any_of([*easy, ("eq", twin, subject)]))
            self.post(any_of([negation(any_of(easy)), ("eq", twin, allowed[0][0])]))
        else:
            self._write_clause(clause)

    def _write_clause(self, clause: Tree) -> None:
        parts = [self.predicate(part) if part[0] in OPPOSITE else self.literal(part) for part in clause[1:]]
        variables = self.variables(("or", *parts))
        is_heavy = self.space(variables) > _LIGHT if len(variables) > 2 else self.is_slow_to_list(variables)
        if len(parts) > 12 or is_heavy:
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
                if self.is_light(expr) and not equality:
                    return expr
                terms = self._two_sides(terms)
            test = self.binary(operator, terms, constant)
            # ACE loses solutions of x + k = y as a condition
            return (operator, self.name(test[1]), test[2]) if equality and len(terms) == 2 else test
        if operator == "in":  # CoSoCo cannot evaluate a set
            subject, allowed = self.name(expr[1]), expr[2].ranges
            if self.space([subject]) <= SMALL:
                return ("eq", self.name(("in", subject, expr[2])), 1)
            tests = any_of(("and", ("ge", subject, lo), ("le", subject, hi)) for lo, hi in allowed)
            folded = self.fold(tests)
            # Folding joins the two ends of a range into the very test that is being defined.
            return self._flat(tests if isinstance(folded, tuple) and folded[0] == "in" else folded)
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
        if len(variables) == 1 and self.space(variables) <= _LITERAL and self.is_light(expr):
            return expr
        expr = self._normal(expr)
        opposite = self.build("not", expr)
        if isinstance(opposite, tuple):
            opposite = self._normal(opposite)
        return ("eq", self._named[opposite], 0) if opposite in self._named else ("eq", self.name(expr), 1)

    def _normal(self, test: Tree) -> Tree:
        """One spelling for x + k ≤ y and all that say the same, so that they share a variable."""
        if test[0] in _INEQUALITIES:
            (x, before), (y, after) = shifted(test[1]), shifted(test[2])
            if x and y and x != y:
                return self.binary(test[0], {x: 1, y: -1}, before - after)
        return test

    def is_light(self, expr: Tree) -> bool:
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

    def is_slow_to_list(self, variables: list[Tree]) -> bool:
        """Whether the file may go to Choco, and that would be slow to list the tuples of an intension on these."""
        return self.instance.for_choco and self.space(variables) > _LIGHT

    def listed(self, expr: Expr) -> Tree:
        """What may stand in the list of a sum, a minimum or a maximum: a variable or a cheap expression."""
        if isinstance(expr, tuple) and expr[0] != "var" and expr not in self._named:
            if (flag := self._flag(expr)) is not None:
                return flag
            is_shifted = shifted(expr)[0] is not None
            scope = self.variables(expr)  # ACE loses solutions of a sum that lists wider expressions
            if is_shifted or (len(scope) == 1 and self.is_light(expr) and self.space(scope) <= SMALL):
                return expr
        return self.name(expr)

    def name(self, expr: Expr, within: Ranges | None = None) -> Tree:
        """A variable that equals the expression; the same one each time."""
        if isinstance(expr, tuple):
            if expr[0] == "var":
                return expr
            if (flag := self._flag(expr)) is not None:
                return flag
        if expr not in self._named:
            self._named[expr] = variable = self.instance.stand_in(expr, within or self.domain(expr))
            if isinstance(expr, tuple):
                self._define(self, variable, expr)
        return self._named[expr]

    def extremes(self, items: Iterable[Expr]) -> list[Tree]:
        """The list of a minimum or a maximum. CoSoCo crashes on one whose variables have holes."""
        found = []
        for item in dict.fromkeys(map(self._extreme_item, items)):
            if self.solid and len(self.domain(item)) > 1:
                twin = self.instance.stand_in(item, (self.instance.bounds(item),), "_copy")
                self.instance.intension(("eq", twin, item))
                item = twin
            found.append(item)
        return found

    def _extreme_item(self, item: Expr) -> Tree:
        if self.solid or max(map(abs, self.instance.bounds(item))) > _EXTREME_REACH:
            return self.name(item)
        return self.listed(item)

    def extrema(self) -> Iterator[tuple[Tree, list[Expr]]]:
        """The variable of each minimum and maximum, with its items."""
        for expr, variable in self._named.items():
            if isinstance(expr, tuple) and expr[0] in {"min": 0, "max": 0}:
                yield variable, [self._named.get(item) or item for item in expr[1:]]

    def is_named(self, expr: Expr) -> bool:
        return expr in self._named

    def _copy(self, expr: Expr, occurrence: int) -> Tree:
        if (expr, occurrence) not in self._copies:
            twin = self._copies[expr, occurrence] = self.instance.stand_in(expr, self.domain(expr), "_copy")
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
