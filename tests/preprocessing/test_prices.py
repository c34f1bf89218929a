"""The prices on capacity against brute force, on any grid. PRICES=first:last runs other seeds than those of CI."""

import os
import random
from itertools import permutations

import pytest

from pycsp3_scheduling import preprocess
from pycsp3_scheduling.search.prices import grids, searchers
from pycsp3_scheduling.search.prices.rows import Grid

from ..language.agreement import build
from ..language.mixtures import Writer
from ..language.oracle import brute_force
from ..searching import declared, search_named
from ..small_models import KINDS, cost, declare, optimum, plans, small
from .test_soundness import assert_keeps
from .test_strength import declared as intervals

SEEDS = range(*map(int, os.environ.get("PRICES", "0:120").split(":")))


@pytest.fixture
def any_grid(monkeypatch):
    """Each stage gets a grid that is drawn at random: coarse, or far too short, or neither."""
    rng, following = random.Random(0), grids.Grids.following

    def drawn(self, *arguments):
        grid, unit = following(self, *arguments), rng.choice([1, 1, 2, 3])
        return Grid(grid.origin, unit, rng.choice([20 // unit, 20 // unit, rng.randint(1, 5)]))

    monkeypatch.setattr(grids.Grids, "following", drawn)
    return rng


def test_no_schedule_of_a_small_shop_is_lost(any_grid):
    removed = 0
    for seed in SEEDS:
        any_grid.seed(seed)
        model = small(seed, KINDS[1 + seed % 3])
        costs = {plan: cost(model, plan) for plan in plans(model)}
        mains, modes = declare(model)
        best, chosen = min(costs.values(), default=0), ["temporal", "prices"][seed % 2 :]
        for level, cutoff in (("optimal", None), ("feasible", best), ("feasible", best + 3)):
            report = preprocess(level, filters=chosen, effort=0.01, cutoff=cutoff)
            kept = [plan for plan in costs if costs[plan] <= (best if cutoff is None else cutoff)]
            assert_keeps(report, mains, modes, kept, seed)
            assert not costs or report.lower_bound <= best, seed
            removed += "prices" in report.filters and report.filters["prices"].values > 0
    assert removed > len(SEEDS) / 2


def mixture(seed):
    """Any constructs of the language, with a resource, under a sum of costs of single tasks."""
    rng = random.Random(seed)
    while True:
        writer = Writer(rng, open_ended=False)
        terms = [
            writer.pick(
                f"{writer.number(-2, 3)} * {writer.attribute()}_of({x}, {writer.number(0, 6)})",
                f"2 * earliness({x}, {writer.number(1, 5)}) + tardiness({x}, {writer.number(1, 5)})",
                f"{writer.pick('start', 'end', 'length')}_eval({x}, {writer.piecewise()}, 4)",
                f"{writer.number(-6, 2)} * presence_of({x})",
                f"start_of({x}, 1) * end_of({writer.task()}, 2)",
                f"makespan({writer.listed(writer.tasks)})",
            )
            for x in writer.tasks * 2
        ]
        resource = writer.pick("SeqNoOverlap(q)", f"SeqNoOverlap(q, {writer.matrix()})", f"{writer.cumul()} <= 2")
        lines = [*writer.lines, f"satisfy({resource})", *(writer.constraint() for _ in range(writer.number(0, 2)))]
        if 0 < len(brute_force("\n".join(writer.lines)).solutions) <= 1500:
            source = "\n".join([*lines, f"minimize(Sum({writer.listed(terms)}))"])
            if (truth := brute_force(source)).solutions:
                return source, truth, writer.tasks


def test_no_schedule_of_a_mixture_is_lost(any_grid):
    for seed in SEEDS:
        any_grid.seed(seed)
        source, truth, tasks = mixture(seed)
        names = build(source)
        for level, cutoff in (("optimal", None), ("feasible", truth.optimum), ("feasible", truth.optimum + 2)):
            report = preprocess(level, filters=["temporal", "prices"][seed % 2 :], effort=0.01, cutoff=cutoff)
            most = truth.optimum if cutoff is None else cutoff
            kept = [dict(zip(tasks, times, strict=True)) for (times, _), v in truth.solutions.items() if v <= most]
            assert not report.infeasible and report.lower_bound <= truth.optimum, (seed, source)
            for plan in kept:
                for k, x in enumerate(tasks):
                    windows = report.starts(names[x])
                    assert not plan[x] or any(lo <= plan[x][0] <= hi for lo, hi in windows), (seed, source)
                    assert plan[x] or k not in report.reduction.required, (seed, source)
                for a, b in permutations(tasks, 2):
                    if plan[a] and plan[b] and report.precedes(names[a], names[b]):
                        assert plan[a][1] <= plan[b][0], (seed, source)


def test_the_branch_and_bound_proves_the_optimum(monkeypatch):
    monkeypatch.setattr(searchers, "_WIDEST_GAP", 10)
    branched = 0
    for seed in SEEDS:
        model = small(seed, KINDS[1 + seed % 3], plain=seed % 2 == 0)
        declare(model)
        context = declared(first_schedule=True)
        search = search_named(context, "priced branching")
        if search and context.tracker.best:
            search.work_for(10**9)
            assert context.tracker.lower <= optimum(model), seed
            assert context.tracker.proved or search.kernel is None, seed
            assert context.tracker.cost == optimum(model) or not context.tracker.proved, seed
            branched += search.kernel is not None
    assert branched > len(SEEDS) / 20


THREE = intervals(x=(0, 20, 3), a=(0, 20, 3), b=(0, 20, 3))
OPTIONAL = intervals(x=(0, 7, 3, "?"), a=(0, 7, 3, "?"), b=(0, 7, 3, "?"))
ENDS = "minimize(end_of(x) + end_of(a) + end_of(b))"


@pytest.mark.parametrize(
    "source",
    [
        THREE + "satisfy(SeqNoOverlap([x, a, b]))\n" + ENDS,
        THREE + "satisfy(SeqNoOverlap(SequenceVar([x, a, b], [0, 0, 0]), [[2]]))\n" + ENDS,
        THREE + "satisfy(pulse(x, 1) + pulse(a, 1) + pulse(b, 1) <= 2)\n" + ENDS,
        THREE + "satisfy(step_at(0, 1) + step_at(5, 2) - sum(step_at_start(t, 1) for t in (x, a, b)) >= 0)\n" + ENDS,
        THREE + "satisfy(SeqNoOverlap([x, a, b]), [forbid_extent(t, [(4, 8)]) for t in (x, a, b)])\n" + ENDS,
        OPTIONAL + "satisfy(SeqNoOverlap([x, a, b]))\n"
        + "minimize(-4 * presence_of(x) - 3 * presence_of(a) - presence_of(b))",
        intervals(x=(0, 9, 3), a=(0, 9, 3), b=(0, 9, (3, 4)), y=(0, 9, 3, "?"), z=(0, 9, 4, "?"))
        + "satisfy(alternative(b, [y, z]), SeqNoOverlap([x, a, y]))\n" + ENDS,
        "rates = [(0, 1), (3, 0), (6, 1)]\n"
        + "x, a, b = (IntervalVar(end=(0, 16), size=2, intensity=rates, granularity=1) for _ in range(3))\n"
        + "satisfy(SeqNoOverlap([x, a, b]))\n" + ENDS,
    ],
    ids=["machine", "setups", "pool", "stock", "breaks", "profits", "modes", "pauses"],
)  # fmt: skip
def test_the_bound_sees_each_feature(source):
    build(source)
    best = brute_force(source, 20).optimum
    assert preprocess("optimal", filters=["temporal"]).lower_bound < best
    assert preprocess("optimal", filters=["temporal", "prices"]).lower_bound == best


def test_two_tasks_are_ordered_where_their_windows_still_overlap():
    """Each may be 6 out of place, which lets them pass each other, but not both at once."""
    names = build(
        intervals(x=(0, 20, 2), a=(0, 20, 2))
        + "satisfy(SeqNoOverlap([x, a])); minimize(abs(end_of(x) - 8) + abs(end_of(a) - 13))"
    )
    x, a = names["x"], names["a"]
    assert preprocess("feasible", filters=["prices"], cutoff=6).precedences == [(x, a)]
    assert not preprocess("feasible", filters=["prices"], cutoff=7).precedes(x, a)


def test_a_long_horizon_is_priced_in_coarse_cells():
    """Six tasks of an hour each, in seconds from a timestamp. In any order they end 21 hours after it, in all."""
    origin = 1_000_000_000
    build(
        f"tasks = [IntervalVar(start=({origin}, {origin + 10**7}), size=3600) for _ in range(6)]\n"
        f"satisfy(SeqNoOverlap(tasks)); minimize(Sum(end_of(x) - {origin} for x in tasks))"
    )
    assert 0.95 * 21 * 3600 < preprocess("optimal", filters=["prices"], effort=0.1).lower_bound <= 21 * 3600


def test_a_grid_stays_small_when_no_resource_is_left_to_price(monkeypatch):
    """A machine whose tasks are all too dear leaves narrow windows that lie far apart, and no limit."""
    build("""
late = (50_000_000, INTERVAL_MAX)
dear = [IntervalVar(start=late, size=2, optional=True) for _ in range(3)]
free, other = IntervalVar(start=late, size=4, optional=True), IntervalVar(start=late, size=(2, 4))
satisfy(SeqNoOverlap([*dear, free]))
minimize(Sum(end_of(x) + 5 * (1 - presence_of(x)) for x in dear) + 11 * (1 - presence_of(free)))
""")
    sizes, following = [], grids.Grids.following

    def measured(self, *arguments):
        grid = following(self, *arguments)
        sizes.append(grid.last)
        assert grid.last <= grids.MOST_CELLS
        return grid

    monkeypatch.setattr(grids.Grids, "following", measured)
    assert preprocess("optimal", effort=0.01).lower_bound == 15 and sizes
