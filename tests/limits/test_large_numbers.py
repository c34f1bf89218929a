"""Heights, amounts and weights far beyond those of any plant neither crash a search nor change its answer."""

import pytest
from pycsp3 import OPTIMUM, Sum, minimize, satisfy

import pycsp3_scheduling as s


def tasks(optional=False):
    return [s.IntervalVar(size=size * 1000, end=(0, 10**6), optional=optional) for size in (2, 3, 4)]


def pool(unit):
    x = tasks()
    satisfy(sum(s.pulse(task, unit) for task in x) <= 2 * unit)
    minimize(s.makespan(x))
    return 5000  # the two short ones run beside the long one


def stock(unit):
    x = tasks()
    satisfy(s.step_at_end(x[0], unit) - s.step_at_start(x[2], unit) >= 0)
    minimize(s.makespan(x))
    return 6000


def budget(unit):
    x = tasks(optional=True)
    satisfy(s.SeqNoOverlap(x), Sum((unit + k) * s.presence_of(task) for k, task in enumerate(x)) <= 2 * unit + 2)
    minimize(Sum(-(k + 1) * s.presence_of(task) for k, task in enumerate(x)))
    return -4  # the first and the last


@pytest.mark.parametrize("unit", [1, 10**8])
@pytest.mark.parametrize("model", [pool, stock, budget])
def test_the_optimum_is_the_same_in_any_unit_of_amount(model, unit):
    best = model(unit)
    assert (s.solve(time_limit=20), s.last_result().objective) == (OPTIMUM, best)
