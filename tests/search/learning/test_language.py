"""The engine admits the schedules of each construct's definition, with order literals and without.

In CI a third of the lines run, with one cast. EXHAUSTIVE=1 runs them all with every cast, and MIXTURES other seeds.
"""

import os
from itertools import product
from random import Random

import pytest

from pycsp3_scheduling.pipeline import flow
from pycsp3_scheduling.pipeline.options import Options
from pycsp3_scheduling.problem import checker
from pycsp3_scheduling.problem.global_checks import can_judge
from pycsp3_scheduling.problem.model import Global
from pycsp3_scheduling.problem.reduction import Reduction
from pycsp3_scheduling.search.learning.builder import UnsupportedError, negated, value_of
from pycsp3_scheduling.search.learning.engine import FOUND
from pycsp3_scheduling.search.learning.searchers import Prover
from pycsp3_scheduling.search.learning.translation import Translation
from pycsp3_scheduling.search.searcher import Context
from pycsp3_scheduling.search.tracker import Tracker

from ...language import casts, constructs
from ...language.agreement import EXHAUSTIVE, build
from ...language.mixtures import mixture
from ...language.oracle import brute_force
from ...language.test_raw_globals import CASES

CASTS = list(casts.CASTS)
QUERIES = 40 if EXHAUSTIVE else 10


def problem_of(source):
    build(source)
    return flow.current_problem(Options())


def cases(lines, every=3):
    if EXHAUSTIVE:
        return list(product(lines, CASTS))
    return [(line, CASTS[k % len(CASTS)] if k % 2 else "loose") for k, line in enumerate(lines[::every])]


class Asked:
    """Asks the engine for schedules with some of their values given."""

    def __init__(self, problem):
        self.problem, self.translation = problem, Translation(problem, Reduction.declared(problem))
        self.engine = self.translation.builder.engine()

    def schedule(self, literals, values, random):
        engine = self.engine
        if not engine.enter():
            return None
        for literal in literals:
            engine.require(*literal)
        for value, number in values:
            for excess in (value.plus(-number), value.times(-1).plus(number)):
                engine.require(*self.translation.builder.as_literal(excess))
        for variable in range(engine.trail.views // 2):
            engine.guide[variable] = random.randint(-1, 4)
        found = self.translation.solution(engine.best) if engine.search(10**9, 10**9) == FOUND else None
        engine.release()
        assert found is None or not list(checker.breaches(self.problem, found))
        assert found is None or checker.cost(self.problem, found) <= value_of(self.translation.cost, engine.best)
        return found


def admits_the_same(source, truth, queries=QUERIES):
    """True schedules can be completed, and whatever is found from a part of one is true as well."""
    problem, random = problem_of(source), Random(0)
    asked, names = Asked(problem), [variable.name for variable in problem.variables]
    shown = [names.index(name) if name in names else None for name in truth.variables]
    assert (asked.schedule([], [], random) is None) == (not truth.solutions), source
    for times, numbers in random.sample(list(truth.solutions), min(queries, len(truth.solutions))):
        literals, values = [], []
        for task, placed in zip(asked.translation.tasks, times, strict=False):
            literals.append(task.present if placed else negated(task.present))
            values += zip((task.start, task.end), placed or (), strict=False)
        values += [(asked.translation.values[v], n) for v, n in zip(shown, numbers, strict=True) if v is not None]
        assert asked.schedule(literals, values, random), f"{times} {numbers} is lost\n{source}"
        assert asked.schedule(literals[:1], random.sample(values, len(values) // 3), random), source


@pytest.fixture
def agree(as_if_large):
    def agree(source, truth=None):
        truth = truth or brute_force(source)
        for large in (False, True) if "Seq" in source or "State" in source else (False,):
            as_if_large(large)
            admits_the_same(source, truth)
            if "imize(" in source:
                tracker = Tracker(problem_of(source))
                Prover(Context(tracker)).work_for(10**9)
                best = None if tracker.cost is None else tracker.problem.objective.convert(tracker.cost)
                assert (tracker.proved, best) == (True, truth.optimum), source

    return agree


@pytest.mark.parametrize(("line", "cast"), cases(constructs.CONSTRAINTS) + cases(constructs.STATES, 1))
def test_a_posted_constraint(agree, line, cast):
    agree(casts.model(line, cast))


def test_a_negative_pulse_of_length_0_in_the_midst_of_what_bars_a_task():
    """Here b must lie within a. When a is empty at time 2, the reason why b avoids 1 to 3 has to say so."""
    source = casts.model("pulse(a, 2) - pulse(b, 1) <= 2", "flexible")
    admits_the_same(source, brute_force(source), queries=40)


@pytest.mark.parametrize(("line", "cast"), cases(constructs.EXPRESSIONS))
def test_an_expression(agree, line, cast):
    agree(casts.model(constructs.tied(line), cast))


@pytest.mark.parametrize("line", constructs.DECLARATIONS)
def test_a_declaration(agree, line):
    agree(casts.model(line))


@pytest.mark.parametrize(("line", "cast"), cases([constructs.DIRECT_WITHOUT_ZEROS, *constructs.CONSTRAINTS]))
def test_a_constraint_and_its_negation(agree, line, cast):
    agree(casts.model(casts.inside("both ways", line), cast))


@pytest.mark.parametrize(("line", "cast"), cases(constructs.STATES))
def test_a_state_constraint_under_a_condition(agree, line, cast):
    agree(casts.model(casts.inside("either", line), cast))


@pytest.mark.parametrize("seed", range(*map(int, os.environ.get("MIXTURES", "0:20").split(":"))))
def test_a_mixture(agree, seed):
    agree(*mixture(seed))


def test_a_negated_state_constraint_is_refused_by_name():
    with pytest.raises(UnsupportedError, match="always_equal"):
        Asked(problem_of(casts.model(casts.inside("not", "always_equal(oven, a, 1)"))))


ARITHMETIC = [
    ("(x[0] - 6) * (x[1] - 4) == x[2] - 5", 3, 12, lambda v: (v[0] - 6) * (v[1] - 4) == v[2] - 5),
    ("x[0] // (x[1] + 1) == x[2]", 3, 12, lambda v: v[0] // (v[1] + 1) == v[2]),
    ("x[0] % (x[1] + 1) == x[2]", 3, 12, lambda v: v[0] % (v[1] + 1) == v[2]),
    ("(x[0] - 6) // 4 == x[1] - 2", 2, 12, lambda v: int((v[0] - 6) / 4) == v[1] - 2),
    ("(x[0] - 6) ** 2 == x[1]", 2, 17, lambda v: (v[0] - 6) ** 2 == v[1]),
]


@pytest.mark.parametrize(("line", "count", "size", "definition"), [*CASES[:: 1 if EXHAUSTIVE else 2], *ARITHMETIC])
def test_a_raw_constraint(line, count, size, definition):
    tasks = f"tasks = IntervalVarArray({count}, start=(0, {size - 1}), size_range=1)"
    problem = problem_of(f"{tasks}\nx = [start_time(task) for task in tasks]\nsatisfy({line})")
    if not all(can_judge(rule) for rule in problem.constraints if isinstance(rule, Global)):
        with pytest.raises(UnsupportedError):
            Asked(problem)
        return
    asked, random, points = Asked(problem), Random(0), list(product(range(size), repeat=count))
    starts = [task.start for task in asked.translation.tasks[:count]]
    for expected in (False, True):
        alike = [point for point in points if bool(definition(point)) == expected]
        for point in random.sample(alike, min(len(alike), 3 * QUERIES)):
            assert bool(asked.schedule([], zip(starts, point, strict=True), random)) == expected, point
