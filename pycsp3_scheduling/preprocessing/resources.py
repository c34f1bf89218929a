"""The resources that the filters see: the declared ones, and machines inferred from tasks that cannot share one."""

from __future__ import annotations

from itertools import combinations
from typing import NamedTuple

from ..problem.arithmetic import bounds
from ..problem.deadline import watched
from ..problem.model import CumulBound, Problem
from ..problem.ranges import Range
from ..problem.structure import Structure

_INFERENCE_LIMIT = 300  # tasks


class Resource(NamedTuple):
    """Each use is an interval of positive length with its least height. A machine has capacity 1."""

    capacity: int
    uses: list[tuple[int, int]]


def resources(structure: Structure, lengths: list[Range]) -> list[Resource]:
    problem, modes = structure.problem, structure.modes
    found = [(1, dict.fromkeys(machine.members, 1)) for machine in structure.machines]
    limits = [(level.terms, x.upper) for level in structure.levels for x in level.limits if x.during is None]
    limits += [(x.terms, x.upper) for x in structure.leftovers if isinstance(x, CumulBound) and x.during is None]
    for terms, upper in watched(limits):
        least = [bounds(term.height, problem.leaf_bounds)[0] for term in terms]
        capacity = -1 if upper is None else bounds(upper, problem.leaf_bounds)[1]
        if min(least, default=0) >= 0 and 0 <= capacity < 2**20:
            heights: dict[int, int] = {}
            for term, height in zip(terms, least, strict=True):
                if term.kind == "pulse" and height:
                    heights[term.at] = min(heights.get(term.at, 0) + height, capacity + 1)
            found.append((capacity, heights))
    parent = {i: main for main, members in modes.items() for i in members}
    for _, heights in watched(found):
        for main in dict.fromkeys(parent[i] for i in heights if i in parent):
            if main not in heights and all(i in heights for i in modes[main]):  # it is used whichever mode is chosen
                heights[main] = min([heights.pop(i) for i in modes[main]])
    kept = [Resource(capacity, [(i, h) for i, h in heights.items() if lengths[i][0]]) for capacity, heights in found]
    kept = [r for r in kept if sum(height for _, height in r.uses) > r.capacity]
    return kept + _inferred_machines(problem, kept, lengths)


def _inferred_machines(problem: Problem, declared: list[Resource], lengths: list[Range]) -> list[Resource]:
    """Greedy cliques, longest tasks first, among the pairs that together exceed some capacity."""
    shared = [r for r in declared if r.capacity > 1]
    tasks = dict.fromkeys(i for r in shared for i, _ in r.uses if not problem.intervals[i].optional)
    if len(tasks) > _INFERENCE_LIMIT:
        return []
    clashes: dict[int, dict[int, None]] = {i: {} for i in tasks}
    for resource in watched(declared):
        for (i, first), (j, second) in combinations([use for use in resource.uses if use[0] in tasks], 2):
            if first + second > resource.capacity:
                clashes[i][j] = clashes[j][i] = None
    longest_first = sorted(tasks, key=lambda i: -lengths[i][0])
    cliques: list[list[int]] = []
    covered: dict[int, None] = {}
    for seed in watched(longest_first):
        if seed not in covered:
            clique = [seed]
            for i in longest_first:
                if all(i in clashes[member] for member in clique):
                    clique.append(i)
            covered.update(dict.fromkeys(clique))
            cliques += [clique] * (len(clique) > 1)
    cliques.sort(key=lambda clique: -sum(lengths[i][0] for i in clique))
    return [Resource(1, [(i, 1) for i in clique]) for clique in cliques[:20]]
