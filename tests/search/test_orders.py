"""The search on orders, against brute force and on random models of the whole language. `ORDERS=0:2000` tries more."""

import os
import warnings
from collections import Counter
from contextlib import suppress

import pytest

from pycsp3_scheduling.pipeline import flow
from pycsp3_scheduling.pipeline.options import Options
from pycsp3_scheduling.problem import checker
from pycsp3_scheduling.search.learning.searchers import Prover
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
