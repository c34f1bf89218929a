"""Cuts a small problem out of a schedule, and splices its solutions back in."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from ....problem import checker, scope
from ....problem.deadline import watched
from ....problem.expression import Expr, Tree, plus, total
from ....problem.model import (
    Alternative,
    Calendar,
    Constraint,
    CumulBound,
    Difference,
    Formula,
    NoOverlap,
    Objective,
    Problem,
    Span,
    StateRule,
)
from ....problem.ranges import Range
from ....problem.solution import Placement, Solution
from .folding import Folder
from .frame import Frame, Slide
from .index import Index, Moved
from .levels import copied, restate_level
from .sequences import Stretch
from .states import Period


class CutOut:
    """The `problem` in which some intervals and variables are free, the intervals within a window of time.

    The spans and the defined variables that depend on them are free too. `incumbent` is the given solution in the
    cut-out, and has the same `cost` there. The free intervals come first; there are `free_count` of them.
    """

    def __init__(
        self,
        index: Index,
        solution: Solution,
        cost: int,
        intervals: Iterable[int],
        variables: Iterable[int],
        window: Range,
        slide: Slide | None = None,
    ) -> None:
        self._index = index
        self._frame = frame = Frame(index, solution, slide)
        self._free_intervals(intervals, window)
        self.free_count = len(frame.free)
        frame.begin_slide()
        moving = [*frame.free, *frame.trailing]
        sequences = sorted({q: None for i in moving for q in index.sequences_of.get(i, ())})
        functions = sorted({f: None for i in moving for f in index.functions_of.get(i, ())})
        self._stretches = {q: Stretch(frame, q, number) for number, q in enumerate(watched(sequences))}
        self._periods = {f: Period(frame, f, number) for number, f in enumerate(watched(functions))}
        neighboured = [i for stretch in self._stretches.values() for i in stretch.members]
        moved = Moved(frame.free, frame.trailing, neighboured, frame.free_variables, functions)
        self._free_variables(variables, moved)

        self._fold = Folder(frame, self._stretches, self._truth)
        for key in watched(index.rule_readers.of(moved)):
            self._restate(index.rules[key])
        for key in watched(index.level_readers.of(moved)):
            restate_level(frame, self._fold, index.levels[key])
        changing = self._fold(total(index.cost_terms[key] for key in index.cost_readers.of(moved)))

        self.incumbent = Solution(
            tuple(frame.placements),
            tuple(solution.values[v] for v in frame.free_variables),
            tuple(stretch.order() for stretch in self._stretches.values()),
            tuple(period.segments for period in self._periods.values()),
        )
        problem = Problem(
            intervals=tuple(frame.intervals),
            constraints=frame.all_constraints(),
            objective=Objective(changing),
            variables=tuple(frame.variables),
            sequences=tuple(stretch.sequence for stretch in self._stretches.values()),
            state_functions=tuple(period.function for period in self._periods.values()),
        )
        self.problem = replace(
            problem, objective=Objective(plus(changing, cost - checker.cost(problem, self.incumbent)))
        )

    @property
    def visits(self) -> int:
        """How many nodes of expressions were folded."""
        return self._fold.visits

    def _free_intervals(self, intervals: Iterable[int], window: Range) -> None:
        frame, pending = self._frame, list(intervals)
        if frame.slide:
            pending += [group.main for group in self._index.structure.groups if self._straddles(group.members)]
        seen: dict[int, None] = {}
        for i in pending:  # the list grows
            if i not in seen:
                seen[i] = None
                frame.free_interval(i, window)
                if i in frame.free:
                    pending += self._index.groups_of.get(i, ())

    def _straddles(self, members: Iterable[int]) -> bool:
        frame = self._frame
        starts = [placed.start for i in members if (placed := frame.placed[i])]
        return bool(frame.slide and starts and min(starts) < frame.slide.since <= max(starts))

    def _free_variables(self, variables: Iterable[int], moved: Moved) -> None:
        frame, readers = self._frame, self._index.definition_readers
        pending = [*variables, *readers.of(moved)]
        for v in pending:  # the list grows
            if v not in frame.free_variables:
                frame.free_variable(v)
                pending += readers.of(Moved(variables=[v]))

    def _restate(self, rule: Constraint) -> None:
        frame = self._frame
        if isinstance(rule, Difference):
            self._restate_difference(rule)
        elif isinstance(rule, Alternative):
            self._restate_alternative(rule)
        elif isinstance(rule, Span):
            self._restate_span(rule)
        elif isinstance(rule, Calendar):
            if rule.interval in frame.free:
                first, last = frame.extent(rule.interval)
                if periods := tuple((u, v) for u, v in rule.periods if u <= last and v >= first):
                    frame.constraints.append(Calendar(frame.free[rule.interval], rule.kind, periods))
        else:
            restated = scope.with_expressions(rule, self._fold)
            if not (isinstance(restated, Formula) and isinstance(restated.expr, int) and restated.expr):
                frame.constraints.append(restated)

    def _point(self, point: Tree | None) -> tuple[Tree | None, int]:
        """A point of the cut-out, and how far after it this one lies."""
        frame = self._frame
        if point is None:
            return None, 0
        side, i = point
        if i in frame.free:
            return (side, frame.free[i]), 0
        time: int = getattr(frame.placed[i], side)
        return (frame.anchor, time - frame.slide.since) if frame.slide and i in frame.trailing else (None, time)

    def _restate_difference(self, rule: Difference) -> None:
        frame = self._frame
        if all(frame.exists(point[1]) for point in (rule.source, rule.target) if point):
            (source, before), (target, after) = self._point(rule.source), self._point(rule.target)
            lag = before + rule.lag - after
            if source != target or lag > 0:
                frame.require_lag(source, target, lag)

    def _restate_alternative(self, rule: Alternative) -> None:
        frame = self._frame
        if rule.main in frame.free or any(i in frame.free for i in rule.members):
            members = tuple(frame.copy(i) for i in rule.members if frame.exists(i))
            if len(members) >= rule.cardinality and frame.exists(rule.main):
                frame.constraints.append(replace(rule, main=frame.copy(rule.main), members=members))
            else:
                self._require_absence([rule.main, *rule.members])

    def _restate_span(self, rule: Span) -> None:
        """Of the fixed members, and of the trailing ones, only the first to start and the last to end matter."""
        frame = self._frame
        background = [i for i in rule.members if frame.placed[i] and i not in frame.free]
        members = [i for i in rule.members if i in frame.free]
        kinds = [[i for i in background if (i in frame.trailing) == trails] for trails in (False, True)]
        if not members and rule.main not in frame.free and not all(kinds):
            return
        for alike in filter(None, kinds):
            members.append(min(alike, key=lambda i: frame.placement(i).start))
            members.append(max(alike, key=lambda i: frame.placement(i).end))
        if members and frame.exists(rule.main):
            frame.constraints.append(Span(frame.copy(rule.main), tuple(map(frame.copy, dict.fromkeys(members)))))
        else:
            self._require_absence([rule.main, *rule.members])

    def _require_absence(self, intervals: Iterable[int]) -> None:
        frame = self._frame
        for i in filter(frame.exists, intervals):
            k = frame.copy(i)
            frame.constraints.append(Formula(("not", ("presence", k)) if frame.intervals[k].optional else 0))

    def _truth(self, rule: Constraint) -> Expr:
        """Of a constraint inside an expression. It may be false as well as true, so nothing of it can be left out."""
        frame = self._frame
        if isinstance(rule, NoOverlap):
            stretch = self._stretches.get(rule.sequence)
            if stretch:
                return "holds", replace(rule, sequence=stretch.number)
        elif isinstance(rule, StateRule):
            period = self._periods.get(rule.function)
            if period:
                return "holds", replace(rule, function=period.number, interval=frame.copy(rule.interval))
        elif any(map(frame.moves, scope.intervals(frame.problem, rule))) or any(scope.leaves(rule)):
            return "holds", self._renumbered(scope.with_expressions(rule, self._fold))
        return int(frame.judge.verdict(rule) is None)

    def _renumbered(self, rule: Constraint) -> Constraint:
        copy = self._frame.copy
        if isinstance(rule, Difference):
            source, target = ((point[0], copy(point[1])) if point else None for point in (rule.source, rule.target))
            return replace(rule, source=source, target=target)
        if isinstance(rule, Alternative | Span):
            return replace(rule, main=copy(rule.main), members=tuple(map(copy, rule.members)))
        if isinstance(rule, Calendar):
            return replace(rule, interval=copy(rule.interval))
        if isinstance(rule, CumulBound):
            during = copy(rule.during) if isinstance(rule.during, int) else rule.during
            return replace(rule, terms=copied(self._frame, rule.terms), during=during)
        return rule

    def advance(self, found: Solution) -> int:
        """How far the trailing intervals advance in a solution of the cut-out."""
        slide, anchor = self._frame.slide, self._frame.anchor
        return slide.since - checker.Judge(self.problem, found).value(anchor) if slide and anchor else 0

    def spliced(self, found: Solution) -> Solution:
        """The whole schedule, with a solution of the cut-out in place of the incumbent."""
        frame, whole = self._frame, self._frame.solution
        placements, values = list(whole.placements), list(whole.values)
        orders, segments = list(whole.orders), list(whole.segments)
        advance = self.advance(found)
        for i in frame.trailing if advance else ():
            start, end, size = frame.placement(i)
            placements[i] = Placement(start - advance, end - advance, size)
        for i, k in frame.free.items():
            placements[i] = found.placements[k]
        for v, k in frame.free_variables.items():
            values[v] = found.values[k]
        for q, stretch in self._stretches.items():
            orders[q] = stretch.spliced(found.orders[stretch.number])
        for f, period in self._periods.items():
            segments[f] = period.spliced(found.segments[period.number], advance)
        judge = checker.Judge(frame.problem, Solution(tuple(placements)))
        for v, alias in self._index.aliases.items():
            values[v] = judge.value(alias)
        return Solution(judge.solution.placements, tuple(values), tuple(orders), tuple(segments))
