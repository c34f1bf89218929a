# kernel
"""The input-or-output test of Miyamoto, Uno and Kubo (2004), with the input and output tests, for all pairs.

i precedes j when some set with both has more work than there is time from its least release without i to its
greatest deadline without j. So a period [r, d) with r ≤ r(j) and d(i) ≤ d proves it, when the tasks inside
it, with i and j, overfill it.

The slack of all periods is a table by rank of release and of deadline, which also settles ties. Whether i and
j count as inside cuts the periods of a pair into rectangles: the input test, the output test, and the paper's
own case. The paper finds their minima with heaps on a tree. Doubling the table in both directions does so in
the same O(n² log² n), and in O(n²) memory.
"""

from __future__ import annotations

from .arrays import Ints, ints
from .tasks import Tasks

# The rectangles of a pair (i, j), by which of the two lie outside their periods.
I_OUTSIDE: int = 0
J_OUTSIDE: int = 1
BOTH_OUTSIDE: int = 2
CASES: int = 3
POWERS: int = 32  # of two, that a side of a rectangle may span
# A question is a case of a pair, packed into bits.
CASE_BITS: int = 2
TASK_BITS: int = 20
NO_QUESTION: int = -1


def _question(i: int, j: int, case: int) -> int:
    return (((i << TASK_BITS) + j) << CASE_BITS) + case


def _low_bits(number: int, bits: int) -> int:
    return number & ((1 << bits) - 1)


class InputOrOutput:
    tasks: Tasks
    release_rank: Ints
    deadline_rank: Ints
    log: Ints
    rows: Ints  # minima over 2^k releases
    blocks: Ints  # and then over 2^l deadlines
    waiting: Ints  # the first question for each (k, l)
    later: Ints  # the question that waits behind each
    top: int  # the rectangle of `_frame`: its first and last rank of release, and of deadline
    bottom: int
    left: int
    right: int
    precedes: Ints  # the result: entry i * tasks.sure + j

    def __init__(self, tasks: Tasks, most: int) -> None:
        """It takes up to `most` tasks."""
        self.tasks = tasks
        self.release_rank = ints(most)
        self.deadline_rank = ints(most)
        self.log = ints([max(k.bit_length() - 1, 0) for k in range(most + 1)])
        self.rows = ints(most * most)
        self.blocks = ints(most * most)
        self.waiting = ints(POWERS * POWERS)
        self.later = ints(CASES * most * most)
        self.top = self.bottom = self.left = self.right = 0
        self.precedes = ints(most * most)

    def _tabulate(self) -> bool:
        """Fills `rows` with the slack of each period. False when one is overloaded."""
        tasks, n = self.tasks, self.tasks.sure
        for k in range(n):
            self.release_rank[tasks.by_release[k]] = self.deadline_rank[tasks.by_deadline[k]] = k
        for a in range(n):
            inside, release = 0, tasks.release[tasks.by_release[a]]
            for b in range(n):
                task = tasks.by_deadline[b]
                if self.release_rank[task] >= a:
                    inside += tasks.size[task]
                self.rows[a * n + b] = tasks.deadline[task] - release - inside
                if inside and self.rows[a * n + b] < 0:
                    return False
        return True

    def _frame(self, i: int, j: int, case: int) -> int:
        """Sets a rectangle of the pair, and returns the work that it leaves out; 0 if it is empty."""
        outside = 0
        if case == J_OUTSIDE:
            self.top, self.bottom = 0, min(self.release_rank[i], self.release_rank[j])
        else:
            self.top, self.bottom = self.release_rank[i] + 1, self.release_rank[j]
            outside += self.tasks.size[i]
        if case == I_OUTSIDE:
            self.left, self.right = max(self.deadline_rank[i], self.deadline_rank[j]), self.tasks.sure - 1
        else:
            self.left, self.right = self.deadline_rank[i], self.deadline_rank[j] - 1
            outside += self.tasks.size[j]
        return outside if self.top <= self.bottom and self.left <= self.right else 0

    def _ask(self) -> None:
        """Settles the plain pairs, and files each rectangle of the others under the powers of two that cover it."""
        tasks, n = self.tasks, self.tasks.sure
        for k in range(POWERS * (self.log[n] + 1)):
            self.waiting[k] = NO_QUESTION
        for i in range(n):
            for j in range(n):
                is_plain: bool = i != j and tasks.deadline[i] - tasks.release[j] < tasks.size[i] + tasks.size[j]
                self.precedes[i * n + j] = is_plain
                if is_plain or i == j:
                    continue
                for case in range(CASES):
                    if self._frame(i, j, case) > 0:
                        slot = POWERS * self.log[self.bottom - self.top + 1] + self.log[self.right - self.left + 1]
                        self.later[CASES * (i * n + j) + case] = self.waiting[slot]
                        self.waiting[slot] = _question(i, j, case)

    def _answer(self, k: int, level: int) -> None:
        """Four blocks of 2^k by 2^level, one in each corner, cover a rectangle."""
        n, question = self.tasks.sure, self.waiting[POWERS * k + level]
        while question != NO_QUESTION:
            i, j = question >> (TASK_BITS + CASE_BITS), _low_bits(question >> CASE_BITS, TASK_BITS)
            case = _low_bits(question, CASE_BITS)
            outside = self._frame(i, j, case)
            top, bottom = self.top * n, (self.bottom + 1 - (1 << k)) * n
            left, right = self.left, self.right + 1 - (1 << level)
            upper = min(self.blocks[top + left], self.blocks[top + right])
            if min(upper, self.blocks[bottom + left], self.blocks[bottom + right]) < outside:
                self.precedes[i * n + j] = True
            question = self.later[CASES * (i * n + j) + case]

    def find(self) -> bool:
        """Fills `precedes` for the sorted tasks. False when some period is overloaded."""
        n = self.tasks.sure
        if not self._tabulate():
            return False
        self._ask()
        for k in range(self.log[n] + 1):
            cells = (n + 1 - (1 << k)) * n
            half = (1 << k) // 2 * n
            for cell in range(cells):
                self.rows[cell] = self.blocks[cell] = min(self.rows[cell], self.rows[cell + half])
            deepest = self.log[n]
            while deepest >= 0 and self.waiting[POWERS * k + deepest] == NO_QUESTION:
                deepest -= 1
            for level in range(deepest + 1):
                if level > 0:
                    half = 1 << (level - 1)
                    for cell in range(cells - half):
                        self.blocks[cell] = min(self.blocks[cell], self.blocks[cell + half])
                self._answer(k, level)
            self.tasks.work += cells * (deepest + 2) // 4
        self.tasks.work += 6 * n * n
        return True

    def find_naively(self) -> None:
        """The O(n⁴) algorithm that the paper compares with: each period against each pair."""
        tasks, n = self.tasks, self.tasks.sure
        self._tabulate()
        for k in range(n * n):
            self.precedes[k] = 0
        for a in range(n):
            for b in range(n):
                slack = self.rows[a * n + b]
                for x in range(b + 1):
                    i = tasks.by_deadline[x]
                    spare = slack - tasks.size[i] if self.release_rank[i] < a else slack
                    for y in range(a, n):
                        j = tasks.by_release[y]
                        needed = tasks.size[j] if self.deadline_rank[j] > b else 0
                        if spare < needed and i != j:
                            self.precedes[i * n + j] = 1
