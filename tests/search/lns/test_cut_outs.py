"""Cut-outs and new timings are sound on random models of the whole language. `CUT_OUTS=0:5000` tries more models."""

import os
import random
from collections import Counter

from pycsp3_scheduling.problem import checker, structure
from pycsp3_scheduling.search.lns.cutting import CUTS, Cutter

from .schedules import random_problem, random_schedules

SEEDS = range(*map(int, os.environ.get("CUT_OUTS", "0:69").split(":")))


def faults(problem, solution):
    return [f"{breach.origin.text}: {breach.reason}" for breach in checker.breaches(problem, solution)]


def test_each_solution_of_a_cut_out_splices_into_a_schedule_of_that_cost():
    seen = Counter()
    for seed in SEEDS:
        problem, rng = random_problem(seed), random.Random(seed)
        cutter = Cutter(structure.read(problem), rng)
        for schedule in random_schedules(problem, rng, 2):
            cost = checker.cost(problem, schedule)
            for how in (how for how in (CUTS[0], *CUTS) if how.neighbourhood.serves(cutter.layout)):
                cut = cutter.cut(schedule, cost, how, rng.randint(1, 3))
                assert not faults(cut.problem, cut.incumbent), seed
                assert checker.cost(cut.problem, cut.incumbent) <= cost, seed
                assert how.slides or cut.spliced(cut.incumbent) == schedule, seed
                for found in [cut.incumbent, *random_schedules(cut.problem, rng, 3)]:
                    assert not faults(cut.problem, found), seed
                    spliced = cut.spliced(found)
                    assert not faults(problem, spliced), seed
                    assert checker.cost(problem, spliced) == checker.cost(cut.problem, found), seed
                    seen["changed"] += found != cut.incumbent
                    seen["advanced"] += cut.advance(found) > 0
    assert seen["changed"] > 5 * len(SEEDS)
    assert seen["advanced"] > len(SEEDS) / 2


def test_the_partial_order_keeps_all_but_the_raw_constraints():
    """So a new timing passes the checker at the first attempt where there are none."""
    moved = 0
    for seed in SEEDS:
        problem, rng = random_problem(seed), random.Random(seed)
        parts = structure.read(problem)
        timing = Cutter(parts, rng).timing
        is_plain = not (parts.leftovers or parts.costs.rest or parts.definitions)
        is_plain &= not any(isinstance(limit.during, int) for level in parts.levels for limit in level.limits)
        for schedule in random_schedules(problem, rng, 2):
            checks = timing.checks
            timings = [timing.advanced(schedule), timing.postponed(schedule, range(len(problem.intervals)))]
            assert not is_plain or (all(timings) and timing.checks == checks + 2), seed
            for timed in filter(None, timings):
                assert not faults(problem, timed), seed
                assert checker.cost(problem, timed) <= checker.cost(problem, schedule), seed
                moved += timed != schedule
    assert moved > len(SEEDS)
