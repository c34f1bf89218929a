"""The work to solve a model does not grow with its unit of time. Work is counted, so load changes nothing."""

from itertools import pairwise, product
from random import Random

import pytest
from pycsp3 import Sum, maximize, minimize, satisfy

import pycsp3_scheduling as s
from pycsp3_scheduling.pipeline import flow
from pycsp3_scheduling.pipeline.options import Options
from pycsp3_scheduling.preprocessing.state import State
from pycsp3_scheduling.search.learning.builder import Builder, combine

from ..searching import declared, search_named

WORK = 5_000_000  # a fiftieth of a second; creeping over a million values takes far more


def proved_cost(**options):
    context = declared(first_schedule=True, **options)
    search_named(context, "clause learning").work_for(WORK)
    assert context.tracker.proved
    return context.tracker.cost


def test_the_span_of_two_tasks_in_seconds():
    """Scenario 30: the least span is proved, and not found a second at a time."""
    tasks = [s.IntervalVar(size=size, end=(0, 86_400)) for size in (7_200, 10_800)]
    satisfy(s.SeqNoOverlap(tasks))
    minimize(s.span_length(tasks))
    assert proved_cost() == 18_000
    assert (s.solve(time_limit=30).name, s.last_result().objective) == ("OPTIMUM", 18_000)


def span_variable(tasks, unit, origin):
    whole = s.IntervalVar(end=(0, origin + 60 * unit))
    satisfy(s.SeqNoOverlap(tasks), s.span(whole, tasks))
    minimize(s.length_of(whole))


def two_spans(tasks, unit, origin):
    satisfy(s.SeqNoOverlap(tasks))
    minimize(s.span_length(tasks[:2]) + 2 * s.span_length(tasks[1:]))


def span_on_a_pool(tasks, unit, origin):
    satisfy(s.SeqCumulative(tasks, [1, 1, 1], 2))
    minimize(s.span_length(tasks))


def common_due_date(tasks, unit, origin):
    satisfy(s.SeqNoOverlap(tasks))
    minimize(Sum(s.earliness(x, origin + 30 * unit) + s.tardiness(x, origin + 30 * unit) for x in tasks))


def widest_spacing(tasks, unit, origin):
    maximize(s.expr_min(*(s.start_of(b) - s.end_of(a) for a, b in pairwise(tasks))))


def too_short_a_span(tasks, unit, origin):
    satisfy(s.SeqNoOverlap(tasks), s.span_length(tasks) < 10 * unit)


@pytest.mark.parametrize(("unit", "origin"), [(1, 0), (1000, 0), (1_000_000, 0), (1, 600_000_000)])
@pytest.mark.parametrize(
    ("model", "cost"),
    [
        (span_variable, 10),
        (two_spans, 5 + 2 * 8),
        (span_on_a_pool, 5),
        (common_due_date, 5),  # the longest ends 2 early, the shortest on time, and the other 3 late
        (widest_spacing, -25),
        (too_short_a_span, None),
    ],
)
def test_a_model_in_any_unit(model, cost, unit, origin):
    window = (origin, origin + 60 * unit)
    model([s.IntervalVar(start=window, end=window, size=size * unit) for size in (2, 3, 5)], unit, origin)
    assert proved_cost() == (None if cost is None else cost * unit)


def test_a_due_date_far_away():
    minimize(s.earliness(s.IntervalVar(size=5), 600_000_000))
    assert proved_cost(horizon=600_000_010) == 0


def test_a_short_task_passes_a_long_one_in_one_move():
    long, short = s.IntervalVar(start=0, size=500_000_000), s.IntervalVar(size=1)
    others = [s.IntervalVar(start=0, size=500_000_000) for _ in range(11)]
    satisfy(s.SeqCumulative([long, short, *others], [1] * 13, 12))
    minimize(s.end_of(short))
    assert proved_cost() == 500_000_001


def test_the_list_search_is_as_good_in_any_unit():
    costs = []
    for unit in (1, 1_000_000):
        s.clear()
        random = Random(0)
        tasks = [s.IntervalVar(size=random.randint(1, 9) * unit) for _ in range(20)]
        satisfy(s.SeqCumulative(tasks, [random.randint(1, 5) for _ in tasks], 7), s.chain(tasks[:3], [unit, unit]))
        minimize(s.makespan(tasks))
        context = declared()
        search_named(context, "lists").work_for(5_000_000)
        costs.append(context.tracker.cost / unit)
    assert abs(costs[0] - costs[1]) <= 1


def test_remainders_that_cannot_agree():
    start = s.start_of(s.IntervalVar(size=1, end=(0, 10**9)))
    satisfy(start % 4 == 0, start % 6 == 1)
    assert proved_cost() is None


@pytest.mark.parametrize("optional", [False, True])
def test_the_temporal_filter_sees_a_long_cycle_in_a_few_passes(optional):
    tasks = [s.IntervalVar(size=1, end=(0, 10**9), optional=optional) for _ in range(500)]
    satisfy([s.start_before_start(a, b) for a, b in pairwise(tasks)], s.start_before_start(tasks[-1], tasks[0], 1))
    state = State(flow.current_problem(Options()))
    assert state.propagate(0) == optional  # one absent task breaks the cycle
    assert state.windows.spent() < 1_000_000


def test_the_reasons_of_cycles_lose_no_solution():
    """Sums under conditions, on variables that are wide enough to creep, against a walk along the one free axis."""
    top, outcomes = 600, set()
    for seed in range(150):
        random, builder = Random(seed), Builder()
        x, y = builder.variable(0, top), builder.variable(0, top)
        z, switches = builder.variable(0, 3), [builder.boolean() for _ in range(4)]
        rows = []
        for switch in switches * 2:
            a = random.choice([-3, -2, -1, 1, 2, 3])
            row = (a, -a + random.choice([0, 0, 0, 1]), random.randint(-2, 2), random.randint(-3, 4))
            builder.at_most_zero(combine(zip((x, y, z), row, strict=False)).plus(row[3]), switch)
            rows.append(row)
        builder.clause(switches[:2])
        builder.clause(switches[2:])
        engine = builder.engine()
        engine.propagation.creeping.wary_for = 10**6 * (seed % 2)
        chosen = [[*rows[i::4], *rows[j::4]] for i, j in product((0, 1), (2, 3))]
        expected = any(
            some_y(active, at, small, top) for active in chosen for at in range(top + 1) for small in range(4)
        )
        assert engine.search(10**9, 10**9) == (1 if expected else -1), seed
        if expected:
            at, other, small = engine.best[1:4]
            assert any(all(a * at + b * other + c * small + d <= 0 for a, b, c, d in active) for active in chosen), seed
        outcomes.add(expected)
    assert outcomes == {False, True}


def some_y(rows, x, z, top):
    low, high = 0, top
    for a, b, c, d in rows:
        room = -(a * x + c * z + d)
        if b > 0:
            high = min(high, room // b)
        elif b < 0:
            low = max(low, -(room // -b))
        elif room < 0:
            return False
    return low <= high
