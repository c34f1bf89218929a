"""The literal of a constraint that occurs inside an expression. It is true just when the constraint holds."""

from __future__ import annotations

from itertools import permutations

from ....problem.deadline import watched
from ....problem.model import Alternative, Calendar, Constraint, CumulBound, Difference, Formula, NoOverlap, Span
from ..builder import TRUE, Literal, UnsupportedError, combine, constant, negated
from .formulas import Formulas
from .intervals import Intervals, span_overhangs
from .levels import excesses_at_events
from .machines import Machines


def truth_of(rule: Constraint, formulas: Formulas, machines: Machines) -> Literal:
    logic, intervals = formulas.logic, machines.intervals
    match rule:
        case Formula():
            return formulas.literal(rule.expr)
        case Difference():
            guards, excess = intervals.difference(rule)
            clauses = [[*map(negated, guards), logic.at_most_zero(excess)]]
        case Alternative():
            clauses = _alternative(rule, intervals)
        case Span():
            clauses = _span(rule, intervals)
        case Calendar():
            (early, late), absent = intervals.calendar_sides(rule), negated(intervals.tasks[rule.interval].present)
            clauses = [[absent, logic.at_most(early, u), logic.at_most(constant(v), late)] for u, v in rule.periods]
        case NoOverlap():
            clauses = _no_overlap(rule, machines)
        case CumulBound():
            excesses = excesses_at_events(rule, intervals.tasks, formulas)
            clauses = [[negated(applies), logic.at_most_zero(excess)] for applies, excess in excesses]
        case _:
            raise UnsupportedError(f"it has {rule.origin.text} inside an expression")
    return logic.all_of([logic.any_of(clause) for clause in watched(clauses)])


def _alternative(rule: Alternative, intervals: Intervals) -> list[list[Literal]]:
    logic, main, members = intervals.logic, intervals.tasks[rule.main], [intervals.tasks[i] for i in rule.members]
    chosen = combine((logic.number(member.present), 1) for member in members)
    clauses = [[logic.is_zero(chosen.plus(logic.number(main.present), -rule.cardinality))]]
    for member in members:
        clauses.append([negated(member.present), logic.is_zero(member.start.plus(main.start, -1))])
        clauses.append([negated(member.present), logic.is_zero(member.end.plus(main.end, -1))])
    return clauses


def _span(rule: Span, intervals: Intervals) -> list[list[Literal]]:
    logic, main, members = intervals.logic, intervals.tasks[rule.main], [intervals.tasks[i] for i in rule.members]
    clauses = [[negated(member.present), main.present] for member in members]
    for overhangs in span_overhangs(main, members):
        touching = []
        for member, overhang in zip(members, overhangs, strict=True):
            clauses.append([negated(member.present), logic.at_most_zero(overhang)])
            touching.append(logic.all_of([member.present, logic.at_most_zero(overhang.times(-1))]))
        clauses.append([negated(main.present), *touching])
    return clauses


def _no_overlap(rule: NoOverlap, machines: Machines) -> list[list[Literal]]:
    sequence, order = machines.problem.sequences[rule.sequence], machines.order(rule.sequence)
    logic, tasks = order.logic, [machines.intervals.tasks[i] for i in sequence.members]
    counts = [logic.is_positive(task.length) if rule.zero_ignored else TRUE for task in tasks]
    clauses = []
    for a, b in watched(permutations(range(order.count), 2)):
        gap = max(rule.transitions[sequence.types[a]][sequence.types[b]], 0) if rule.transitions else 0
        apart = logic.at_most(tasks[a].end.plus(gap), tasks[b].start)
        clause = [negated(order.precedes(a, b)), negated(counts[a]), negated(counts[b]), apart]
        if rule.direct and gap:  # or a third lies between them
            thirds = [[order.precedes(a, c), order.precedes(c, b), counts[c]] for c in range(order.count)]
            clause += map(logic.all_of, thirds)
        clauses.append(clause)
    return clauses
