"""Every phase stops when it is told to, and what it leaves is sound. The clocks here count looks, not seconds."""

from contextlib import suppress
from itertools import product
from random import Random

import pytest
from pycsp3 import VarArray, minimize, satisfy

import pycsp3_scheduling as s
from bench import awkward, time_limits
from pycsp3_scheduling.lowering import lower
from pycsp3_scheduling.pipeline import flow
from pycsp3_scheduling.pipeline.options import Options
from pycsp3_scheduling.preprocessing import preprocess
from pycsp3_scheduling.problem import ranges
from pycsp3_scheduling.problem.deadline import Deadline, StoppedError, obeyed
from pycsp3_scheduling.problem.reduction import Reduction
from pycsp3_scheduling.search.driver import Search, Settings
from pycsp3_scheduling.search.tracker import Tracker

from ..searching import declared, search_named


class AfterLooks(Deadline):
    """Passes once it has been looked at so often, as if Ctrl-C came just then."""

    def __init__(self, looks):
        super().__init__()
        self.left = looks

    def passed(self):
        self.left -= 1
        if self.left < 0:
            self.interrupt()
        return self.interrupted


def no_solver(*_, **__):
    raise StoppedError


def tightened(problem, deadline, effort=None, filters=None):
    tracker = Tracker(problem, deadline)
    return tracker, preprocess(tracker, level="optimal", filters=filters, effort=effort, seed=0).reduction


def test_the_benchmark_runs_every_model():
    assert list(awkward.MODELS) == time_limits.MODELS


@pytest.mark.parametrize("name", ["matrix", "dips"])
def test_a_schedule_comes_before_anything_long(name):
    """Scenario 31: with little work, and so well within 3 s."""
    awkward.declare(name)
    tracker, _ = tightened(flow.current_problem(Options()), Deadline(), effort=0.01)
    assert tracker.best is not None


@pytest.mark.parametrize("name", awkward.MODELS)
def test_each_phase_ends_at_the_look_that_finds_the_time_up(name):
    """Scenario 31: translation, first schedules, searches and lowering."""
    awkward.declare(name, share=0.01)
    problem = flow.current_problem(Options())
    for looks in (0, 30, 1000):
        tracker, reduction = tightened(problem, deadline := AfterLooks(looks), effort=0.01)
        assert deadline.left > -20
        tracker.deadline = deadline = AfterLooks(looks // 3)
        with obeyed(deadline), suppress(StoppedError), Search(tracker, Settings("auto", no_solver)) as search:
            search.finish(reduction)
        assert deadline.left > -20
    with obeyed(AfterLooks(3)), pytest.raises(StoppedError):
        lower(problem, Reduction.declared(problem), "choco", "auto")


@pytest.mark.parametrize("filters", [None, ["temporal", "edge-finding", "shaving"]])
def test_preprocessing_that_is_cut_short_keeps_the_optimum(filters):
    random = Random(3)
    jobs = [[s.IntervalVar(size=random.randint(1, 99)) for _ in range(7)] for _ in range(7)]
    routes = [random.sample(job, 7) for job in jobs]
    satisfy([s.chain(job) for job in jobs], [s.SeqNoOverlap([route[m] for route in routes]) for m in range(7)])
    minimize(s.makespan([job[-1] for job in jobs]))
    problem = flow.current_problem(Options())
    solved, _ = tightened(problem, Deadline())
    assert solved.proved
    tightened(problem, whole := AfterLooks(10**9), 0.05, filters)
    total = 10**9 - whole.left
    for looks in [*range(0, total, total // 15), *range(total - 90, total, 3)]:
        tracker, reduction = tightened(problem, AfterLooks(looks), 0.05, filters)
        assert not reduction.infeasible and (tracker.lower or 0) <= solved.cost
        assert tracker.cost == solved.cost or not tracker.proved
        assert all(ranges.contains(reduction.starts[i], p.start) for i, p in enumerate(solved.best.placements)), looks


def test_a_small_effort_builds_no_large_engine():
    awkward.declare("stocks")
    problem = flow.current_problem(Options())
    tightened(problem, deadline := AfterLooks(10**9), effort=0.1)
    assert 10**9 - deadline.left < 300_000


@pytest.mark.parametrize("seed", range(40))
def test_dips_of_capacity_against_brute_force(seed):
    """Fixed periods may overlap; one more lasts as long as a task."""
    random, end = Random(seed), 7
    sizes, heights = ([random.randint(0, 3) for _ in range(3)] for _ in range(2))
    dips = [(u := random.randint(-1, 5), u + random.randint(1, 3), random.randint(0, 3)) for _ in range(3)]
    capacity, beside = random.randint(3, 9), random.randint(1, 4)
    tasks = [s.IntervalVar(size=size, end=(0, end)) for size in sizes]
    use = s.CumulFunction([s.pulse(task, height) for task, height in zip(tasks, heights, strict=True)])
    satisfy(
        use <= capacity, s.always_in(use, tasks[0], 0, beside), [s.always_in(use, (u, v), 0, c) for u, v, c in dips]
    )
    minimize(sum(s.end_of(task) for task in tasks))
    costs = []
    for starts in product(*(range(end - size + 1) for size in sizes)):
        periods = [(0, end, capacity), (starts[0], starts[0] + sizes[0], beside), *dips]
        levels = [
            sum(h for t, p, h in zip(starts, sizes, heights, strict=True) if t <= now < t + p) for now in range(9)
        ]
        if all(levels[now] <= most for u, v, most in periods for now in range(max(u, 0), v)):
            costs.append(sum(starts) + sum(sizes))
    context = declared(first_schedule=True)
    search_named(context, "clause learning").work_for(10**8)
    assert (context.tracker.proved, context.tracker.cost) == (True, min(costs, default=None))


@pytest.mark.parametrize("sign", [1, -1, 0])
def test_a_long_table(sign):
    random = Random(sign)
    table = [[random.randint(-500, 500) for _ in range(20)] for _ in range(20)]
    x = VarArray(size=2, dom=range(20))
    entry = s.element2d(table, x[0], x[1])
    satisfy(x[0] > x[1])
    minimize(sign * entry if sign else abs(entry - 77))
    entries = [table[a][b] for a in range(20) for b in range(a)]
    best = min(sign * value if sign else abs(value - 77) for value in entries)
    assert (s.solve(search="bb", preprocess="off").name, s.last_result().objective) == ("OPTIMUM", best)
