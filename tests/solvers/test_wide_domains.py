"""ACE and CoSoCo list every value, so a file with wide domains goes to Choco."""

import warnings

import pytest
from pycsp3 import *

from pycsp3_scheduling import *
from pycsp3_scheduling.problem.ranges import INTERVAL_MAX

pytestmark = pytest.mark.own_process  # a run that crawls has to be ended
FAR = 600_000_000
PLAIN = {"search": "solver", "preprocess": "off", "horizon": FAR + 10, "time_limit": 19}


@pytest.mark.parametrize("solver", [None, "ace", "cosoco", "choco"])
def test_a_far_due_date(solver):
    """Scenario 23: on an XCSP3 solver."""
    minimize(earliness(IntervalVar(size=5), FAR))
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        assert (solve(solver=solver, **PLAIN), bound()) == (OPTIMUM, 0)
    assert ["Choco solves it instead" in str(x.message) for x in caught] == [True] * (solver in ("ace", "cosoco"))


@pytest.mark.parametrize("solver", ["ace", "cosoco", "choco"])
def test_no_solver_crawls_to_a_due_date(solver):
    minimize(earliness(IntervalVar(size=5), 400_000))
    assert (solve(solver=solver, **{**PLAIN, "horizon": 400_010}), bound()) == (OPTIMUM, 0)
    assert len(last_result().trace) < 10_000


def test_a_solver_keeps_a_model_that_choco_cannot_take_and_that_fits_in_memory():
    a, b = IntervalVar(size=5, start=(7, 1_100_000)), IntervalVar(size=5, start=(3, 9))
    minimize(5000 * start_of(a) + start_of(b))
    assert (solve(solver="cosoco", **PLAIN), bound()) == (OPTIMUM, 35_003)


def test_a_wide_domain_with_holes():
    a = IntervalVar(size=5)
    satisfy(forbid_start(a, [(10, FAR // 2), (FAR - 7, FAR + 10)]))
    maximize(start_of(a))
    assert (solve(solver="choco", **PLAIN), bound()) == (OPTIMUM, FAR - 8)


@pytest.mark.parametrize("solver", ["ace", "choco"])
@pytest.mark.filterwarnings("ignore:ACE lists")
def test_narrow_domains_far_from_zero(solver):
    """Choco spends memory on the span of a table, and ACE on each time of a resource."""
    tasks = [IntervalVar(size=3, start=(FAR, FAR + 7)) for _ in range(3)]
    extra = IntervalVar(size=2, start=FAR, optional=True)
    satisfy(sum(pulse(x, 1) for x in [*tasks, extra]) <= 2, end_of(extra) >= 1)
    minimize(makespan(tasks))
    assert (solve(solver=solver, **PLAIN), bound()) == (OPTIMUM, FAR + 6)


def test_a_sum_that_passes_the_integers_of_choco():
    tasks = [IntervalVar(size=5) for _ in range(4)]
    satisfy(Sum(start_of(x) for x in tasks) >= 2_000_000_001)
    minimize(makespan(tasks))
    assert (solve(solver="choco", **{**PLAIN, "horizon": INTERVAL_MAX}), bound()) == (OPTIMUM, 500_000_006)


@pytest.mark.parametrize(
    ("weight", "more", "words"),
    [(1, {"options": "-varh=Dom"}, "drop its flags"), (9, {}, "too large for Choco")],
)
def test_what_no_solver_can_take_is_refused(weight, more, words):
    minimize(Sum(weight * earliness(IntervalVar(size=5), FAR) for _ in range(2)))
    with pytest.raises(ValueError, match=f"ACE lists every value.*{words}"):
        solve(solver="ace", **more, **PLAIN)
