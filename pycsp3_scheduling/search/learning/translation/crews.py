"""Machines that tasks choose among also form a pool: no more of them are busy than there are.

That follows from the machines' own rules, but it binds before the choices are made, and those rules do not.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ....problem.deadline import watched
from ....problem.structure import Structure
from .intervals import Intervals

_MOST_CREWS = 16  # all the unions of four skills


class _Need(NamedTuple):
    main: int
    crew: int  # one bit for each machine
    machines: int


def crews(structure: Structure, intervals: Intervals) -> Iterator[tuple[dict[int, int], int]]:
    """For each set of machines that is worth a pool: how many of them each interval takes, and their number."""
    machine_of = {i: 1 << k for k, machine in enumerate(structure.machines) for i in machine.members}
    needs = []
    for choice in (choice for choices in intervals.choices.values() for choice in choices):
        if all(i in machine_of for i in choice.members):
            crew = 0
            for i in choice.members:
                crew |= machine_of.pop(i)
            needs.append(_Need(choice.main, crew, choice.count))
    sets = list(dict.fromkeys(need.crew for need in needs if need.crew.bit_count() > 1))
    needs += [_Need(i, crew, 1) for i, crew in machine_of.items()]
    for crew in watched(_unions(sets) or _components(sets)):
        demands: dict[int, int] = {}
        for need in needs:
            if need.crew | crew == crew:
                demands[need.main] = demands.get(need.main, 0) + need.machines
        if sum(demands.values()) > crew.bit_count():
            yield demands, crew.bit_count()


def _unions(sets: list[int]) -> list[int] | None:
    """Those of sets that overlap, or None if they are too many."""
    found = dict.fromkeys(sets)
    pending = list(sets)
    for crew in pending:
        if len(found) > _MOST_CREWS:
            return None
        for other in sets:
            if crew & other and crew | other not in found:
                found[crew | other] = None
                pending.append(crew | other)
    return pending


def _components(sets: list[int]) -> list[int]:
    components: list[int] = []
    for crew in watched(sets):
        joined = crew + sum(other & ~crew for other in components if other & crew)
        components = [*(other for other in components if not other & crew), joined]
    return components
