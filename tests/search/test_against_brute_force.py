"""Each search reaches the optimum of small models, and proves no other."""

import random
from itertools import permutations

import pytest
from pycsp3 import Sum, minimize, satisfy

from pycsp3_scheduling import IntervalVar, SeqNoOverlap, clear, end_of, last_result, solve

from ..searching import declared, search_named
from ..small_models import KINDS, declare, optimum, small


@pytest.mark.parametrize("plain", [False, True])
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(("search", "level"), [("bb", "off"), ("auto", "off"), ("auto", "auto")])
def test_a_complete_search(search, level, kind, plain):
    for seed in range(25):
        model = small(seed, kind, plain=plain)
        best = optimum(model)
        declare(model)
        status = solve(search=search, preprocess=level, effort=0.01, solver="cosoco")
        assert (status.name, last_result().objective) == ("UNSAT" if best is None else "OPTIMUM", best), seed


@pytest.mark.parametrize("kind", KINDS)
def test_the_lns(kind):
    for seed in range(15):
        model = small(seed, kind)
        best = optimum(model)
        declare(model)
        solve(search="lns", preprocess="off", time_limit=20, on_solution=lambda _, cost, best=best: cost == best)
        assert last_result().objective == best, seed


@pytest.mark.parametrize("kind", KINDS[:3])
def test_the_local_searches(kind):
    reached = []
    for seed in range(40):
        model = small(seed, kind, plain=kind != "makespan")
        declare(model)
        context = declared(first_schedule=True)
        search = search_named(context, "tabu search", "annealing")
        if search and context.tracker.best:
            search.work_for(2_000_000)
            assert context.tracker.cost >= optimum(model), seed
            reached.append(context.tracker.cost == optimum(model))
    assert sum(reached) >= max(0.9 * len(reached), 10)


@pytest.mark.parametrize("strength", range(4))
def test_set_times_at_each_strength(strength):
    for seed in range(60):
        rng = random.Random(seed)
        jobs = [(rng.randint(0, 12), rng.randint(1, 4), rng.randint(0, 3), rng.choice([18, 99, 99])) for _ in range(6)]
        costs = []
        for order in permutations(jobs):
            now = total = late = 0
            for release, size, weight, due in order:
                now = max(now, release) + size
                total, late = total + weight * now, late + (now > due)
            costs += [total] * (not late)
        clear()
        tasks = [IntervalVar(start=(release, 99), end=(0, due), size=size) for release, size, _, due in jobs]
        satisfy(SeqNoOverlap(tasks))
        minimize(Sum(job[2] * end_of(x) for job, x in zip(jobs, tasks, strict=True)))
        search = search_named(declared(), "set times")
        search.kernel.strength = strength
        search.work_for(10**9)
        assert (search.tracker.proved, search.tracker.cost) == (True, min(costs, default=None)), seed


@pytest.mark.parametrize("seed", range(12))
def test_set_times_tells_sets_of_more_than_32_jobs_apart(seed):
    """Its no-goods name a set by bits. Without them, which is strength 2, it must prove the same optimum."""
    rng = random.Random(seed)
    jobs = [(rng.randint(0, 2000), rng.randint(1, 100), rng.randint(1, 10)) for _ in range(36)]
    tasks = [IntervalVar(start=(release, 10**5), size=size) for release, size, _ in jobs]
    satisfy(SeqNoOverlap(tasks))
    minimize(Sum(job[2] * end_of(x) for job, x in zip(jobs, tasks, strict=True)))
    found = []
    for strength in (2, 3):
        search = search_named(declared(), "set times")
        search.kernel.strength = strength
        search.work_for(10**9)
        found.append((search.tracker.proved, search.tracker.cost))
    assert found[0] == found[1] and found[0][0]


@pytest.mark.parametrize(("filtering", "by_least"), [(False, False), (True, False), (True, True)])
def test_the_just_in_time_branch_and_bound_in_each_form(filtering, by_least):
    for seed in range(30):
        model = small(seed, "just-in-time", plain=True)
        declare(model)
        search = search_named(declared(), "ordering")
        if not search.spent:
            search.kernel.filtering, search.kernel.by_least = filtering, by_least
            search.work_for(10**9)
            assert (search.tracker.proved, search.tracker.cost) == (True, optimum(model)), seed
