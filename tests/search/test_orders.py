"""The search on orders, against brute force and on random models of the whole language. `ORDERS=0:2000` tries more."""

import os
import random
import warnings
from collections import Counter
from contextlib import suppress
from itertools import accumulate, pairwise, permutations

import pytest

from pycsp3_scheduling.pipeline import flow
from pycsp3_scheduling.pipeline.options import Options
from pycsp3_scheduling.problem import checker
from pycsp3_scheduling.problem.solution import Placement
from pycsp3_scheduling.search.learning.searchers import Prover
from pycsp3_scheduling.search.orders import searcher
from pycsp3_scheduling.search.orders.moves.template import PutFirst
from pycsp3_scheduling.search.orders.network import UNLIMITED
from pycsp3_scheduling.search.orders.searcher import OrderSearch
from pycsp3_scheduling.search.searcher import Context
from pycsp3_scheduling.search.tracker import Tracker, UnsuitableSearchError

from ..differential.cases import case_of
from ..language.agreement import build
from ..small_models import declare, optimum, small

SEEDS = range(*map(int, os.environ.get("ORDERS", "0:60").split(":")))


def closed():
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return flow.current_problem(Options())


def search_of(problem, seed=0):
    context = Context(Tracker(problem), seed=seed)
    try:
        return OrderSearch(context) if OrderSearch.serves(context) else None
    except UnsuitableSearchError:
        return None


def anneal(search, steps=10, work=100_000):
    """Whatever the search takes for a schedule must pass the checker, at the cost that the search believes."""
    problem = search.tracker.problem
    for _ in range(steps):
        search.step(work)
        if search.annealing.audit.evaluator.exact and not any(states.rules for states in search.structure.states):
            assert search.refusals == 0
            if search.annealing.best_cost < UNLIMITED:
                solution = search.best_solution()
                assert [b for b in checker.breaches(problem, solution) if "cutoff" not in b.origin.text] == []
                assert checker.cost(problem, solution) == search.annealing.best_cost
    return search.tracker.cost


@pytest.mark.parametrize("kind", ["makespan", "completion"])
def test_it_reaches_the_optimum_of_brute_force(kind):
    """Pools and raw lines aside, as these can ask a task to wait for no reason that the orders show."""
    solved = 0
    for seed in range(40):
        model = small(seed, kind)
        model.raw, model.capacity = None, 99
        declare(model)
        if search := search_of(closed(), seed):
            assert anneal(search, steps=3) == optimum(model), seed
            solved += 1
    assert solved > 25


def test_it_offers_only_valid_schedules_for_the_whole_language():
    outcomes = Counter()
    for seed in SEEDS:
        build(case_of(seed).source)
        try:
            problem = closed()
        except ValueError:  # its objective improves for ever
            continue
        if search := search_of(problem, seed):
            try:
                cost = anneal(search)
            except AssertionError as error:
                raise AssertionError(f"seed {seed}") from error
            truth = Tracker(problem)
            with suppress(UnsuitableSearchError):
                Prover(Context(truth)).work_for(3_000_000)
            if truth.proved and truth.best is not None:
                assert cost is None or cost >= truth.cost, seed
                outcomes["none" if cost is None else "best" if cost == truth.cost else "worse"] += 1
    assert outcomes["best"] >= 0.5 * outcomes.total() > len(SEEDS) / 10, outcomes


def matrix(rng, size, most):
    """It obeys no triangle inequality."""
    return [[rng.randint(0, most) for _ in range(size)] for _ in range(size)]


@pytest.mark.parametrize("seed", range(4))
def test_a_flow_shop_with_setups_and_one_order(seed):
    rng = random.Random(seed)
    sizes, setups = [[rng.randint(1, 9) for _ in range(3)] for _ in range(6)], [matrix(rng, 6, 9) for _ in range(3)]

    def span(order):
        ends = list(accumulate(sizes[order[0]]))
        for before, job in pairwise(order):
            for m in range(3):
                ends[m] = max(ends[m] + setups[m][before][job], ends[m - 1] if m else 0) + sizes[job][m]
        return ends[-1]

    build(f"""
x = [[IntervalVar(size=size) for size in job] for job in {sizes}]
lines = [SequenceVar([job[m] for job in x], list(range(6))) for m in range(3)]
satisfy(SeqNoOverlap(line, table, is_direct=True) for line, table in zip(lines, {setups}))
satisfy(end_before_start(job[m], job[m + 1]) for job in x for m in range(2))
satisfy(same_sequence(lines[0], line, lines[0].intervals, line.intervals) for line in lines[1:])
minimize(makespan([job[2] for job in x]))""")
    assert anneal(search_of(closed(), seed)) == min(map(span, permutations(range(6))))


@pytest.mark.parametrize("seed", range(4))
def test_a_tour_whose_windows_leave_few_orders(seed):
    rng = random.Random(seed)
    travel, planted = matrix(rng, 7, 20), rng.sample(range(1, 7), 6)
    arrivals = accumulate(travel[a][b] + 1 for a, b in pairwise([0, *planted]))
    windows = {0: (0, 0)} | {k: (max(0, t - 15), t + 15) for k, t in zip(planted, arrivals, strict=True)}

    def lengths():
        for order in permutations(range(1, 7)):
            now, late = 0, False
            for a, b in pairwise([0, *order]):
                now = max(now + 1 + travel[a][b], windows[b][0])
                late |= now > windows[b][1]
            if not late:
                yield sum(travel[a][b] for a, b in pairwise([0, *order, 0]))

    build(f"""
travel, windows = {travel}, {windows}
x = [IntervalVar(start=windows[k], size=1) for k in range(7)]
tour = SequenceVar(x, list(range(7)))
satisfy(SeqNoOverlap(tour, travel, is_direct=True), first(tour, x[0]))
minimize(Sum(element(travel[k], type_of_next(tour, x[k], last_value=0)) for k in range(7)))""")
    assert anneal(search_of(closed(), seed)) == min(lengths())


@pytest.mark.parametrize("blocking", [False, True])
@pytest.mark.parametrize("seed", range(3))
def test_a_job_shop_without_waits_or_buffers(seed, blocking):
    rng = random.Random(seed)
    jobs = [[(m, rng.randint(1, 9)) for m in rng.sample(range(3), 3)] for _ in range(5)]
    build(f"""
jobs = {jobs}
x = [[IntervalVar(size=(size, 200 if {blocking} else size)) for _, size in job] for job in jobs]
satisfy(end_at_start(job[k], job[k + 1]) for job in x for k in range(2))
satisfy(SeqNoOverlap([x[j][k] for j in range(5) for k in range(3) if jobs[j][k][0] == m]) for m in range(3))
minimize(makespan([job[2] for job in x]))""")
    truth = Tracker(closed())
    Prover(Context(truth)).work_for(10**9)
    assert truth.proved
    assert anneal(search_of(truth.problem, seed), work=400_000) == truth.cost


def test_the_template_of_a_move(monkeypatch):
    """From the worst order, it alone finds the best, which is the reverse."""
    jobs = [(5, 1), (4, 2), (2, 3), (1, 4)]
    build(f"""
jobs = {jobs}
x = [IntervalVar(size=size) for size, _ in jobs]
satisfy(SeqNoOverlap(x))
minimize(Sum(job[1] * end_of(task) for job, task in zip(jobs, x)))""")
    monkeypatch.setattr(searcher, "moves_for", lambda tools, _: [PutFirst(tools)])
    search = search_of(closed())
    worst = search.translation.snapshot_of(checker.complete(search.tracker.problem, in_a_row(size for size, _ in jobs)))
    assert search.annealing.start_from(worst)
    assert search.annealing.best_cost == 5 * 1 + 9 * 2 + 11 * 3 + 12 * 4
    assert anneal(search) == 1 * 4 + 3 * 3 + 7 * 2 + 12 * 1


def test_an_intensity_that_does_more_than_a_task_needs():
    build("""
x = [IntervalVar(size=3, intensity=[(0, 2)], granularity=1) for _ in range(2)]
satisfy(SeqNoOverlap(x))
minimize(makespan(x))""")
    assert anneal(search_of(closed()), steps=2) == 4


def in_a_row(sizes):
    return [Placement(start, end, end - start) for start, end in pairwise([0, *accumulate(sizes)])]
