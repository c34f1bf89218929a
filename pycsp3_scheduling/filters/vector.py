# kernel
"""A list of integers that grows."""

from __future__ import annotations

from .arrays import Ints, ints


class Vector:
    """Its values are `items[0]` to `items[size - 1]`. Growing replaces `items`, so keep no other name for it."""

    size: int
    items: Ints

    def __init__(self, capacity: int = 8) -> None:
        self.size = 0
        self.items = ints(capacity)

    def reserve(self, capacity: int) -> None:
        """Makes room for this many values."""
        if capacity > len(self.items):
            larger: Ints = ints(max(capacity, 2 * len(self.items)))
            for k in range(self.size):
                larger[k] = self.items[k]
            self.items = larger

    def push(self, value: int) -> None:
        if self.size == len(self.items):
            self.reserve(self.size + 1)
        self.items[self.size] = value
        self.size += 1

    def pop(self) -> int:
        self.size -= 1
        return self.items[self.size]

    def clear(self) -> None:
        self.size = 0

    def insert(self, position: int, value: int) -> None:
        self.push(value)
        for k in range(self.size - 1, position, -1):
            self.items[k] = self.items[k - 1]
        self.items[position] = value

    def delete(self, position: int) -> None:
        self.size -= 1
        for k in range(position, self.size):
            self.items[k] = self.items[k + 1]
