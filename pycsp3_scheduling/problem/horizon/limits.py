"""The latest times that the constraints allow. A point with such a limit need never move in a cut."""

from __future__ import annotations

import heapq
from collections import Counter, defaultdict
from collections.abc import Iterable

from .. import deadline
from ..expression import ATTRIBUTES, OPPOSITE, Expr, Tree, linear, negation
from ..global_checks import tuples
from ..model import Alternative, Constraint, Difference, Formula, Global, Span
from ..ranges import Range
from .timeline import BISECTED_LEAVES, FINITE, Timeline, signed_bounds, threshold

#: Upper bounds of leaves, each for when its interval is present. None stands for what cannot hold at all.
Bounds = dict[Tree, int] | None

_ROUNDS = 8  # over all the formulas; a limit seldom passes through more than two of them
_UPDATES = 8  # of one leaf. Any finite limit serves, and round a cycle a limit would fall one unit at a turn


class Limits:
    def __init__(self, timeline: Timeline, most_cost: int | None) -> None:
        """Only the schedules that cost at most `most_cost` count, unless that is None."""
        self.timeline, problem = timeline, timeline.problem
        self._most = {leaf: hi for leaf, (_, hi) in timeline.moving.items() if hi < FINITE}
        self._updates: Counter[Tree] = Counter()
        self._earlier = self._arcs()
        self.impossible = False

        rules = [rule for rule in problem.constraints if isinstance(rule, (Formula, Global, Alternative, Span))]
        if problem.objective and most_cost is not None:
            rules.append(Formula(("le", problem.objective.cost, most_cost)))
        self._spread([*self._most, *(point for point in self._earlier if point not in timeline.moving)])
        for _ in range(_ROUNDS):
            known = len(self._most)
            for rule in rules:
                deadline.check()
                found = self._of_rule(rule)
                self.impossible |= found is None
                self._spread([leaf for leaf, most in (found or {}).items() if self._lower(leaf, most)])
            if len(self._most) == known:
                break

    def of(self, leaf: Tree) -> int | None:
        most = self._leaf_bounds(leaf)[1]
        return most if most < FINITE else None

    def last_end(self) -> int | None:
        """The limit of all the moving points; None unless each has one."""
        ends = [self.of(leaf) for leaf in self.timeline.moving if self.timeline.is_point(leaf)]
        known = [end for end in ends if end is not None]
        return max(known, default=0) if len(known) == len(ends) else None

    def _leaf_bounds(self, leaf: Tree) -> Range:
        lo, hi = self.timeline.leaf_bounds(leaf)
        return (lo, hi) if leaf[0] == "holds" else (lo, max(lo, self._most.get(leaf, hi)))

    def _lower(self, leaf: Tree, most: int) -> bool:
        if leaf[0] != "var" and leaf not in self.timeline.moving:
            return False
        if most >= min(FINITE, self._most.get(leaf, self.timeline.leaf_bounds(leaf)[1])):
            return False
        if self._updates[leaf] >= _UPDATES:
            return False
        self._most[leaf] = most
        self._updates[leaf] += 1
        return True

    def _spread(self, seeds: Iterable[Tree | None]) -> None:
        """Passes limits on along the arcs, the least first."""
        heap = [(0, ()) if leaf is None else (self._leaf_bounds(leaf)[1], leaf) for leaf in seeds]
        heapq.heapify(heap)
        while heap:
            deadline.check()
            most, leaf = heapq.heappop(heap)
            changed = [other for other, lag in self._earlier.get(leaf or None, ()) if self._lower(other, most - lag)]
            if leaf and (leaf[0] == "start" or leaf[0] == "length"):
                end = self._leaf_bounds(("start", leaf[1]))[1] + self._leaf_bounds(("length", leaf[1]))[1]
                if self._lower(("end", leaf[1]), end):
                    changed.append(("end", leaf[1]))
            for other in changed:
                heapq.heappush(heap, (self._most[other], other))

    def _arcs(self) -> dict[Tree | None, list[tuple[Tree, int]]]:
        """For each leaf, the pairs (other, lag) with other + lag <= leaf whenever `other` is present."""
        problem = self.timeline.problem
        earlier: dict[Tree | None, list[tuple[Tree, int]]] = defaultdict(list)
        for i, interval in enumerate(problem.intervals):
            earlier["end", i] += [(("start", i), interval.length[0]), (("length", i), interval.start[0])]
            if interval.intensity is None:
                earlier["length", i].append((("size", i), 0))
        for rule in problem.constraints:
            if isinstance(rule, Difference) and rule.source:
                target = rule.target
                if target is None or target[1] == rule.source[1] or not problem.intervals[target[1]].optional:
                    earlier[target].append((rule.source, rule.lag))
            elif isinstance(rule, (Alternative, Span)):
                for i in rule.members:
                    earlier["end", rule.main].append((("end", i), 0))
                    earlier["length", rule.main].append((("length", i), 0))
        return earlier

    def _of_rule(self, rule: Constraint) -> Bounds:
        match rule:
            case Formula():
                return self._given(rule.expr)
            case Difference():
                named = [point for point in (rule.source, rule.target) if point]
                absences = [negation(self.timeline.problem.presence(point[1])) for point in named]
                return self._given(("or", *absences, ("le", ("add", rule.source or 0, rule.lag), rule.target or 0)))
            case Alternative() | Span():
                kinds = ("start", "end", "length") if isinstance(rule, Alternative) else ("start", "end")
                return {
                    (kind, rule.main): max((self._leaf_bounds((kind, i))[1] for i in rule.members), default=0)
                    for kind in kinds
                }
            case Global() if rule.name == "extension":
                return self._of_table(rule)
        return {}

    def _of_table(self, rule: Global) -> Bounds:
        parts = {part.tag: part.tokens for part in rule.parts}
        items = [token for token in parts["list"] if not isinstance(token, str)]
        rows = tuples("".join(token for token in parts.get("supports", ()) if isinstance(token, str)))
        if not any(map(self.timeline.moves, items)) or any(len(row) != len(items) for row in rows):
            return {}
        columns = zip(items, zip(*rows, strict=True), strict=False)
        return _together(
            self._at_most(item, 1, max(map(int, column)))
            for item, column in columns
            if all(word.lstrip("-").isdigit() for word in column)
        )

    def _given(self, condition: Expr) -> Bounds:
        """The bounds that follow from a condition."""
        if isinstance(condition, int):
            return {} if condition else None
        operator = condition[0]
        if operator == "and":
            return _together(map(self._given, condition[1:]))
        if operator == "or":
            return _either(map(self._given, condition[1:]))
        if operator == "holds":
            return self._of_rule(condition[1]) if isinstance(condition[1], Difference) else {}
        if operator == "in":
            return self._at_most(condition[1], 1, condition[2].ranges[-1][1])
        if operator == "not" and condition[1][0] == "presence":
            return {(kind, condition[1][1]): -1 for kind in ATTRIBUTES}  # any bound holds of an absent interval
        if operator == "not" and condition[1][0] == "or":
            return _together(self._given(negation(item)) for item in condition[1][1:])
        if operator not in OPPOSITE or operator == "ne" or len(condition) != 3:
            return {}
        excess = ("sub", condition[1], condition[2])
        if operator == "eq":
            return _together([self._at_most(excess, 1, 0), self._at_most(excess, -1, 0)])
        return self._at_most(excess, 1 if operator in ("le", "lt") else -1, -1 if operator in ("lt", "gt") else 0)

    def _at_most(self, expr: Expr, sign: int, most: int) -> Bounds:
        """The bounds that follow from sign * expr <= most."""
        deadline.check()
        lo, hi = signed_bounds(expr, sign, self._leaf_bounds)
        if lo > most:
            return None
        if isinstance(expr, int) or hi <= most or most >= FINITE:
            return {}
        operator = expr[0]
        if operator == "var" or operator in ATTRIBUTES:
            return {expr: most} if sign > 0 else {}
        if operator == "max" or operator == "min":
            items = (self._at_most(item, sign, most) for item in expr[1:])
            return _together(items) if (operator == "max") == (sign > 0) else _either(items)
        if operator == "if":
            cases = ((expr[1], expr[2]), (negation(expr[1]), expr[3]))
            return _either(_together([self._given(test), self._at_most(value, sign, most)]) for test, value in cases)
        if (operator == "abs" or operator == "dist") and sign > 0:
            inner = expr[1] if operator == "abs" else ("sub", expr[1], expr[2])
            return _together([self._at_most(inner, 1, most), self._at_most(inner, -1, most)])
        terms, constant = linear(expr)
        if expr not in terms:
            return self._of_sum({term: sign * weight for term, weight in terms.items()}, most - sign * constant)
        return self._by_bisection(expr, sign, most)

    def _of_sum(self, terms: dict[Tree, int], most: int) -> Bounds:
        least = {term: signed_bounds(term, weight, self._leaf_bounds)[0] for term, weight in terms.items()}
        slack = most - sum(least.values())
        return _together(
            self._at_most(term, 1 if weight > 0 else -1, (slack + least[term]) // abs(weight))
            for term, weight in terms.items()
        )

    def _by_bisection(self, expr: Tree, sign: int, most: int) -> Bounds:
        moving = [leaf for leaf in self.timeline.moving_leaves(expr) if leaf[0] != "holds"]
        found = {}
        for leaf in moving if len(moving) <= BISECTED_LEAVES else ():
            too_late = threshold(expr, -sign, -most - 1, leaf, self._leaf_bounds)
            if too_late is not None:
                found[leaf] = too_late - 1
        return found


def _together(parts: Iterable[Bounds]) -> Bounds:
    joint: dict[Tree, int] = {}
    for part in parts:
        if part is None:
            return None
        for leaf, most in part.items():
            joint[leaf] = min(most, joint.get(leaf, most))
    return joint


def _either(cases: Iterable[Bounds]) -> Bounds:
    joint: Bounds = None
    for case in cases:
        if joint is None:
            joint = case
        elif case is not None:
            joint = {leaf: max(most, case[leaf]) for leaf, most in joint.items() if leaf in case}
        if joint == {}:
            break
    return joint
