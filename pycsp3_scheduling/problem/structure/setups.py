"""Reads the setups that formulas spell, such as `start_of(x) >= end_of_prev(q, x) + element(row, type_of_prev(q, x))`.

Each formula gives the least gap between one member and each neighbour that it may have on one side.
"""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

from ..arithmetic import bounds
from ..deadline import watched
from ..expression import Expr, Tree, implies
from ..model import Formula, Problem
from .draft import Draft
from .formulas import Sum, assuming, excesses, guards_and_tests
from .machines import by_sequence
from .neighbours import Neighbour, neighbour_in, table_of
from .parts import Machine

#: The gap that a formula asks for where it asks for nothing.
_NO_GAP = -(2**62)


class _Gaps(NamedTuple):
    """end(member) + gap <= start(next), or end(prev) + gap <= start(member), by the position of the neighbour.

    Without a neighbour its time is 0, and `outer` is the gap. A formula that binds just that case has no `inner` gaps.
    """

    neighbour: Neighbour
    inner: list[int]
    outer: int


def read_setups(draft: Draft, machines: list[Machine]) -> None:
    problem = draft.problem
    machine_of = by_sequence(machines)
    found: dict[int, list[_Gaps]] = defaultdict(list)
    for key, expr in watched(draft.formulas() if machine_of else ()):
        neighbour = neighbour_in(expr)
        if neighbour is None or neighbour.sequence not in machine_of:
            continue
        machine = machines[machine_of[neighbour.sequence]]
        gaps, is_all = _read(problem, machine, expr, neighbour)
        if gaps is None or (gaps.inner and not machine.direct):
            continue
        found[machine_of[neighbour.sequence]].append(gaps)
        if is_all and (rest := _as_last(problem, machine, gaps)):
            draft.restate([key], [rest])
        elif is_all:
            draft.take([key], "machines")
    for position, each in found.items():
        machines[position] = _with_setups(machines[position], each)


def _read(problem: Problem, machine: Machine, expr: Tree, neighbour: Neighbour) -> tuple[_Gaps | None, bool]:
    """The gaps that a formula implies, and whether they imply it in turn. An equation says more than its gaps."""
    member = machine.members[neighbour.position]
    guards, tests = guards_and_tests(expr)
    if any(i != member for i in guards):
        return None, False
    tables = [table_of(problem, test, neighbour) for test in tests]
    timed = [test for test, table in zip(tests, tables, strict=True) if table is None]
    sums = excesses(timed[0]) if len(timed) == 1 else []
    excused = [any(column) for column in zip(*filter(None, tables), strict=True)]
    for excess in sums:
        if gaps := _gaps(problem, machine, excess, neighbour, excused):
            is_safe = bool(guards) or not problem.intervals[member].optional
            return gaps, len(sums) == 1 and (is_safe or _holds_when_absent(problem, excess, neighbour, member))
    return None, False


def _holds_when_absent(problem: Problem, excess: Sum, neighbour: Neighbour, member: int) -> bool:
    most = excess.constant
    for term, weight in excess.weights.items():
        entry = term[2 + neighbour.position] if term[:2] == ("element", neighbour) else term
        lo, hi = bounds(assuming(problem, entry, {member: False}), problem.leaf_bounds)
        most += max(weight * lo, weight * hi)
    return most <= 0


def _gaps(problem: Problem, machine: Machine, excess: Sum, neighbour: Neighbour, excused: list[bool]) -> _Gaps | None:
    members, member = machine.members, machine.members[neighbour.position]
    own_kind, own_weight, other_kind = ("end", 1, "start") if neighbour.side == "next" else ("start", -1, "end")
    gaps = [excess.constant] * (len(members) + 1)
    own_points = other_points = 0
    for term, weight in excess.weights.items():
        table = table_of(problem, term, neighbour)
        if table is None and weight == own_weight:
            offset = _offset(problem, assuming(problem, term, {member: True}), (own_kind, member))
            table = None if offset is None else (offset,) * len(gaps)
            own_points += 1
        elif table is None and weight == -own_weight:
            table = _offsets(problem, term, neighbour, other_kind)
            other_points += 1
        if table is None:
            return None
        gaps = [gap + weight * value for gap, value in zip(gaps, table, strict=True)]
    if excused:
        gaps = [_NO_GAP if is_excused else gap for gap, is_excused in zip(gaps, excused, strict=True)]
    gaps[neighbour.position] = _NO_GAP
    *inner, outer = gaps
    if own_points != 1 or other_points > 1:
        return None
    if other_points == 1:
        return _Gaps(neighbour, inner, outer)
    return _Gaps(neighbour, [], outer) if _binds_an_end_only(problem, machine, neighbour, inner) else None


def _offset(problem: Problem, expr: Expr, point: Tree) -> int | None:
    """How far the expression lies after a start or an end, if it is that point or the interval's other one."""
    if expr == point:
        return 0
    shortest, longest = problem.intervals[point[1]].length
    if shortest == longest and expr == ("end" if point[0] == "start" else "start", point[1]):
        return shortest if point[0] == "start" else -shortest
    return None


def _offsets(problem: Problem, term: Tree, neighbour: Neighbour, kind: str) -> tuple[int, ...] | None:
    """For a time of the neighbour, how far it lies after that one's start or end."""
    members = problem.sequences[neighbour.sequence].members
    if term[:2] != ("element", neighbour) or len(term) != len(members) + 3 or not isinstance(term[-1], int):
        return None
    offsets = []
    for position, (entry, i) in enumerate(zip(term[2:-1], members, strict=True)):
        offset = 0 if entry == (kind, i) or position == neighbour.position else _offset(problem, entry, (kind, i))
        if offset is None:
            return None
        offsets.append(offset)
    return (*offsets, term[-1])


def _binds_an_end_only(problem: Problem, machine: Machine, neighbour: Neighbour, dates: list[int]) -> bool:
    """Whether a member that has a neighbour surely obeys these dates: date <= start, or end + date <= 0."""
    own = problem.intervals[machine.members[neighbour.position]]
    if neighbour.side == "next":
        return all(own.end[1] + date <= 0 for date in dates)
    for position, date in enumerate(dates):
        setup = machine.setups[machine.types[position]][machine.types[neighbour.position]] if machine.setups else 0
        if date > max(own.start[0], problem.intervals[machine.members[position]].end[0] + setup):
            return False
    return True


def _as_last(problem: Problem, machine: Machine, gaps: _Gaps) -> Formula | None:
    """What the gaps ask of a member without a successor, which no field of a machine says."""
    member = machine.members[gaps.neighbour.position]
    if gaps.neighbour.side == "prev" or problem.intervals[member].end[1] + gaps.outer <= 0:
        return None
    is_last = ("eq", tuple(gaps.neighbour), len(machine.members))
    return Formula(implies([problem.presence(member), is_last], ("le", ("end", member), -gaps.outer)))


def _with_setups(machine: Machine, found: list[_Gaps]) -> Machine:
    count, types = len(machine.members), machine.types
    matrix = machine.setups
    between = [[matrix[a][b] for b in types] if matrix else [0] * count for a in watched(types)]
    arriving = [[0] * count] * count
    opening = [0] * count
    for (side, _, position), inner, outer in watched(found):
        if side == "prev":
            opening[position] = max(opening[position], outer)
        if inner:
            rows = arriving if side == "prev" else between
            rows[position] = list(map(max, rows[position], inner))
    between = [list(map(max, *pair)) for pair in watched(zip(between, zip(*arriving, strict=True), strict=True))]
    for kinds in (types, tuple(range(count))):  # positions always determine the gaps
        if by_type := _by_type(kinds, between, opening):
            break
    assert by_type
    setups, first_setups = by_type
    return machine._replace(
        types=kinds,
        setups=tuple(map(tuple, setups)) if any(map(any, setups)) else None,
        first_setups=tuple(first_setups) if any(first_setups) else None,
    )


def _by_type(
    types: tuple[int, ...], between: list[list[int]], opening: list[int]
) -> tuple[list[list[int]], list[int]] | None:
    """The gaps and the opening times by type, if members of one type agree on them."""
    size = max(types) + 1
    if size > 2 * len(types):  # the matrix would be mostly unused
        return None
    rows: list[dict[int, int]] = [{} for _ in range(size)]
    first: dict[int, int] = {}
    for position, kind in enumerate(watched(types)):
        if first.setdefault(kind, opening[position]) != opening[position]:
            return None
        for other, (other_kind, gap) in enumerate(zip(types, between[position], strict=True)):
            if other != position and rows[kind].setdefault(other_kind, gap) != gap:
                return None
    return [[row.get(kind, 0) for kind in range(size)] for row in rows], [first.get(kind, 0) for kind in range(size)]
