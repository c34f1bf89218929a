"""An expression as linear pieces in the open times: their slopes, their constants, and where they meet."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from .arithmetic import bounds, combined_bounds
from .expression import BEYOND, LEAVES, OPPOSITE, PREDICATES, Expr, Tree, leaves, operands
from .model import Problem
from .ranges import INTERVAL_MAX, Range


def is_time(problem: Problem, leaf: Tree) -> bool:
    """Whether the leaf is as open as time is."""
    return problem.leaf_bounds(leaf)[1] >= INTERVAL_MAX // 200 and (
        leaf[0] != "var" or problem.variables[leaf[1]].name.startswith(("start_time(", "end_time("))
    )


def reads_time(problem: Problem, expr: Expr) -> bool:
    return any(is_time(problem, leaf) for leaf in leaves(expr))


def rates(problem: Problem, expr: Expr) -> Range | None:
    """How fast the expression can rise and fall with the open times; None if it is not linear in them."""
    if isinstance(expr, int):
        return 0, 0
    operator = expr[0]
    if operator in LEAVES:
        return (1, operator == "length") if is_time(problem, expr) else (0, 0)
    if operator in PREDICATES or operator == "count" or operator == "nvalues":
        return 0, 0
    found = [rates(problem, item) for item in operands(expr)]
    parts = [pair for pair in found if pair is not None]
    if len(parts) < len(found):
        return None
    rises, falls = [rise for rise, _ in parts], [fall for _, fall in parts]
    if not any(rises) and not any(falls):
        return 0, 0
    match operator:
        case "add":
            return sum(rises), sum(falls)
        case "sub":
            return rises[0] + falls[1], falls[0] + rises[1]
        case "neg":
            return falls[0], rises[0]
        case "min" | "max" | "if" | "element":
            return max(rises), max(falls)
        case "abs" | "dist":
            return (max(sum(rises), sum(falls), 1),) * 2 if len(parts) == 1 else (max(rises), max(rises))
        case "piecewise":
            slope = expr[2].slope_after
            return (slope * rises[0], slope * falls[0]) if slope >= 0 else (-slope * falls[0], -slope * rises[0])
        case "mul":
            moving = [k for k, pair in enumerate(parts) if pair != (0, 0)]
            lo, hi = bounds(("mul", *(x for k, x in enumerate(expr[1:]) if k != moving[0])), problem.leaf_bounds)
            rise, fall = parts[moving[0]]
            if len(moving) == 1:
                return max(rise * hi, -fall * lo, 0), max(fall * hi, -rise * lo, 0)
    return None


def constants(problem: Problem, expr: Expr) -> Range:
    """A range that holds the constant term of every piece: -20 to 0 for max(0, end - 20)."""
    if isinstance(expr, int) or expr[0] in PREDICATES or not reads_time(problem, expr):
        return bounds(expr, problem.leaf_bounds)
    if expr[0] in LEAVES:
        return 0, 0
    match expr[0]:
        case "min" | "max":
            pieces = expr[1:]
        case "if" | "element":
            pieces = tuple(item for item in expr[2:] if item != BEYOND)
        case "abs":
            pieces = (expr[1], ("neg", expr[1]))
        case "dist":
            pieces = (("sub", expr[1], expr[2]), ("sub", expr[2], expr[1]))
        case "piecewise":
            x, y = expr[2].points[-1]
            pieces = (*expr[2].bounds(0, max(x, 0)), ("add", y, ("mul", expr[2].slope_after, ("sub", expr[1], x))))
        case operator:
            return combined_bounds(operator, [constants(problem, item) for item in expr[1:]])
    ends = [end for piece in pieces for end in constants(problem, piece)]
    return min(ends), max(ends)


def comparisons(problem: Problem, tree: Tree, monotone: bool) -> Iterator[tuple[Expr, Expr]]:
    """The pairs of expressions at whose equality the tree changes its course.

    In a `monotone` cost, it does not matter which of several items is the greatest.
    """
    operator = tree[0]
    if operator in OPPOSITE or operator == "dist":
        yield tree[1], tree[2]
    elif operator == "abs":
        yield tree[1], 0
    elif operator == "in":
        yield from ((tree[1], end) for end in (tree[2].ranges[0][0], tree[2].ranges[-1][1]))
    elif operator == "piecewise":
        yield tree[1], tree[2].points[-1][0]
    elif operator == "element":
        yield tree[1], len(tree)
    elif operator in {"count": 0, "nvalues": 0} or (
        operator in {"min": 0, "max": 0} and not all(map(_is_attribute, tree[1:]))
    ):
        pivots = tree[-1:] if monotone or len(tree) <= 3 else _pivots(problem, tree[1:])
        yield from ((item, pivot) for item in tree[1:] for pivot in pivots if item is not pivot)


def _pivots(problem: Problem, items: Sequence[Expr]) -> Sequence[Expr]:
    """A few expressions whose meetings with the items lie as far out as those of the items with each other."""
    timed = [item for item in items if reads_time(problem, item)]
    ends = [end for item in items if not reads_time(problem, item) for end in bounds(item, problem.leaf_bounds)]
    return [*timed[-1:], *([min(ends), max(ends)] if ends else [])]


def _is_attribute(expr: Expr) -> bool:
    """A leaf, or one that gives way to 0 or `BEYOND` when its interval is absent."""
    if isinstance(expr, tuple) and expr[0] == "if" and (expr[3] == 0 or expr[3] == BEYOND):
        expr = expr[2]
    return isinstance(expr, tuple) and expr[0] in LEAVES
