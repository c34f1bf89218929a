# kernel
"""Three rules for a machine on Vilím's Θ-Λ-tree (2004), each in O(n log n) and in one direction."""

from __future__ import annotations

from .arrays import Ints, ints
from .tasks import Tasks

NEVER: int = -(2**60)
ROOT: int = 1  # the children of node k are 2k and 2k + 1


class ThetaRules:
    """The leaves are the sure tasks by release. A white task counts; of the grey ones, any one may."""

    tasks: Tasks
    leaves: int
    leaf: Ints
    work: Ints
    end: Ints
    grey_work: Ints
    grey_end: Ints

    def __init__(self, tasks: Tasks) -> None:
        self.tasks = tasks
        room = 4 * len(tasks.size)
        self.leaf = ints(room)
        self.work = ints(room)
        self.end = ints(room)
        self.grey_work = ints(room)
        self.grey_end = ints(room)

    def _clear(self) -> None:
        self.leaves = 1
        while self.leaves < self.tasks.sure:
            self.leaves *= 2
        for node in range(2 * self.leaves):
            self.work[node] = self.grey_work[node] = 0
            self.end[node] = self.grey_end[node] = NEVER
        for k in range(self.tasks.sure):
            self.leaf[self.tasks.by_release[k]] = self.leaves + k
        self.tasks.work += 24 * self.tasks.sure

    def _set(self, task: int, white: bool) -> None:
        node = self.leaf[task]
        self.work[node] = self.tasks.size[task] if white else 0
        self.end[node] = self.tasks.release[task] + self.tasks.size[task] if white else NEVER
        while node > ROOT:
            node >>= 1
            left, right = 2 * node, 2 * node + 1
            self.work[node] = self.work[left] + self.work[right]
            self.end[node] = max(self.end[left] + self.work[right], self.end[right])

    def _end_without(self, task: int) -> int:
        if self.work[self.leaf[task]] == 0:
            return self.end[ROOT]
        self._set(task, False)
        end = self.end[ROOT]
        self._set(task, True)
        return end

    def _combine(self, node: int) -> None:
        left, right = 2 * node, 2 * node + 1
        self.work[node] = self.work[left] + self.work[right]
        self.end[node] = max(self.end[left] + self.work[right], self.end[right])
        self.grey_work[node] = max(self.grey_work[left] + self.work[right], self.work[left] + self.grey_work[right])
        self.grey_end[node] = max(
            self.grey_end[right], self.end[left] + self.grey_work[right], self.grey_end[left] + self.work[right]
        )

    def _fade(self, node: int, grey: bool) -> None:
        """Turns a leaf grey, or takes it out."""
        self.work[node], self.end[node] = 0, NEVER
        if not grey:
            self.grey_work[node], self.grey_end[node] = 0, NEVER
        while node > ROOT:
            node >>= 1
            self._combine(node)

    def _responsible(self) -> int:
        """The leaf of the grey task that gives the root its grey end."""
        node, by_end = ROOT, True
        while node < self.leaves:
            left, right = 2 * node, 2 * node + 1
            if not by_end:
                node = left if self.grey_work[node] == self.grey_work[left] + self.work[right] else right
            elif self.grey_end[node] == self.grey_end[right]:
                node = right
            elif self.grey_end[node] == self.end[left] + self.grey_work[right]:
                node, by_end = right, False
            else:
                node = left
        return node

    def edge_finding(self) -> bool:
        """A task that cannot end by the deadline of a set follows it all. False when a set is overloaded."""
        tasks = self.tasks
        self._clear()
        for task in range(tasks.sure):
            node = self.leaf[task]
            self.work[node] = self.grey_work[node] = tasks.size[task]
            self.end[node] = self.grey_end[node] = tasks.release[task] + tasks.size[task]
        for node in range(self.leaves - 1, 0, -1):
            self._combine(node)
        for k in range(tasks.sure - 1, -1, -1):
            last = tasks.by_deadline[k]
            if self.end[ROOT] > tasks.deadline[last]:
                return False
            while self.grey_end[ROOT] > tasks.deadline[last]:
                node = self._responsible()
                task = tasks.by_release[node - self.leaves]
                tasks.earliest[task] = max(tasks.earliest[task], self.end[ROOT])
                self._fade(node, False)
            self._fade(self.leaf[last], True)
        return True

    def detectable_precedences(self) -> None:
        """A task follows all those that must start before it can end."""
        tasks = self.tasks
        self._clear()
        added = 0
        for k in range(tasks.sure):
            task = tasks.by_first_end[k]
            while added < tasks.sure:
                other = tasks.by_last_start[added]
                if tasks.release[task] + tasks.size[task] <= tasks.deadline[other] - tasks.size[other]:
                    break
                self._set(other, True)
                added += 1
            tasks.earliest[task] = max(tasks.earliest[task], self._end_without(task))

    def not_last(self) -> None:
        """A task that cannot follow a whole set ends by the latest start in it."""
        tasks = self.tasks
        self._clear()
        added = 0
        for k in range(tasks.sure):
            task = tasks.by_deadline[k]
            while added < tasks.sure:
                other = tasks.by_last_start[added]
                if tasks.deadline[task] <= tasks.deadline[other] - tasks.size[other]:
                    break
                self._set(other, True)
                added += 1
            if self._end_without(task) > tasks.deadline[task] - tasks.size[task]:
                other = tasks.by_last_start[added - 1]
                if other == task:
                    other = tasks.by_last_start[added - 2]
                tasks.latest[task] = min(tasks.latest[task], tasks.deadline[other] - tasks.size[other])
