"""Gathers formulas of the form "a ends before b starts, or b before a" into machines."""

from __future__ import annotations

from collections import defaultdict

from ..deadline import watched
from ..expression import Expr
from ..model import Problem
from .draft import Draft
from .formulas import ON_INTERVALS, assuming, excesses, guards_and_tests, guards_just, reads_only
from .machines import plain_machine
from .parts import Machine
from .triangles import is_triangular


def read_disjunctions(draft: Draft, machines: list[Machine]) -> None:
    problem = draft.problem
    gaps: dict[int, dict[int, int]] = defaultdict(dict)  # from the end of one interval to the start of another
    for key, expr in watched(draft.formulas()):
        guards, tests = guards_and_tests(expr)
        if len(tests) != 2 or not reads_only(expr, ON_INTERVALS):
            continue
        there, back = (_precedence(problem, test, guards) for test in tests)
        if there and back and there[:2] == back[1::-1]:
            a, b = there[:2]
            if b not in gaps[a] and guards_just(problem, guards, (a, b)):
                gaps[a][b], gaps[b][a] = there[2], back[2]
                draft.take([key], "machines")
    machines += [_machine(problem, members, gaps) for members in _cliques(gaps)]


def _precedence(problem: Problem, test: Expr, guards: dict[int, None]) -> tuple[int, int, int] | None:
    """The test as end(a) + gap <= start(b), for lasting intervals and a gap of 0 or more."""
    sums = excesses(assuming(problem, test, dict.fromkeys(guards, True)) if guards else test)
    if len(sums) != 1 or len(sums[0].weights) != 2:
        return None
    points = {weight: term for term, weight in sums[0].weights.items() if term[0] in ("start", "end")}
    if points.keys() != {1, -1} or points[1][1] == points[-1][1]:
        return None
    gap = sums[0].constant
    for (kind, i), wanted in ((points[1], "end"), (points[-1], "start")):
        shortest, longest = problem.intervals[i].length
        if shortest == 0 or (kind != wanted and shortest < longest):
            return None
        gap -= shortest if kind != wanted else 0
    return (points[1][1], points[-1][1], gap) if gap >= 0 else None


def _cliques(gaps: dict[int, dict[int, int]]) -> list[tuple[int, ...]]:
    """Greedy cliques that cover each pair."""
    uncovered = {a: dict.fromkeys(others) for a, others in gaps.items()}
    cliques = []
    for a, others in uncovered.items():
        while others:
            clique = [a]
            for b in watched({**others, **gaps[a]}):
                if all(b in gaps[member] for member in clique):
                    clique.append(b)
            for member in clique:
                for b in clique:
                    uncovered[member].pop(b, None)
            cliques.append(tuple(sorted(clique)))
    return cliques


def _machine(problem: Problem, members: tuple[int, ...], gaps: dict[int, dict[int, int]]) -> Machine:
    machine = plain_machine(problem, members, zero_ignored=False)
    setups = tuple(tuple(gaps[a].get(b, 0) for b in members) for a in watched(members))
    if not any(map(any, setups)):
        return machine
    types, shortest = tuple(range(len(members))), min(problem.intervals[i].length[0] for i in members)
    return machine._replace(types=types, setups=setups, direct=is_triangular(setups, types, shortest))
