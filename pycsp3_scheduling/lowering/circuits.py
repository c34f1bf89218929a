"""Permutations and circuits, in forms that every reader of the file takes."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations

from ..problem.expression import Expr, Tree, all_of, choice
from .instance import SHORT_PERMUTATION
from .writer import Writer


def post_all_different(writer: Writer, items: Sequence[Expr]) -> None:
    if len(items) <= SHORT_PERMUTATION:
        writer.post(all_of(("ne", a, b) for a, b in combinations(items, 2)))
    else:
        writer.instance.element("allDifferent", list=writer.distinct(items))


def tour_of_all(writer: Writer, successors: Sequence[Tree]) -> list[Tree]:
    """Successors with no loop, which form one circuit exactly when the given permutation does, its loops aside.

    The circuit is opened before its first node, and the nodes that loop are put in there, in their own order.
    """
    last = len(successors) - 1
    loops = [("eq", successor, k) for k, successor in enumerate(successors)]
    first = writer.name(last)
    for k in reversed(range(last)):
        first = writer.name(writer.fold(choice(loops[k], first, k)))
    next_loop = first  # the next node after k that loops; after the last of them, the circuit goes on
    after = {}
    for k in reversed(range(last + 1)):
        after[k] = next_loop
        next_loop = writer.name(writer.fold(choice(loops[k], k, next_loop)))
    tour = []
    for k, successor in enumerate(successors):
        onward = choice(("eq", successor, first), next_loop, successor)
        tour.append(writer.name(writer.fold(choice(loops[k], after[k], onward))))
        writer.post(("ne", tour[k], k))
    return writer.distinct(tour)
