"""One lowering in progress: what the families of constraints share."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Literal, TypeAlias

from ..problem.deadline import check
from ..problem.expression import ATTRIBUTES, BEYOND, LEAVES, Expr, Tree, times
from ..problem.model import Origin, Problem
from ..problem.reduction import Reduction
from ..problem.structure import read
from . import makespans, titles, travel
from .definitions import define
from .instance import Instance
from .intervals import Task, Tasks
from .modes import presence_flags, variables_by_mode
from .orders import NO_DEPOTS, Depots, Order, Timing
from .writer import Writer

Target: TypeAlias = Literal["ace", "choco", "cosoco", "portable"]


class Encoding:
    def __init__(
        self, problem: Problem, reduction: Reduction, target: Target, no_overlap: str, instance: Instance
    ) -> None:
        self.problem, self.reduction, self.target, self.no_overlap = problem, reduction, target, no_overlap
        self.instance, self.structure = instance, read(problem)
        self.writer = writer = Writer(instance, define, solid=target == "cosoco")
        known = reduction.incumbent.values if reduction.incumbent else None
        self.variables = [
            instance.own_variable(x.name, x.domain, known[v] if known else 0, cell=x.role == "user")
            for v, x in enumerate(problem.variables)
        ]
        aliases = {x.alias: self.variables[v] for v, x in enumerate(problem.variables) if x.alias}
        self.by_mode = variables_by_mode(self.structure)
        aliases |= {("mode", x.main): self.variables[x.variable] for x in self.by_mode.values() if x.is_the_mode}
        aliases |= {("presence", i): self.variables[v] for i, v in presence_flags(self.structure).items()}
        self.tasks = Tasks(writer, self.structure, reduction, dict(aliases))
        titles.of_tasks(instance.names, problem, self.tasks)
        self.cost_floors: list[int] = []  # values that the constraints keep the cost from falling below
        self.named_goal: Expr | None = None  # the objective in one variable, if its bounds have given it one
        self.cost: Expr = 0  # the objective as one to minimise, once `goal` has been called
        self.pair_tests: dict[tuple[int, int], Expr] = {}  # for two intervals on a machine, that the first comes first
        self.orders: dict[int, Order] = {}
        self.latest = max((hi for _, hi in reduction.ends), default=0)  # no interval ends later
        self.reify: Callable[[Any], Expr] = lambda _: 0  # a record as a predicate; set by the families
        for v, x in enumerate(problem.variables):
            if x.alias:
                writer.post(("eq", self.variables[v], self.term(x.alias)))

    def goal(self) -> Expr | None:
        """The objective as an expression of the file. It becomes the source of what is written next."""
        if self.problem.objective is None:
            return None
        origin = self.problem.objective.origin
        self.instance.source = origin if origin.line else Origin("the objective")
        goal = travel.by_activity(self.writer, self.tasks, self.orders, self.term(self.problem.objective.expr))
        self.instance.names.entitle(goal, "objective")
        if self.instance.for_choco:
            goal = makespans.by_floors(self.writer, goal, self.problem.objective.maximize)
        self.cost = times(goal, -1 if self.problem.objective.maximize else 1)
        return goal

    def order(self, q: int) -> Order:
        if q not in self.orders:
            members, incumbent = self.problem.sequences[q].members, self.reduction.incumbent
            positions = {i: k for k, i in enumerate(members)}
            known = [positions[i] for i in incumbent.orders[q]] if incumbent else []
            depots = self._depots(q)
            self.orders[q] = self.order_of([self.task(i) for i in members], self._timing(q, depots), known, depots)
        return self.orders[q]

    def order_of(self, tasks: list[Task], timing: Timing, known: list[int], depots: Depots = NO_DEPOTS) -> Order:
        portable = self.target == "portable"
        return Order(self.writer, tasks, timing, known, depots, latest=self.latest, portable=portable)

    def _depots(self, q: int) -> Depots:
        members = self.problem.sequences[q].members

        def position(i: int | None) -> int | None:
            return None if i is None or self.presence(i) == 0 or self.reduction.lengths[i][1] > 0 else members.index(i)

        for machine in self.structure.machines:
            if machine.sequence == q and not machine.zero_ignored and machine.first != machine.last:
                return Depots(position(machine.first), position(machine.last))
        return NO_DEPOTS

    def _timing(self, q: int, depots: Depots) -> Timing:
        members = self.problem.sequences[q].members
        empties = [k for k, i in enumerate(members) if self.presence(i) != 0 and self.reduction.lengths[i][0] == 0]
        empty = sum(k not in depots for k in empties)
        machines = [x for x in self.structure.machines if x.sequence == q and not (x.zero_ignored and empties)]
        if machines and empty <= 1:
            return Timing.STRICT
        return Timing.TIED if any(x.direct and x.setups is not None for x in machines) else Timing.FREE

    def term(self, expr: Expr) -> Expr:
        """An expression of the problem as one of the file."""
        if not isinstance(expr, tuple):
            return expr
        check()
        operator = expr[0]
        if operator in LEAVES:
            return self.writer.fold(self._leaf(expr))
        if operator == "if" and expr[3] == BEYOND:
            expr = (*expr[:3], self.latest)
        if operator == "element":  # an entry that no index reaches needs no variable
            index = self.term(expr[1])
            lo, hi = self.instance.bounds(index)
            entries = (self.term(x) if lo <= k <= hi else 0 for k, x in enumerate(expr[2:]))
            found = self.writer.build(operator, index, *entries)
            titles.of_neighbour(self.instance.names, self.problem, expr, found)
            return found
        return self.writer.build(operator, *map(self.term, expr[1:]))

    def _leaf(self, leaf: Tree) -> Expr:
        kind = leaf[0]
        if kind == "var":
            return self.variables[leaf[1]]
        if kind == "presence" or kind in ATTRIBUTES:
            found: Expr = getattr(self.tasks[leaf[1]], kind)
            return found
        if kind == "holds":
            return self.reify(leaf[1])
        order = self.order(leaf[1])
        if kind == "precedes" and order.timed:
            members = self.problem.sequences[leaf[1]].members
            if (test := self.pair_tests.get((members[leaf[2]], members[leaf[3]]))) is not None:
                return test
        ordered: Expr = getattr(order, kind)(*leaf[2:])
        return ordered

    def presence(self, i: int) -> Expr:
        return self.writer.fold(self.tasks[i].presence)

    def task(self, i: int) -> Task:
        """The interval with what is fixed by now as constants."""
        task, fold = self.tasks[i], self.writer.fold
        return Task(fold(task.presence), fold(task.start), fold(task.end), fold(task.length), fold(task.size))
