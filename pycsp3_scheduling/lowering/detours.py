"""Setups between neighbours that break the triangle inequality in only a few places.

The quickest way from one kind to another, through any members, binds every pair of a machine, not only neighbours. Only
where that way is a detour does the direct setup need a condition: that no member of such a detour lies in between.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from functools import lru_cache
from itertools import permutations, product
from typing import NamedTuple

from ..problem.model import Matrix

# Both solvers do better with pairs on machines of 20 members, and mostly with successors on those of 60.
_MOST_MEMBERS = 30


class Member(NamedTuple):
    kind: int
    shortest: int  # its least length


class Detours(NamedTuple):
    quickest: Matrix  # the least time between two kinds, with or without members in between
    #: For each pair whose setup is above that time, the members through which the way may be quicker than the setup.
    through: dict[tuple[int, int], list[int]]


def find(setups: Matrix, members: Mapping[int, Member]) -> Detours | None:
    """None if the machine is large, or its detours would take more conditions than it has pairs."""
    if len(members) > _MOST_MEMBERS:
        return None
    quickest = _quickest(setups, tuple(members.values()))
    through, room = {}, math.comb(len(members), 2)
    for (i, earlier), (j, later) in permutations(members.items(), 2):
        direct = setups[earlier.kind][later.kind]
        if quickest[earlier.kind][later.kind] == direct:
            continue
        through[i, j] = [
            k
            for k, third in members.items()
            if k not in (i, j)
            and quickest[earlier.kind][third.kind] + third.shortest + quickest[third.kind][later.kind] < direct
        ]
        room -= 1 + len(through[i, j])
        if room < 0:
            return None
    return Detours(quickest, through)


@lru_cache(maxsize=1)  # it is cubic, and a machine asks twice: to choose its encoding, and to write it
def _quickest(setups: Matrix, members: tuple[Member, ...]) -> Matrix:
    """Floyd and Warshall's shortest paths, in which passing through a kind takes as long as its shortest member."""
    shortest: dict[int, int] = {}
    for kind, length in members:
        shortest[kind] = min(length, shortest.get(kind, length))
    times = [list(row) for row in setups]
    for third, a, b in product(shortest, repeat=3):
        times[a][b] = min(times[a][b], times[a][third] + shortest[third] + times[third][b])
    return tuple(map(tuple, times))
