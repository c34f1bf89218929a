"""Hands each constraint of a problem to the file that states it, and turns the engine's values into a schedule."""

from __future__ import annotations

from collections.abc import Sequence

from ....filters.arrays import Ints, ints
from ....problem import ranges, scope
from ....problem.deadline import watched
from ....problem.expression import ATTRIBUTES, Tree
from ....problem.garbage import uncollected
from ....problem.model import (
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
)
from ....problem.reduction import Reduction
from ....problem.solution import Placement, Solution
from ....problem.structure import read
from ..builder import TRUE, Builder, Linear, Literal, UnsupportedError, constant, holds, negated, value_of
from ..engine import Engine
from .crews import crews
from .dips import dipping_pools
from .diving import dive_of
from .formulas import Formulas
from .intervals import Intervals
from .levels import Levels
from .logic import Logic
from .machines import Machines
from .pairs import Pairs
from .raw_globals import post_global
from .reified import truth_of
from .states import States
from .tours import Table, travel


class Translation:
    """`builder.engine` then makes engines. `tasks`, `values` and `cost` are in their variables."""

    @uncollected()
    def __init__(self, problem: Problem, reduction: Reduction) -> None:
        if (rule := scope.negated_state_rule(problem)) is not None:
            raise UnsupportedError(f"it negates or counts {rule.origin.text}")
        self.problem, self.reduction, structure = problem, reduction, read(problem)
        self.builder = Builder()
        self.logic = Logic(self.builder)
        self.formulas = Formulas(self.logic, self)
        self.intervals = Intervals(structure, reduction, self.logic)
        self.tasks, self.choices = self.intervals.tasks[: len(problem.intervals)], self.intervals.decisions
        self.values = [self._variable(v) for v in range(len(problem.variables))]
        self.pairs = Pairs(self.intervals, sum(map(self._memberships, problem.constraints)))
        self.machines = Machines(self.pairs)
        self._state_rules: list[list[tuple[StateRule, Literal]]] = [[] for _ in problem.state_functions]
        for machine in watched(problem.constraints):  # first, since expressions read their orders
            if isinstance(machine, NoOverlap):
                self.machines.post(machine)
        self.cost = self._cost()
        self.levels = Levels(structure, self.pairs, self.formulas, self.cost)
        pools = dipping_pools(problem)
        for position, constraint in enumerate(watched(problem.constraints)):
            if position not in pools:
                self._post(constraint)
            elif position == pools[position].rules[0]:
                self.levels.post_pool(pools[position])
        for demands, size in crews(structure, self.intervals):
            self.levels.post_crew(demands, size)
        for a, b in watched(reduction.precedences):
            self._post(Difference(("end", a), ("start", b), 0))
        functions = zip(problem.state_functions, self._state_rules, strict=True)
        self.states = [States(self.pairs, function, rules) for function, rules in functions]
        self.machines.finish()

    def _memberships(self, rule: Constraint) -> int:
        if isinstance(rule, NoOverlap):
            return len(self.problem.sequences[rule.sequence].members)
        return 1 if isinstance(rule, StateRule) else 0

    def _variable(self, v: int) -> Linear:
        variable = self.problem.variables[v]
        if variable.alias:
            value = self.formulas.value(variable.alias)
        else:
            value = self.builder.variable(*ranges.hull(variable.domain))
        self.logic.restrict(value, variable.domain)
        return value

    def _cost(self) -> Linear:
        problem, reduction = self.problem, self.reduction
        if problem.objective is None:
            return constant(0)
        cost = self.builder.single(self.formulas.value(problem.objective.cost, 1))
        for limit in (problem.cutoff, reduction.upper):
            if limit is not None:
                self.builder.at_most_zero(cost.plus(-limit))
        if reduction.lower is not None:
            self.builder.at_most_zero(cost.times(-1).plus(reduction.lower))
        return cost

    def _post(self, rule: Constraint) -> None:
        match rule:
            case Difference():
                self.intervals.post_difference(rule)
            case Alternative():
                self.intervals.post_alternative(rule)
            case Span():
                self.intervals.post_span(rule)
            case Calendar():
                self.intervals.post_calendar(rule)
            case NoOverlap():
                self.levels.bound_load([(i, 1) for i in self.problem.sequences[rule.sequence].members], 1)
            case CumulBound():
                self.levels.post(rule)
            case StateRule():
                self._state_rules[rule.function].append((rule, TRUE))
            case Formula():
                self.formulas.require(rule.expr)
            case Global():
                post_global(self.formulas, rule)
            case _:
                raise UnsupportedError(f"it has {rule.origin.text}")

    def leaf(self, leaf: Tree) -> Linear | Literal:
        kind = leaf[0]
        if kind == "var":
            return self.values[leaf[1]]
        if kind == "presence":
            return self.tasks[leaf[1]].present
        if kind in ATTRIBUTES:
            found: Linear = getattr(self.tasks[leaf[1]], kind)
            return found
        if kind == "precedes":
            return self.machines.order(leaf[1]).precedes(leaf[2], leaf[3])
        if kind != "holds":
            return self.machines.order(leaf[1]).value(kind, leaf[2])
        if isinstance(leaf[1], StateRule):  # it is never negated, so the literal only has to imply it
            required = self.builder.boolean()
            self._state_rules[leaf[1].function].append((leaf[1], required))
            return required
        return truth_of(leaf[1], self.formulas, self.machines)

    def options(self, leaf: Tree) -> dict[int, Literal] | None:
        if leaf[0] == "next" or leaf[0] == "prev":
            return self.machines.order(leaf[1]).options(leaf[0], leaf[2])
        return None

    def sum_of_tables(self, tables: Sequence[Table], sign: int) -> Linear | None:
        return travel(self.machines, tables, sign)

    def begin_dive(self, engine: Engine) -> None:
        """The engine looks for its first solution in order of time."""
        engine.begin_dive(dive_of(engine.propagation, self.machines))

    def imitate(self, engine: Engine, solution: Solution) -> bool:
        """The engine tries the decisions of this schedule first. Its bound on the cost must still admit that."""
        literals: list[Literal] = []
        fixed = list(zip(self.values, solution.values, strict=True))
        for task, placed in zip(watched(self.tasks), solution.placements, strict=True):
            literals.append(task.present if placed else negated(task.present))
            if placed:
                fixed += [(task.start, placed.start), (task.end, placed.end), (task.size, placed.size)]
        for value, number in fixed:
            for variable in value.terms:
                literals += [(2 * variable, number - value.constant), (2 * variable + 1, value.constant - number)]
        return engine.imitate(ints([view for view, _ in literals]), ints([bound for _, bound in literals]))

    def solution(self, best: Ints) -> Solution:
        placements: list[Placement | None] = []
        for task in self.tasks:
            if holds(task.present, best):
                placements.append(
                    Placement(value_of(task.start, best), value_of(task.end, best), value_of(task.size, best))
                )
            else:
                placements.append(None)
        orders = []
        for q, sequence in enumerate(self.problem.sequences):
            if q in self.machines.orders:
                order = [sequence.members[k] for k in self.machines.orders[q].in_solution(best)]
            else:
                order = sorted((i for i in sequence.members if placements[i]), key=lambda i: placements[i] or ())
            orders.append(tuple(order))
        values = tuple(value_of(value, best) for value in self.values)
        return Solution(tuple(placements), values, tuple(orders), tuple(f.in_solution(best) for f in self.states))
