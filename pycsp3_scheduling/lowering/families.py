"""Sends each kind of record to its encoding, posted or as a predicate."""

from __future__ import annotations

import re
from itertools import combinations

from ..problem import ranges
from ..problem.checker import Judge
from ..problem.expression import Expr, all_of, any_of, choice, extremum, implies, plus, times, total
from ..problem.model import (
    Alternative,
    Calendar,
    Constraint,
    CumulBound,
    Difference,
    Formula,
    Global,
    NoOverlap,
    Part,
    Span,
    StateRule,
)
from . import calendars, cumuls
from .encoding import Encoding
from .machines import Machines
from .states import States, refuse_negations


class Families:
    def __init__(self, encoding: Encoding) -> None:
        refuse_negations(encoding.problem)
        self.encoding, self.writer = encoding, encoding.writer
        self.machines = Machines(encoding)
        self.states = [States(encoding, f) for f in range(len(encoding.problem.state_functions))]
        self._switches: dict[StateRule, Expr] = {}
        encoding.reify = self.formula

    def post_all(self) -> None:
        """Windows come first, since they narrow the domains that the other encodings read."""
        encoding = self.encoding
        problem = encoding.problem
        implied = [Difference(("end", a), ("start", b), 0) for a, b in encoding.reduction.precedences]
        rules = [*problem.constraints, *implied]
        for rule in sorted(rules, key=lambda rule: not _is_window(rule)):
            self.post(rule)
        for i, interval in enumerate(problem.intervals):
            if interval.intensity is not None:
                calendars.post_intensity(encoding, i)
        self.machines.finish()
        for states in self.states:
            states.finish()

    def post(self, rule: Constraint) -> None:
        tasks = self.encoding.tasks
        match rule:
            case Difference((kind, a), (other, b), lag) if tasks[a].presence == tasks[b].presence == 1:
                self.writer.post_difference(getattr(tasks[a], kind), lag, getattr(tasks[b], other))
            case NoOverlap():
                self.machines.post(rule)
            case CumulBound():
                cumuls.post(self.encoding, rule)
            case StateRule():
                self.states[rule.function].require(rule)
            case Global("allDifferent", (), (part,)) if part.tag != "matrix" and sum(map(_is_tree, part.tokens)) == 3:
                items = [self.encoding.term(token) for token in part.tokens if not isinstance(token, str)]
                self.writer.post(all_of(("ne", a, b) for a, b in combinations(items, 2)))  # ACE's own table crashes
            case Global("extension", _, (listed, rows)) if rows.tag == "supports" and self._none_fits(listed, rows):
                self.encoding.instance.infeasible = True  # Choco crashes on such a table
            case Global():
                self.encoding.instance.add(self.text(rule))
            case Alternative() if tasks.modes.get(rule.main) is rule.members and rule.cardinality == 1:
                pass  # its members were declared as modes
            case _:
                self.writer.post(self.formula(rule))

    def formula(self, rule: Constraint) -> Expr:
        encoding = self.encoding
        match rule:
            case Difference():
                points = [encoding.tasks[point[1]] if point else None for point in (rule.source, rule.target)]
                source, target = (
                    getattr(task, point[0]) if task and point else 0
                    for task, point in zip(points, (rule.source, rule.target), strict=True)
                )
                return implies([task.presence for task in points if task], ("le", plus(source, rule.lag), target))
            case Formula():
                return encoding.term(rule.expr)
            case Alternative():
                return self._alternative(rule)
            case Span():
                return self._span(rule)
            case Calendar():
                return calendars.formula(encoding, rule)
            case NoOverlap():
                return self.machines.formula(rule)
            case CumulBound():
                return cumuls.formula(encoding, rule)
            case StateRule():
                return self._switch(rule)
        raise ValueError(f"{rule.origin.text} cannot be compiled inside an expression")

    def _alternative(self, rule: Alternative) -> Expr:
        main, members = self.encoding.task(rule.main), [self.encoding.task(i) for i in rule.members]
        count = ("eq", total(x.presence for x in members), times(main.presence, rule.cardinality))
        together = [
            implies([x.presence, main.presence], all_of([("eq", x.start, main.start), ("eq", x.end, main.end)]))
            for x in members
        ]
        return all_of([count, *together])

    def _span(self, rule: Span) -> Expr:
        main, members = self.encoding.task(rule.main), [self.encoding.task(i) for i in rule.members]
        first = extremum("min", [choice(x.presence, x.start, self.encoding.latest) for x in members] or [0])
        last = extremum("max", [choice(x.presence, x.end, 0) for x in members] or [0])
        covers = all_of([("eq", main.start, first), ("eq", main.end, last)])
        return all_of([("eq", main.presence, any_of(x.presence for x in members)), implies([main.presence], covers)])

    def _none_fits(self, listed: Part, rows: Part) -> bool:
        domains = [self.writer.domain(self.encoding.term(x)) for x in listed.tokens if not isinstance(x, str)]
        return len(domains) > 1 and not any(
            all(not re.fullmatch(r"-?\d+", cell) or ranges.contains(domain, int(cell)) for cell, domain in pairs)
            for row in re.finditer(r"\(([^()]*)\)", "".join(map(str, rows.tokens)))
            for pairs in [zip(row[1].split(","), domains, strict=False)]
        )

    def _switch(self, rule: StateRule) -> Expr:
        """A Boolean that implies the rule, which is enough where the rule is not negated."""
        if rule not in self._switches:
            incumbent = self.encoding.reduction.incumbent
            holds = incumbent is not None and Judge(self.encoding.problem, incumbent).verdict(rule) is None
            self._switches[rule] = ("eq", self.encoding.instance.variable("required", ((0, 1),), int(holds)), 1)
            self.states[rule.function].require(rule, self._switches[rule])
        return self._switches[rule]

    def text(self, rule: Global) -> str:
        """A global of the user's, with a variable of its own in each place."""
        encoding, instance = self.encoding, self.encoding.instance
        trees = [token for part in rule.parts for token in part.tokens if not isinstance(token, str)]
        terms = [encoding.variables[tree[1]] if tree[0] == "var" else encoding.term(tree) for tree in trees]
        repeats = rule.name in {"lex": 0, "channel": 0, "decision": 0}
        variables = [self.writer.name(term) for term in terms] if repeats else self.writer.distinct(terms)
        if rule.name == "circuit":  # Choco accepts one that is all loops
            self.writer.post(
                any_of(("ne", x, k) for k, x in enumerate(variables[: sum(map(_is_tree, rule.parts[0].tokens))]))
            )
        remaining = iter(variables)
        body = ""
        for part in rule.parts:
            text = "".join(token if isinstance(token, str) else instance.text(next(remaining)) for token in part.tokens)
            bare = part.tag == rule.name
            body += f" {text} " if bare else f"<{part.tag}{_attributes(part.attributes)}> {text} </{part.tag}>"
        return f"<{rule.name}{_attributes(rule.attributes)}>{body}</{rule.name}>"


def _is_tree(token: object) -> bool:
    return not isinstance(token, str)


def _attributes(pairs: tuple[tuple[str, str], ...]) -> str:
    return "".join(f' {key}="{value}"' for key, value in pairs)


def _is_window(rule: Constraint) -> bool:
    return isinstance(rule, Calendar) or (isinstance(rule, Difference) and not (rule.source and rule.target))
