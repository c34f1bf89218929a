"""COMPLETION against the preemptive schedule built one unit of time after another."""

import math
import random
from fractions import Fraction

from pycsp3 import Sum, minimize, satisfy

from pycsp3_scheduling import IntervalVar, SeqCumulative, SeqNoOverlap, end_of, last_result, preprocess, solve
from pycsp3_scheduling.filters.arrays import ints
from pycsp3_scheduling.filters.completion import Completion

SCALE = 60  # a multiple of every size here, so that densities are exact
EXAMPLE = [(0, 5, 10), (4, 2, 10), (5, 4, 12), (13, 2, 8)]  # the paper's: release, size, weight


def densest_first(jobs):
    return sorted(jobs, key=lambda job: -Fraction(job[2], job[1]))


def relaxed(jobs, fixed=None, start=0):
    busy = set() if fixed is None else set(range(start, start + jobs[fixed][1]))
    total = 0 if fixed is None else jobs[fixed][2] * (start + jobs[fixed][1])
    for k, (release, size, weight) in enumerate(jobs):
        if k != fixed:
            units = sorted(set(range(release, release + 200)) - busy)[:size]
            busy.update(units)
            total += weight * (Fraction(2 * sum(units) + size, 2 * size) + Fraction(size, 2))
    return total


def kernel(jobs):
    releases, sizes, _ = zip(*jobs, strict=True)
    return Completion(len(jobs), ints(releases), ints(sizes), ints([w * SCALE // p for _, p, w in jobs]))


def kept(jobs, k, last, limit):
    bound = kernel(jobs)
    ranges = bound.filter(k, jobs[k][0], last, 2 * SCALE * jobs[k][2], 2 * SCALE * limit)
    return [t for first, final in ranges for t in range(first, final + 1)]


def test_the_papers_example():
    jobs = densest_first(EXAMPLE)
    assert kernel(jobs).bound(-1, 0) == 2 * SCALE * 362
    assert [relaxed(jobs, jobs.index(EXAMPLE[0]), t) for t in range(7)] == [372, 404, 436, 474, 512, 497, 482]
    assert [kept(jobs, jobs.index(job), 30, 372) for job in EXAMPLE] == [[0], [4, 5], [5, 6, 7], [13, 14]]


def test_the_incremental_filter_is_the_relaxation_solved_afresh():
    holes = 0
    for seed in range(150):
        rng = random.Random(seed)
        jobs = densest_first(
            [(rng.randint(0, 15), rng.randint(1, 6), rng.randint(0, 9)) for _ in range(rng.randint(1, 6))]
        )
        limit = math.ceil(relaxed(jobs)) + rng.randint(0, 60)
        for k, job in enumerate(jobs):
            starts = kept(jobs, k, 40, limit)
            assert starts == [t for t in range(job[0], 41) if relaxed(jobs, k, t) <= limit], jobs
            holes += bool(starts) and len(starts) <= starts[-1] - starts[0]
    assert holes > 5


def test_the_papers_example_as_a_model():
    tasks = [IntervalVar(start=(release, 40), size=size) for release, size, _ in EXAMPLE]
    satisfy(SeqNoOverlap(tasks))
    minimize(Sum(weight * end_of(x) for x, (_, _, weight) in zip(tasks, EXAMPLE, strict=True)))
    assert 362 <= preprocess("feasible", filters=["completion"]).lower_bound <= 372
    assert preprocess("feasible", filters=["completion"], cutoff=372).starts(tasks[0]) == [(0, 0)]
    solve()
    assert last_result().objective == 372


def test_the_cumulative_bound_holds_where_the_papers_overshoots():
    tasks = [IntervalVar(size=1) for _ in range(3)]
    satisfy(SeqCumulative(tasks, [1, 2, 1], 2))
    minimize(Sum(weight * end_of(x) for x, weight in zip(tasks, [3, 1, 1], strict=True)))
    assert 5 <= preprocess("feasible", filters=["completion"]).lower_bound <= 6
