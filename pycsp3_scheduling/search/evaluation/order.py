# kernel
"""Keeps the present members of a sequence in the order of time, and feeds a graph with their neighbours and ranks."""

from __future__ import annotations

from typing import Any

from ...filters.arrays import Ints, ints
from .graph import NO_NODE, Graph

UNLISTED: int = -1


class Order:
    """Members are named by their position in the sequence. They go by start, end, tie break and position.

    Most moves shift times and keep the order, which costs a look at the neighbours of those that moved. Otherwise these
    are sorted and merged with the rest, from the first rank that changes.
    """

    graph: Graph
    count: int
    # By member: the inputs of the graph that it reads, and those that it sets where some node reads them.
    presence_node: Ints
    start_node: Ints
    end_node: Ints
    tie_node: Ints
    next_node: Ints
    previous_node: Ints
    rank_node: Ints
    size: int
    listed: Ints
    rank: Ints
    moved_count: int
    moved: Ints
    has_moved: Ints
    committed_size: int
    committed: Ints
    first_change: int  # `listed` is as committed before this rank
    is_active: bool  # a member has moved since the last commit

    def __init__(self, graph: Graph, keys: Any, outputs: Any) -> None:
        """`keys` has the nodes of presence, start, end and tie break, and `outputs` those of next, prev and rank."""
        self.graph = graph
        self.presence_node, self.start_node, self.end_node, self.tie_node = map(ints, keys)
        self.next_node, self.previous_node, self.rank_node = map(ints, outputs)
        self.count = self.first_change = len(keys[0])
        self.listed = ints(self.count)
        self.rank = ints(self.count, UNLISTED)
        self.moved = ints(self.count)
        self.has_moved = ints(self.count)
        self.committed = ints(self.count)
        self.size = self.moved_count = self.committed_size = 0
        self.is_active = False

    def note_move(self, member: int) -> None:
        if not self.has_moved[member]:
            self.has_moved[member] = True
            self.moved[self.moved_count] = member
            self.moved_count += 1

    def repair(self) -> None:
        self.graph.work += 2 * self.moved_count
        for k in range(self.moved_count):
            if not self._is_in_place(self.moved[k]):
                self._rearrange()
                break
        self._forget_moves()

    def commit(self) -> None:
        for rank in range(self.first_change, self.size):
            self.committed[rank] = self.listed[rank]
        self.committed_size = self.size
        self.first_change = self.count
        self.is_active = False

    def revert(self) -> None:
        for rank in range(self.first_change, self.size):
            self.rank[self.listed[rank]] = UNLISTED
        self.size = self.committed_size
        for rank in range(self.first_change, self.size):
            self.listed[rank] = self.committed[rank]
            self.rank[self.listed[rank]] = rank
        self._forget_moves()
        self.first_change = self.count
        self.is_active = False

    def _forget_moves(self) -> None:
        for k in range(self.moved_count):
            self.has_moved[self.moved[k]] = False
        self.moved_count = 0

    def _is_present(self, member: int) -> bool:
        return self.graph.total[self.presence_node[member]] != 0

    def _precedes(self, a: int, b: int) -> bool:
        lead = self.graph.total[self.start_node[b]] - self.graph.total[self.start_node[a]]
        if lead == 0:
            lead = self.graph.total[self.end_node[b]] - self.graph.total[self.end_node[a]]
        if lead == 0:
            lead = self.graph.total[self.tie_node[b]] - self.graph.total[self.tie_node[a]]
        return lead > 0 or (lead == 0 and a < b)

    def _is_in_place(self, member: int) -> bool:
        rank = self.rank[member]
        if not self._is_present(member):
            return rank == UNLISTED
        if rank == UNLISTED or (rank > 0 and self._precedes(member, self.listed[rank - 1])):
            return False
        return rank + 1 == self.size or self._precedes(member, self.listed[rank + 1])

    def _rearrange(self) -> None:
        first = self._take_out_moved()
        self._sort_moved()
        first = min(first, self._merge_moved())
        self.first_change = min(self.first_change, first)
        for rank in range(max(first - 1, 0), self.size):
            member = self.listed[rank]
            previous = self.listed[rank - 1] if rank > 0 else self.count
            following = self.listed[rank + 1] if rank + 1 < self.size else self.count
            self._publish(member, rank, previous, following)
        self.graph.work += 2 * (self.size - first) + 4 * self.moved_count

    def _take_out_moved(self) -> int:
        """Leaves only the present ones in `moved`, and returns the first rank that changed."""
        first, present = self.size, 0
        for k in range(self.moved_count):
            if self.rank[self.moved[k]] != UNLISTED:
                first = min(first, self.rank[self.moved[k]])
        kept = first
        for rank in range(first, self.size):
            if not self.has_moved[self.listed[rank]]:
                self.listed[kept] = self.listed[rank]
                kept += 1
        self.size = kept
        for k in range(self.moved_count):
            member = self.moved[k]
            if self._is_present(member):
                self.moved[present] = member
                present += 1
            else:
                self.has_moved[member] = False
                self._publish(member, UNLISTED, member, member)
        self.moved_count = present
        return first

    def _sort_moved(self) -> None:
        """Shell's sort: searches tend to place intervals in about the order of time."""
        gap = 1
        while 9 * gap < self.moved_count:
            gap = 3 * gap + 1
        while gap > 0:
            for k in range(gap, self.moved_count):
                member, hole = self.moved[k], k
                while hole >= gap and self._precedes(member, self.moved[hole - gap]):
                    self.moved[hole] = self.moved[hole - gap]
                    hole -= gap
                self.moved[hole] = member
            gap //= 3

    def _merge_moved(self) -> int:
        """Merges from the back, and returns the first rank that changed."""
        unmerged = self.size
        for k in range(self.moved_count - 1, -1, -1):
            while unmerged > 0 and self._precedes(self.moved[k], self.listed[unmerged - 1]):
                self.listed[unmerged + k] = self.listed[unmerged - 1]
                unmerged -= 1
            self.listed[unmerged + k] = self.moved[k]
        self.size += self.moved_count
        return unmerged

    def _publish(self, member: int, rank: int, previous: int, following: int) -> None:
        self.rank[member] = rank
        self._set(self.rank_node[member], rank)
        self._set(self.previous_node[member], previous)
        self._set(self.next_node[member], following)

    def _set(self, node: int, value: int) -> None:
        if node != NO_NODE and self.graph.total[node] != value:
            self.graph.set_input(node, value)
