# kernel
"""A hash table of partial schedules on one machine: which jobs they hold, when they end, and what they cost."""

from __future__ import annotations

from ...filters.arrays import Ints, ints

JOBS_PER_WORD: int = 60
BUCKET: int = 8  # a set of jobs may lie in any of this many slots in a row
MOST_CELLS: int = 2**23  # 64 MB
# The cells of a slot. The words of its set of jobs follow them.
END: int = 0
COST: int = 1
WORDS: int = 2
# Of the hash.
PRIME: int = 2**31 - 1
MIXER: int = 1_000_003
SPREADER: int = 48_271


class NoGoods:
    """When a bucket is full, a new entry drives out an old one. A slot that ends at 0 is empty."""

    members: Ints  # the jobs that are scheduled now, as bits
    words: int
    width: int
    slots: int
    cells: Ints  # a slot's cells lie together, since each visit misses the cache

    def __init__(self, jobs: int) -> None:
        self.words = jobs // JOBS_PER_WORD + 1
        self.width = WORDS + self.words
        self.members = ints(self.words)
        self.slots = min(1 << min(jobs // 2 + 4, 30), MOST_CELLS // max(self.width, 4))
        self.cells = ints((self.slots + BUCKET) * self.width)

    def flip(self, job: int) -> None:
        bit = 1  # in C, a plain 1 has only 32 bits
        self.members[job // JOBS_PER_WORD] ^= bit << (job % JOBS_PER_WORD)

    def bucket(self) -> int:
        """The first slot in which the scheduled jobs may lie."""
        code = 0
        for word in range(self.words):
            code = (code * MIXER + self.members[word] % PRIME) % PRIME
        return code * SPREADER % PRIME % self.slots

    def matches(self, slot: int) -> bool:
        """Whether the slot is about the scheduled jobs."""
        word = 0
        while word < self.words and self.cells[slot * self.width + WORDS + word] == self.members[word]:
            word += 1
        return word == self.words

    def end(self, slot: int) -> int:
        return self.cells[slot * self.width + END]

    def cost(self, slot: int) -> int:
        return self.cells[slot * self.width + COST]

    def store(self, slot: int, end: int, cost: int) -> None:
        self.cells[slot * self.width + END] = end
        self.cells[slot * self.width + COST] = cost
        for word in range(self.words):
            self.cells[slot * self.width + WORDS + word] = self.members[word]
