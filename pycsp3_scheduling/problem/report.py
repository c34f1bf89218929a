"""What preprocessing gained, in the user's terms."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from . import ranges
from .expression import Tree
from .model import Difference, Problem
from .ranges import Ranges
from .reduction import Reduction
from .schedule import Schedule, index_of


@dataclass(frozen=True)
class FilterGain:
    """`values` counts the starts that the filter removed."""

    values: int = 0
    precedences: int = 0
    seconds: float = 0.0


@dataclass(frozen=True, repr=False)
class Report:
    """`filters` holds the gain of each filter that ran, and `skipped` the reason of each that did not.

    When it `rests_on_guess`, the windows and the precedences hold only within a horizon that is a guess. The report
    then claims neither infeasibility nor a bound.
    """

    problem: Problem
    reduction: Reduction
    level: str = "off"
    filters: Mapping[str, FilterGain] = field(default_factory=dict)
    skipped: Mapping[str, str] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    seconds: float = 0.0
    incumbent_cost: int | None = None
    rests_on_guess: bool = False

    @property
    def infeasible(self) -> bool:
        return self.reduction.infeasible and not self.rests_on_guess

    def _bound(self, cost_side: int) -> int | None:
        objective = self.problem.objective
        if objective is None or self.infeasible:
            return None
        lower = None if self.rests_on_guess else self.reduction.lower
        cost = (lower, self.incumbent_cost)[cost_side ^ objective.maximize]
        return None if cost is None else objective.convert(cost)

    @property
    def lower_bound(self) -> int | None:
        """Of the objective: proved when minimising, reached by the incumbent when maximising."""
        return self._bound(0)

    @property
    def upper_bound(self) -> int | None:
        return self._bound(1)

    @cached_property
    def incumbent(self) -> Schedule | None:
        solution, objective = self.reduction.incumbent, self.problem.objective
        if solution is None:
            return None
        value = None if objective is None or self.incumbent_cost is None else objective.convert(self.incumbent_cost)
        return Schedule.of(self.problem, solution, "SAT", value)

    def starts(self, interval: Any) -> list[tuple[int, int]]:
        """The starts that are left, as sorted inclusive ranges; empty when the interval is absent."""
        return list(self._starts(index_of(self.problem, interval)))

    def _starts(self, i: int) -> Ranges:
        return () if self.reduction.infeasible else self.reduction.starts[i]

    @property
    def precedences(self) -> list[tuple[Any, Any]]:
        """The pairs (a, b) with end(a) ≤ start(b) that were added, without the transitive ones."""
        handles = self.problem.handles

        def key(i: int) -> Any:
            return handles[i] if i < len(handles) else self.problem.label(i)

        return [(key(a), key(b)) for a, b in self.reduction.precedences]

    def precedes(self, a: Any, b: Any) -> bool:
        """Whether end(a) ≤ start(b) is known to hold when both are present, by any route."""
        i, j = index_of(self.problem, a), index_of(self.problem, b)
        if not self._starts(i) or not self._starts(j):
            return False
        if self.reduction.ends[i][1] <= self.reduction.starts[j][0][0]:
            return True
        usable = {i: None, j: None, **dict.fromkeys(self.reduction.required)}
        ahead: dict[Tree, int] = {("end", i): 0}  # the longest path from the end of a
        queue = deque(ahead)
        for _ in range(len(self._arcs) ** 2 + 1):
            if not queue or ahead.get(("start", j), -1) >= 0:
                break
            point = queue.popleft()
            for target, lag in self._arcs[point]:
                present = target[1] in usable or not self.problem.intervals[target[1]].optional
                if present and (target not in ahead or ahead[point] + lag > ahead[target]):
                    ahead[target] = ahead[point] + lag
                    queue.append(target)
        return ahead.get(("start", j), -1) >= 0

    @cached_property
    def _arcs(self) -> dict[Tree, list[tuple[Tree, int]]]:
        arcs: dict[Tree, list[tuple[Tree, int]]] = defaultdict(list)
        for i, (shortest, longest) in enumerate(self.reduction.lengths):
            arcs["start", i].append((("end", i), shortest))
            arcs["end", i].append((("start", i), -longest))
        for rule in self.problem.constraints:
            if isinstance(rule, Difference) and rule.source and rule.target:
                arcs[rule.source].append((rule.target, rule.lag))
        for a, b in self.reduction.precedences:
            arcs["end", a].append((("start", b), 0))
        return arcs

    def summary(self, units: Callable[[int], object] = int) -> list[str]:
        if self.level == "off":
            return ["Preprocessing is off."]
        if self.infeasible:
            return [f"Preprocessing ({self.seconds:.2f} s): no schedule exists."]
        if self.reduction.infeasible:
            return [f"Preprocessing ({self.seconds:.2f} s): no schedule exists within the horizon, which is a guess."]
        before = sum(x.start[1] - x.start[0] + 1 for x in self.problem.intervals)
        after = sum(map(ranges.count, self.reduction.starts))
        lines = [
            f"Preprocessing ({self.level}, {self.seconds:.2f} s): {before:,} starts narrowed to {after:,}, "
            f"{len(self.reduction.precedences):,} precedences added."
        ]
        if self.problem.objective is not None:
            shown = ["?" if bound is None else units(bound) for bound in (self.lower_bound, self.upper_bound)]
            lines.append(f"The objective lies in {shown[0]}..{shown[1]}.")
        if self.rests_on_guess:
            lines.append("The windows and the precedences hold within the horizon, which is a guess.")
        return lines

    def __repr__(self) -> str:
        return self.text()

    def text(self, units: Callable[[int], object] = int) -> str:
        lines = self.summary(units)
        if self.filters:
            lines.append(f"  {'filter':<24}{'starts removed':>16}{'precedences':>13}{'seconds':>9}")
        lines += [
            f"  {name:<24}{g.values:>16,}{g.precedences:>13,}{g.seconds:>9.3f}" for name, g in self.filters.items()
        ]
        reasons: dict[str, list[str]] = defaultdict(list)
        for name, reason in self.skipped.items():
            reasons[reason].append(name)
        lines += [f"  not applied: {', '.join(names)} ({reason})" for reason, names in reasons.items()]
        return "\n".join([*lines, *(f"  {note}" for note in self.notes)])
