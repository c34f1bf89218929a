"""Reads each `NoOverlap` as a machine, and the members that open and close its order."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence

from ..deadline import watched
from ..model import Difference, NoOverlap, Problem
from .draft import Draft
from .formulas import guards_and_tests, guards_just
from .parts import Machine
from .triangles import is_triangular


def plain_machine(problem: Problem, members: tuple[int, ...], zero_ignored: bool) -> Machine:
    zero_ignored = zero_ignored and any(problem.intervals[i].length[0] == 0 for i in members)
    return Machine(
        sequence=None, members=members, types=(0,) * len(members), setups=None, direct=True,
        zero_ignored=zero_ignored, first_setups=None, first=None, last=None, travel=None,
    )  # fmt: skip


def read_machines(draft: Draft) -> list[Machine]:
    problem, machines = draft.problem, []
    for key, rule in draft.each(NoOverlap):
        sequence, setups, direct = problem.sequences[rule.sequence], rule.transitions, True
        if setups and not rule.direct:
            shortest = min((problem.intervals[i].length[0] for i in sequence.members), default=0)
            direct = is_triangular(setups, sequence.types, shortest)
        machine = plain_machine(problem, sequence.members, rule.zero_ignored)
        machines.append(machine._replace(sequence=rule.sequence, types=sequence.types, setups=setups, direct=direct))
        draft.take([key], "machines")
    return machines


def by_sequence(machines: Sequence[Machine]) -> dict[int, int]:
    """For each sequence, the position of the first machine on which its members, all of them, follow that order."""
    found: dict[int, int] = {}
    for position, machine in enumerate(machines):
        if machine.sequence is not None and not machine.zero_ignored:
            found.setdefault(machine.sequence, position)
    return found


def read_ends(draft: Draft, machines: list[Machine]) -> None:
    """`first` says of one member that it precedes each other one, and starts no later. `last` is its mirror."""
    machine_of = by_sequence(machines)
    implied: dict[tuple[int, int], None] = {}
    taken: list[int] = []
    for sequence, pairs in _ordered_pairs(draft).items():
        if sequence not in machine_of:
            continue
        position = machine_of[sequence]
        members = machines[position].members
        first = _in_all(Counter(before for before, _ in pairs), len(members))
        last = _in_all(Counter(after for _, after in pairs), len(members))
        machines[position] = machines[position]._replace(first=first, last=last)
        implied |= {pair: None for pair in pairs if pair[0] == first or pair[1] == last}
        taken += [key for pair, keys in pairs.items() if pair[0] == first or pair[1] == last for key in keys]
    for key, rule in draft.each(Difference) if implied else ():
        source, target = rule.source, rule.target
        if source and target and source[0] == target[0] and rule.lag <= 0 and (source[1], target[1]) in implied:
            taken.append(key)
    draft.take(taken, "machines")


def _in_all(counts: Counter[int], members: int) -> int | None:
    return next((interval for interval, count in counts.items() if count == members - 1), None)


def _ordered_pairs(draft: Draft) -> dict[int, dict[tuple[int, int], list[int]]]:
    """By sequence and pair of intervals, the formulas that order the two when both are present."""
    problem = draft.problem
    found: dict[int, dict[tuple[int, int], list[int]]] = defaultdict(lambda: defaultdict(list))
    for key, expr in watched(draft.formulas()):
        guards, tests = guards_and_tests(expr)
        if len(tests) == 1 and isinstance(test := tests[0], tuple) and test[0] == "precedes":
            _, sequence, before, after = test
            members = problem.sequences[sequence].members
            pair = members[before], members[after]
            if before != after and guards_just(problem, guards, pair):
                found[sequence][pair].append(key)
    return found
