"""Elements, and the part of plain PyCSP3 that the tests mix with scheduling constraints."""

import builtins
import itertools

from .core import Building, Choice, Expr, apply, lift, of, post
from .intervals import Array, pick


def Var(dom, id):
    return of(Choice(sorted(dom), id))


def VarArray(size, dom, id):
    return Variables(Var(dom, f"{id}[{k}]") for k in range(size))


class Variables(Array):
    def __getitem__(self, index):
        return pick(list(self), index)


def satisfy(*constraints):
    post(constraints)


def minimize(objective):
    Building.model.objective, Building.model.maximizing = lift(objective), False
    post(Building.model.objective.needs)


def maximize(objective):
    minimize(objective)
    Building.model.maximizing = True


def _over(function):
    def expression(*terms):
        terms = terms if isinstance(terms[0], Expr | int) else list(terms[0])
        return apply(lambda *values: function(values), *terms)

    return expression


Sum = _over(sum)
Maximum = expr_max = max = _over(builtins.max)
Minimum = expr_min = min = _over(builtins.min)
NValues = _over(lambda values: len(set(values)))
AllDifferent = _over(lambda values: len(set(values)) == len(values))
AllEqual = _over(lambda values: len(set(values)) <= 1)
Increasing = _over(lambda values: all(x <= y for x, y in itertools.pairwise(values)))
disjunction = Exist = _over(any)


def either(this, other):
    """A list among the two is a conjunction."""
    return disjunction(_over(all)(this), _over(all)(other))


both = conjunction = _over(all)


def Count(terms, value):
    return Sum([term == value for term in terms])


def imply(condition, consequence):
    return If(condition, Then=consequence)


def iff(x, y):
    return apply(lambda p, q: bool(p) == bool(q), x, y)


def ift(condition, x, y):
    return apply(lambda c, p, q: p if c else q, condition, x, y)


def If(condition, Then, Else=True):
    return ift(condition, Then, Else)


def Table(scope, supports=None, conflicts=None):
    rows = dict.fromkeys(conflicts if supports is None else supports)
    return apply(lambda *row: (row in rows) == (supports is not None), *scope)


def NoOverlap(origins, lengths):
    """XCSP3's default: a task of length 0 is exempt."""
    pairs = itertools.combinations(zip(origins, lengths, strict=True), 2)
    return [apply(lambda s, p, t, q: p == 0 or q == 0 or s + p <= t or t + q <= s, *a, *b) for a, b in pairs]


def Cumulative(origins, lengths, heights):
    """The peak, to be compared with `<=`."""
    tasks = [apply(lambda *task: task, *parts) for parts in zip(origins, lengths, heights, strict=True)]
    return _over(lambda ts: builtins.max(sum(h for s, p, h in ts if s <= t < s + p) for t, _, _ in ts))(tasks)


element = pick


def element2d(matrix, row, col):
    return pick([pick(entries, col) for entries in matrix], row)


class ElementArray:
    def __init__(self, data):
        self.data = data

    def __getitem__(self, index):
        return pick(self.data, index)


class ElementMatrix:
    def __init__(self, matrix, last_value=0, absent_value=0):
        def column(value):
            return value if isinstance(value, list) else [value for _ in matrix]

        extras = zip(matrix, column(last_value), column(absent_value), strict=True)
        self.rows = [[*row, last, absent] for row, last, absent in extras]
        self.last_type, self.absent_type = len(matrix[0]), len(matrix[0]) + 1

    def __getitem__(self, index):
        if isinstance(index, tuple):
            return element2d(self.rows, *index)
        return ElementArray([pick(column, index) for column in zip(*self.rows, strict=True)])
