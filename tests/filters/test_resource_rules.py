"""The rules of a resource against their definitions over all subsets, and against all schedules."""

import random
from itertools import combinations, permutations, product

import pytest

from pycsp3_scheduling.filters.energetic import Energetic
from pycsp3_scheduling.filters.input_or_output import InputOrOutput
from pycsp3_scheduling.filters.tasks import Tasks
from pycsp3_scheduling.filters.theta import ThetaRules
from pycsp3_scheduling.filters.timetable import Timetable


def windows(seed, most=6, heights=1):
    """Rows (release, deadline, size, height), with many ties."""
    rng = random.Random(seed)
    count = rng.randint(2, most)
    drawn = [(rng.randint(0, 2 * count), rng.randint(1, 4)) for _ in range(count)]
    return [(r, r + p + rng.randint(0, 2 * count), p, rng.randint(1, heights)) for r, p in drawn]


def loaded(rows, capacity=1):
    tasks = Tasks(len(rows))
    for row in rows:
        tasks.add(*row)
    tasks.sure, tasks.capacity = len(rows), capacity
    tasks.sort()
    return tasks


def subsets(rows):
    return [chosen for n in range(1, len(rows) + 1) for chosen in combinations(rows, n)]


def first_end(rows):
    return max((min(r[0] for r in s) + sum(r[2] for r in s) for s in subsets(rows)), default=0)


def overloaded(rows):
    return any(min(r[0] for r in s) + sum(r[2] for r in s) > max(r[1] for r in s) for s in subsets(rows))


def each_with_the_others(rows):
    return [(row, rows[:k] + rows[k + 1 :]) for k, row in enumerate(rows)]


def test_edge_finding():
    for seed in range(600):
        rows = windows(seed)
        tasks = loaded(rows)
        assert ThetaRules(tasks).edge_finding() != overloaded(rows), rows
        for k, (row, others) in enumerate([] if overloaded(rows) else each_with_the_others(rows)):
            cuts = ([other for other in others if other[1] <= due] for _, due, _, _ in others if due < row[1])
            before = [cut for cut in cuts if first_end([*cut, row]) > max(other[1] for other in cut)]
            assert tasks.earliest[k] == max([row[0], *map(first_end, before)]), rows


def test_detectable_precedences():
    for seed in range(600):
        rows = windows(seed)
        tasks = loaded(rows)
        ThetaRules(tasks).detectable_precedences()
        for k, (row, others) in enumerate(each_with_the_others(rows)):
            before = [other for other in others if row[0] + row[2] > other[1] - other[2]]
            assert tasks.earliest[k] == max(row[0], first_end(before)), rows


def test_not_last():
    for seed in range(600):
        rows = windows(seed)
        tasks = loaded(rows)
        ThetaRules(tasks).not_last()
        for k, (row, others) in enumerate(each_with_the_others(rows)):
            limits = [max(r[1] - r[2] for r in s) for s in subsets(others) if first_end(s) > row[1] - row[2]]
            strongest = min([row[1], *limits])  # one pass may stop short of it, and then the next goes on
            assert strongest <= tasks.latest[k], rows
            assert (tasks.latest[k] < row[1]) == (strongest < row[1]), rows


def test_mirroring_is_the_same_as_loading_the_mirrored_tasks():
    for seed in range(100):
        rows = windows(seed)
        tasks, mirrored = (
            loaded(rows),
            [(-deadline, -release, size, height) for release, deadline, size, height in rows],
        )
        tasks.earliest[0] += 1
        tasks.latest[1] -= 2
        tasks.mirror()
        assert (tasks.latest[0], tasks.earliest[1]) == (mirrored[0][1] - 1, mirrored[1][0] + 2)
        assert list(zip(tasks.release, tasks.deadline, tasks.size, tasks.height, strict=True))[:-1] == mirrored
        for order, keys in (
            (tasks.by_release, [r for r, _, _, _ in mirrored]),
            (tasks.by_deadline, [d for _, d, _, _ in mirrored]),
            (tasks.by_first_end, [r + p for r, _, p, _ in mirrored]),
            (tasks.by_last_start, [d - p for _, d, p, _ in mirrored]),
        ):
            assert [keys[k] for k in order[: len(rows)]] == sorted(keys), rows


def precedences(rows, method):
    test = InputOrOutput(loaded(rows), len(rows))
    outcome = getattr(test, method)()
    return outcome, {divmod(k, len(rows)) for k in range(len(rows) ** 2) if test.precedes[k]}


def test_input_or_output_is_the_lemma_over_all_subsets():
    def proves(rows, chosen, i, j):
        room = max(rows[k][1] for k in chosen if k != j) - min(rows[k][0] for k in chosen if k != i)
        return room < sum(rows[k][2] for k in chosen)

    for seed in range(500):
        rows = windows(seed, 8 if seed < 100 else 5)
        consistent, found = precedences(rows, "find")
        assert consistent != overloaded(rows), rows
        pairs = ((chosen, pair) for chosen in subsets(range(len(rows))) for pair in permutations(chosen, 2))
        assert not consistent or found == {pair for chosen, pair in pairs if proves(rows, chosen, *pair)}, rows


def test_input_or_output_agrees_with_the_quartic_algorithm():
    compared = 0
    for seed in range(300):
        rows = windows(seed, 40)
        consistent, found = precedences(rows, "find")
        compared += consistent
        assert not consistent or found == precedences(rows, "find_naively")[1], rows
    assert compared > 50


@pytest.mark.parametrize("rule", [Timetable, Energetic])
def test_a_cumulative_rule_loses_no_start(rule):
    gains = 0
    for seed in range(400):
        rows = [(r, min(d, r + p + 3), p, h) for r, d, p, h in windows(seed, 4, heights=3)]
        tasks = loaded(rows, 3)
        schedules = [
            starts
            for starts in product(*(range(r, d - p + 1) for r, d, p, _ in rows))
            if all(sum(h for s, (_, _, p, h) in zip(starts, rows, strict=True) if s <= t < s + p) <= 3 for t in starts)
        ]
        assert rule(tasks).filter() or not schedules, rows
        assert all(start >= tasks.earliest[k] for starts in schedules for k, start in enumerate(starts)), rows
        gains += any(tasks.earliest[k] > row[0] for k, row in enumerate(rows))
    assert gains > 20


def with_one_optional(seed):
    """Tasks on a capacity of 3, of which the last may be absent and may be too high; and the rows of the others."""
    rows = [(r, min(d, r + p + 3), p, h) for r, d, p, h in windows(seed, 5, heights=3)]
    rows[-1] = (*rows[-1][:3], 1 + seed % 4)
    tasks = loaded(rows, 3)
    tasks.sure -= 1
    tasks.sort()
    return tasks, rows, rows[:-1]


def test_timetabling_finds_the_first_start_that_fits_beside_the_compulsory_parts():
    def level(rows, time):
        return sum(height for release, deadline, size, height in rows if deadline - size <= time < release + size)

    for seed in range(400):
        tasks, rows, sure = with_one_optional(seed)
        overloaded = any(level(sure, time) > 3 for time in range(30))
        assert Timetable(tasks).filter() != overloaded, rows
        for k, (release, deadline, size, height) in enumerate([] if overloaded else rows):
            others = sure[:k] + sure[k + 1 :]
            starts = range(release, deadline - size + 1)
            fitting = [s for s in starts if all(level(others, t) + height <= 3 for t in range(s, s + size))]
            assert tasks.earliest[k] == fitting[0] if fitting else tasks.earliest[k] > starts[-1], rows


def test_energetic_reasoning_is_its_rule_over_its_periods():
    def inside(start, size, begin, end):
        return max(0, min(end, start + size) - max(begin, start))

    def work(rows, *period):
        return sum(h * min(inside(r, p, *period), inside(d - p, p, *period)) for r, d, p, h in rows)

    for seed in range(400):
        tasks, rows, sure = with_one_optional(seed)
        begins = {time for r, d, p, _ in sure for time in (r, d - p)}
        ends = {time for r, d, p, _ in sure for time in (d, r + p)}
        periods = [(begin, end) for begin, end in product(begins, ends) if begin < end]
        overloaded = any(work(sure, begin, end) > 3 * (end - begin) for begin, end in periods)
        assert Energetic(tasks).filter() != overloaded, rows
        for k, (release, _, size, height) in enumerate([] if overloaded else rows):
            earliest = release
            for begin, end in periods:
                room = (3 * (end - begin) - work(sure[:k] + sure[k + 1 :], begin, end)) // height
                if inside(release, size, begin, end) > room:
                    earliest = max(earliest, end - room)
            assert tasks.earliest[k] == earliest, rows
