"""Whole models: small ones against an enumeration, and large ones for a first schedule at a bounded cost."""

from itertools import combinations, pairwise, permutations, product
from random import Random

import pytest
from pycsp3 import Sum, maximize, minimize, satisfy

import pycsp3_scheduling as s
from pycsp3_scheduling.search.learning.builder import CHECK_REASONS
from pycsp3_scheduling.search.learning.searchers import Prover

from ...searching import declared


def proved_cost():
    prover = Prover(declared())
    prover.work_for(10**9)
    assert prover.tracker.proved
    return prover.tracker.cost


@pytest.mark.parametrize("seed", range(8))
def test_two_tours_with_distances_that_break_the_triangle_inequality(seed):
    """Place 0 is the depot, of length 0. Visits take 1, and must end by 14."""
    random, places = Random(seed), range(1, 5)
    distance = [[random.randint(1, 6) * (a != b) for b in range(5)] for a in range(5)]
    sign = -1 if seed % 4 == 3 else 1
    costs = []
    for order, cut in product(permutations(places), range(5)):
        tours = [[0, *tour] for tour in (order[:cut], order[cut:])]
        if all(sum(distance[a][b] + 1 for a, b in pairwise(tour)) <= 14 for tour in tours):
            costs.append(sign * sum(distance[a][b] for tour in tours for a, b in pairwise([*tour, 0])))

    visits = [s.IntervalVar(size=1, end=(0, 14)) for _ in places]
    ways = [[s.IntervalVar(size=1, end=(0, 14), optional=True) for _ in places] for _ in range(2)]
    satisfy(s.alternative(visit, modes) for visit, *modes in zip(visits, *ways, strict=True))
    terms = []
    for stops in ways:
        route = s.SequenceVar([s.IntervalVar(start=0, size=0), *stops], range(5))
        satisfy(s.SeqNoOverlap(route, distance, is_direct=True), s.first(route, route[0]))
        for place, stop in enumerate(route):
            terms.append(s.element(distance[place], s.type_of_next(route, stop, last_value=0, absent_value=place)))
    (minimize if sign > 0 else maximize)(Sum(terms))
    assert proved_cost() == min(costs)


@pytest.mark.parametrize("seed", range(8))
def test_tasks_that_need_several_workers(seed, as_if_large):
    """Each task needs one worker of each of two skills, or two of the first."""
    random, masters = Random(seed), [(0, 1, 2), (1, 2, 3, 4)]
    sizes, needs = [random.randint(1, 4) for _ in range(4)], random.choices([(1, 1), (2, 0), (1, 2)], k=4)
    teams = [
        {frozenset(a + b) for a in combinations(masters[0], first) for b in combinations(masters[1], second)}
        for first, second in needs
    ]
    teams = [[team for team in own if len(team) == sum(need)] for own, need in zip(teams, needs, strict=True)]
    best = sum(sizes)
    for order in permutations(range(4)):
        states = {(0,) * 5}  # when each worker is free
        for i in order:
            ends = [(free, team, max(free[w] for w in team) + sizes[i]) for free in states for team in teams[i]]
            states = {tuple(end if w in team else free[w] for w in range(5)) for free, team, end in ends}
        best = min(best, *map(max, states))

    tasks, work = [s.IntervalVar(size=size) for size in sizes], [[] for _ in range(5)]
    for task, size, need in zip(tasks, sizes, needs, strict=True):
        for count, workers in zip(need, masters, strict=True):
            if count:
                shares = [s.IntervalVar(size=size, optional=True) for _ in workers]
                satisfy(s.alternative(task, shares, count))
                for worker, share in zip(workers, shares, strict=True):
                    work[worker].append(share)
    satisfy(s.SeqNoOverlap(own) for own in work if own)
    minimize(s.makespan(tasks))
    as_if_large(seed % 2)
    assert proved_cost() == best


def machine(tasks, random):
    setups = [[random.randint(0, 9) for _ in range(5)] for _ in range(5)]
    satisfy(s.SeqNoOverlap(s.SequenceVar(tasks, [k % 5 for k in range(len(tasks))]), setups, is_direct=True))


def tank(tasks, random):
    level = sum(s.step_at_end(x, 2) for x in tasks[::2]) - sum(s.step_at_start(x, 2) for x in tasks[1::2])
    satisfy(s.cumul_range(level, 0, 40))


def oven(tasks, random):
    state = s.StateFunction(transitions=s.TransitionMatrix([[0, 3], [2, 0]]))
    satisfy(s.always_equal(state, x, k % 2, is_start_aligned=True, is_end_aligned=True) for k, x in enumerate(tasks))
    satisfy(sum(s.pulse(x, 1) for x in tasks) <= 8)


@pytest.mark.parametrize("resource", [machine, tank, oven])
def test_a_large_resource_is_built_in_linear_size_and_gets_a_schedule(resource, monkeypatch):
    monkeypatch.delenv(CHECK_REASONS)
    random = Random(0)
    tasks = [s.IntervalVar(size=3 + k % 2, start=(random.randint(0, 99), 20_000)) for k in range(800)]
    resource(tasks, random)
    prover = Prover(declared())
    assert prover.engine.trail.views < 5 * len(tasks)
    prover.work_for(500_000_000)
    assert prover.tracker.best is not None


def test_the_dive_repairs_what_earliest_starts_get_wrong():
    """In each stretch of 10, the long task is ready first, but must wait for the short one."""
    long = [s.IntervalVar(size=7, start=(10 * k, 10 * k + 3)) for k in range(100)]
    short = [s.IntervalVar(size=2, start=(10 * k + 1, 10 * k + 2)) for k in range(100)]
    satisfy(s.SeqCumulative(long + short, [2] * 200, 3))
    prover = Prover(declared())
    prover.work_for(10_000_000)
    assert [placed.start for placed in prover.tracker.best.placements[:100]] == list(range(3, 1000, 10))
