"""Groups the activities into blocks, which a list keeps together, and orders those."""

from __future__ import annotations

from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import NamedTuple

from ...problem.deadline import check, watched
from ...problem.ranges import INTERVAL_MAX
from .outline import Outline
from .suppliers import supplying_activities
from .wiring import Wiring

#: A larger circle of lags is cut at its loosest ones, since most moves work on whole blocks.
_LARGEST_BLOCK = 40


class _Edge(NamedTuple):
    source: int
    target: int
    offset: int  # the least time from the source's start to the target's
    forward: bool  # the source is best placed first


class Blocks:
    """A block is an activity, or several that lie on a circle of lags. The blocks are numbered in an order of the lags.

    The first `pinned` are activities with nothing to decide. They are placed before all others, whatever their lags.
    Those from `listed` on are suppliers.
    """

    def __init__(self, outline: Outline, wiring: Wiring, measured: dict[int, dict[int, None]]) -> None:
        """`measured` has the activities whose length follows from the places of some others, as a setup's may."""
        self.outline, self.measured = outline, measured
        count = len(outline.roots)
        ordered = {outline.activity_of[i] for order in outline.structure.shared_orders for j in order.jobs for i in j}
        pinned = {a: None for a in range(count) if self._is_fixed(a) and a not in ordered}
        edges = [edge for edge in self._edges() if edge.source not in pinned and edge.target not in pinned]
        circles, edges = _circles([a for a in range(count) if a not in pinned], edges)
        self.edges = edges
        self.pinned = len(pinned)
        suppliers = supplying_activities(outline, wiring, circles)
        self.activities = [[a] for a in pinned] + [circle for circle in circles if circle[0] not in suppliers]
        self.listed = len(self.activities)
        self.activities += [circle for circle in circles if circle[0] in suppliers]
        self.block_of = [0] * count
        for block, activities in enumerate(self.activities):
            for activity in activities:
                self.block_of[activity] = block
        self.predecessors: list[dict[int, None]] = [{} for _ in self.activities]
        self.successors: list[dict[int, None]] = [{} for _ in self.activities]
        inner: dict[int, list[_Edge]] = {}
        for edge in watched(edges):
            before, after = self.block_of[edge.source], self.block_of[edge.target]
            if before != after:
                self.predecessors[after][before] = self.successors[before][after] = None
            elif edge.forward:
                inner.setdefault(before, []).append(edge)
        for block, activities in enumerate(self.activities):
            if len(activities) > 1:
                self.activities[block] = sorted(_inner_order(activities, inner.get(block, [])), key=self._stage)
        self._find_backward_lags()
        self.suppliers_of: list[list[int]] = [[] for _ in wiring.timelines]  # blocks
        for timeline, intervals in wiring.supplies.items():
            supplying = {self.block_of[outline.activity_of[i]] for i in intervals}
            self.suppliers_of[timeline] = sorted(block for block in supplying if block >= self.listed)

    def _stage(self, activity: int) -> tuple[bool, bool, bool]:
        """Within a block, what follows from other activities is placed after them."""
        if self.outline.parts_of[activity]:
            return True, False, False
        return False, activity in self.measured, self.outline.structure.activities[activity].optional

    def _is_fixed(self, activity: int) -> bool:
        outline = self.outline
        window = outline.windows[outline.roots[activity]]
        plain = len(outline.intervals_of[activity]) == 1 and not outline.parts_of[activity]
        fixed = window.start[0] == window.start[1] and window.length[0] == window.length[1]
        return plain and fixed and not outline.structure.activities[activity].optional

    def _edges(self) -> list[_Edge]:
        outline, activity_of = self.outline, self.outline.activity_of
        edges = []
        for lag in watched(outline.lags):
            offset = lag.delay if isinstance(lag.delay, int) else 0
            offset += outline.windows[lag.source].length[0] if lag.from_end else 0
            offset -= outline.windows[lag.target].length[1] if lag.to_end else 0
            forward = offset > 0 or (offset == 0 and lag.from_end and not lag.to_end)
            edges.append(_Edge(activity_of[lag.source], activity_of[lag.target], offset, forward))
        for main, members in outline.structure.groups:
            window = outline.windows[main]
            hinders = bool(outline.claims[main]) or window.length[1] < window.end[1] - window.start[0]
            for part in members:
                edges.append(_Edge(activity_of[part], activity_of[main], 0, True))
                if hinders:
                    edges.append(_Edge(activity_of[main], activity_of[part], -window.length[1] - 1, False))
        for activity, companions in self.measured.items():
            for other in companions:
                edges += [_Edge(activity, other, -INTERVAL_MAX, False), _Edge(other, activity, -INTERVAL_MAX, False)]
        for order in outline.structure.shared_orders:
            for job in order.jobs:
                for a, b in pairwise([*job, job[0]]):
                    edges.append(_Edge(activity_of[a], activity_of[b], 0, False))
        return [edge for edge in edges if edge.source != edge.target]

    def _find_backward_lags(self) -> None:
        """Those whose target may be placed before their source. If no push can mend one, it is far-reaching."""
        outline = self.outline
        self.backward_lags: list[list[int]] = [[] for _ in outline.windows]
        self.far_reaching = [False] * len(outline.roots)
        for index, lag in enumerate(watched(outline.lags)):
            source, target = outline.activity_of[lag.source], outline.activity_of[lag.target]
            before, after = self.block_of[source], self.block_of[target]
            if after not in self.successors[before]:
                self.backward_lags[lag.source].append(index)
                if before != after and min(before, after) >= self.pinned:
                    self.far_reaching[source] = self.far_reaching[target] = True


def _circles(activities: list[int], edges: list[_Edge]) -> tuple[list[list[int]], list[_Edge]]:
    """The strongly connected components in an order of the edges, and the edges that are left after the cuts."""
    while True:
        components = _components(activities, edges)
        large = {a: k for k, each in enumerate(components) if len(each) > _LARGEST_BLOCK for a in each}
        inside = [edge for edge in edges if edge.source in large and large[edge.source] == large.get(edge.target)]
        loose = sorted(edge.offset for edge in inside if edge.offset < 0)
        if not loose:
            return components, edges
        cut = {edge for edge in inside if edge.offset <= loose[len(loose) // 4]}
        edges = [edge for edge in edges if edge not in cut]


def _components(nodes: list[int], edges: list[_Edge]) -> list[list[int]]:
    """Kosaraju's algorithm."""
    successors: dict[int, list[int]] = {node: [] for node in nodes}
    predecessors: dict[int, list[int]] = {node: [] for node in nodes}
    for edge in watched(edges):
        successors[edge.source].append(edge.target)
        predecessors[edge.target].append(edge.source)
    finished: list[int] = []
    seen: set[int] = set()
    for node in watched(nodes[::-1]):
        path = [] if node in seen else [(node, iter(successors[node]))]
        seen.add(node)
        while path:
            following = next((other for other in path[-1][1] if other not in seen), None)
            if following is None:
                finished.append(path.pop()[0])
            else:
                seen.add(following)
                path.append((following, iter(successors[following])))
    components = []
    for node in reversed(finished):
        if node in seen:
            check()
            seen.remove(node)
            component = [node]
            for member in component:
                for other in predecessors[member]:
                    if other in seen:
                        seen.remove(other)
                        component.append(other)
            components.append(sorted(component))
    return components


def _inner_order(activities: list[int], forward: list[_Edge]) -> list[int]:
    sorter = TopologicalSorter(dict.fromkeys(activities, ()))
    for edge in forward:
        sorter.add(edge.target, edge.source)
    try:
        return list(sorter.static_order())
    except CycleError:  # possible among optional activities, and any order is valid
        return activities
