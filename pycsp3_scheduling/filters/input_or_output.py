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


class InputOrOutput:
    tasks: Tasks
    release_rank: Ints
    deadline_rank: Ints
    log: Ints
    rows: Ints  # minima over 2^k releases
    blocks: Ints  # and then over 2^l deadlines
    waiting: Ints  # the first question for each (k, l)
    later: Ints
    box: Ints
    precedes: Ints  # the result: entry i * tasks.sure + j

    def __init__(self, tasks: Tasks, most: int) -> None:
        """It takes up to `most` tasks."""
        self.tasks = tasks
        self.release_rank = ints(most)
        self.deadline_rank = ints(most)
        self.log = ints([max(k.bit_length() - 1, 0) for k in range(most + 1)])
        self.rows = ints(most * most)
        self.blocks = ints(most * most)
        self.waiting = ints(32 * 32)
        self.later = ints(3 * most * most)
        self.box = ints(4)
        self.precedes = ints(most * most)

    def _tabulate(self) -> bool:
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
        """Puts a rectangle of the pair in `box`, and returns the work that it leaves out; 0 if it is empty."""
        i_outside, j_outside = case != 1, case != 0
        self.box[0] = self.release_rank[i] + 1 if i_outside else 0
        self.box[1] = self.release_rank[j] if i_outside else min(self.release_rank[i], self.release_rank[j])
        self.box[2] = self.deadline_rank[i] if j_outside else max(self.deadline_rank[i], self.deadline_rank[j])
        self.box[3] = self.deadline_rank[j] - 1 if j_outside else self.tasks.sure - 1
        if self.box[0] > self.box[1] or self.box[2] > self.box[3]:
            return 0
        return i_outside * self.tasks.size[i] + j_outside * self.tasks.size[j]

    def _ask(self) -> None:
        tasks, n = self.tasks, self.tasks.sure
        for k in range(32 * self.log[n] + 32):
            self.waiting[k] = -1
        for i in range(n):
            for j in range(n):
                plain = i != j and tasks.deadline[i] - tasks.release[j] < tasks.size[i] + tasks.size[j]
                self.precedes[i * n + j] = plain
                for case in range(0 if plain or i == j else 3):
                    if self._frame(i, j, case):
                        slot = 32 * self.log[self.box[1] - self.box[0] + 1] + self.log[self.box[3] - self.box[2] + 1]
                        self.later[3 * (i * n + j) + case] = self.waiting[slot]
                        self.waiting[slot] = (i << 22) + (j << 2) + case

    def _answer(self, k: int, level: int) -> None:
        n, question = self.tasks.sure, self.waiting[32 * k + level]
        while question >= 0:
            i, j, case = question >> 22, (question >> 2) & 0xFFFFF, question & 3
            work = self._frame(i, j, case)
            top, bottom = self.box[0] * n, (self.box[1] + 1 - (1 << k)) * n
            left, right = self.box[2], self.box[3] + 1 - (1 << level)
            upper = min(self.blocks[top + left], self.blocks[top + right])
            if min(upper, self.blocks[bottom + left], self.blocks[bottom + right]) < work:
                self.precedes[i * n + j] = 1
            question = self.later[3 * (i * n + j) + case]

    def find(self) -> bool:
        """Fills `precedes` for the sorted tasks. False when some period is overloaded."""
        n = self.tasks.sure
        if not self._tabulate():
            return False
        self._ask()
        for k in range(self.log[n] + 1):
            cells = (n + 1 - (1 << k)) * n
            half = (1 << k >> 1) * n
            for cell in range(cells):
                self.rows[cell] = self.blocks[cell] = min(self.rows[cell], self.rows[cell + half])
            deepest = self.log[n]
            while deepest >= 0 and self.waiting[32 * k + deepest] < 0:
                deepest -= 1
            for level in range(deepest + 1):
                half = 1 << level >> 1
                for cell in range(cells - half if level else 0):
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
                    spare = slack - (self.release_rank[i] < a) * tasks.size[i]
                    for y in range(a, n):
                        j = tasks.by_release[y]
                        if spare < (self.deadline_rank[j] > b) * tasks.size[j] and i != j:
                            self.precedes[i * n + j] = 1
