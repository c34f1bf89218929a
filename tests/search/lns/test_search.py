"""The LNS on models whose best schedule is known."""

import random
from itertools import permutations

import pytest
from pycsp3 import Sum, VarArray, minimize, satisfy

from pycsp3_scheduling import (
    IntervalVar,
    SeqNoOverlap,
    clear,
    end_before_start,
    end_of,
    makespan,
    pulse,
    start_of,
    tardiness,
)
from pycsp3_scheduling.problem import checker
from pycsp3_scheduling.problem.solution import Placement
from pycsp3_scheduling.search.lns import moves, scopes
from pycsp3_scheduling.search.lns.cutout import CutOut, Index, Slide
from pycsp3_scheduling.search.lns.cutting import CUTS, Cutter
from pycsp3_scheduling.search.lns.neighbourhoods import NEIGHBOURHOODS
from pycsp3_scheduling.search.lns.neighbourhoods.template import LastTasks
from pycsp3_scheduling.search.lns.searcher import Lns

from ...searching import declared
from .schedules import random_schedules


def one_after_the_other(problem):
    placements, now = [], 0
    for interval in problem.intervals:
        placements.append(Placement(now, now + interval.size[0], interval.size[0]))
        now += interval.size[0]
    return checker.complete(problem, placements)


def begun_serially():
    context = declared()
    context.tracker.offer(one_after_the_other(context.problem))
    return context


def stages(count, cost):
    """Each stage has two tasks of size 5 that fit side by side, and follows the last one. Stage k can end at 5k + 5."""
    clear()
    pairs = [[IntervalVar(size=5), IntervalVar(size=5)] for _ in range(count)]
    tasks = [x for pair in pairs for x in pair]
    satisfy(
        [end_before_start(a, b) for k in range(count - 1) for a in pairs[k] for b in pairs[k + 1]],
        sum(pulse(x, 1) for x in tasks) <= 2,
    )
    minimize(makespan(tasks) if cost == "makespan" else Sum(end_of(x) for x in tasks))


@pytest.mark.parametrize(("cost", "gain"), [("makespan", 5), ("sum", 5 * 197)])
def test_a_gain_in_a_window_reaches_the_cost_behind_it(cost, gain):
    """With the second stage side by side, one of its tasks and the 196 behind it end 5 sooner."""
    stages(100, cost)
    context = begun_serially()
    schedule, before = context.tracker.best, context.tracker.cost
    cut = CutOut(Index(context.structure), schedule, before, [2, 3], [], (10, 20), Slide(since=20, reach=5))
    assert len(cut.problem.intervals) < 8
    found = min(random_schedules(cut.problem, random.Random(0), 40), key=lambda x: checker.cost(cut.problem, x))
    assert context.tracker.offer(cut.spliced(found))
    assert context.tracker.cost == checker.cost(cut.problem, found) == before - gain


def test_a_cut_out_is_as_small_in_a_large_model():
    sizes = []
    for count in (100, 1000):
        stages(count, "sum")
        context = begun_serially()
        cutter = Cutter(context.structure, random.Random(0))
        cuts = [cutter.cut(context.tracker.best, context.tracker.cost, how, 20).problem for how in CUTS]
        sizes.append(max(len(problem.intervals) + len(problem.constraints) for problem in cuts))
    assert sizes[1] < 1.5 * sizes[0]


@pytest.mark.parametrize(("cost", "least"), [("makespan", 5 * 60), ("sum", 5 * 60 * 61)])
def test_cut_outs_alone_reach_the_optimum_and_prove_nothing(cost, least, monkeypatch):
    monkeypatch.setattr(scopes, "_LIGHT", (0, 0))
    monkeypatch.setattr(scopes, "_MOST_VARIABLES", 0)
    stages(60, cost)
    context = begun_serially()
    search = Lns(context)
    for _ in range(500):
        if context.tracker.cost > least:
            search.step(3_000_000)
    search.work_for(30_000_000)
    assert (context.tracker.cost, context.tracker.proved, context.tracker.lower) == (least, False, None)


def test_a_large_model_of_variables_alone_is_cut_too():
    x = VarArray(size=500, dom=range(4))
    satisfy([x[k] + x[k + 1] >= 2 for k in range(0, 500, 2)])
    minimize(Sum(x))
    context = declared()
    context.tracker.offer(checker.complete(context.problem, [], dict.fromkeys(range(500), 3)))
    Lns(context).work_for(50_000_000)
    assert 500 <= context.tracker.cost < 1400


def tardy_machine(seed):
    """Returns the least cost."""
    rng = random.Random(seed)
    jobs = [(rng.randint(1, 9), rng.randint(0, 20), rng.randint(1, 5)) for _ in range(5)]
    clear()
    tasks = [IntervalVar(size=size) for size, _, _ in jobs]
    satisfy(SeqNoOverlap(tasks), start_of(tasks[0]) != start_of(tasks[1]))
    minimize(Sum(weight * tardiness(x, due) for x, (_, due, weight) in zip(tasks, jobs, strict=True)))

    def cost(order):
        now = total = 0
        for size, due, weight in order:
            now += size
            total += weight * max(now - due, 0)
        return total

    return min(map(cost, permutations(jobs)))


@pytest.mark.parametrize("neighbourhood", [*NEIGHBOURHOODS, LastTasks()], ids=lambda kind: type(kind).__name__)
def test_each_neighbourhood_and_the_template_can_do_the_search_alone(neighbourhood, monkeypatch):
    monkeypatch.setattr(moves, "NEIGHBOURHOODS", [neighbourhood])
    monkeypatch.setattr(moves, "_FIRST_SIZE", 2)
    least = tardy_machine(0)
    context = begun_serially()
    Lns(context).work_for(100_000_000)
    assert (context.tracker.cost, context.tracker.proved) == (least, True)


def test_one_seed_gives_one_schedule():
    found = []
    for _ in range(2):
        stages(60, "sum")
        context = begun_serially()
        Lns(context).work_for(30_000_000)
        found.append(context.tracker.best)
    assert found[0] == found[1] != one_after_the_other(context.problem)
