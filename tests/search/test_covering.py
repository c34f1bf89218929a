"""Models that only choose among shifts, against brute force."""

import operator
import random
from itertools import product

import pytest
from pycsp3 import Count, Sum, VarArray, maximize, minimize, satisfy

from pycsp3_scheduling import (
    IntervalVar,
    SeqNoOverlap,
    clear,
    count_present,
    exactly_k_present,
    last_result,
    presence_implies,
    presence_of,
    presence_or,
    presence_xor,
    solve,
)
from pycsp3_scheduling.search.exact.choices import CoveringSearch

from ..searching import declared, search_named

RELATIONS = [operator.eq, operator.le, operator.lt, operator.ge, operator.ge, operator.gt]


def declare(seed):
    """Declares a random model, and returns its best value by brute force."""
    rng = random.Random(seed)
    clear()
    shifts = [IntervalVar(start=k, size=2, optional=k > 0) for k in range(rng.randint(3, 8))]
    flags = VarArray(size=3, dom={0, 1})
    items, tests = [*map(presence_of, shifts), *flags], []
    for _ in range(rng.randint(1, 5)):
        kind, relation = rng.randrange(8), rng.choice(RELATIONS)
        a, b = rng.sample(range(1, len(shifts)), 2)
        if kind < 2:
            satisfy((presence_or, presence_xor)[kind](shifts[a], shifts[b]))
            tests.append(lambda x, a=a, b=b, kind=kind: 1 <= x[a] + x[b] <= 2 - kind)
        elif kind == 2:
            satisfy(relation(Count(flags, value=1), side := rng.randint(1, 2)))
            tests.append(lambda x, relation=relation, side=side: relation(sum(x[-3:]), side))
        else:
            sign, top = rng.choice([1, 1, -1]), rng.choice([1, 4, 1000])
            terms = [(k, sign * rng.randint(1, top)) for k in rng.choices(range(1, len(items)), k=rng.randint(2, 6))]
            side = sum(weight for _, weight in terms if rng.random() < 0.5)
            satisfy(relation(Sum(items[k] * weight for k, weight in terms), side))
            tests.append(lambda x, r=relation, terms=terms, side=side: r(sum(x[k] * w for k, w in terms), side))
    top = rng.choice([1, 9, 10**6])
    costs = [rng.randint(-top // 3, top) or 1 for _ in items]
    goal, best = rng.choice([(minimize, min), (maximize, max)])
    goal(Sum(item * cost for item, cost in zip(items, costs, strict=True)))
    choices = (x for x in product([1], *[(0, 1)] * (len(items) - 1)) if all(test(x) for test in tests))
    return best((sum(map(operator.mul, x, costs)) for x in choices), default=None)


def test_it_proves_the_optimum_and_no_bound_above_it():
    for seed in range(300):
        best, search, bounds = declare(seed), search_named(declared(), "covering"), []
        assert isinstance(search, CoveringSearch), seed
        tracker = search.tracker
        while not tracker.proved:
            search.step(1)
            bounds.append(search.base + search.kernel.lower)
        assert best == (None if tracker.best is None else tracker.problem.objective.convert(tracker.cost)), seed
        assert best is None or max(bounds) <= tracker.cost, seed


@pytest.mark.parametrize(("search", "level"), [("bb", "off"), ("auto", "off"), ("solver", "auto")])
def test_solve_reaches_the_optimum_with_and_without_a_cutoff(search, level):
    for seed in range(40):
        best = declare(seed)
        status = solve(search=search, preprocess=level, solver="cosoco")
        assert (status.name, last_result().objective) == ("UNSAT" if best is None else "OPTIMUM", best), seed
        for shift in () if best is None else (0, -1):
            cutoff = best + last_result().problem.objective.convert(shift)
            status = solve(search=search, preprocess=level, solver="cosoco", cutoff=cutoff)
            assert (status.name, last_result().objective) == (("UNSAT", None) if shift else ("OPTIMUM", best)), seed


def test_a_hidden_partition_is_found_among_many_shifts():
    rng = random.Random(1)
    trips = rng.sample(range(42), 42)
    duties = [trips[k : k + 6] for k in range(0, 42, 6)] + [rng.sample(trips, rng.randint(2, 6)) for _ in range(400)]
    rng.shuffle(duties)
    shifts = [IntervalVar(start=0, size=1, optional=True) for _ in duties]
    satisfy(exactly_k_present([x for x, duty in zip(shifts, duties, strict=True) if t in duty], 1) for t in trips)
    minimize(count_present(shifts))
    assert (solve(search="bb").name, last_result().objective) == ("OPTIMUM", 7)


@pytest.mark.parametrize("rule", [lambda a, b: presence_implies(a, b), lambda a, b: SeqNoOverlap([a, b])])
def test_it_leaves_other_constraints_to_other_searches(rule):
    a, b = (IntervalVar(start=0, size=1, optional=True) for _ in range(2))
    satisfy(rule(a, b))
    maximize(2 * presence_of(a) - presence_of(b))
    assert search_named(declared(), "covering") is None
