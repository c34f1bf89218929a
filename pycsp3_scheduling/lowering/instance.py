"""An XCSP3 instance being written: its variables, and its constraints as text."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..problem import arithmetic, ranges
from ..problem.deadline import check, watched
from ..problem.expression import Expr, Tree, any_of, subtrees
from ..problem.model import NOWHERE, Origin
from ..problem.ranges import Range, Ranges
from .names import Names

MAX_SIZE = 5_000_000
MAX_VALUE = 2**31 - 2
SHORT_PERMUTATION = 4  # up to so many variables, ACE makes a table of an `allDifferent`, and crashes on it
_TABLE_SPAN = 100_000  # Choco spends memory on each number between the bounds of a variable in a table

_CELL = re.compile(r"(\w+)((?:\[\d+\])+)")


class Product(NamedTuple):
    """The intension left * right = result, on three variables."""

    left: Tree
    right: Tree
    result: Tree


def _as_product(expr: Tree) -> Product | None:
    if expr[0] != "eq" or len(expr) != 3:
        return None
    for product, result in (expr[1:], expr[:0:-1]):
        if isinstance(product, int) or product[0] != "mul" or len(product) != 3:
            continue
        if all(isinstance(item, tuple) and item[0] == "var" for item in (*product[1:], result)):
            return Product(product[1], product[2], result)
    return None


def place(source: Origin) -> tuple[str, int] | str:
    """What the sources of one block of the file have in common."""
    return (source.file, source.line) if source.line else source.text


class Instance:
    """Expressions here have the leaves ("var", k), where k counts the variables of the file.

    Each variable has a hint, its value in the incumbent, when there is one. Each variable and each constraint
    is put down to the `source` of the moment: the user's call, or a part that we add, which has only a text.
    """

    def __init__(self, *, for_choco: bool = False) -> None:
        self.for_choco = for_choco
        self.source = NOWHERE
        self.names = Names()
        self.ids = self.names.ids
        self.variable_sources: list[Origin] = []
        self.domains: list[Ranges] = []
        self.notes: list[str] = []
        self.hints: list[int] = []
        self.used: list[int] = []  # above 0 for a variable that the file reads
        self.shrunk: dict[Tree, None] = {}  # the variables that lost values after it had read them
        self.narrowings = 0  # how often a domain has changed
        self.constraints: list[str] = []  # empty for one that was withdrawn
        self.constraint_sources: list[Origin] = []
        self.clauses: dict[int, Tree] = {}  # by their position among the constraints
        self.products: dict[int, Product] = {}  # by their position among the constraints
        self.tables: dict[int, tuple[Sequence[Tree], Sequence[Sequence[int]]]] = {}  # likewise: the scope and the rows
        self.objective = ""
        self.annotations: list[str] = []
        self.infeasible = False
        self.shapes: dict[str, tuple[int, ...]] = {}
        self._arrays: dict[str, str] = {}
        self._size = 0
        self._chain: tuple[int, list[str], list[str]] = (-1, [], [])  # the constraints so far, its ids and its lags

    def reserve(self, count: int, what: str) -> None:
        """Refuses an encoding that is too large, before the memory for it is spent."""
        check()
        self._size += count
        if self._size > MAX_SIZE:
            raise ValueError(
                f"{what} would take the encoding above the limit of {MAX_SIZE:,} constraints or tuples: "
                'split it, or solve with search="lns", which needs no encoding'
            )

    def variable(
        self, name: str, domain: Ranges, hint: int = 0, note: str = "", *, of: str | Expr | None = None
    ) -> Tree:
        """A new variable with an id like `name`.

        `of` says whose it is, by a label or by an expression: "next" of the start of `weld` is `next_weld`.
        """
        subjects = () if of is None else (of,) if isinstance(of, str) else self.names.subjects(of)
        return self._declare(self.names.about(name, subjects), subjects, domain, hint, note)

    def own_variable(self, name: str, domain: Ranges, hint: int, *, cell: bool) -> Tree:
        """A variable of the problem, which keeps its name. A `cell` such as `x[1][2]` stays in its array."""
        return self._declare(name, (name.replace("]", ""),), domain, hint, cell=cell)

    def stand_in(self, expr: Expr, domain: Ranges, suffix: str = "", hint: int | None = None) -> Tree:
        """A new variable that is named after the expression, and by default has its hint. The caller ties the two."""
        name, subjects = self.names.of(expr) + suffix, self.names.subjects(expr)
        return self._declare(name, subjects, domain, self.hint(expr) if hint is None else hint)

    def _declare(
        self, name: str, subjects: tuple[str, ...], domain: Ranges, hint: int, note: str = "", *, cell: bool = False
    ) -> Tree:
        check()
        if not domain:
            self.infeasible, domain = True, ((0, 0),)
        if max(-domain[0][0], domain[-1][1]) > MAX_VALUE:
            raise ValueError(
                f"{note or name} can reach {max(domain[0][0], domain[-1][1], key=abs)}, and XCSP3 solvers stop at "
                f"{MAX_VALUE}: use smaller numbers or a shorter horizon"
            )
        match = _CELL.fullmatch(name) if cell else None
        if match:
            if match[1] not in self._arrays:
                self._arrays[match[1]] = self.names.fresh(match[1])
            array, position = self._arrays[match[1]], [int(k) + 1 for k in match[2][1:-1].split("][")]
            self.shapes[array] = tuple(map(max, self.shapes.get(array, position), position))
        self.names.append(array + match[2] if match else self.names.fresh(name), subjects)
        self.variable_sources.append(self.source)
        self.domains.append(domain)
        self.notes.append(note)
        self.hints.append(hint)
        self.used.append(0)
        return ("var", len(self.ids) - 1)

    def narrow(self, variable: Tree, allowed: Ranges) -> None:
        domain = ranges.intersect(self.domains[variable[1]], allowed)
        if not domain:
            self.infeasible = True
        elif domain != self.domains[variable[1]]:
            if self.used[variable[1]]:
                self.shrunk[variable] = None
            self.domains[variable[1]] = domain
            self.narrowings += 1

    def leaf_bounds(self, leaf: Tree) -> Range:
        domain = self.domains[leaf[1]]
        return domain[0][0], domain[-1][1]

    def bounds(self, expr: Expr) -> Range:
        return arithmetic.bounds(expr, self.leaf_bounds)

    def hint(self, expr: Expr) -> int:
        try:
            return arithmetic.evaluate(expr, lambda leaf: self.hints[leaf[1]])
        except arithmetic.UndefinedError:
            return 0

    def text(self, expr: Expr) -> str:
        if isinstance(expr, int):
            return str(int(expr))
        if expr[0] == "var":
            self.used[expr[1]] += 1
            return self.ids[expr[1]]
        if expr[0] == "in":
            return f"in({self.text(expr[1])},set({','.join(map(str, ranges.values(expr[2].ranges)))}))"
        return f"{expr[0]}({','.join(map(self.text, expr[1:]))})"

    def texts(self, items: Iterable[Expr]) -> str:
        return " ".join(map(self.text, items))

    def add(self, constraint: str) -> None:
        check()
        self.constraints.append(constraint)
        self.constraint_sources.append(self.source)

    def intension(self, expr: Tree) -> None:
        if expr[0] == "or":
            self.clauses[len(self.constraints)] = expr
        elif (product := _as_product(expr)) is not None:
            self.products[len(self.constraints)] = product
        self.add(f"<intension> {self.text(expr)} </intension>")

    def rewrite(self, position: int, tests: Sequence[Tree]) -> None:
        """Leaves a clause only these tests. With none, its text is empty."""
        for tree in subtrees(self.clauses.pop(position)):
            if tree[0] == "var":
                self.used[tree[1]] -= 1
        self.constraints[position] = f"<intension> {self.text(any_of(tests))} </intension>" if tests else ""

    def precede(self, x: Tree, lag: int, y: Tree) -> None:
        """x + lag ≤ y. Those of one line that follow one another become one `ordered`, unless Choco may get the file.

        Choco gives each term of an `ordered` a variable, and keeps the two equal value by value.
        """
        if self.for_choco:
            self.intension(("le", ("add", x, lag) if lag else x, y))
            return
        (count, ids, lags), first, second = self._chain, self.text(x), self.text(y)
        if (
            count == len(self.constraints)
            and ids[-1] == first
            and place(self.constraint_sources[-1]) == place(self.source)
            and lag >= 0
            and len(lags) < 50
            and not ids.count(second)
        ):
            ids.append(second)
            lags.append(str(int(lag)))
            body = f"<list> {' '.join(ids)} </list><lengths> {' '.join(lags)} </lengths><operator> le </operator>"
            self.constraints[-1] = f"<ordered>{body}</ordered>"
        else:
            self.intension(("le", ("add", x, lag) if lag else x, y))
            self._chain = len(self.constraints) if lag >= 0 else -1, [first, second], [str(int(lag))]

    def element(self, tag: str, **children: str | Sequence[Expr]) -> None:
        """A global constraint, with a child element for each keyword."""
        self.add(f"<{tag}>{self.children(**children)}</{tag}>")

    def children(self, **children: str | Sequence[Expr]) -> str:
        texts = {key: value if isinstance(value, str) else self.texts(value) for key, value in children.items()}
        return "".join(f"<{key}> {text} </{key}>" for key, text in texts.items())

    def table(self, scope: Sequence[Tree], rows: Sequence[Sequence[int]]) -> None:
        self.reserve(len(rows), "a table")
        if rows and self.for_choco:
            scope, rows = self._narrowed(scope, rows)
        if rows:
            self.tables[len(self.constraints)] = scope, rows
            self.element(
                "extension", list=scope, supports="".join(f"({','.join(map(str, row))})" for row in watched(rows))
            )
        else:
            self.infeasible = True

    def _narrowed(self, scope: Sequence[Tree], rows: Sequence[Sequence[int]]) -> tuple[list[Tree], list[Sequence[int]]]:
        """The table with each column of far-apart values replaced by their ranks, which an `element` ties to them."""
        scope, columns = list(scope), list(zip(*rows, strict=True))
        for k, variable in enumerate(scope):
            lo, hi = self.leaf_bounds(variable)
            if hi - lo > _TABLE_SPAN:
                ranks = {value: rank for rank, value in enumerate(sorted(dict.fromkeys(columns[k])))}
                scope[k] = self.stand_in(variable, ((0, len(ranks) - 1),), "_rank", ranks.get(self.hint(variable), 0))
                if len(ranks) == 1:
                    self.intension(("eq", variable, columns[k][0]))
                else:
                    self.element("element", list=list(ranks), index=[scope[k]], value=[variable])
                columns[k] = tuple(ranks[value] for value in columns[k])
        return scope, list(zip(*columns, strict=True))
