"""A schedule as a partial order: arcs between its points, such that any timing which keeps them keeps the resources.

There are arcs between neighbours on a machine, along the chains of a pool, from producers to consumers, and between
one state and the next. The intervals of a batch stay together.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from heapq import heapify, heappop, heappush
from itertools import pairwise

from ...problem.checker import Judge
from ...problem.deadline import watched
from ...problem.ranges import INTERVAL_MAX
from ...problem.solution import Placement, Segment, Solution
from ...problem.structure import NO_INTERVAL, Machine, States, Structure
from .cutout.states import times_looked_at
from .pegging import Pegging
from .room import EARLIER
from .supplies import Event, supplies

ORIGIN = 0  # the node of all that is fixed in time


class Shape:
    """What the partial orders of all schedules share. A node is a set of points that move as one."""

    def __init__(self, structure: Structure) -> None:
        self.structure, problem = structure, structure.problem
        self.start_node = [2 * a + 1 for a in structure.activity_of]
        self.end_node = [
            node + 1 if self._stretches(structure.activity_of[i]) else node for i, node in enumerate(self.start_node)
        ]
        self.node_count = 2 * len(structure.activities) + 1
        self.supplies = [(events, Pegging(len(events))) for level in structure.levels for events in supplies(level)]
        self.longest_setups = [max(map(max, m.setups)) if m.setups and not m.direct else 0 for m in structure.machines]
        self.types = [dict(zip(machine.members, machine.types, strict=True)) for machine in structure.machines]
        timed = dict.fromkeys(machine.sequence for machine in structure.machines)
        self.loose_sequences = [q for q in range(len(problem.sequences)) if q not in timed]

    def _stretches(self, activity: int) -> bool:
        structure = self.structure
        intervals = structure.activities[activity].intervals
        if any(structure.problem.intervals[i].intensity is not None or i in structure.lengths for i in intervals):
            return False
        shortest, longest = structure.windows[intervals[-1]].length
        return shortest < longest


class PartialOrder:
    """An arc says by how much the distance from its source to its target may shrink."""

    def __init__(self, shape: Shape, solution: Solution) -> None:
        self._shape, self._solution, structure = shape, solution, shape.structure
        self._judge = Judge(structure.problem, solution)
        self._placed = {i: placed for i, placed in enumerate(solution.placements) if placed}
        self._node_count = shape.node_count
        self._arcs: list[tuple[int, int, int]] = []
        self._segment_nodes: dict[int, list[int]] = {}
        self._tie_lengths_and_spans()
        self._tie_lags()
        for k, machine in enumerate(watched(structure.machines)):
            self._chain_machine(machine, shape.types[k], shape.longest_setups[k])
        for q in shape.loose_sequences:
            for a, b in pairwise(solution.orders[q]):
                self._order(a, False, b, False, 0)
        for events, pegging in watched(shape.supplies):
            self._peg(events, pegging)
        for states in watched(structure.states):
            self._chain_states(states)

    def _node(self, i: int, at_end: bool) -> int:
        return self._shape.end_node[i] if at_end else self._shape.start_node[i]

    def _order(self, a: int, from_end: bool, b: int, to_end: bool, lag: int) -> None:
        first, second = self._placed[a], self._placed[b]
        distance = (second.end if to_end else second.start) - (first.end if from_end else first.start)
        self._arcs.append((self._node(a, from_end), self._node(b, to_end), max(distance - lag, 0)))

    def _join(self, node: int, other: int) -> None:
        self._arcs += [(node, other, 0), (other, node, 0)]

    def _tie_lengths_and_spans(self) -> None:
        shape, placed = self._shape, self._placed
        for i in placed:
            if shape.start_node[i] != shape.end_node[i]:
                shortest, longest = shape.structure.windows[i].length
                self._order(i, False, i, True, shortest)
                self._order(i, True, i, False, -longest)
        for main, members in shape.structure.groups:
            if present := [i for i in members if i in placed]:
                for i in present:
                    self._order(main, False, i, False, 0)
                    self._order(i, True, main, True, 0)
                self._join(shape.start_node[main], shape.start_node[min(present, key=lambda i: placed[i].start)])
                self._join(shape.end_node[main], shape.end_node[max(present, key=lambda i: placed[i].end)])

    def _tie_lags(self) -> None:
        for source, from_end, target, to_end, delay in watched(self._shape.structure.lags):
            if source in self._placed and target in self._placed:
                self._order(source, from_end, target, to_end, self._judge.value(delay))

    def _chain_machine(self, machine: Machine, types: dict[int, int], longest_setup: int) -> None:
        """Where setups bind more than neighbours, no gap may shrink below the longest of them."""
        placed = self._placed
        if machine.sequence is None:
            order = sorted((i for i in machine.members if i in placed), key=placed.__getitem__)
        else:
            order = list(self._solution.orders[machine.sequence])
        if machine.zero_ignored:
            for a, b in pairwise(order):
                self._order(a, False, b, False, 1)
            order = [i for i in order if placed[i].end > placed[i].start]
        for a, b in pairwise(order):
            setup = machine.setups[types[a]][types[b]] if machine.setups else 0
            self._order(a, True, b, False, max(setup, longest_setup))

    def _peg(self, events: list[Event], pegging: Pegging) -> None:
        nodes, times, amounts = [], pegging.time, pegging.amount
        for k, (i, at_end, time, amount) in enumerate(events):
            placed = self._placed.get(i)
            times[k] = (placed.end if at_end else placed.start) if placed else time
            amounts[k] = self._judge.value(amount) if placed or i == NO_INTERVAL else 0
            nodes.append(self._node(i, at_end) if placed else ORIGIN)
        pegging.sort_events()
        pegging.peg(True)
        pairs = zip(pegging.givers.items[: pegging.givers.size], pegging.takers.items, strict=False)
        self._arcs += [(nodes[giver], nodes[taker], times[taker] - times[giver]) for giver, taker in pairs]

    def _chain_states(self, states: States) -> None:
        """Segments and the intervals that meet them form clusters. Each moves as one, and they keep their order."""
        function = self._shape.structure.problem.state_functions[states.function]
        segments = self._solution.segments[states.function]
        nodes = self._segment_nodes[states.function] = [self._node_count + k for k in range(len(segments))]
        self._node_count += len(segments)
        for k, (a, b) in enumerate(pairwise(segments)):
            transition = function.transitions[a.state][b.state] if function.transitions else 0
            self._arcs.append((nodes[k], nodes[k + 1], max(b.start - a.end - transition, 0)))
        if segments:
            self._arcs.append((ORIGIN, nodes[0], segments[0].start))
            if function.initial_state is not None:
                self._join(ORIGIN, nodes[0])
        pieces = [(segment.start, segment.end, node) for segment, node in zip(segments, nodes, strict=True)]
        cluster, closes = None, 0
        for start, end, node in sorted([*pieces, *self._ruled(states)]):
            if cluster is not None and start < closes:
                self._join(cluster, node)
            else:
                if cluster is not None:
                    self._arcs.append((cluster, node, start - closes))
                cluster = node
            closes = max(closes, end)

    def _ruled(self, states: States) -> Iterator[tuple[int, int, int]]:
        for rule in states.rules:
            if placed := self._placed.get(rule.interval):
                start, end = times_looked_at(rule, placed.start, placed.end)
                self._join(self._node(rule.interval, False), self._node(rule.interval, True))
                if start < end:
                    yield start, end, self._node(rule.interval, False)

    def moved(self, way: int, rooms: Mapping[int, tuple[int, int]]) -> Solution:
        """With each point moved one way as far as the arcs and its room allow. An interval without a room stays.

        The values of the variables are the old ones.
        """
        shape = self._shape
        shifts = [INTERVAL_MAX] * self._node_count
        shifts[ORIGIN] = 0
        for i in self._placed:
            of_start, of_end = rooms.get(i, (0, 0))
            shifts[shape.start_node[i]] = min(shifts[shape.start_node[i]], of_start)
            shifts[shape.end_node[i]] = min(shifts[shape.end_node[i]], of_end)
        self._relax(shifts, way)
        placements: list[Placement | None] = list(self._solution.placements)
        for i, (start, end, size) in self._placed.items():
            first, second = way * shifts[shape.start_node[i]], way * shifts[shape.end_node[i]]
            if first or second:
                placements[i] = Placement(start + first, end + second, size + second - first)
        segments = list(self._solution.segments)
        for f, nodes in self._segment_nodes.items():
            segments[f] = tuple(
                Segment(start + way * shifts[node], end + way * shifts[node], state)
                for (start, end, state), node in zip(segments[f], nodes, strict=True)
            )
        return replace(self._solution, placements=tuple(placements), segments=tuple(segments))

    def _relax(self, shifts: list[int], way: int) -> None:
        """No arc has a negative slack, so Dijkstra's algorithm finds the greatest shifts, even with maximum lags."""
        held_back: dict[int, list[tuple[int, int]]] = defaultdict(list)
        for source, target, slack in self._arcs:
            if way == EARLIER:
                held_back[source].append((target, slack))
            else:
                held_back[target].append((source, slack))
        queue = [(shifts[node], node) for node in held_back]
        heapify(queue)
        while queue:
            shift, node = heappop(queue)
            if shift == shifts[node]:
                for other, slack in held_back.get(node, ()):
                    if shift + slack < shifts[other]:
                        shifts[other] = shift + slack
                        heappush(queue, (shift + slack, other))
