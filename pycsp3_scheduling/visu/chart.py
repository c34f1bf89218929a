"""The Gantt chart of a result: it finds the machines, resources and state functions in the model."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import accumulate, pairwise
from typing import Any

from ..problem.checker import Judge
from ..problem.files import FilePath, write_whole
from ..problem.model import Alternative, Calendar, CumulBound, Difference, NoOverlap, Problem, Span, StateRule
from ..problem.result import Result
from ..problem.solution import Solution
from ..problem.structure import read
from . import figure, files, page
from .records import AnnotationData, IntervalData, Panel, PauseData, Segment, Timeline, TransitionData


def gantt(result: Result, path: FilePath | None = None, ax: Any = None, *, title: str | None = None) -> Any:
    """Draws the schedule on `ax`, or on new axes, and returns them. `path` may end in .png, .svg, .pdf or .html."""
    ending = None if path is None else files.picture_format(path)
    with files.drawing():
        timeline = timeline_of(result, title)
        if ending == "html" and path is not None:
            write_whole(path, page.page(timeline))
            return ax and figure.draw(timeline, ax)
        ax = figure.draw(timeline, ax, on_screen=path is None)
        files.save(ax.figure, path)
        return ax


def timeline_of(result: Result, title: str | None = None) -> Timeline:
    if result.solution is None:
        raise ValueError(f"there is no schedule to draw: the status is {result.status.name}")
    if title is None:
        title = result.status.name + ("" if result.objective is None else f", objective {result.objective}")
    return Timeline(title, panels=_Reader(result.problem, result.solution).panels())


class _Reader:
    def __init__(self, problem: Problem, solution: Solution) -> None:
        self.problem, self.solution, self.placed = problem, solution, solution.placements
        self.last = max((p.end for p in self.placed if p), default=1)
        rules = problem.constraints
        self.main = {i: rule.main for rule in rules if isinstance(rule, Alternative) for i in rule.members}
        self.shown: dict[int, None] = {}
        self.jobs = self._jobs()
        self.dues = self._dues()
        self.closed: dict[int, list[tuple[int, int]]] = {}
        for rule in rules:
            if isinstance(rule, Calendar) and rule.kind == "extent":
                self.closed.setdefault(rule.interval, []).extend(rule.periods)

    def _jobs(self) -> list[int]:
        """A colour for each interval. Precedences make a job; where all is one job, each task has its own."""
        count = len(self.placed)
        leader = list(range(count))

        def find(i: int) -> int:
            while leader[i] != i:
                leader[i] = i = leader[leader[i]]
            return i

        for rule in self.problem.constraints:
            if isinstance(rule, Difference) and rule.source and rule.target:
                ends = [rule.source[1], rule.target[1]]
                if all(self.problem.intervals[i].length[1] for i in ends):  # a common source or sink joins nothing
                    leader[find(ends[0])] = find(ends[1])
            elif isinstance(rule, (Alternative, Span)):
                for i in rule.members:
                    leader[find(i)] = find(rule.main)
        keys = [find(i) for i in range(count)]
        if count > 1 and Counter(keys).most_common(1)[0][1] > 0.6 * count:
            keys = [self.main.get(i, i) for i in range(count)]
        colours = {key: k for k, key in enumerate(dict.fromkeys(keys))}
        return [colours[key] for key in keys]

    def _dues(self) -> dict[int, int]:
        """Where the cost of a task's end turns upwards, or else its deadline."""
        dues = {
            r.source[1]: -r.lag
            for r in self.problem.constraints
            if isinstance(r, Difference) and r.source and not r.target and r.source[0] == "end"
        }
        for (kind, i), curve in read(self.problem).costs.curves.items():
            bottom = max(x for x, y in zip(curve.xs, curve.ys, strict=True) if y == min(curve.ys))
            if curve.xs[0] < bottom < curve.xs[-1] and (placed := self.placed[i]):
                dues[i] = bottom + (placed.end - placed.start) * (kind == "start")
        return {i: due for i, due in dues.items() if due <= 2 * self.last}

    def _bar(self, i: int) -> IntervalData:
        placed, main, steps = self.placed[i], self.main.get(i, i), self.problem.intervals[i].intensity
        assert placed is not None
        self.shown[i] = self.shown[main] = None
        idle = [(u, v) for (u, rate), (v, _) in pairwise([(0, 0), *steps, (self.last, 0)]) if not rate] if steps else []
        breaks = tuple(
            (max(u, placed.start), min(v, placed.end)) for u, v in idle if max(u, placed.start) < min(v, placed.end)
        )
        name = self.problem.label(i if self.problem.intervals[main].name is None else main)
        return IntervalData(
            placed.start, placed.end, name, self.jobs[i], due=self.dues.get(i, self.dues.get(main)), breaks=breaks
        )

    def _panel(self, name: str, members: list[int]) -> Panel:
        """With the periods that are closed to all its members."""
        shared = Counter(period for i in members for period in dict.fromkeys(self.closed.get(i, ())))
        pauses = [
            PauseData(max(u, 0), min(v, self.last))
            for (u, v), n in shared.items()
            if n == len(members) and u < self.last
        ]
        return Panel(name, [self._bar(i) for i in members], pauses=pauses)

    def _machines(self) -> Iterator[Panel]:
        rules = {rule.sequence: rule for rule in self.problem.constraints if isinstance(rule, NoOverlap)}
        for k, (q, rule) in enumerate(sorted(rules.items(), key=lambda item: item[0])):
            sequence, order = self.problem.sequences[q], self.solution.orders[q]
            panel = self._panel(sequence.name or f"machine {k + 1}", list(order))
            types = dict(zip(sequence.members, sequence.types, strict=True))
            for (a, b), (bar, following) in zip(pairwise(order), pairwise(panel.intervals), strict=True):
                if rule.transitions and 0 < (gap := rule.transitions[types[a]][types[b]]) <= following.start - bar.end:
                    panel.transitions.append(TransitionData(bar.end, bar.end + gap))
            yield panel

    def _states(self) -> Iterator[Panel]:
        for f, function in enumerate(self.problem.state_functions):
            name = function.name or f"state {f + 1}"
            bars = [
                IntervalData(s.start, s.end, f"state {s.state}", ("#cfd8dc", "#90a4ae", "#546e7a")[s.state % 3], 0.6)
                for s in self.solution.segments[f]
            ]
            yield Panel(name, bars)
            users = [r.interval for r in self.problem.constraints if isinstance(r, StateRule) and r.function == f]
            if fresh := [i for i in dict.fromkeys(users) if self.placed[i] and i not in self.shown]:
                yield self._panel(f"in {name}", fresh)

    def _profiles(self) -> Iterator[Panel]:
        judge = Judge(self.problem, self.solution)
        panels: dict[object, Panel] = {}
        for rule in self.problem.constraints:
            if isinstance(rule, CumulBound) and rule.terms:
                if rule.terms not in panels:
                    panels[rule.terms] = Panel(
                        rule.name or f"resource {len(panels) + 1}", segments=self._steps(judge, rule)
                    )
                limits = [("capacity", rule.upper), ("at least", rule.lower or None)] if rule.during is None else []
                for word, limit in limits:
                    if limit is not None:
                        line = AnnotationData(
                            "hline", judge.value(limit), "#D55E00", label=f"{word} {judge.value(limit)}"
                        )
                        panels[rule.terms].annotations.append(line)
        yield from panels.values()

    def _steps(self, judge: Judge, rule: CumulBound) -> list[Segment]:
        changes = Counter({0: 0, self.last: 0})
        for term in rule.terms:
            if term.kind == "time":
                changes[max(term.at, 0)] += judge.value(term.height)
            elif placed := self.placed[term.at]:
                changes[placed.end if term.kind == "end" else placed.start] += judge.value(term.height)
                changes[placed.end] -= judge.value(term.height) * (term.kind == "pulse")
        times = sorted(time for time in changes if time <= self.last)
        ends = [*times[1:], self.last * 1.01]  # so that a step at the very end shows
        return [
            Segment(u, v, level)
            for u, v, level in zip(times, ends, accumulate(changes[t] for t in times), strict=True)
            if v <= self.last or level
        ]

    def panels(self) -> list[Panel]:
        found = [*self._machines(), *self._states()]
        rest = [i for i, placed in enumerate(self.placed) if placed and i not in self.shown]
        rest = [i for i in rest if i not in self.main or not self.placed[self.main[i]]]
        if rest:
            found.append(self._panel("other tasks" if found else "tasks", rest))
        return [*found, *self._profiles()]
