# kernel
"""Propagation, conflict analysis and branching.

The search runs above a floor. At floor 0 what it learns is true for good. At floor 1 it solves a
neighbourhood, which the caller has fixed on level 1, and `release` forgets it all.
"""

from __future__ import annotations

from ...filters.arrays import Ints, ints
from .clauses import Clauses
from .creeping import Creeping
from .cycles import Cycles
from .edges import Edges
from .heap import Activities
from .profiles import Profiles
from .sums import Sums
from .trail import Trail

DECISION: int = 0
CLAUSE: int = 1
LAST_OF_EDGES: int = 3
CYCLE: int = 4
LAST_OF_SUMS: int = 6
NONE: int = -(2**62)
# What `search` returns.
FOUND: int = 1
EXHAUSTED: int = -1

COMMIT_WORK: int = 20_000_000  # what propagation may take outside `search`, which then does the rest
PLAIN_GAINS: int = 4  # solutions in quick succession, after which the search leaps ahead
LEAP_CONFLICTS: int = 20  # without a solution, after which the leap is halved


class Engine:
    trail: Trail
    clauses: Clauses
    edges: Edges
    sums: Sums
    profiles: Profiles
    cycles: Cycles
    creeping: Creeping
    heap: Activities
    sum_count: int
    first_reader: Ints  # for each view, the sums and then the resources that read it
    readers: Ints
    queue: Ints  # of sums; resources are only marked
    queued: Ints
    queue_head: int
    queue_size: int
    rule_count: int
    head: int
    floor: int
    marks: Ints  # for each level, the size of the trail and of the reasons as it began
    given_edges: int
    active: Ints  # whether conflicts raise the variable's priority
    guide: Ints  # the value that each variable tries, or NONE
    saved: Ints  # the value that it last had
    pivot: Ints  # the bound on it that was last in a conflict
    best: Ints
    needed: Ints  # by trail entry: the bound that the conflict needs of it, or NONE
    kept: Ints  # by view: the same for the entries of earlier levels
    learnt: Ints
    scratch: Ints
    stamp: Ints
    conflicts: int
    restart_at: int
    restarts: int
    most_learned: int
    random: int
    dead: bool
    muted: Ints  # by view: whether the rules have ever been left unaware of a move
    gain_view: int  # the literal that `improve` last required
    gain_bound: int
    gains: int  # one more for each solution, and one less for each leap that fails
    leap_until: int

    def __init__(
        self, clauses: Clauses, edges: Edges, sums: Sums, profiles: Profiles, first_reader: Ints, readers: Ints
    ) -> None:
        self.trail = clauses.trail
        self.clauses = clauses
        self.edges = edges
        self.sums = sums
        self.profiles = profiles
        self.first_reader = first_reader
        self.readers = readers
        views = self.trail.views
        self.sum_count = len(sums.limit) - 1
        self.rule_count = self.sum_count + len(profiles.first) - 2
        self.queue = ints(self.sum_count)
        self.queued = ints(self.rule_count)
        self.cycles = Cycles(edges, sums)
        self.creeping = Creeping(self.cycles)
        self.heap = Activities(views // 2)
        self.marks = ints(64)
        self.given_edges = edges.used
        self.active = ints(views // 2, 1)
        self.guide = ints(views // 2, NONE)
        self.saved = ints(views // 2, NONE)
        self.pivot = ints(views // 2, NONE)
        self.best = ints(views // 2)
        self.needed = ints(views, NONE)
        self.kept = ints(views, NONE)
        self.learnt = ints(2 * views + 2)
        self.scratch = ints(views)
        self.stamp = ints(64)
        self.queue_head = self.queue_size = self.head = self.floor = self.conflicts = self.restarts = 0
        self.restart_at, self.most_learned, self.random = 100, 4000, 1
        self.dead = False
        self.muted = ints(views)
        self.gain_view = self.gain_bound = self.gains = self.leap_until = 0

    def start(self, seed: int) -> bool:
        """Propagates the model. False when it has no solution."""
        self.random = seed % 2147483646 + 1
        for variable in range(self.trail.views // 2):
            self.heap.insert(variable)
        for view in range(self.trail.views):
            self.dead = self.dead or not self._wake(view)
            self.trail.heed()
        return self._consistent()

    def _consistent(self) -> bool:
        self.dead = self.dead or not self._propagate(self.trail.work + COMMIT_WORK)
        self.trail.settle()
        return not self.dead

    def draw(self, count: int) -> int:
        self.random = self.random * 48271 % 2147483647
        return self.random % count

    def _wake(self, view: int) -> bool:
        for k in range(self.first_reader[view], self.first_reader[view + 1]):
            rule = self.readers[k]
            if not self.queued[rule]:
                self.queued[rule] = 1
                if rule < self.sum_count:
                    self.queue[(self.queue_head + self.queue_size) % self.sum_count] = rule
                    self.queue_size += 1
        return self.clauses.wake(view) and self.edges.wake(view)

    def _propagate(self, until: int) -> bool:
        """False on a conflict. Once the work is above `until` it pauses, and the next call goes on from there."""
        trail = self.trail
        while trail.work <= until:
            if trail.work > trail.next_look:
                trail.heed()
            if self.head < trail.size:
                self.head += 1
                view = trail.view[self.head - 1]
                trail.work += 4
                if trail.last[view] == self.head - 1 and not self._pass_on(view):
                    return False
                continue
            if self.queue_size:
                rule = self.queue[self.queue_head]
                self.queue_head = (self.queue_head + 1) % self.sum_count
                self.queue_size -= 1
                self.queued[rule] = 0
                if not self.sums.propagate(rule):
                    return False
                continue
            rule = self.sum_count
            while rule < self.rule_count and not self.queued[rule]:
                rule += 1
            trail.work += (rule - self.sum_count) >> 3
            if rule == self.rule_count:
                self.creeping.propagations += 1
                return True
            self.queued[rule] = 0
            if not self.profiles.propagate(rule - self.sum_count):
                return False
        return True

    def _pass_on(self, view: int) -> bool:
        """Tells the rules that a bound has moved. False on a conflict.

        A bound that creeps on, although no cycle refutes it, is left to branching. The rules then hear of
        it whenever its variable becomes fixed, which is enough for no solution to break them.
        """
        trail = self.trail
        creeping = self.creeping
        suspect = creeping.is_suspect(view)
        if suspect and creeping.is_on_cycle(view):
            return trail.set(0, 1, CYCLE, 0)
        if trail.low[view] == -trail.low[view ^ 1]:
            return self._wake(view) and (not self.muted[view ^ 1] or self._wake(view ^ 1))
        if suspect and creeping.is_endless(view):
            self.muted[view] = 1
            return self.clauses.wake(view)
        return self._wake(view)

    def _open_level(self) -> None:
        level = self.trail.level
        if 2 * level + 4 >= len(self.marks):
            self.marks = self.trail.wider(self.marks, 2 * level, 4 * level + 8)
            self.stamp = self.trail.wider(self.stamp, 0, 2 * level + 8)
        self.marks[2 * level] = self.trail.size
        self.marks[2 * level + 1] = self.profiles.reasons_used
        self.trail.level = level + 1

    def _backtrack(self, level: int) -> None:
        trail = self.trail
        if level >= trail.level:
            return
        self._undo(self.marks[2 * level])
        self.creeping.propagations += 1
        trail.level = level
        self.profiles.reasons_used = self.marks[2 * level + 1]

    def _undo(self, size: int) -> None:
        trail = self.trail
        trail.work += 2 * (trail.size - size)
        for k in range(trail.size - 1, size - 1, -1):
            view = trail.view[k]
            if trail.low[view] == -trail.low[view ^ 1]:
                self.saved[view >> 1] = trail.low[view & -2]
                self.heap.insert(view >> 1)
            trail.low[view] = trail.old[k]
            trail.last[view] = trail.earlier[k]
        trail.size = self.head = size

    def _explain(self, view: int, bound: int, kind: int, data: int, moment: int) -> None:
        self.trail.reason_size = 0
        if kind == CLAUSE:
            self.clauses.explain(data, view)
        elif kind <= LAST_OF_EDGES:
            self.edges.explain(kind, data, bound, moment)
        elif kind == CYCLE:
            self.cycles.explain()
        elif kind <= LAST_OF_SUMS:
            self.sums.explain(kind, data, bound, moment)
        else:
            self.profiles.explain(data)
        self.trail.work += 4 + 2 * self.trail.reason_size
        self.trail.heed()

    def _touch(self, view: int, bound: int) -> None:
        if self.active[view >> 1]:
            self.heap.bump(view >> 1)
            self.pivot[view >> 1] = 1 - bound if view & 1 else bound

    def _learn(self) -> bool:
        """Learns a clause at the first unique implication point, and jumps back. False at the floor."""
        trail = self.trail
        if self.creeping.wary_for and self.cycles.restates_conflict():
            trail.set(0, 1, CYCLE, 0)
        view = trail.failed_view
        self._explain(view, 1 - trail.low[view ^ 1], trail.failed_kind, trail.failed_data, trail.size)
        trail.because(view ^ 1, trail.low[view ^ 1])
        level, k = self.floor, 0
        while k < trail.reason_size:
            level = max(level, trail.depth[trail.cause(trail.reason[k], trail.reason[k + 1])])
            k += 2
        if level == self.floor:
            return False
        self._backtrack(level)
        if len(self.needed) <= trail.size:
            self.needed = ints(2 * trail.size, NONE)
        entry, waiting, others, bound = trail.size, 0, 0, 0
        while True:
            k = 0
            while k < trail.reason_size:
                view, bound = trail.reason[k], trail.reason[k + 1]
                k += 2
                cause = trail.cause(view, bound)
                if trail.depth[cause] == level:
                    if self.needed[cause] == NONE:
                        waiting += 1
                        self._touch(view, bound)
                    self.needed[cause] = max(self.needed[cause], bound)
                elif trail.depth[cause] > self.floor:
                    if self.kept[view] == NONE:
                        self.scratch[others] = view
                        others += 1
                        self._touch(view, bound)
                    self.kept[view] = max(self.kept[view], bound)
            entry -= 1
            while self.needed[entry] == NONE:
                entry -= 1
            view, bound = trail.view[entry], self.needed[entry]
            self.needed[entry] = NONE
            waiting -= 1
            if waiting == 0:
                break
            self._undo(entry + 1)  # so that the way back to each cause stays short
            self._explain(view, bound, trail.kind[entry], trail.data[entry], entry)
            if trail.kind[entry] == CLAUSE:
                worth = self.clauses.store[trail.data[entry] + 1]
                self.clauses.store[trail.data[entry] + 1] = max(worth, self.conflicts)
        self._assert(view, bound, others)
        if self.creeping.note_conflict(view, bound):
            self.restart_at = self.conflicts
        return True

    def _is_implied(self, view: int) -> bool:
        """Whether the other literals of the conflict, which came before it, imply this one."""
        trail = self.trail
        entry = trail.cause(view, self.kept[view])
        if trail.kind[entry] == DECISION:
            return False
        self._explain(view, self.kept[view], trail.kind[entry], trail.data[entry], entry)
        k = 0
        while k < trail.reason_size:
            other, bound = trail.reason[k], trail.reason[k + 1]
            if (other == view or self.kept[other] < bound) and trail.depth[trail.cause(other, bound)] > self.floor:
                return False
            k += 2
        return True

    def _assert(self, view: int, bound: int, others: int) -> None:
        trail = self.trail
        self.learnt[0], self.learnt[1] = view ^ 1, 1 - bound
        size, levels, level = 1, 0, self.floor
        for k in range(others):
            other = self.scratch[k]
            if other == view or self._is_implied(other):
                self.kept[other] = NONE
                continue
            depth = trail.depth[trail.cause(other, self.kept[other])]
            if self.stamp[depth] != self.conflicts:
                self.stamp[depth] = self.conflicts
                levels += 1
            self.learnt[2 * size], self.learnt[2 * size + 1] = other ^ 1, 1 - self.kept[other]
            if depth > level:
                level = depth
                self.learnt[2 * size], self.learnt[2 * size + 1] = self.learnt[2], self.learnt[3]
                self.learnt[2], self.learnt[3] = other ^ 1, 1 - self.kept[other]
            size += 1
        for k in range(others):
            self.kept[self.scratch[k]] = NONE
        self._backtrack(level)
        if size == 1:
            trail.set(view ^ 1, 1 - bound, DECISION, 0)
            trail.root[view ^ 1] = 1 - bound
        else:
            worth = self.conflicts + (40000 if levels <= 2 else 30000 // levels)
            trail.set(view ^ 1, 1 - bound, CLAUSE, self.clauses.add(self.learnt, size, worth))
        self.heap.decay(0.95)

    def _branch(self) -> bool:
        trail = self.trail
        while self.heap.size:
            variable = self.heap.items[0]
            if trail.low[2 * variable] < -trail.low[2 * variable + 1]:
                if self.creeping.wary_for and self.creeping.is_wide(variable):
                    variable = self._narrow_choice(variable)
                return self._split(variable)
            self.heap.remove_top()
            trail.work += 8
        return False

    def _narrow_choice(self, variable: int) -> int:
        """The most active of the narrow variables that are not fixed; failing that, this one."""
        trail, heap = self.trail, self.heap
        chosen = -1
        for k in range(heap.size):
            other = heap.items[k]
            free = trail.low[2 * other] < -trail.low[2 * other + 1]
            if free and not self.creeping.is_wide(other) and (chosen < 0 or heap.score[other] > heap.score[chosen]):
                chosen = other
        trail.work += heap.size
        return variable if chosen < 0 else chosen

    def _split(self, variable: int) -> bool:
        trail = self.trail
        low, high = trail.low[2 * variable], -trail.low[2 * variable + 1]
        value = self.saved[variable] if self.guide[variable] == NONE else self.guide[variable]
        value = min(max(value, low), high) if self.active[variable] or self.guide[variable] != NONE else low
        pivot = self.pivot[variable]
        if self.creeping.wary_for and self.creeping.is_wide(variable):
            pivot = low + (high - low + 1) // 2
        elif not low < pivot <= high:
            pivot = value + 1 if value < high else value
        self._open_level()
        if value < pivot:
            return trail.set(2 * variable + 1, 1 - pivot, DECISION, 0)
        return trail.set(2 * variable, pivot, DECISION, 0)

    def search(self, work: int, conflicts: int) -> int:
        """FOUND with the values in `best`, EXHAUSTED, or 0 when this much work or so many conflicts are spent."""
        trail = self.trail
        work += trail.work
        conflicts += self.conflicts
        while not self.dead:
            if not self._propagate(work):
                self.conflicts += 1
                self.dead = not self._learn()
            elif trail.work > work or self.conflicts >= conflicts:
                return 0
            elif self.conflicts >= self.restart_at:
                self._restart()
            elif self.gains and self.conflicts >= self.leap_until:
                self._shorten_leap()
            elif not self._leap() and not self._branch():
                for variable in range(trail.views // 2):
                    self.best[variable] = trail.low[2 * variable]
                return FOUND
        return EXHAUSTED

    def improve(self, view: int, bound: int) -> None:
        """Requires the literal that beats the last solution.

        Where solutions come easily, each would gain only the unit that is asked for. So the search then first
        tries for a greater gain, which doubles with each solution.
        """
        self.require(view, bound)
        self.gain_view, self.gain_bound = view, bound
        self.gains = min(self.gains + 1, 60)
        self.leap_until = self.conflicts + LEAP_CONFLICTS

    def leaps(self) -> bool:
        return self.gains > PLAIN_GAINS

    def _leap(self) -> bool:
        """Decides on the greater gain, if one is due and still possible."""
        trail = self.trail
        while self.leaps() and trail.level == self.floor:
            unit = 1  # in C, a plain 1 has only 32 bits
            bound = self.gain_bound + (unit << (self.gains - PLAIN_GAINS))
            if bound <= trail.low[self.gain_view]:
                return False
            if bound <= -trail.low[self.gain_view ^ 1]:
                self._open_level()
                return trail.set(self.gain_view, bound, DECISION, 0)
            self._shorten_leap()
        return False

    def _shorten_leap(self) -> None:
        if self.leaps():
            self._backtrack(self.floor)
        self.gains -= 1
        self.leap_until = self.conflicts + LEAP_CONFLICTS

    def _restart(self) -> None:
        self._backtrack(self.floor)
        self.restarts += 1
        self.restart_at = self.conflicts + 50 * min(self.restarts & -self.restarts, 64)
        self.trail.settle()
        if self.floor == 0 and self.clauses.learned > self.most_learned:
            self.clauses.forget(self.clauses.median_worth())
            self.most_learned += 200

    def require(self, view: int, bound: int) -> bool:
        """Makes a literal true on the floor. False when no solution is left there."""
        self._backtrack(self.floor)
        self.dead = self.dead or not self.trail.set(view, bound, DECISION, 0)
        return not self.dead

    def commit(self) -> bool:
        """Propagates what was required, as far as `COMMIT_WORK` goes."""
        self._backtrack(self.floor)
        return self._consistent()

    def enter(self) -> bool:
        """Raises the floor, for a neighbourhood. False while the model's own propagation is unfinished."""
        until = self.trail.work + COMMIT_WORK
        if not self.commit() or self.trail.work > until:
            return False
        self._open_level()
        self.floor = 1
        return True

    def order(self, source: int, target: int, lag: int) -> bool:
        """Requires target ≥ source + lag within the neighbourhood."""
        self.edges.add(source, target, lag, 0, 0)
        return self.require(target, self.trail.low[source] + lag) and self.require(
            source ^ 1, self.trail.low[target ^ 1] + lag
        )

    def hold(self, choices: Ints, count: int, free: Ints, values: Ints) -> None:
        """Fixes the choices that concern nothing free. Each is a variable and three things that it concerns."""
        for k in range(count):
            variable = choices[4 * k]
            if not (free[choices[4 * k + 1]] or free[choices[4 * k + 2]] or free[choices[4 * k + 3]]):
                self.require(2 * variable, values[variable])
                self.require(2 * variable + 1, -values[variable])
        self.trail.work += 4 * count

    def follow(self, values: Ints) -> None:
        """The active variables try these values first."""
        for variable in range(self.trail.views // 2):
            self.guide[variable] = values[variable] if self.active[variable] else NONE

    def scatter(self, choices: Ints, count: int, share: int) -> None:
        """Of the free choices, this share in 100 try a random value first."""
        for k in range(count):
            variable = choices[4 * k]
            low, high = self.trail.low[2 * variable], -self.trail.low[2 * variable + 1]
            if low < high and self.draw(100) < share:
                self.guide[variable] = low + self.draw(high - low + 1)

    def release(self) -> None:
        self._backtrack(0)
        self.floor = self.gains = 0
        self.dead = False
        self.edges.keep(self.given_edges)
        if self.clauses.learned:
            self.clauses.forget(-NONE)
        self.trail.settle()
