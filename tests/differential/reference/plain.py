"""Elements, objectives, and the part of plain PyCSP3 that the models mix with scheduling constraints."""

import itertools

from .core import Expr, Translation, all_of, any_of, choose, greatest, implies, integer, least, lift, pick, post, total


def Var(dom, id):
    x = Translation.current.variables[id] = integer(min(dom), max(dom))
    if len(dom) <= max(dom) - min(dom):
        post(any_of(x == value for value in dom))
    return x


def satisfy(*constraints):
    post(constraints)


def minimize_ranked(*objectives):
    Translation.current.costs = [lift(objective) for objective in objectives]


minimize = minimize_ranked


def maximize(objective):
    minimize(-objective)
    Translation.current.sign = -1


def _over(function):
    """The function of a list, which also takes the items one by one."""
    return lambda *terms: function([lift(x) for x in (terms if isinstance(terms[0], Expr | int) else terms[0])])


Sum = _over(total)
Maximum = expr_max = _over(greatest)
Minimum = expr_min = _over(least)
NValues = _over(lambda xs: total(all_of(x != y for y in xs[:k]) for k, x in enumerate(xs)))
AllDifferent = _over(lambda xs: all_of(x != y for x, y in itertools.combinations(xs, 2)))
AllEqual = _over(lambda xs: all_of(x == y for x, y in itertools.pairwise(xs)))
Increasing = _over(lambda xs: all_of(x <= y for x, y in itertools.pairwise(xs)))
imply, ift = implies, choose


def either(this, other):
    return any_of([this, other])


def both(this, other):
    return all_of([this, other])


def iff(this, other):
    return ~(this ^ other)


def If(condition, Then, Else=True):
    return implies(condition, Then) & implies(~condition, Else)


def Count(terms, value):
    return total(term == value for term in terms)


def Table(scope, supports=None, conflicts=None):
    rows = conflicts if supports is None else supports
    listed = any_of(all_of(x == value for x, value in zip(scope, row, strict=True)) for row in rows)
    return ~listed if supports is None else listed


def NoOverlap(origins, lengths):
    """XCSP3's default: a task of length 0 is exempt."""
    pairs = itertools.combinations(zip(origins, lengths, strict=True), 2)
    return all_of(any_of([p == 0, q == 0, s + p <= t, t + q <= s]) for (s, p), (t, q) in pairs)


def Cumulative(origins, lengths, heights):
    """The peak, to be compared with `<=`."""
    tasks = list(zip(origins, lengths, heights, strict=True))
    return greatest(total(choose((s <= t) & (t < s + p), h, 0) for s, p, h in tasks) for t in origins)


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
