"""Reads the formulas that tie two machines to one order.

`same_sequence` and `same_common_subsequence` have one for each pair of jobs. Equal neighbours take one for each job.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from ..deadline import watched
from ..expression import Expr, Tree
from ..model import Problem
from .draft import Draft
from .formulas import is_a
from .machines import by_sequence
from .neighbours import Neighbour, neighbour_in, table_of
from .parts import Machine, SharedOrder

#: For each machine, the interval that each job has on it.
Columns = dict[int, list[int]]


def read_shared_orders(draft: Draft, machines: Sequence[Machine]) -> tuple[SharedOrder, ...]:
    machine_of = by_sequence(machines)
    alike: dict[tuple[int, int], dict[int, Tree]] = defaultdict(dict)
    same_neighbours: dict[tuple[int, int], dict[int, Tree]] = defaultdict(dict)
    on_presences: dict[Tree, None] = {}
    for key, expr in watched(draft.formulas()):
        if expr[0] == "eq" and len(expr) == 3 and is_a("precedes", expr[1]) and is_a("precedes", expr[2]):
            alike[expr[1][1], expr[2][1]][key] = expr
        elif expr[0] == "eq" and len(expr) == 3 and (here := _looked_up(expr[1])) and (there := _looked_up(expr[2])):
            same_neighbours[here.sequence, there.sequence][key] = expr
        elif expr[0] == "presence" or (expr[0] == "eq" and is_a("presence", expr[1])):
            on_presences[expr] = None
    orders: list[Columns] = []
    links = [(*pair, formulas, _matching(formulas)) for pair, formulas in watched(alike.items())]
    links += [(*pair, each, _neighbours_matching(draft.problem, each)) for pair, each in same_neighbours.items()]
    for one, other, formulas, matched in watched(links):
        if matched and one != other and one in machine_of and other in machine_of:
            left, right = machine_of[one], machine_of[other]
            jobs = [(machines[left].members[a], machines[right].members[b]) for a, b in matched.items()]
            if all(_together(draft, on_presences, *job) for job in jobs):
                draft.take(formulas, "shared_orders")
                orders = _joined(orders, {left: [a for a, _ in jobs], right: [b for _, b in jobs]})
    return tuple(SharedOrder(tuple(order), tuple(zip(*order.values(), strict=True))) for order in orders)


def _matching(formulas: dict[int, Tree]) -> dict[int, int] | None:
    """The members of one sequence with their matches in the other, if each two of them have their formula."""
    matched: dict[int, int] = {}
    pairs: dict[tuple[int, int], None] = {}
    for _, (_, _, a, c), (_, _, b, d) in formulas.values():
        if a == c or matched.setdefault(a, b) != b or matched.setdefault(c, d) != d:
            return None
        pairs[(a, c) if a < c else (c, a)] = None
    count = len(matched)
    return matched if len(pairs) == count * (count - 1) // 2 and len(set(matched.values())) == count else None


def _looked_up(expr: Expr) -> Neighbour | None:
    is_lookup = isinstance(expr, tuple) and expr[0] == "element" and (is_a("next", expr[1]) or is_a("prev", expr[1]))
    return neighbour_in(expr) if is_lookup and isinstance(expr, tuple) else None


def _neighbours_matching(problem: Problem, formulas: dict[int, Tree]) -> dict[int, int] | None:
    """The same, if all members are mandatory, and the neighbours of matched members on one side are matched."""
    equations = [(left, Neighbour(*left[1]), right, Neighbour(*right[1])) for _, left, right in formulas.values()]
    matched = {here.position: there.position for _, here, _, there in equations}
    _, first, _, second = equations[0]
    count = len(set(matched.values()))
    for members in (problem.sequences[first.sequence].members, problem.sequences[second.sequence].members):
        if not count == len(members) == len(equations) or any(problem.intervals[i].optional for i in members):
            return None
    images = matched | {count: count}  # no neighbour here is no neighbour there
    for left, here, right, there in watched(equations):
        ours, theirs = table_of(problem, left, here), table_of(problem, right, there)
        if ours is None or theirs is None or not here.side == there.side == first.side:
            return None
        names = {ours[k]: theirs[image] for k, image in images.items() if k != here.position}
        if len(names) < count or any(name != other for name, other in names.items()):
            return None
    return matched


def _together(draft: Draft, formulas: dict[Tree, None], a: int, b: int) -> bool:
    """Whether these formulas make the two present together. They are read again, as clauses."""
    one, other = draft.problem.presence(a), draft.problem.presence(b)
    if one == other or ("eq", one, other) in formulas or ("eq", other, one) in formulas:
        return True
    return all(presence == 1 or presence in formulas for presence in (one, other))


def _joined(orders: list[Columns], new: Columns) -> list[Columns]:
    """The orders with a new one, merged with each that has the same jobs on a common machine."""
    kept = []
    for order in orders:
        if merged := _merged(order, new):
            new = merged
        else:
            kept.append(order)
    return [*kept, new]


def _merged(order: Columns, new: Columns) -> Columns | None:
    common = next((machine for machine in new if machine in order), None)
    if common is None or sorted(order[common]) != sorted(new[common]):
        return None
    job_of = {interval: job for job, interval in enumerate(new[common])}
    aligned = {machine: [column[job_of[i]] for i in order[common]] for machine, column in new.items()}
    return order | aligned if all(order.get(machine, column) == column for machine, column in aligned.items()) else None
