"""OR-Tools, through `pycsp3-solvers-extra`, against brute force. It reads the file that `compile` and `export` write.

CI takes a sample. EXHAUSTIVE=1 takes every construct and raw global, and MIXTURES=first:last those mixtures.
"""

import operator
import os
import random
import re

import pytest
from pycsp3 import ALL, Sum, minimize

from pycsp3_scheduling import export, interval_value, solvers
from pycsp3_scheduling.pipeline import exporting

from . import casts, constructs, test_raw_globals
from .agreement import EXHAUSTIVE, EXTRA_ROUTES, agree, build, solution, solve_by
from .mixtures import mixture
from .oracle import brute_force
from .test_constructs import CASTS

SEEDS = range(*map(int, os.environ.get("MIXTURES", "0:20").split(":")))
LINES = [*constructs.CONSTRAINTS, *constructs.STATES, *map(constructs.tied, constructs.EXPRESSIONS)]
CIRCUITS = [k for k, case in enumerate(test_raw_globals.CASES) if "Circuit" in case[0]]


def sample(items, always=lambda _: False):
    return [item for k, item in enumerate(items) if EXHAUSTIVE or k % 4 == 0 or always(item)]


@pytest.mark.parametrize("route", EXTRA_ROUTES, ids=lambda route: route.preprocess)
def test_optional_tasks_with_neighbours(route):
    """Scenario 38."""
    names = build("""
xs = [IntervalVar(size=2, optional=True) for _ in range(3)]
q = SequenceVar(xs, [0, 1, 0])
satisfy(SeqNoOverlap(q), type_of_next(q, xs[0], 0, 2) == 1)
minimize(makespan(xs))
""")
    status, result = solve_by(route)
    assert (status, result.objective, interval_value(names["xs"][2])) == ("OPTIMUM", 4, None)


@pytest.mark.parametrize("line", sample(LINES, lambda line: re.search("next|prev|direct", line)))
def test_a_construct(line):
    turn = len(line)
    for cast in CASTS if EXHAUSTIVE else ["loose"]:
        turn += 1
        agree(casts.model(line, cast), [EXTRA_ROUTES[turn % 2]])


@pytest.mark.parametrize("line", sample(constructs.DECLARATIONS))
def test_a_declaration(line):
    agree(casts.model(line), EXTRA_ROUTES[:1])


@pytest.mark.parametrize("seed", test_raw_globals.SEEDS)
@pytest.mark.parametrize("case", sample(range(len(test_raw_globals.CASES)), CIRCUITS.count))
def test_a_raw_global(case, seed):
    names, solutions = test_raw_globals.declare(case, seed)
    if re.search("excepting|NoOverlap|not in", test_raw_globals.CASES[case][0]):  # it lists each solution many times
        weights = random.Random(case + seed).choices(range(-3, 6), k=len(names["x"]))
        minimize(Sum(weight * x for weight, x in zip(weights, names["x"], strict=True)))
        best = min((sum(map(operator.mul, weights, v)) for v in solutions), default=None)
        status, result = solve_by(EXTRA_ROUTES[seed % 2])
        assert (status, result.objective) == ("OPTIMUM" if solutions else "UNSAT", best)
        return
    status, result = solve_by(EXTRA_ROUTES[seed % 2], sols=ALL)
    found = [tuple(row["start"] for row in x.to_records()) for x in result.schedules]
    assert (status, sorted(found)) == ("SAT" if solutions else "UNSAT", solutions)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_mixture(seed):
    source, truth = mixture(seed)
    agree(source, [EXTRA_ROUTES[seed % 2]], truth)


@pytest.mark.parametrize("seed", test_raw_globals.SEEDS)
@pytest.mark.parametrize("case", CIRCUITS)
@pytest.mark.parametrize("solver", ["ace", "choco"])
def test_ace_and_choco_read_a_circuit_without_loops_too(solver, case, seed, tmp_path):
    solutions = test_raw_globals.declare(case, seed)[1]
    export(tmp_path / "model.xml", preprocess="off")
    assert len(solvers.run(solver, tmp_path / "model.xml", seconds=None, solutions=0).solutions) == len(solutions)


@pytest.mark.parametrize(
    ("ending", "claimed"),
    [("satisfy(start_of(a) >= 3 * end_of(b))", "UNKNOWN"), ("maximize(start_of(b) % 7 - start_of(a) % 5)", "SAT")],
)
def test_no_proof_rests_on_a_guessed_horizon(ending, claimed):
    build(f"a, b = IntervalVar(size=1), IntervalVar(size=1)\nsatisfy(start_of(b) >= 2 * end_of(a))\n{ending}")
    with pytest.warns(UserWarning, match="horizon"):
        assert solve_by(EXTRA_ROUTES[0])[0] == claimed


def test_a_makespan_above_a_billion():
    build("""
xs = [IntervalVar(size=k, start=(1_050_000_000, 1_050_000_009)) for k in (2, 3)]
satisfy(SeqNoOverlap(xs))
minimize(makespan(xs))
""")
    status, result = solve_by(EXTRA_ROUTES[0])
    assert (status, result.objective) == ("OPTIMUM", 1_050_000_005)


def test_a_model_that_cannot_be_compiled_says_why():
    """That package swallows the error."""
    build("minimize(Sum(9 * end_of(IntervalVar(size=1, end=(0, 10**9))) for _ in range(2)))")
    with pytest.warns(UserWarning, match="cannot be compiled.*smaller weights"):
        assert solve_by(EXTRA_ROUTES[0])[0] == "UNKNOWN"


@pytest.mark.parametrize("line", sample([line for line in LINES if re.search("next|prev|direct", line)]))
@pytest.mark.parametrize("solver", ["ace", "choco"])
def test_ace_and_choco_read_neighbours_without_a_circuit_too(solver, line, tmp_path):
    source = casts.model(line, "optional")
    truth = brute_force(source)
    build(source)
    export(tmp_path / "model.xml", preprocess="off")
    answer = solvers.run(solver, tmp_path / "model.xml", seconds=None, solutions=0)
    found = {solution(exporting.schedule_of(values, "SAT"), truth) for values in answer.solutions}
    assert answer.complete and found == set(truth.solutions)
