"""A `Problem` for the engine."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations, permutations
from typing import NamedTuple

from ...problem import checker, ranges, scope
from ...problem.deadline import check, watched
from ...problem.expression import ATTRIBUTES, ORDER_LEAVES, Tree
from ...problem.levels import by_time_points
from ...problem.model import (
    Alternative,
    Calendar,
    Constraint,
    CumulBound,
    Difference,
    Formula,
    Global,
    NoOverlap,
    Problem,
    Span,
    StateRule,
    Term,
)
from ...problem.reduction import Reduction
from ...problem.solution import Placement, Solution
from ...problem.structure import Pool, alternative_members, dipping_pools, followers, is_triangular, makespan_members
from .builder import FALSE, MAX_RULES, TRUE, Builder, Linear, Literal, UnsupportedError, combine, constant, negated
from .crowds import Block, forbid_crowds
from .formulas import Formulas
from .tables import post_global

_CLASHING_PAIRS = 20_000


class Task(NamedTuple):
    present: Literal
    start: Linear
    length: Linear
    end: Linear


class Translation:
    """`choices` lists the variables that a neighbourhood fixes, each with the activities that it concerns.

    An activity is an interval that is no mode of another, or a variable of the problem, counted after them.
    """

    def __init__(self, problem: Problem, reduction: Reduction, most_rules: int = MAX_RULES) -> None:
        if any(x.intensity is not None for x in problem.intervals):
            raise UnsupportedError("it has an intensity")
        self.problem, self.reduction = problem, reduction
        self.builder = builder = Builder(most_rules)
        self.formulas = Formulas(builder, self._leaf)
        machines = [rule for rule in problem.constraints if isinstance(rule, NoOverlap)]
        builder.reserve(sum(len(problem.sequences[rule.sequence].members) ** 2 for rule in machines) // 2)
        self.modes = alternative_members(problem)
        self.parent = {i: main for main, members in self.modes.items() for i in members}
        self.choices: list[tuple[int, int, int]] = []
        self.resources: list[tuple[list[tuple[Task, Linear, int]], Linear]] = []
        self._orders: dict[tuple[int, int], Literal] = {}
        self._neighbours: dict[int, dict[tuple[int, int], Literal]] = {}
        self._timed = {
            r.sequence: None for r in machines if all(map(self._lasts, problem.sequences[r.sequence].members))
        }
        self._required = dict.fromkeys(reduction.required)
        self.tasks = [Task(FALSE, constant(0), constant(0), constant(0))] * len(problem.intervals)
        self._declare_all()
        self.values = [self._variable(v) for v in range(len(problem.variables))]
        self.cost = builder.single(self.formulas.value(problem.objective.cost, 1)) if problem.objective else constant(0)
        self._within_makespan = dict.fromkeys(makespan_members(problem))
        limits = [limit for limit in (problem.cutoff, reduction.upper) if limit is not None and problem.objective]
        for limit in limits:
            builder.at_most_zero(self.cost.plus(-limit))
        if reduction.lower is not None:
            builder.at_most_zero(self.cost.times(-1).plus(reduction.lower))
        pools = dipping_pools(problem)
        for position, rule in enumerate(watched(problem.constraints)):
            if position not in pools:
                self._post(rule)
            elif position == pools[position].rules[0]:
                self._pool(pools[position])
        for a, b in watched(reduction.precedences):
            self._post(Difference(("end", a), ("start", b), 0))
        for f in range(len(problem.state_functions)):
            self._states(f)

    def activity(self, i: int) -> int:
        while i in self.parent:
            i = self.parent[i]
        return i

    def _lasts(self, i: int) -> bool:
        return self.reduction.lengths[i][0] > 0

    def _choice(self, literal: Literal, i: int, j: int) -> Literal:
        if literal[0] > 1:
            self.choices.append((literal[0] >> 1, self.activity(i), self.activity(j)))
        return literal

    def _presence(self, i: int) -> Literal:
        sure = not self.problem.intervals[i].optional or i in self._required
        if not self.reduction.starts[i]:
            self.builder.infeasible |= sure
            return FALSE
        return TRUE if sure else self._choice(self.builder.boolean(), i, i)

    def _declare_all(self) -> None:
        rules = [rule for rule in self.problem.constraints if isinstance(rule, CumulBound | Formula | Global)]
        on_resource = {i: None for rule in watched(rules) for i in scope.intervals(self.problem, rule)}
        branched = dict.fromkeys(map(self.activity, on_resource))
        leaders = followers(self.problem)
        for i in sorted(range(len(self.problem.intervals)), key=lambda i: i in leaders):
            if i in leaders:
                self._declare(i, self._presence(i), self.tasks[leaders[i]].start, self.tasks[leaders[i]])
            elif i not in self.parent:
                starts = self.reduction.starts[i] or ((0, 0),)
                start = self.builder.variable(*ranges.hull(starts), passive=i not in branched)
                self._declare(i, self._presence(i), start, None)

    def _declare(self, i: int, present: Literal, start: Linear, parent: Task | None) -> None:
        builder, formulas, (shortest, longest) = self.builder, self.formulas, self.reduction.lengths[i]
        check()
        members = self.modes.get(i, ())
        presences = [self._presence(member) for member in members]
        lengths = [self.reduction.lengths[member] for member in members]
        if parent is not None:
            length, end = parent.length, parent.end
        elif shortest >= longest:
            length, end = constant(shortest), start.plus(shortest)
        else:
            if members and all(lo == hi for lo, hi in lengths):
                cases = [(chosen, constant(lo)) for chosen, (lo, _) in zip(presences, lengths, strict=True)]
                length = builder.single(formulas.cases([*cases, (negated(present), constant(shortest))]))
            else:
                length = builder.variable(shortest, longest)
            end = builder.single(start.plus(length))
        formulas.restrict(start, self.reduction.starts[i], present)
        formulas.restrict(end, ranges.union([self.reduction.ends[i]]), present)
        formulas.restrict(length, ranges.union([(shortest, longest)]), present)
        own = constant(shortest) if shortest == longest else length
        self.tasks[i] = Task(present, start, own, start.plus(shortest) if shortest == longest else end)
        if members:
            self._exactly(presences, present, 1)
        for member, chosen in zip(members, presences, strict=True):
            self._declare(member, chosen, start, Task(present, start, length, end))

    def _exactly(self, members: Sequence[Literal], main: Literal, count: int) -> None:
        builder = self.builder
        if count == 1 and len(members) <= 12:
            builder.clause([negated(main), *members])
            for a, b in combinations([*members, negated(main)], 2):
                builder.clause([negated(a), negated(b)])
        else:
            builder.equal(
                combine((self.formulas.number(x), 1) for x in members), self.formulas.number(main).times(count)
            )

    def _variable(self, v: int) -> Linear:
        variable = self.problem.variables[v]
        value = (
            self.formulas.value(variable.alias)
            if variable.alias
            else self.builder.variable(*ranges.hull(variable.domain))
        )
        self.formulas.restrict(value, variable.domain)
        return value

    def _leaf(self, leaf: Tree) -> Linear | Literal:
        kind = leaf[0]
        if kind == "var":
            return self.values[leaf[1]]
        if kind == "presence":
            return self.tasks[leaf[1]].present
        if kind in ATTRIBUTES:
            found: Linear = getattr(self.tasks[leaf[1]], "length" if kind == "size" else kind)
            return found
        if kind in ORDER_LEAVES:
            return self._order_leaf(*leaf)
        if isinstance(leaf[1], Difference):
            guards, excess = self._difference(leaf[1])
            return self.formulas.any_of([*map(negated, guards), self.formulas.at_most_zero(excess)])
        raise UnsupportedError(f"it has {leaf[1].origin.text} inside an expression")

    def _difference(self, rule: Difference) -> tuple[list[Literal], Linear]:
        source, target = (getattr(self.tasks[p[1]], p[0]) if p else constant(0) for p in (rule.source, rule.target))
        return [self.tasks[p[1]].present for p in (rule.source, rule.target) if p], source.plus(target, -1).plus(
            rule.lag
        )

    def _post(self, rule: Constraint) -> None:
        builder, formulas = self.builder, self.formulas
        match rule:
            case Difference():
                guards, excess = self._difference(rule)
                builder.at_most_zero(excess, formulas.all_of(guards))
            case Formula():
                formulas.require(rule.expr)
            case Global():
                post_global(formulas, rule)
            case Alternative() if self.modes.get(rule.main) is not rule.members or rule.cardinality > 1:
                main, members = self.tasks[rule.main], [self.tasks[i] for i in rule.members]
                self._exactly([x.present for x in members], main.present, rule.cardinality)
                for x in members:
                    builder.equal(x.start, main.start, x.present)
                    builder.equal(x.end, main.end, x.present)
            case Span():
                self._span(self.tasks[rule.main], [self.tasks[i] for i in rule.members])
            case Calendar():
                task = self.tasks[rule.interval]
                early, late = (task.start.plus(1) if rule.kind == "start" else task.end), task.start
                late = task.end.plus(-1) if rule.kind == "end" else late
                opens, closes = builder.bounds(late)[0], builder.bounds(early)[1]
                for u, v in [(u, v) for u, v in rule.periods if u < closes and opens < v]:
                    sides = early.plus(-u), late.times(-1).plus(v)
                    builder.clause([negated(task.present), *map(formulas.at_most_zero, sides)])
            case NoOverlap():
                self._machine(rule)
            case CumulBound():
                self._resource(rule)

    def _span(self, main: Task, members: list[Task]) -> None:
        builder, formulas = self.builder, self.formulas
        for x in members:
            builder.clause([negated(x.present), main.present])
        for gaps in ([main.start.plus(x.start, -1) for x in members], [x.end.plus(main.end, -1) for x in members]):
            for x, gap in zip(members, gaps, strict=True):
                builder.at_most_zero(gap, x.present)
            touching = [
                formulas.all_of([x.present, formulas.at_most_zero(g.times(-1))])
                for x, g in zip(members, gaps, strict=True)
            ]
            builder.clause([negated(main.present), *touching])

    def _apart(self, i: int, j: int, there: int = 0, back: int = 0, when: Literal = TRUE) -> None:
        """One of the two comes first, when both are present."""
        builder, a, b = self.builder, self.tasks[i], self.tasks[j]
        if (i, j) not in self._orders:
            options = a.end.plus(b.start, -1), b.end.plus(a.start, -1)
            sure = builder.settled(a.present) == builder.settled(b.present) == when == TRUE
            tied = not self._lasts(i) and not self._lasts(j)
            possible = [builder.as_literal(option) != FALSE for option in options]
            if sure and not all(possible):
                first = TRUE if possible[0] else FALSE
            else:
                first = self._choice(builder.boolean(), i, j) if possible[0] else FALSE
            second = negated(first) if sure else self._choice(builder.boolean(), i, j) if possible[1] else FALSE
            for literal, option in zip((first, second), options, strict=True):
                builder.at_most_zero(option, literal)
                for x in () if sure else (a, b):
                    builder.clause([negated(literal), x.present])
            if not sure and not tied:
                builder.clause([negated(first), negated(second)])
            self._orders[i, j], self._orders[j, i] = first, second
        builder.clause([negated(when), negated(a.present), negated(b.present), self._orders[i, j], self._orders[j, i]])
        for x, y, gap, literal in ((a, b, there, self._orders[i, j]), (b, a, back, self._orders[j, i])):
            if gap:
                builder.at_most_zero(x.end.plus(y.start, -1).plus(gap), literal)

    def _machine(self, rule: NoOverlap) -> None:
        sequence, matrix, formulas = self.problem.sequences[rule.sequence], rule.transitions, self.formulas
        members = [
            (i, kind)
            for i, kind in zip(sequence.members, sequence.types, strict=True)
            if self.tasks[i].present != FALSE
        ]
        if matrix and rule.sequence not in self._timed:
            raise UnsupportedError("it has transitions between tasks that may have length 0")
        shortest = min((self.reduction.lengths[i][0] for i, _ in members), default=0)
        direct = matrix is not None and rule.direct and not is_triangular(matrix, sequence.types, shortest)
        counts = {
            i: formulas.at_most_zero(constant(1).plus(self.tasks[i].length, -1)) if rule.zero_ignored else TRUE
            for i, _ in members
        }
        for (i, kind), (j, other) in watched(combinations(members, 2)):
            gaps = (matrix[kind][other], matrix[other][kind]) if matrix and not direct else (0, 0)
            if i not in self.parent or self.parent[i] != self.parent.get(j):
                self._apart(i, j, *gaps, formulas.all_of([counts[i], counts[j]]))
        for (k, other), literal in self._successors(rule.sequence).items() if direct and matrix else ():
            if max(k, other) < len(sequence.members):
                a, b = self.tasks[sequence.members[k]], self.tasks[sequence.members[other]]
                gap = (matrix or ())[sequence.types[k]][sequence.types[other]]
                self.builder.at_most_zero(a.end.plus(b.start, -1).plus(gap), literal)
        self._load([(i, 1) for i, _ in members], 1)

    def _states(self, f: int) -> None:
        """Where each rule asks for one state, and intervals of one state can simply be merged."""
        function = self.problem.state_functions[f]
        rules = [rule for rule in self.problem.constraints if isinstance(rule, StateRule) and rule.function == f]
        asked = [
            (r.interval, r.states[0])
            for r in rules
            if r.kind == "covered" and r.states and not (r.start_aligned or r.end_aligned)
        ]
        matrix, states = function.transitions, [state for _, state in asked]
        allowed = all(state >= 0 if function.states is None else function.states.count(state) for state in states)
        plain = (
            allowed
            and len(asked) == len(rules)
            and function.initial_state is None
            and all(self._lasts(i) for i, _ in asked)
        )
        if not plain or (
            matrix
            and not (is_triangular(matrix, states, 1) and all(min(matrix[s]) == matrix[s][s] == 0 for s in states))
        ):
            raise UnsupportedError(f"it has {function.origin.text}")
        self.builder.reserve(len(asked) ** 2 // 2)
        for (i, first), (j, second) in watched(combinations(asked, 2)):
            if first != second and i == j:
                self.builder.clause([negated(self.tasks[i].present)])
            elif first != second:
                self._apart(i, j, matrix[first][second] if matrix else 0, matrix[second][first] if matrix else 0)

    def _load(self, demands: list[tuple[int, int]], capacity: int) -> None:
        """The work given to a resource fits before the makespan, or within its window."""
        demands = [(i, height) for i, height in demands if self.tasks[i].present != FALSE]
        if len(demands) > 1:
            lengths, number = self.reduction.lengths, self.formulas.number
            work = combine((number(self.tasks[i].present), height * lengths[i][0]) for i, height in demands)
            opens = min(self.reduction.starts[i][0][0] for i, _ in demands)
            closes = constant(max(self.reduction.ends[i][1] for i, _ in demands))
            if all(i in self._within_makespan for i, _ in demands):
                opens, closes = min(opens, max(self.builder.bounds(self.cost)[0], 0)), self.cost
            self.builder.at_most_zero(work.plus(closes.plus(-opens), -capacity))

    def _successors(self, q: int) -> dict[tuple[int, int], Literal]:
        """Which member follows which. Time forbids subtours, since each member takes some."""
        if q not in self._neighbours:
            members = self.problem.sequences[q].members
            n, builder = len(members), self.builder
            builder.reserve(3 * n * n)
            links = self._neighbours[q] = {pair: builder.boolean() for pair in permutations(range(n + 1), 2)}
            for k, other in permutations(range(n), 2):
                builder.clause([negated(links[k, other]), self._precedes(members[k], members[other])])
            anyone = self.formulas.any_of([self.tasks[i].present for i in members])
            for k, present in enumerate([*(self.tasks[i].present for i in members), anyone]):
                self._exactly([links[k, other] for other in range(n + 1) if other != k], present, 1)
                self._exactly([links[other, k] for other in range(n + 1) if other != k], present, 1)
        return self._neighbours[q]

    def _precedes(self, i: int, j: int) -> Literal:
        self._apart(i, j)
        return self._orders[i, j]

    def _order_leaf(self, kind: str, q: int, k: int, other: int = 0) -> Linear | Literal:
        if q not in self._timed:
            raise UnsupportedError("it reads the order of tasks that may overlap or have length 0")
        members, formulas = self.problem.sequences[q].members, self.formulas
        present = self.tasks[members[k]].present
        if kind == "precedes":
            return self._precedes(members[k], members[other])
        if kind == "rank":
            earlier = combine((formulas.number(self._precedes(i, members[k])), 1) for i in members if i != members[k])
            return earlier.plus(formulas.number(negated(present)), -1)
        links, position = self._successors(q), self.builder.variable(0, len(members))
        for j in range(len(members) + 1):
            link = negated(present) if j == k else links[(k, j) if kind == "next" else (j, k)]
            self.builder.clause([negated(link), formulas.equals(position, j)])
            self.builder.clause([link, negated(formulas.equals(position, j))])
        return position

    def _height(self, term: Term) -> Linear:
        present = TRUE if term.kind == "time" else self.tasks[term.at].present
        return self.formulas.cases([(present, self.formulas.value(term.height)), (negated(present), constant(0))])

    def _resource(self, rule: CumulBound) -> None:
        builder, formulas = self.builder, self.formulas
        rising = all(builder.bounds(formulas.value(term.height))[0] >= 0 for term in rule.terms)
        floor = rule.lower is None or builder.bounds(formulas.value(rule.lower))[1] <= 0
        pulses = all(term.kind == "pulse" for term in rule.terms)
        steps = rule.during is None and all(term.kind != "pulse" for term in rule.terms)
        if not (rising and floor and (pulses or steps)):
            return self._level_at_events(rule)
        if rule.upper is None:
            return None
        capacity = formulas.value(rule.upper)
        if rule.during is not None:
            return self._capacity_during(rule.terms, capacity, rule.during)
        builder.at_most_zero(capacity.times(-1))
        if not pulses:  # steps only add up
            return builder.at_most_zero(combine((self._height(term), 1) for term in rule.terms).plus(capacity, -1))
        return self._pulses(rule.terms, capacity, [])

    def _pool(self, pool: Pool) -> None:
        dips = [Block(constant(dip.start), constant(dip.end - dip.start), constant(dip.depth)) for dip in pool.dips]
        self._pulses(pool.terms, constant(pool.capacity), dips)

    def _capacity_during(self, terms: Sequence[Term], capacity: Linear, during: int | tuple[int, int]) -> None:
        """As a resource that holds all the pulses at once, of which one more task takes the surplus in that time."""
        builder = self.builder
        if isinstance(during, int):
            applies, start, length, _ = self.tasks[during]
        else:
            opens = max(during[0], 0)
            applies, start, length = TRUE, constant(opens), constant(max(during[1] - opens, 0))
        tasks = [(task.start, task.length, height) for task, height, _ in self._by_activity(terms)]
        ample = max(sum(builder.bounds(height)[1] for _, _, height in tasks), builder.bounds(capacity)[1])
        surplus = self.formulas.cases([(applies, constant(ample).plus(capacity, -1)), (negated(applies), constant(0))])
        if surplus != constant(0):
            builder.resource([*tasks, (start, length, surplus)], constant(ample))

    def _pulses(self, terms: Sequence[Term], capacity: Linear, dips: list[Block]) -> None:
        builder, formulas = self.builder, self.formulas
        demands = [(term.at, term.height) for term in terms if isinstance(term.height, int) and term.height]
        uses = self._by_activity(terms)
        for task, height, _ in uses:
            fits = formulas.at_most_zero(height.plus(capacity, -1))
            builder.clause([fits, formulas.at_most_zero(task.length)])
        blocks = [Block(task.start, task.length, height) for task, height, _ in uses] + dips
        builder.resource(blocks, capacity)
        self.resources.append((uses, capacity))
        if not capacity.terms:
            self._load(demands, capacity.constant)
        for (i, first), (j, second) in combinations(demands, 2) if len(demands) ** 2 < 2 * _CLASHING_PAIRS else ():
            clash = first + second > builder.bounds(capacity)[1] and self._lasts(i) and self._lasts(j)
            if clash and self.activity(i) != self.activity(j) and not (i in self.parent or j in self.parent):
                self._apart(i, j)
        if not capacity.terms:
            forbid_crowds(formulas, blocks, capacity.constant)

    def _by_activity(self, terms: Sequence[Term]) -> list[tuple[Task, Linear, int]]:
        """The task, height and activity of each pulse, with one for all the modes of an activity."""
        groups: dict[int, list[Term]] = {}
        for k, term in enumerate(terms):
            groups.setdefault(self.parent.get(term.at, -1 - k) if isinstance(term.height, int) else -1 - k, []).append(
                term
            )
        uses = []
        for main, group in groups.items():
            if len(group) == 1:
                task, height = self.tasks[group[0].at], self._height(group[0])
            else:
                heights = [
                    sum(t.height for t in group if t.at == i and isinstance(t.height, int)) for i in self.modes[main]
                ]
                cases = [(self.tasks[i].present, constant(h)) for i, h in zip(self.modes[main], heights, strict=True)]
                task = self.tasks[main]
                height = self.formulas.cases([*cases, (negated(task.present), constant(0))])
            if height != constant(0):
                uses.append((task, height, self.activity(group[0].at)))
        return uses

    def _level_at_events(self, rule: CumulBound) -> None:
        builder, formulas = self.builder, self.formulas
        builder.reserve(2 * len(rule.terms) ** 2)
        if (sums := by_time_points(self.problem, rule)) is not None:
            return formulas.require(sums)
        builder.reserve(6 * len(rule.terms) ** 2)
        applies, opens, closes = TRUE, constant(0), None
        if isinstance(rule.during, int):
            applies, opens, _, closes = self.tasks[rule.during]
        elif rule.during:
            opens, closes = constant(max(rule.during[0], 0)), constant(rule.during[1])
        changes: list[tuple[Linear, Linear]] = []
        for term in rule.terms:
            task = self.tasks[term.at] if term.kind != "time" else Task(TRUE, constant(term.at), opens, opens)
            changes.append((task.end if term.kind == "end" else task.start, self._height(term)))
            changes += [(task.end, changes[-1][1].times(-1))] * (term.kind == "pulse")
        for now in [opens, *(time for time, _ in changes)]:
            passed = [formulas.at_most_zero(time.plus(now, -1)) for time, _ in changes]
            shares = [
                formulas.cases([(p, h), (negated(p), constant(0))]) for p, (_, h) in zip(passed, changes, strict=True)
            ]
            level = combine((share, 1) for share in shares)
            inside = [applies, formulas.at_most_zero(opens.plus(now, -1))]
            inside += [] if closes is None else [formulas.at_most_zero(now.plus(closes, -1).plus(1))]
            for limit, sign in ((rule.upper, 1), (rule.lower, -1)):
                if limit is not None:
                    builder.at_most_zero(level.plus(formulas.value(limit), -1).times(sign), formulas.all_of(inside))
        return None

    def solution(self, best: Sequence[int]) -> Solution:
        placed: list[Placement | None] = []
        for task in self.tasks:
            start, end = value_of(task.start, best), value_of(task.end, best)
            placed.append(Placement(start, end, end - start) if holds(task.present, best) else None)
        return checker.complete(self.problem, placed, {v: value_of(x, best) for v, x in enumerate(self.values)})


def value_of(value: Linear, values: Sequence[int]) -> int:
    return value.constant + sum(weight * values[variable] for variable, weight in value.terms.items())


def holds(literal: Literal, values: Sequence[int]) -> bool:
    return (-1 if literal[0] & 1 else 1) * values[literal[0] >> 1] >= literal[1]
