"""The steps of a lowering, and its result."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from itertools import product

from ..problem import ranges
from ..problem.arithmetic import evaluate
from ..problem.expression import Expr
from ..problem.model import Origin, Problem
from ..problem.reduction import Reduction
from ..problem.solution import Placement, Solution
from . import incumbent, objective, pools
from .document import document
from .encoding import Encoding, Target
from .families import Families
from .finishing import fill_wide_holes, finish
from .instance import Instance
from .orders import NO_DEPOTS


def lower(
    problem: Problem,
    reduction: Reduction,
    target: Target = "portable",
    no_overlap: str = "auto",
    *,
    alone: bool = False,
    large_steps: bool = False,
) -> Lowered:
    """A file that stands `alone` carries the lower bound and the incumbent, which `solve` keeps for itself.
    With `large_steps`, it makes the solver decide the leading digits of the cost first.

    A large lowering raises `StoppedError` once the deadline that is obeyed has passed.
    """
    instance = Instance(for_choco=target == "choco" or target == "portable")
    encoding = Encoding(problem, reduction, target, no_overlap, instance)
    families = Families(encoding)
    instance.infeasible |= reduction.infeasible
    goal = encoding.goal()
    goal_source = instance.source
    families.post_all()
    pools.post_implied(encoding)
    if goal is not None:
        instance.source = Origin("bounds on the objective")
        objective.post_bounds(encoding, goal, with_lower=alone)
        if large_steps:
            objective.post_leading_digits(encoding, goal)
    switch = (
        incumbent.post_switch(encoding, families.states)
        if alone and reduction.incumbent and not instance.infeasible
        else None
    )
    instance.source = goal_source
    prepared = None if goal is None else objective.prepare(encoding, goal, switch if target == "cosoco" else None)
    instance.annotations = [families.raw.annotation(hint) for hint in problem.annotations]
    if switch and target == "choco":
        incumbent.annotate(encoding, switch)
    elif switch and target == "portable":
        incumbent.post_decoys(encoding, switch)
    finish(encoding.writer)
    families.raw.finish()
    if prepared is not None:
        instance.source = goal_source
        objective.write(encoding, prepared)
    if target == "choco" or target == "portable":
        fill_wide_holes(instance)
    first = [switch[1]] if switch else []
    if instance.infeasible or _may_be_empty(instance):
        instance.source = Origin("there is no schedule" if instance.infeasible else "solvers need a constraint")
        a, b = (instance.variable("filler", ((k, k + 1),), k + 1 - k % 2) for k in range(2))
        instance.intension(("gt" if instance.infeasible else "eq", a, b))
    order = [*first, *(k for k in range(len(instance.ids)) if not first.count(k))]
    return Lowered(encoding, families, order, goal or 0)


def _may_be_empty(instance: Instance) -> bool:
    """Solvers crash when no constraint is left once they have dropped those that always hold."""
    free = sum(
        used > 0 and ranges.count(domain) > 1 for used, domain in zip(instance.used, instance.domains, strict=True)
    )
    texts = filter(None, instance.constraints)
    return free <= 2 or all(text.startswith(("<noOverlap", "<intension> or(")) for text in texts)


class Lowered:
    def __init__(self, encoding: Encoding, families: Families, order: list[int], goal: Expr) -> None:
        self._encoding, self._families, self._order, self._goal = encoding, families, order, goal
        self.reduction = encoding.reduction
        self.problem, self.instance, self.target = encoding.problem, encoding.instance, encoding.target
        self.infeasible, self.shapes = self.instance.infeasible, self.instance.shapes

    @property
    def xml(self) -> str:
        return document(self.instance, self.problem, self._order)

    @property
    def listed_values(self) -> list[int]:
        """How many values ACE or CoSoCo would list: for each variable, and for the times of each `cumulative`."""
        instance = self.instance
        sizes = [ranges.count(domain) for domain, used in zip(instance.domains, instance.used, strict=True) if used]
        return sizes + [self._encoding.latest for text in instance.constraints if text.startswith("<cumulative")]

    @property
    def cost_bounds(self) -> tuple[int, int]:
        """Those that follow from the domains alone."""
        objective = self.problem.objective
        if objective is None:
            return 0, 0
        least, most = sorted(map(objective.convert, self.instance.bounds(self._goal)))
        return least, most

    @property
    def warm(self) -> list[int] | None:
        """The incumbent as ACE takes it: bare values in order, without the variables that are in no constraint."""
        if self._encoding.reduction.incumbent is None:
            return None
        return [self.instance.hints[k] for k in self._order if self.instance.used[k]]

    def complete(self, values: Mapping[str, int]) -> dict[str, int]:
        """With a value for each variable that the solver left free."""
        instance = self.instance
        return {
            name: values.get(name, domain[0][0]) for name, domain in zip(instance.ids, instance.domains, strict=True)
        }

    def decode(self, values: Mapping[str, int]) -> Solution:
        return self._solution(list(self.complete(values).values()))

    def decode_all(self, values: Mapping[str, int]) -> Iterator[Solution]:
        """One solution for each choice of the decisions that the solver left free."""
        chosen, encoding = list(self.complete(values).values()), self._encoding
        own = [x for x, v in zip(encoding.variables, self.problem.variables, strict=True) if v.role == "user"]
        free = [k for _, k in [*own, *encoding.tasks.decisions] if self.instance.ids[k] not in values]
        for choice in product(*(ranges.values(self.instance.domains[k]) for k in free)):
            for k, value in zip(free, choice, strict=True):
                chosen[k] = value
            yield self._solution(chosen)

    def _solution(self, chosen: list[int]) -> Solution:
        encoding = self._encoding

        def value(expr: Expr) -> int:
            return evaluate(expr, lambda leaf: chosen[leaf[1]])

        tasks = (encoding.tasks[i] for i in range(len(self.problem.intervals)))
        placed = [Placement(value(x.start), value(x.end), value(x.size)) if value(x.presence) else None for x in tasks]
        orders = [self._order_in(q, placed, value) for q in range(len(self.problem.sequences))]
        segments = tuple(states.segments(value) for states in self._families.states)
        return Solution(tuple(placed), tuple(map(value, encoding.variables)), tuple(orders), segments)

    def _order_in(self, q: int, placed: list[Placement | None], value: Callable[[Expr], int]) -> tuple[int, ...]:
        order = self._encoding.orders.get(q)
        depots = order.depots if order else NO_DEPOTS
        keyed: list[tuple[tuple[int, ...], int]] = []
        for k, i in enumerate(self.problem.sequences[q].members):
            if (placement := placed[i]) is None:
                continue
            if order and order.has_ranks:
                keyed.append(((value(order.ranks[k]),), i))
            else:
                keyed.append(((k != depots.first, k == depots.last, placement.start, placement.end), i))
        return tuple(i for _, i in sorted(keyed))
