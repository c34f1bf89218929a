"""Decisions, expressions over them, and the enumeration of every assignment.

A world is a list with the value of each decision, at the decision's `slot`.
"""

import operator
from dataclasses import dataclass, field

INTERVAL_MIN, INTERVAL_MAX = 0, 2**30 - 1


@dataclass
class Model:
    horizon: int
    decisions: list = field(default_factory=list)
    constraints: list = field(default_factory=list)
    objective: "Expr | None" = None
    maximizing: bool = False


class Building:
    """Holds the model that the calls of the language add to."""

    model: Model


class Decision:
    """Something to choose. `stage` orders the choices: a later one may depend on an earlier one."""

    stage = 0
    shown = False  # whether it tells two solutions apart

    def __init__(self):
        self.model = Building.model
        self.slot = len(self.model.decisions)
        self.model.decisions.append(self)

    def choices(self, world):
        raise NotImplementedError


class Expr:
    """`value(world)` reads the decisions of `scope`. `needs` hold wherever the expression is used."""

    def __init__(self, value, *parts):
        self.value = value
        self.scope, self.needs = {}, []
        for part in parts:
            if isinstance(part, Expr):
                self.scope.update(part.scope)
                self.needs += part.needs
            else:
                self.scope[part.slot] = part

    def __bool__(self):
        raise TypeError("an expression has no truth value")

    def __hash__(self):
        return id(self)

    def __neg__(self):
        return apply(operator.neg, self)

    def __abs__(self):
        return apply(abs, self)

    def __invert__(self):
        return apply(operator.not_, self)


def lift(x):
    """An expression for an expression, a number, or a nested list of conditions that all hold."""
    if isinstance(x, Expr):
        return x
    if isinstance(x, int):
        return Expr(lambda world: x)
    return apply(lambda *truths: all(truths), *x)


def apply(function, *operands):
    """The expression `function(values of the operands)`."""
    parts = [lift(x) for x in operands]
    reads = [part.value for part in parts]
    if len(reads) == 2:
        left, right = reads
        return Expr(lambda world: function(left(world), right(world)), *parts)
    return Expr(lambda world: function(*[read(world) for read in reads]), *parts)


def of(decision):
    """The value of a decision, whatever its type, as an operand for `apply`."""
    return Expr(operator.itemgetter(decision.slot), decision)


def quotient(x, y):
    """XCSP3's division, which truncates."""
    return abs(x) // abs(y) * (1 if (x < 0) == (y < 0) else -1)


def _overload(name, function):
    setattr(Expr, f"__{name}__", lambda x, y: apply(function, x, y))
    setattr(Expr, f"__r{name}__", lambda x, y: apply(function, y, x))


for _name in ("add", "sub", "mul", "lt", "le", "gt", "ge", "eq", "ne"):
    _overload(_name, getattr(operator, _name))
_overload("floordiv", quotient)
_overload("mod", lambda x, y: x - y * quotient(x, y))
_overload("or", lambda x, y: bool(x or y))
_overload("and", lambda x, y: bool(x and y))
_overload("xor", lambda x, y: bool(x) != bool(y))


class Choice(Decision):
    """An integer among `values`. It has an `id` when it is the user's own variable."""

    stage = 3

    def __init__(self, values, id=None):
        super().__init__()
        self.values, self.id, self.shown = list(values), id, id is not None

    def choices(self, world):
        return self.values


def post(constraint):
    if isinstance(constraint, Expr | int):
        constraint = lift(constraint)
        Building.model.constraints += [*constraint.needs, constraint]
    else:
        for part in constraint:
            post(part)


def worlds(model):
    """Each assignment that meets the constraints. The one list is reused."""
    goal = [] if model.objective is None else [model.objective]
    used = {slot: None for part in model.constraints + goal for slot in part.scope}
    decisions = sorted((d for d in model.decisions if d.shown or d.slot in used), key=lambda d: d.stage)
    depth = {decision.slot: k + 1 for k, decision in enumerate(decisions)}
    checks = [[] for _ in range(len(decisions) + 1)]
    for constraint in model.constraints:
        checks[max((depth[slot] for slot in constraint.scope), default=0)].append(constraint.value)
    world = [None] * len(model.decisions)

    def extend(k):
        if k == len(decisions):
            yield world
            return
        for choice in decisions[k].choices(world):
            world[decisions[k].slot] = choice
            for check in checks[k + 1]:
                if not check(world):
                    break
            else:
                yield from extend(k + 1)

    if all(check(world) for check in checks[0]):
        yield from extend(0)
