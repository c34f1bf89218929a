"""Integer expressions on a CP-SAT model. A condition is an expression that is 0 or 1."""

import functools

from ortools.sat.python import cp_model


class Translation:
    """A CP-SAT model, and the decisions of the scheduling model within it."""

    current: "Translation"  # the one that the calls of the language add to

    def __init__(self, horizon):
        self.horizon = horizon
        self.model = cp_model.CpModel()
        self.intervals = []
        self.sequences = []
        self.state_functions = []
        self.variables = {}  # the user's, by id
        self.costs = []  # to minimise, the most important first
        self.sign = 1  # -1 when the user maximises


def model():
    return Translation.current.model


class Expr:
    """`linear` is CP-SAT's form of the value, which lies in low..high. A condition may have a `literal`."""

    def __init__(self, linear, low, high, literal=None):
        self.linear = low if low == high else linear
        self.low, self.high, self.literal = low, high, literal

    def __bool__(self):
        raise TypeError("an expression has no truth value")

    __hash__ = object.__hash__

    @property
    def is_constant(self):
        return self.low == self.high

    def __neg__(self):
        return Expr(-self.linear, -self.high, -self.low)

    def __abs__(self):
        return greatest([self, -self, 0])

    def __invert__(self):
        if self.is_constant:
            return lift(1 - self.low)
        return Expr(1 - self.linear, 0, 1, ~literal(self))


class Rule(Expr):
    """A condition that is only spelled out where its value is read. When it is posted, `enforce` does instead."""

    def __init__(self, define, enforce):
        self.define, self.enforce = functools.cache(define), enforce

    def __getattr__(self, name):
        return getattr(self.define(), name)


def lift(x):
    """An expression for an expression, a number, or a nested list of conditions that all hold."""
    if isinstance(x, Expr):
        return x
    if isinstance(x, int):
        return Expr(int(x), int(x), int(x))
    return all_of(x)


def integer(low, high):
    return Expr(model().new_int_var(low, high, ""), low, high)


def boolean():
    variable = model().new_bool_var("")
    return Expr(variable, 0, 1, variable)


def literal(condition):
    condition = lift(condition)
    assert 0 <= condition.low <= condition.high <= 1, "a number stands where a condition must"
    if condition.is_constant:
        return bool(condition.low)
    return (condition >= 1).literal if condition.literal is None else condition.literal


def variable(x):
    """The expression as one variable of CP-SAT, which its global constraints want."""
    x = lift(x)
    if x.is_constant or isinstance(x.linear, cp_model.IntVar):
        return x.linear
    copy = integer(x.low, x.high)
    equate(copy, x)
    return copy.linear


def equate(x, y, when=True):
    model().add(lift(x).linear == lift(y).linear).only_enforce_if(literal(when))


def post(constraint):
    if isinstance(constraint, Rule):
        constraint.enforce()
    elif isinstance(constraint, Expr | int):
        model().add_bool_or([literal(constraint)])
    else:
        for part in constraint:
            post(part)


def any_of(conditions):
    conditions = [lift(c) for c in conditions]
    literals = [literal(c) for c in conditions if not c.is_constant]
    if any(c.low for c in conditions):
        return lift(1)
    if len(literals) <= 1:
        return next((c for c in conditions if not c.is_constant), lift(0))
    some = boolean()
    model().add_bool_or(literals).only_enforce_if(some.literal)
    model().add_bool_and([~each for each in literals]).only_enforce_if(~some.literal)
    return some


def all_of(conditions):
    return ~any_of(~lift(c) for c in conditions)


def implies(condition, consequence):
    return any_of([~lift(condition), consequence])


def choose(condition, then, otherwise):
    condition, then, otherwise = lift(condition), lift(then), lift(otherwise)
    if condition.is_constant:
        return then if condition.low else otherwise
    if then.is_constant and otherwise.is_constant:
        return otherwise + (then - otherwise) * condition
    value = integer(min(then.low, otherwise.low), max(then.high, otherwise.high))
    equate(value, then, when=condition)
    equate(value, otherwise, when=~condition)
    return value


def total(terms):
    return sum(terms, lift(0))


def greatest(terms):
    terms = [lift(term) for term in terms]
    value = integer(max(term.low for term in terms), max(term.high for term in terms))
    if not value.is_constant:
        model().add_max_equality(value.linear, [term.linear for term in terms])
    return value


def least(terms):
    return -greatest(-lift(term) for term in terms)


def pick(entries, index):
    """entries[index], with the index held to its range."""
    if isinstance(index, int):
        return entries[index]
    post([index >= 0, index < len(entries)])
    entries = [lift(entry) for entry in entries]
    value = integer(min(entry.low for entry in entries), max(entry.high for entry in entries))
    for k, entry in enumerate(entries):
        equate(value, entry, when=index == k)
    return value


def floor_division(x, y):
    x, y = lift(x), lift(y)
    assert y.low > 0, "models divide by positive numbers"
    corners = [a // b for a in (x.low, x.high) for b in (y.low, y.high)]
    quotient = integer(min(corners), max(corners))
    equate(x, quotient * y + (remainder := integer(0, y.high - 1)))
    post(remainder < y)
    return quotient


def _truncated_division(x, y):
    return choose(x >= 0, quotient := floor_division(abs(x) if x.low < 0 else x, y), -quotient)


def _add(x, y):
    return Expr(x.linear + y.linear, x.low + y.low, x.high + y.high)


def _multiply(x, y):
    corners = [a * b for a in (x.low, x.high) for b in (y.low, y.high)]
    if x.is_constant or y.is_constant:
        return Expr(x.linear * y.linear, min(corners), max(corners))
    product = integer(min(corners), max(corners))
    model().add_multiplication_equality(variable(product), [variable(x), variable(y)])
    return product


def _at_most(x, y):
    if x.high <= y.low or x.low > y.high:
        return lift(x.high <= y.low)
    holds = boolean()
    model().add(x.linear <= y.linear).only_enforce_if(holds.literal)
    model().add(x.linear > y.linear).only_enforce_if(~holds.literal)
    return holds


def _overload(name, function):
    setattr(Expr, f"__{name}__", lambda x, y: function(x, lift(y)))
    setattr(Expr, f"__r{name}__", lambda x, y: function(lift(y), x))


_overload("add", _add)
_overload("sub", lambda x, y: _add(x, -y))
_overload("mul", _multiply)
_overload("floordiv", _truncated_division)
_overload("mod", lambda x, y: x - y * (x // y))
_overload("le", _at_most)
_overload("ge", lambda x, y: _at_most(y, x))
_overload("gt", lambda x, y: ~(x <= y))
_overload("lt", lambda x, y: ~(x >= y))
_overload("eq", lambda x, y: (x <= y) & (x >= y))
_overload("ne", lambda x, y: ~(x == y))
_overload("or", lambda x, y: any_of([x, y]))
_overload("and", lambda x, y: all_of([x, y]))
_overload("xor", lambda x, y: (x & ~y) | (~x & y))
