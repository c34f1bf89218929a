"""The checker accepts exactly what the oracle accepts. No solver runs, so false schedules are tried too."""

import random
from dataclasses import replace
from itertools import permutations, product

import numpy as np
import pytest

from pycsp3_scheduling.host import plain_operators
from pycsp3_scheduling.pipeline import flow
from pycsp3_scheduling.pipeline.options import Options
from pycsp3_scheduling.problem import checker, global_checks
from pycsp3_scheduling.problem.model import Global
from pycsp3_scheduling.problem.solution import Placement, Segment, Solution

from ..language import casts, constructs, test_raw_globals
from ..language.agreement import build
from ..language.oracle import brute_force, core, intervals, states

SAMPLE = 12  # solutions of each model; each is also tried with single changes


def problem_of(source, **options):
    build(source)
    return flow.frozen(Options(**options))


def choices_of_the_rest(problem, times, values):
    """Each solution with these times and values of the user's, over all sizes, heights and orders."""
    placements = []
    for interval, span in zip(problem.intervals, times, strict=True):
        sizes = range(5) if interval.intensity else [span and span[1] - span[0]]
        placements.append([span and Placement(*span, size) for size in sizes])
    decided = {}
    for v, variable in enumerate(problem.variables):
        if variable.role == "user":
            decided[v] = [values[variable.name]]
        elif not variable.alias:
            decided[v] = [value for lo, hi in variable.domain for value in range(lo, hi + 1)]
    orders = [list(permutations([i for i in q.members if times[i]])) for q in problem.sequences]
    for placed, chosen in product(product(*placements), product(*decided.values())):
        plain = checker.complete(problem, placed, dict(zip(decided, chosen, strict=True)))
        for order in product(*orders):
            yield replace(plain, orders=order)


def one_change(times, values):
    """The near misses of a solution: one interval moved, stretched, dropped or added, or one value changed."""
    for k, span in enumerate(times):
        others = [(0, 1), (1, 1), (1, 3)]
        if span:
            start, end = span
            others = [None, (start - 1, end - 1), (start + 1, end + 1), (start, end + 1), (start + 1, end)]
        for other in others:
            if other is None or 0 <= other[0] <= other[1]:
                yield (*times[:k], other, *times[k + 1 :]), values
    for k, value in enumerate(values):
        for other in (value - 1, value + 1):
            yield times, (*values[:k], other, *values[k + 1 :])


def lines_with_casts():
    lines = [*constructs.CONSTRAINTS, constructs.DIRECT_WITHOUT_ZEROS, *map(constructs.tied, constructs.EXPRESSIONS)]
    rotating = [(line, ("loose", "stretchy", "flexible")[k % 3]) for k, line in enumerate(lines)]
    return rotating + [(line, "loose") for line in constructs.DECLARATIONS]


@pytest.mark.parametrize(("line", "cast"), lines_with_casts())
def test_a_construct(line, cast):
    source, rng = casts.model(line, cast), random.Random(line)
    truth, problem = brute_force(source), problem_of(source)
    some = rng.sample(list(truth.solutions), min(SAMPLE, len(truth.solutions)))
    some.append((((0, 1),) * len(problem.intervals), (0,) * len(truth.variables)))
    with plain_operators():
        for times, values in {*some, *(near for solution in some for near in one_change(*solution))}:
            named = dict(zip(truth.variables, values, strict=True))
            valid = any(checker.is_valid(problem, x) for x in choices_of_the_rest(problem, times, named))
            assert valid == ((times, values) in truth.solutions), (source, times, values)


def segments_of(values, row):
    cells = zip(values.since[row].tolist(), values.until[row].tolist(), values.state[row].tolist(), strict=True)
    return tuple(dict.fromkeys(Segment(*cell) for cell in cells if cell[2] != states.UNDEFINED))


@pytest.mark.parametrize("line", constructs.STATES)
def test_a_state_function(line):
    """Among the ways to cut time into segments, those that meet every rule, and those that break a single one."""
    source, rng = casts.model(line, "stretchy", room=1), random.Random(line)
    brute_force(source)
    decisions = core.Building.model.decisions
    tasks = [x for x in decisions if isinstance(x, intervals.IntervalVar)]
    (function,) = [x for x in decisions if isinstance(x, states.StateFunction)]
    problem = problem_of(source)
    every = states._values(function.values.state.shape[1], states.ANY_STATE, None, None)
    cuts = [segments_of(every, row) for row in range(len(every.state))]
    allowed = {segments_of(function.values, row) for row in range(len(function.values.state))}
    forbidden = np.array([cut not in allowed for cut in cuts], dtype=int)
    for _ in range(8):
        placed = {task: rng.choice(task.placements) for task in tasks}
        broken = forbidden + sum(np.logical_not(judge(every, placed[task])) for task, judge in function.rules)
        placements = tuple(Placement(x.s, x.e, x.size) for x in placed.values())
        for count in (0, 1):
            rows = np.flatnonzero(broken == count).tolist()
            for row in rng.sample(rows, min(20, len(rows))):
                solution = Solution(placements, segments=(cuts[row],))
                assert checker.is_valid(problem, solution) == (count == 0), (source, solution)


def test_the_raw_globals_that_it_can_judge():
    judged = set()
    conflicts = ("Table(scope=x, conflicts=[(0, 1), (2, 2)])", 2, 3, lambda v: v not in [(0, 1), (2, 2)])
    for text, count, values, holds in [*test_raw_globals.CASES, conflicts]:
        problem = problem_of(
            "from pycsp3.classes.auxiliary.enums import TypeRank\n"
            f"x = VarArray(size={count}, dom=range({values}), id='x')\nsatisfy({text})"
        )
        used = [rule for rule in problem.constraints if isinstance(rule, Global)]
        if not used or len(problem.variables) > count or not all(map(global_checks.can_judge, used)):
            continue
        judged |= {rule.name for rule in used}
        every = list(product(range(values), repeat=count))
        with plain_operators():
            for chosen in random.Random(text).sample(every, min(len(every), 256)):
                assert checker.is_valid(problem, Solution((), chosen)) == bool(holds(chosen)), (text, chosen)
    assert judged == set(global_checks._CHECKS)


def reasons(problem, solution):
    return " | ".join(breach.reason for breach in checker.breaches(problem, solution))


def test_what_a_solver_could_get_wrong_about_its_own_solution():
    source = """
first = Var(dom=range(5), id="first")
a, b = IntervalVar("a", start=first, size=(1, 2)), IntervalVar("b", start=(0, 4), size=1)
satisfy(SeqNoOverlap(SequenceVar([a, b], name="saw")))
satisfy(end_of(a) // (4 - start_of(b)) >= 0)
minimize(end_of(b))
"""
    problem = problem_of(source, cutoff=3)

    def solution(a, b):
        return checker.complete(problem, [Placement(*a), Placement(*b)])

    good = solution((0, 2, 2), (2, 3, 1))
    assert reasons(problem, good) == ""
    assert "the objective is 4" in reasons(problem, solution((0, 2, 2), (3, 4, 1)))
    assert "with size 1" in reasons(problem, solution((0, 2, 1), (2, 3, 1)))
    assert "does not list its present members" in reasons(problem, replace(good, orders=((0,),)))
    assert "against time" in reasons(problem, replace(good, orders=((1, 0),)))
    assert "is not the start of its task" in reasons(problem, replace(good, values=(1,)))
    assert "zero" in reasons(replace(problem, cutoff=None), solution((0, 2, 2), (4, 5, 1)))
