# kernel
"""Measures of how far a whole constraint is from holding, where a formula would be too large.

Each is 0 exactly when its constraint holds. It is computed anew whenever an argument moves, and what it keeps between
calls only saves time, so there is nothing to take back.
"""

from __future__ import annotations

from typing import Any

from ...filters.arrays import Ints, ints
from ...filters.vector import Vector

FAR: int = 2**40  # no part of a breach counts for more
SORTING_WORK: int = 4  # for each item of a list that is nearly sorted


class Function:
    work: int  # about what a call costs

    def value(self, arguments: Vector) -> int:
        raise NotImplementedError


class Ranking:
    """The positions of the first `count` arguments, by rising value. The order of the last call is the first guess."""

    count: int
    positions: Ints

    def __init__(self, count: int) -> None:
        self.count = count
        self.positions = ints(range(count))

    def sort(self, keys: Vector) -> None:
        """Shell's sort, which is quick on a list that is nearly in order."""
        gap = 1
        while 9 * gap < self.count:
            gap = 3 * gap + 1
        while gap > 0:
            for k in range(gap, self.count):
                position, hole = self.positions[k], k
                while hole >= gap and keys.items[self.positions[hole - gap]] > keys.items[position]:
                    self.positions[hole] = self.positions[hole - gap]
                    hole -= gap
                self.positions[hole] = position
            gap //= 3


class Duplicates(Function):
    """How many of `count` arguments repeat an earlier one. The arguments after those are values that may repeat."""

    ranking: Ranking

    def __init__(self, count: int) -> None:
        self.ranking = Ranking(count)
        self.work = SORTING_WORK * count

    def value(self, arguments: Vector) -> int:
        self.ranking.sort(arguments)
        repeats = 0
        for k in range(1, self.ranking.count):
            value = arguments.items[self.ranking.positions[k]]
            if value == arguments.items[self.ranking.positions[k - 1]] and not self._is_excepted(value, arguments):
                repeats += 1
        return repeats

    def _is_excepted(self, value: int, arguments: Vector) -> bool:
        position = self.ranking.count
        while position < arguments.size and arguments.items[position] != value:
            position += 1
        return position < arguments.size


class NearestRow(Function):
    """The fewest arguments that must change for them to match a row. A row has a range for each argument."""

    rows: int
    lowest: Ints
    highest: Ints

    def __init__(self, rows: Any) -> None:
        self.rows = len(rows)
        self.lowest = ints([low for row in rows for low, _ in row])
        self.highest = ints([high for row in rows for _, high in row])
        self.work = 1 + len(rows)

    def value(self, arguments: Vector) -> int:
        fewest = arguments.size + 1
        for row in range(self.rows):
            misses = 0
            for column in range(arguments.size):
                cell = row * arguments.size + column
                if not self.lowest[cell] <= arguments.items[column] <= self.highest[cell]:
                    misses += 1
                    if misses >= fewest:
                        break
            fewest = min(fewest, misses)
            if fewest == 0:
                break
        return fewest


class NearestWord(Function):
    """The fewest arguments that must change for an automaton to accept them. State 0 is the first."""

    states: int
    arcs: int
    source: Ints
    target: Ints
    lowest: Ints
    highest: Ints
    is_final: Ints
    changes: Ints  # by state: the fewest that lead to it
    next_changes: Ints

    def __init__(self, arcs: Any, is_final: Any, length: int) -> None:
        """An arc is a state, the range of its labels, and the state that it leads to."""
        self.states, self.arcs = len(is_final), len(arcs)
        self.source = ints([source for source, _, _ in arcs])
        self.target = ints([target for _, _, target in arcs])
        self.lowest = ints([labels[0] for _, labels, _ in arcs])
        self.highest = ints([labels[1] for _, labels, _ in arcs])
        self.is_final = ints(is_final)
        self.changes = ints(self.states)
        self.next_changes = ints(self.states)
        self.work = 1 + length * (self.states + self.arcs) // 2

    def value(self, arguments: Vector) -> int:
        unreached = arguments.size + 1
        for state in range(self.states):
            self.changes[state] = 0 if state == 0 else unreached
        for position in range(arguments.size):
            for state in range(self.states):
                self.next_changes[state] = unreached
            for arc in range(self.arcs):
                changes = self.changes[self.source[arc]]
                if not self.lowest[arc] <= arguments.items[position] <= self.highest[arc]:
                    changes += 1
                self.next_changes[self.target[arc]] = min(self.next_changes[self.target[arc]], changes)
            for state in range(self.states):
                self.changes[state] = self.next_changes[state]
        fewest = unreached
        for state in range(self.states):
            if self.is_final[state]:
                fewest = min(fewest, self.changes[state])
        return fewest


class Detours(Function):
    """How far successors are from one circuit: the nodes that nothing leads to, and the cycles beyond one.

    A node that is its own successor stays out, but not all may.
    """

    is_entered: Ints
    walk_of: Ints  # the node from which the walk that met this one set out

    def __init__(self, count: int) -> None:
        self.is_entered = ints(count)
        self.walk_of = ints(count)
        self.work = 2 * count

    def value(self, arguments: Vector) -> int:
        count = arguments.size
        for node in range(count):
            self.is_entered[node] = False
            self.walk_of[node] = -1
        unentered, cycles = count, 0
        for origin in range(count):
            node = arguments.items[origin]
            if 0 <= node < count and not self.is_entered[node]:
                self.is_entered[node] = True
                unentered -= 1
            node = origin
            while 0 <= node < count and self.walk_of[node] < 0:
                self.walk_of[node] = origin
                node = arguments.items[node]
            if 0 <= node < count and self.walk_of[node] == origin and arguments.items[node] != node:
                cycles += 1
        return unentered + abs(cycles - 1)


class Misloads(Function):
    """By how much the bins that hold something miss their range of loads, or how many hit it if it is `forbidden`.

    The arguments are the bin of each item, the size of each, and the two ends of the range.
    """

    ranking: Ranking
    forbidden: bool

    def __init__(self, count: int, forbidden: bool) -> None:
        self.ranking = Ranking(count)
        self.forbidden = forbidden
        self.work = SORTING_WORK * count

    def value(self, arguments: Vector) -> int:
        count = self.ranking.count
        least, most = arguments.items[2 * count], arguments.items[2 * count + 1]
        self.ranking.sort(arguments)
        breach, load = 0, 0
        for k in range(count):
            item = self.ranking.positions[k]
            load += arguments.items[count + item]
            if k + 1 == count or arguments.items[self.ranking.positions[k + 1]] != arguments.items[item]:
                miss = min(max(least - load, load - most, 0), FAR)
                if not self.forbidden:
                    breach += miss
                elif miss == 0:
                    breach += 1
                load = 0
        return min(breach, FAR)


class Overloads(Function):
    """By how much the steps of a cumul function leave their bounds within a period.

    The arguments are the time of each event, its change of level, the period's start and end, and the two bounds.
    """

    ranking: Ranking

    def __init__(self, events: int) -> None:
        self.ranking = Ranking(events)
        self.work = SORTING_WORK * events

    def value(self, arguments: Vector) -> int:
        events = self.ranking.count
        time, end = max(arguments.items[2 * events], 0), arguments.items[2 * events + 1]
        lower, upper = arguments.items[2 * events + 2], arguments.items[2 * events + 3]
        self.ranking.sort(arguments)
        breach, level, passed = 0, 0, 0
        while time < end:
            while passed < events and arguments.items[self.ranking.positions[passed]] <= time:
                level += arguments.items[events + self.ranking.positions[passed]]
                passed += 1
            breach += min(max(lower - level, level - upper, 0), FAR)
            time = arguments.items[self.ranking.positions[passed]] if passed < events else end
        return min(breach, FAR)


class Overlaps(Function):
    """By how much the members of a `NoOverlap` end too late, each for the first later one that it troubles.

    The arguments are the rank of each member, then their starts, then their ends.
    """

    count: int
    types: Ints
    width: int
    transitions: Ints
    reach: int  # the longest transition that binds more than neighbours
    direct: bool
    zero_ignored: bool
    order: Ints

    def __init__(self, rule: Any, types: Any) -> None:
        matrix = rule.transitions or ((0,),)
        self.count = len(types)
        self.types = ints(types if rule.transitions else self.count)
        self.width = len(matrix[0])
        self.transitions = ints([min(max(gap, 0), FAR) for row in matrix for gap in row])
        self.reach = max(self.transitions)
        self.direct, self.zero_ignored = rule.direct, rule.zero_ignored
        self.order = ints(self.count)
        self.work = 2 * self.count

    def value(self, arguments: Vector) -> int:
        starts, ends = self.count, 2 * self.count
        listed = self._list_members(arguments)
        breach = 0
        for rank in range(listed):
            member = self.order[rank]
            end = arguments.items[ends + member]
            for later in range(rank + 1, listed):
                other = self.order[later]
                room = arguments.items[starts + other] - end
                lack = self.transitions[self.types[member] * self.width + self.types[other]] - room
                breach += max(lack, 0)
                if lack > 0 or self.direct or room >= self.reach:
                    break
        return min(breach, FAR)

    def _list_members(self, arguments: Vector) -> int:
        starts, ends = self.count, 2 * self.count
        present = 0
        for member in range(self.count):
            if arguments.items[member] >= 0:
                self.order[arguments.items[member]] = member
                present += 1
        listed = 0
        for rank in range(present):
            member = self.order[rank]
            if not self.zero_ignored or arguments.items[starts + member] < arguments.items[ends + member]:
                self.order[listed] = member
                listed += 1
        return listed
