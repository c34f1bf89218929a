"""The structure of a model, indexed as the builder needs it."""

from __future__ import annotations

from ...problem.deadline import watched
from ...problem.expression import linear
from ...problem.structure import Structure
from ...problem.structure.parts import NO_INTERVAL, Choice, Clause, Lag, Window
from .wiring import Claim, Wiring


class Outline:
    """An activity without a root gets one here, so that each has one interval that is present whenever it is."""

    def __init__(self, structure: Structure, wiring: Wiring, lags: list[Lag]) -> None:
        self.structure = structure
        self.windows = list(structure.windows)
        self.activity_of = list(structure.activity_of)
        self.roots: list[int] = []
        self.intervals_of: list[tuple[int, ...]] = []
        for index, activity in enumerate(watched(structure.activities)):
            if activity.root == NO_INTERVAL:
                self.roots.append(len(self.windows))
                self.intervals_of.append((len(self.windows), *activity.intervals))
                self.windows.append(_hull([self.windows[i] for i in activity.choices[0].members]))
                self.activity_of.append(index)
            else:
                self.roots.append(activity.root)
                self.intervals_of.append(activity.intervals)
        self._narrow_mains()
        count = len(self.windows)
        self.claims: list[list[Claim]] = [*wiring.claims, *([] for _ in range(count - len(wiring.claims)))]
        self.prices = self._prices(count)  # what each interval's presence adds to the cost
        self.lengths = {i: wiring.parameter(length, [i]) for i, length in structure.lengths.items()}

        self.parts_of: list[tuple[int, ...]] = [() for _ in self.roots]  # of a span
        for group in structure.groups:
            self.parts_of[self.activity_of[group.main]] = group.members
        self.lags = self._with_lags_into_parts(lags)
        self.delays = [wiring.parameter(lag.delay, (lag.source, lag.target)) for lag in self.lags]
        self.lags_into: list[list[int]] = [[] for _ in range(count)]
        self.lags_out_of: list[list[int]] = [[] for _ in range(count)]
        for index, lag in enumerate(watched(self.lags)):
            self.lags_into[lag.target].append(index)
            self.lags_out_of[lag.source].append(index)

        self.clauses: list[list[Clause]] = [[] for _ in range(count)]  # each with that interval as its `first`
        for clause in watched(structure.clauses):
            self.clauses[clause.first].append(clause)
            self.clauses[clause.second].append(Clause(*clause[2:], *clause[:2]))

        self.choices: list[Choice] = []
        self.choices_of: list[list[int]] = [[] for _ in range(count)]
        self.parents = [NO_INTERVAL] * count
        self.uniform: list[bool] = []  # its members differ only in when they have room
        self._read_choices(wiring)
        self.shares = [self._shares(activity) for activity in watched(range(len(self.roots)))]

    def _narrow_mains(self) -> None:
        """A main lasts as long as some member of each of its choices."""
        for activity, root in zip(watched(self.structure.activities), self.roots, strict=True):
            for choice in reversed(activity.choices):
                main = root if choice.main == NO_INTERVAL else choice.main
                shortest, longest = self.windows[main].length
                shortest = max(shortest, min(self.windows[i].length[0] for i in choice.members))
                longest = min(longest, max(self.windows[i].length[1] for i in choice.members))
                self.windows[main] = self.windows[main]._replace(length=(shortest, longest))

    def _prices(self, count: int) -> list[int]:
        prices = [0] * count
        objective = self.structure.problem.objective
        pending = [(objective.cost, 1)] if objective else []
        while pending:
            expr, factor = pending.pop()
            for term, weight in linear(expr)[0].items():
                if term[0] == "var" and term[1] in self.structure.definitions:
                    pending.append((self.structure.definitions[term[1]], factor * weight))
                elif term[0] == "presence":
                    prices[term[1]] += factor * weight
                elif term[0] == "if" and isinstance(term[1], tuple) and term[1][0] == "presence":
                    prices[term[1][1]] += factor * weight * (self._least(term[2]) - self._least(term[3]))
        return [max(min(price, 2**50), -(2**50)) for price in prices]

    def _least(self, expr: object) -> int:
        """Of a constant, a length or a size. Anything else counts as 0."""
        if isinstance(expr, tuple) and (expr[0] == "length" or expr[0] == "size"):
            return int(getattr(self.windows[expr[1]], expr[0])[0])
        return expr if isinstance(expr, int) else 0

    def _with_lags_into_parts(self, lags: list[Lag]) -> list[Lag]:
        """A span is placed after its parts, so what holds its start back must hold theirs back."""
        if not self.structure.groups:
            return lags
        into_start: dict[int, list[Lag]] = {}
        for lag in lags:
            if not lag.to_end:
                into_start.setdefault(lag.target, []).append(lag)
        lags = list(lags)
        for main, members in watched(self.structure.groups[::-1]):
            for part in members:
                inherited = [lag._replace(target=part) for lag in into_start.get(main, ())]
                into_start.setdefault(part, []).extend(inherited)
                lags += inherited
                window, whole = self.windows[part], self.windows[main]
                start = (max(window.start[0], whole.start[0]), window.start[1])
                self.windows[part] = window._replace(start=start, end=(window.end[0], min(window.end[1], whole.end[1])))
        return lags

    def _read_choices(self, wiring: Wiring) -> None:
        demand = [0] * len(wiring.timelines)
        for claims in self.claims:
            for claim in claims:
                demand[claim.timeline] += 1
        travels = any(machine.travel for machine in self.structure.machines)

        contention = [0] * len(self.claims)
        for interval, claims in enumerate(self.claims):
            for claim in claims:
                contention[interval] += demand[claim.timeline]
        for activity, root in zip(watched(self.structure.activities), self.roots, strict=True):
            for choice in activity.choices:
                main = root if choice.main == NO_INTERVAL else choice.main
                members = sorted(choice.members, key=contention.__getitem__)  # ties go to the least wanted
                self.choices_of[main].append(len(self.choices))
                self.choices.append(Choice(main, tuple(members), choice.count))
                for member in members:
                    self.parents[member] = main
                alike = len({(self.windows[i].length, self.prices[i]) for i in members}) == 1
                self.uniform.append(alike and not travels and not any(self.clauses[i] for i in members))

    def _shares(self, activity: int) -> bool:
        """Whether two claims on one timeline can be in one selection."""
        timelines = [claim.timeline for i in self.intervals_of[activity] for claim in self.claims[i]]
        if len(set(timelines)) == len(timelines):
            return False
        return self._timelines_below(self.roots[activity]) is None

    def _timelines_below(self, interval: int) -> set[int] | None:
        found = {claim.timeline for claim in self.claims[interval]}
        if len(found) < len(self.claims[interval]):
            return None
        for index in self.choices_of[interval]:
            of_choice: set[int] = set()
            for member in self.choices[index].members:
                below = self._timelines_below(member)
                if below is None or not found.isdisjoint(below):
                    return None
                if self.choices[index].count > 1 and not of_choice.isdisjoint(below):
                    return None
                of_choice |= below
            found |= of_choice
        return found


def _hull(windows: list[Window]) -> Window:
    return Window(
        *((min(low for low, _ in field), max(high for _, high in field)) for field in zip(*windows, strict=True))
    )


def lags_with_ends_of_orders(structure: Structure) -> list[Lag]:
    """The model's lags, and those that put the first and the last member of a machine in their places."""
    lags = list(structure.lags)
    for machine in watched(structure.machines):
        first, last = machine.first, machine.last
        if first is not None and structure.windows[first].end[1] > 0:
            lags += [Lag(first, True, i, False, 0) for i in machine.members if i != first]
        if last is not None:
            lags += [Lag(i, True, last, False, 0) for i in machine.members if i != last]
    return lags


def tie_breaks(structure: Structure) -> list[int]:
    """Of the intervals of length 0 at one instant, the first of a machine comes first, and its last one last."""
    count = len(structure.windows)
    ranks = list(range(count))
    for machine in structure.machines:
        if machine.first is not None:
            ranks[machine.first] = machine.first - count
        if machine.last is not None:
            ranks[machine.last] = machine.last + count
    return ranks
