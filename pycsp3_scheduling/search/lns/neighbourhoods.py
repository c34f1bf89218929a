"""Which activities an LNS move sets free, and how the search learns what works (Laborie and Godard, 2007)."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from random import Random
from typing import Generic, TypeVar

from ...problem import scope
from ...problem.deadline import watched
from ...problem.model import CumulBound, NoOverlap, Problem
from ...problem.solution import Solution
from ...problem.structure import alternative_members

T = TypeVar("T")


class Bandit(Generic[T]):
    """Picks among options in proportion to what they gained lately for their work."""

    def __init__(self, options: Sequence[T], random: Random) -> None:
        self.options, self.random = options, random
        self.gains, self.works, self.last = [1.0] * len(options), [0.0] * len(options), 0

    def pick(self) -> T:
        usual = sum(self.works) / len(self.works) + 1
        rates = [gain / (work + usual / 10) for gain, work in zip(self.gains, self.works, strict=True)]
        weights = [rate + max(rates) / 8 + 1e-300 for rate in rates]
        self.last = self.random.choices(range(len(weights)), weights)[0]
        return self.options[self.last]

    def reward(self, gain: float, work: float) -> None:
        self.gains[self.last] = 0.97 * self.gains[self.last] + gain
        self.works[self.last] = 0.97 * self.works[self.last] + work


@dataclass
class Neighbourhood:
    """`pinned` moves keep the times of the other activities; the rest keep only their orders."""

    choose: Callable[[Solution, int], list[int]]
    pinned: bool
    size: float

    def adapt(self, exhausted: bool, most: int) -> None:
        self.size = min(max(self.size * (1.04 if exhausted else 0.94), 2), most)


class Activities:
    """An activity is an interval that is no mode of another, or a variable, counted after the intervals."""

    def __init__(self, problem: Problem, random: Random) -> None:
        self.random, count = random, len(problem.intervals)
        parent = {i: main for main, members in alternative_members(problem).items() for i in members}
        self.of = list(range(count))
        for i in parent:
            while self.of[i] in parent:
                self.of[i] = parent[self.of[i]]
        self.tasks = [i for i in range(count) if i not in parent]
        self.variables = [count + v for v, x in enumerate(problem.variables) if not x.alias and x.role != "auxiliary"]
        self.resources: list[list[int]] = []
        self.links: dict[int, list[list[int]]] = {}
        for rule in watched(problem.constraints):
            named = scope.intervals(problem, rule)
            if isinstance(rule, (NoOverlap, CumulBound)) and named:
                self.resources.append(named)
            group = list(dict.fromkeys([*(self.of[i] for i in named), *(count + v for v in scope.variables(rule))]))
            for member in (
                group
                if not isinstance(rule, NoOverlap) and (len(named) <= 12 or not isinstance(rule, CumulBound))
                else ()
            ):
                self.links.setdefault(member, []).append(group)
        self.all = self.tasks + self.variables

    def neighbourhoods(self, pinned: Sequence[bool]) -> list[Neighbourhood]:
        kinds = [self.scattered, self.linked] + [self.window, self.windows, self.on_resources] * bool(self.resources)
        return [Neighbourhood(kind, pin, min(len(self.all), 12)) for kind in kinds for pin in pinned]

    def scattered(self, _: Solution, size: int) -> list[int]:
        return self.random.sample(self.all, min(size, len(self.all)))

    def linked(self, _: Solution, size: int) -> list[int]:
        """Activities that constraints tie together, such as those of a job."""
        found: dict[int, None] = {}
        frontier: list[int] = []
        for _step in range(20 * size):
            member = frontier.pop(self.random.randrange(len(frontier))) if frontier else self.random.choice(self.all)
            if member not in found:
                found[member] = None
                groups = self.links.get(member, [])
                for group in groups if len(groups) <= 6 else self.random.sample(groups, 6):
                    frontier += group if len(group) <= 4 else self.random.sample(group, 4)
            if len(found) >= size:
                break
        return list(found)

    def _run(self, solution: Solution, members: list[int], size: int) -> list[int]:
        placed = solution.placements
        timed = sorted((p.start + p.end, i) for i in members if (p := placed[i]))
        first = min(max(self.random.randint(-size // 2, len(timed) - size // 2), 0), max(len(timed) - size, 0))
        return [self.of[i] for _, i in timed[first : first + size]]

    def _with_absent(self, solution: Solution, chosen: list[int]) -> list[int]:
        absent = [i for i in self.tasks if solution.placements[i] is None]
        tied = [
            x for member in chosen for group in self.links.get(member, ())[:8] for x in group[:8] if x >= len(self.of)
        ]
        return chosen + tied + self.random.sample(absent, min(len(absent), len(chosen)))

    def window(self, solution: Solution, size: int) -> list[int]:
        return self._with_absent(solution, self._run(solution, self.tasks, size))

    def windows(self, solution: Solution, size: int) -> list[int]:
        return self.window(solution, size // 2 + 1) + self.window(solution, size // 2)

    def on_resources(self, solution: Solution, size: int) -> list[int]:
        """The machine neighbourhood of Monette, Deville and Van Hentenryck."""
        found: list[int] = []
        for members in self.random.sample(self.resources, len(self.resources)):
            if len(found) < size:
                found += self._run(solution, members, size - len(found))
        return self._with_absent(solution, found)
