# kernel
"""Puts the blocks in the order of their keys, as far as their predecessors allow."""

from __future__ import annotations

from ...filters.arrays import Floats, Ints, floats, ints
from .network import Network


class Agenda:
    """A binary heap of the blocks whose predecessors are done. Of equal keys, the lower `ranks` goes first."""

    network: Network
    keys: Floats  # by block
    ranks: Ints
    missing: Ints  # how many of its predecessors are not done
    heap: Ints
    size: int

    def __init__(self, network: Network) -> None:
        self.network = network
        self.keys = floats(network.blocks)
        self.ranks, self.missing, self.heap = ints(network.blocks), ints(network.blocks), ints(network.blocks)
        self.size = 0

    def begin(self) -> None:
        """The pinned blocks count as done."""
        self.size = 0
        for block in range(self.network.pinned, self.network.listed):
            self.missing[block] = self.network.predecessors.length(block)
            if self.missing[block] == 0:
                self.push(block)

    def finish(self, block: int) -> None:
        successors = self.network.successors
        for k in range(successors.first[block], successors.first[block + 1]):
            self.missing[successors.items[k]] -= 1
            if self.missing[successors.items[k]] == 0:
                self.push(successors.items[k])

    def comes_before(self, block: int, other: int) -> bool:
        if self.keys[block] == self.keys[other]:
            return self.ranks[block] < self.ranks[other]
        return self.keys[block] < self.keys[other]

    def push(self, block: int) -> None:
        place = self.size
        self.size += 1
        while place > 0 and self.comes_before(block, self.heap[(place - 1) >> 1]):
            self.heap[place] = self.heap[(place - 1) >> 1]
            place = (place - 1) >> 1
        self.heap[place] = block

    def pop(self) -> int:
        first = self.heap[0]
        self.size -= 1
        last, place = self.heap[self.size], 0
        while 2 * place + 1 < self.size:
            child = 2 * place + 1
            if child + 1 < self.size and self.comes_before(self.heap[child + 1], self.heap[child]):
                child += 1
            if not self.comes_before(self.heap[child], last):
                break
            self.heap[place] = self.heap[child]
            place = child
        self.heap[place] = last
        return first
