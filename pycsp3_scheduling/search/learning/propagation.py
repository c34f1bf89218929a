# kernel
"""Runs the propagators to a fixpoint, asks them for reasons, and takes their changes back."""

from __future__ import annotations

from ...filters.arrays import Ints, ints
from ...filters.vector import Vector
from .branching import Branching
from .checking import Checker
from .creeping import Creeping
from .cycles import Cycles
from .propagators.base import AT_ONCE, CHEAP, Propagator
from .propagators.clauses import Clauses
from .trail import DECISION, FAR, Trail


class Queue:
    """Propagators by number, first in, first out. None is in it twice."""

    items: Ints
    head: int
    size: int

    def __init__(self, room: int) -> None:
        self.items = ints(room)
        self.head = self.size = 0

    def _push(self, item: int) -> None:
        at = self.head + self.size
        self.items[at if at < len(self.items) else at - len(self.items)] = item
        self.size += 1

    def _pop(self) -> int:
        item = self.items[self.head]
        self.head = self.head + 1 if self.head + 1 < len(self.items) else 0
        self.size -= 1
        return item


class Propagation:
    trail: Trail
    authors: list[Propagator]  # by number
    clauses: Clauses
    immediate: list[Propagator]
    cycles: Cycles
    creeping: Creeping
    branching: Branching
    first_watch: Ints  # by view, or -1
    next_watch: Vector  # by watch
    watcher: Vector
    queued: Ints  # by propagator
    cheap: Queue
    costly: Queue
    costly_left: int  # how many more of those may run; only a probe sets a limit
    head: int  # the entries before it have been passed on
    muted: Ints  # by view: whether the propagators have ever been left unaware of a move
    level_entries: Vector  # by level: the size of the trail as it was left
    level_notes: Vector
    checks: bool
    checker: Checker

    def __init__(self, clauses: Clauses, propagators: list[Propagator], passive: Ints, checks: bool) -> None:
        self.trail = trail = clauses.trail
        self.clauses = clauses
        self.authors = [Propagator(trail, AT_ONCE), clauses, *propagators]  # the first stands for DECISION
        self.cycles = Cycles(trail, self.authors)
        self.authors.append(self.cycles)
        self.immediate = [propagator for propagator in propagators if propagator.priority == AT_ONCE]
        self.creeping = Creeping(self.cycles)
        self.branching = Branching(self.creeping, passive)
        self.first_watch = ints(trail.views, -1)
        self.next_watch = Vector()
        self.watcher = Vector()
        self.queued = ints(len(self.authors))
        self.cheap = Queue(len(self.authors))
        self.costly = Queue(len(self.authors))
        self.head, self.costly_left = 0, FAR
        self.muted = ints(trail.views)
        self.level_entries = Vector()
        self.level_notes = Vector()
        self.checks = checks
        if checks:
            self.checker = Checker(trail)
        self._enlist()

    def _enlist(self) -> None:
        for number in range(len(self.authors)):
            propagator = self.authors[number]
            propagator.number = number
            if propagator.priority == AT_ONCE:
                continue
            for view in propagator.watches():
                latest = self.first_watch[view]
                if latest < 0 or self.watcher.items[latest] != number:
                    self.first_watch[view] = self.watcher.size
                    self.next_watch.push(latest)
                    self.watcher.push(number)
            self._enqueue(number)

    def wake_all(self) -> bool:
        for view in range(self.trail.views):
            if not self._wake(view):
                return False
            self.trail.heed()
        return True

    def _enqueue(self, number: int) -> None:
        self.queued[number] = 1
        if self.authors[number].priority == CHEAP:
            self.cheap._push(number)
        else:
            self.costly._push(number)

    def _wake(self, view: int) -> bool:
        watch = self.first_watch[view]
        while watch >= 0:
            if not self.queued[self.watcher.items[watch]]:
                self._enqueue(self.watcher.items[watch])
            watch = self.next_watch.items[watch]
        consistent: bool = self.clauses.wake(view)
        for k in range(len(self.immediate)):
            consistent = consistent and self.immediate[k].wake(view)
        return consistent

    def run(self, until: int) -> bool:
        """False on a conflict. Once the work is above `until` it pauses, and the next call goes on from there."""
        trail = self.trail
        while trail.work <= until:
            if trail.work > trail.next_look:
                trail.heed()
            if self.head < trail.size:
                entry = self.head
                self.head += 1
                trail.work += 4
                if self.checks:
                    self._check_entry(entry)
                if trail.last[trail.view[entry]] == entry and not self._pass_on(trail.view[entry]):
                    return False
            elif self.cheap.size or (self.costly.size and self.costly_left):
                self.costly_left -= 0 if self.cheap.size else 1
                number = self.cheap._pop() if self.cheap.size else self.costly._pop()
                self.queued[number] = trail.reason_size = 0
                if not self.authors[number].propagate():
                    return False
            else:
                self.creeping.propagations += 1
                return True
        return True

    def probe(self, until: int) -> bool:
        """A short `run` from a fixpoint, which gives each costly propagator one turn. A backtrack must follow."""
        self.costly_left = 0
        consistent: bool = self.run(until)
        self.costly_left = self.costly.size
        consistent = consistent and self.run(until)
        self.costly_left = FAR
        while self.costly.size:
            self.queued[self.costly._pop()] = 0
        return consistent

    def _pass_on(self, view: int) -> bool:
        """Tells the propagators that a bound has moved. False on a conflict.

        A bound that creeps on, although no cycle refutes it, is left to branching. The propagators then hear of
        it whenever its variable becomes fixed, which is enough for no solution to break them.
        """
        trail, creeping = self.trail, self.creeping
        suspect: bool = creeping.is_suspect(view)
        if suspect and creeping.is_on_cycle(view):
            return trail.set(0, 1, self.cycles.number, 0)
        if trail.low[view] == -trail.low[view ^ 1]:
            return self._wake(view) and (not self.muted[view ^ 1] or self._wake(view ^ 1))
        if suspect and creeping.is_endless(view):
            self.muted[view] = 1
            return self.clauses.wake(view)
        return self._wake(view)

    def explain(self, author: int, data: int, view: int, bound: int, moment: int) -> None:
        """Leaves the reason on the trail."""
        trail = self.trail
        trail.reason_size = 0
        self.authors[author].explain(data, view, bound, moment)
        if self.checks:
            work = trail.work
            self.checker.check_reason(self.authors[author], data, view, bound, moment)
            trail.work = work
        trail.work += 4 + 2 * trail.reason_size
        if trail.work > trail.next_look:
            trail.heed()

    def _check_entry(self, entry: int) -> None:
        """Checks count as no work, so that the search is the same with them."""
        trail = self.trail
        work, view = trail.work, trail.view[entry]
        bound = trail.low_before(view, entry + 1)
        if trail.author[entry] != DECISION and bound > trail.root[view]:
            self.explain(trail.author[entry], trail.data[entry], view, bound, entry)
        trail.work = work

    def check_solution(self) -> None:
        if self.checks:
            for number in range(len(self.authors)):
                self.checker.check_solution(self.authors[number])

    def open_level(self) -> None:
        self.level_entries.push(self.trail.size)
        self.level_notes.push(self.trail.notes.size)
        self.trail.level += 1

    def decide(self, view: int, bound: int) -> bool:
        self.open_level()
        return self.trail.set(view, bound, DECISION, 0)

    def backtrack(self, level: int) -> None:
        trail = self.trail
        if level < trail.level:
            self.undo(self.level_entries.items[level])
            trail.notes.size = self.level_notes.items[level]
            trail.level = self.level_entries.size = self.level_notes.size = level
            self.creeping.propagations += 1

    def undo(self, size: int) -> None:
        """Takes back the entries from this one on."""
        trail = self.trail
        trail.work += 2 * (trail.size - size)
        for entry in range(trail.size - 1, size - 1, -1):
            view = trail.view[entry]
            if trail.low[view] == -trail.low[view ^ 1]:
                self.branching.note_unfixed(view >> 1)
            trail.low[view] = trail.old[entry]
            trail.last[view] = trail.earlier[entry]
        trail.size = self.head = size
