"""A constraint that a search does not understand does not switch it off, and never leads to a wrong answer."""

from itertools import permutations, product
from random import Random

import pytest
from pycsp3 import Sum, Var, VarArray, minimize, satisfy

import pycsp3_scheduling as s
from pycsp3_scheduling.search import registry
from pycsp3_scheduling.search.budget import Budget
from pycsp3_scheduling.search.portfolio import Policy, Portfolio

from ..searching import declared

LATE = 5000


def shop(objective):
    random = Random(1)
    jobs = [[s.IntervalVar(size=random.randint(1, 20), end=(0, LATE)) for _ in range(3)] for _ in range(5)]
    routes = [random.sample(job, 3) for job in jobs]
    satisfy([s.chain(job) for job in jobs], [s.SeqNoOverlap([route[m] for route in routes]) for m in range(3)])
    minimize(objective([job[-1] for job in jobs]))
    return jobs[0][0], jobs[1][2]


def just_in_time():
    return shop(lambda last: Sum(s.earliness(x, 60) + 2 * s.tardiness(x, 60) for x in last))


def one_machine():
    tasks = [s.IntervalVar(size=1 + k * k % 7, start=(k * 5 % 11, LATE)) for k in range(8)]
    satisfy(s.SeqNoOverlap(tasks))
    minimize(Sum((1 + k % 3) * s.end_of(x) for k, x in enumerate(tasks)))
    return tasks[:2]


def shifts():
    tasks = [s.IntervalVar(size=4, start=(k, k), optional=True) for k in range(9)]
    satisfy(Sum(s.presence_of(x) for x in tasks[max(t - 3, 0) : t + 1]) >= 1 for t in range(12))
    minimize(Sum((2 + k % 3) * s.presence_of(x) for k, x in enumerate(tasks)))
    return tasks[:2]


MODELS = {
    "tabu search": lambda: shop(s.makespan),
    "annealing": just_in_time,
    "ordering": just_in_time,
    "set times": one_machine,
    "covering": shifts,
}
HARMLESS = {
    "calendar": lambda a, b: satisfy(s.forbid_extent(a, [(4000, 4010)])),
    "sum": lambda a, b: satisfy(s.start_of(a) + s.start_of(b) <= 4000),
    "remainder": lambda a, b: satisfy((s.start_of(a) + s.end_of(b)) % 4001 != 4000),
    "maximum lag": lambda a, b: satisfy(s.start_of(b) <= s.end_of(a) + 3000, s.start_of(a) <= s.end_of(b) + 3000),
    "defined variable": lambda a, b: satisfy(Var(dom=range(3 * LATE), id="x") == s.start_of(a) + s.start_of(b)),
    "free variables": lambda a, b: satisfy(Sum(VarArray(size=2, dom=range(5), id="y")) <= s.start_of(a) + 3),
    "unused state function": lambda a, b: s.StateFunction("oven"),
    "state": lambda a, b: satisfy(s.always_equal(s.StateFunction("oven"), a, 1)),
}


def alone(name, *, first_schedule=True):
    context = declared(first_schedule=first_schedule)
    portfolio = Portfolio(context, Budget(), Policy(tuple(k for k in registry.SEARCHES if k.name == name)))
    assert len(portfolio.lanes) == 1
    portfolio.run(300_000_000 if name == "ordering" else 6_000_000)
    return context.tracker


@pytest.mark.parametrize("constraint", HARMLESS)
@pytest.mark.parametrize("search", MODELS)
def test_a_harmless_constraint_switches_no_search_off(search, constraint):
    MODELS[search]()
    plain = alone(search)
    s.clear()
    HARMLESS[constraint](*MODELS[search]())
    burdened = alone(search)
    assert (burdened.cost, burdened.proved) == (plain.cost, plain.proved)


@pytest.mark.parametrize("search", ["set times", "ordering", "annealing"])
def test_a_constraint_that_binds_against_brute_force(search):
    """The searches know no breaks. Their bounds hold all the same, and a proof comes only with a valid optimum."""
    outcomes = set()
    for seed, first_schedule in product(range(12), (False, True)):
        random = Random(seed)
        jobs = [(random.randint(1, 4), random.randint(1, 5)) for _ in range(4)]
        pause = random.randint(1, 14)
        costs = []
        for order in permutations(jobs):
            now = cost = 0
            for size, weight in order:
                now = (pause + 2 if now < pause + 2 and now + size > pause else now) + size
                cost += weight * now
            costs.append(cost)
        s.clear()
        tasks = [s.IntervalVar(size=size, end=(0, 40)) for size, _ in jobs]
        satisfy(s.SeqNoOverlap(tasks), [s.forbid_extent(x, [(pause, pause + 2)]) for x in tasks])
        minimize(Sum(weight * s.end_of(x) for x, (_, weight) in zip(tasks, jobs, strict=True)))
        tracker = alone(search, first_schedule=first_schedule)
        assert (tracker.lower or 0) <= min(costs) <= (tracker.cost or min(costs)), seed
        assert not tracker.proved or tracker.cost == min(costs), seed
        outcomes.add(tracker.cost == min(costs))
    assert outcomes == {False, True}


@pytest.mark.parametrize("constraint", HARMLESS)
def test_a_harmless_constraint_switches_no_cost_filter_off(constraint):
    bounds = []
    for add in (lambda a, b: None, HARMLESS[constraint]):
        s.clear()
        add(*one_machine())
        report = s.preprocess("feasible", filters=["temporal", "completion", "just-in-time"])
        bounds.append((report.lower_bound, dict(report.skipped)))
    assert bounds[0] == bounds[1] and bounds[0][0] > 0
