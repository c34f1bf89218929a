"""Scenario 25: a date outside the range of times is refused where the answer would rest on it."""

import pytest
from pycsp3 import *

from pycsp3_scheduling import *

UNIX = 1_772_438_400


@pytest.mark.parametrize(
    "declare",
    [
        lambda a: release_date(a, UNIX),
        lambda a: earliness(a, UNIX),
        lambda a: earliness(a, float(UNIX)),
        lambda a: end_eval(a, Piecewise([(UNIX, 0)], -1, 1)),
        lambda a: start_eval(a, Piecewise([(0, 9), (UNIX, 9), (UNIX, 0)])),
        lambda a: forbid_start(a, [(0, UNIX)]),
        lambda a: forbid_end(a, [(0, 9), (8, UNIX)]),
        lambda a: forbid_extent(a, [(3, UNIX)]),
        lambda a: always_in(pulse(a, 1), (UNIX, UNIX + 5), 1, 1),
        lambda a: freeze({a: UNIX}),
        lambda a: freeze({a: -2}),
        lambda a: IntervalVar(start=-2, size=1),
        lambda a: IntervalVar(end=(-9, -2)),
        lambda a: IntervalVar(start=INTERVAL_MAX - 2, size=10),
        lambda a: IntervalVar(start=Var(dom=range(UNIX, UNIX + 9), id="late")),
        lambda a: IntervalVar(start=Var(dom=range(-9, -1), id="early")),
        lambda a: IntervalVar(size=1, intensity=[(0, 0), (UNIX, 1)]),
        lambda a: IntervalVarArray(2, start=-2),
    ],
)
def test_the_range_error_with_its_remedy(declare):
    with pytest.raises(ValueError, match=r"outside the range of times 0\.\.1073741823: use a coarser unit"):
        declare(IntervalVar(size=5))


def test_far_dates_that_do_no_harm(route):
    a = IntervalVar(start=(-5, 10), size=5, intensity=[(0, 1), (UNIX, 0)])
    never = IntervalVar(start=-2, size=1, optional=True)
    satisfy(forbid_start(a, [(-UNIX, 1), (7, UNIX)]), always_in(pulse(a, 1), (0, UNIX), 0, 1))
    minimize(end_of(a) + tardiness(a, UNIX) + end_eval(a, Piecewise([(UNIX, 0)], 0, 1)))
    assert (solve(), bound(), interval_value(never)) == (OPTIMUM, 6, None)
