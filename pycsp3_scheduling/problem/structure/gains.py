"""Which way a variable would have to move to help a constraint or the cost."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from .. import scope
from ..arithmetic import bounds
from ..expression import LEAVES, PREDICATES, Expr, Tree
from ..model import Problem
from .formulas import absent_in, is_a

UP, DOWN, BOTH = 1, -1, 0


class Gain(NamedTuple):
    """One occurrence of a variable. It matters only when the `present` intervals are all present."""

    variable: int
    direction: int
    present: tuple[int, ...]


def gains(problem: Problem, expr: Expr, direction: int) -> Iterator[Gain]:
    """The moves of variables that may move the expression in this direction. No other move does."""
    stack: list[tuple[Expr, int, tuple[int, ...]]] = [(expr, direction, ())]
    while stack:
        tree, way, present = stack.pop()
        if isinstance(tree, int):
            continue
        if tree[0] == "var":
            yield Gain(tree[1], way, present)
        elif tree[0] == "holds":
            yield from (Gain(v, BOTH, present) for v in scope.variables(tree[1]))
        elif tree[0] not in LEAVES:
            guards = _guards(tree)
            for position, sign in _signs(problem, tree).items():
                is_guarded = tree[0] != "if" or position == 2
                stack.append((tree[position], way * sign, present + guards if is_guarded else present))


def _guards(tree: Tree) -> tuple[int, ...]:
    """The intervals without which the other operands do not matter; of an `if`, its first branch."""
    if tree[0] == "or":
        return tuple(i for item in tree[1:] if (i := absent_in(item)) is not None)
    if tree[0] == "mul" or tree[0] == "and":
        return tuple(item[1] for item in tree[1:] if is_a("presence", item))
    return (tree[1][1],) if tree[0] == "if" and is_a("presence", tree[1]) else ()


_SIGNS: Mapping[str, tuple[int, ...]] = {
    "neg": (DOWN,), "sub": (UP, DOWN), "le": (DOWN, UP), "lt": (DOWN, UP), "ge": (UP, DOWN), "gt": (UP, DOWN),
    "if": (BOTH, UP, UP),
}  # fmt: skip


def _signs(problem: Problem, tree: Tree) -> dict[int, int]:
    """By the position of each operand that is no constant, how the value moves when that operand rises."""
    operator = tree[0]
    moving = [position for position, item in enumerate(tree) if type(item) is tuple]
    if operator == "add" or operator == "min" or operator == "max":
        return dict.fromkeys(moving, UP)
    if operator in _SIGNS:
        return {position: _SIGNS[operator][position - 1] for position in moving}
    if operator == "and" or operator == "or" or operator == "not":
        sign = DOWN if operator == "not" else UP
        return {position: sign if tree[position][0] in PREDICATES else BOTH for position in moving}
    if operator == "element":
        return {position: BOTH if position == 1 else UP for position in moving}
    if operator == "mul" and len(tree) == 3:
        return {position: _sign(problem, tree[3 - position]) for position in moving}
    if operator == "div" and isinstance(tree[2], int):
        return dict.fromkeys(moving, _sign(problem, tree[2]))
    if operator == "sqr" or operator == "abs":
        return dict.fromkeys(moving, _sign(problem, tree[1]))
    if operator == "eq" and len(tree) == 3 and is_a("var", tree[1]) and isinstance(tree[2], int):
        lo, hi = problem.leaf_bounds(tree[1])
        return {1: UP if tree[2] == hi else DOWN if tree[2] == lo else BOTH}
    return dict.fromkeys(moving, BOTH)


def _sign(problem: Problem, expr: Expr) -> int:
    lo, hi = bounds(expr, problem.leaf_bounds)
    return UP if lo >= 0 else DOWN if hi <= 0 else BOTH
