"""Models on which a solver or the lowering went wrong, and families of them."""

import os
import random

import pytest

from .agreement import ROUTES, agree
from .mixtures import mixture


@pytest.mark.parametrize("seed", range(int(os.environ.get("PEAKS", 60))))
def test_a_decided_height_or_length_that_meets_several_peaks(seed):
    rng = random.Random(seed)
    size, optional = rng.choice([5, (3, 5), (0, 5), (0, 2), (1, 4)]), rng.random() < 0.3
    lines = [f"a = IntervalVar(name='a', start={rng.choice([0, 1, (0, 1)])}, {size=}, end=(0, 5), {optional=})"]
    for name in "bcd":
        first = rng.randint(0, 3)
        lines += [
            f"{name} = IntervalVar(name='{name}', start={first, first + 1}, size={rng.randint(1, 2)}, end=(0, 5))"
        ]
    others = " + ".join(f"pulse({name}, {rng.randint(1, 3)})" for name in "bcd")
    lines += [
        f"u = Var(dom=range({rng.choice([3, 5, 8])}), id='u')",
        f"satisfy(pulse(a, {rng.choice(['u', 3])}) + {others} <= {rng.randint(4, 7)})",
    ]
    agree("\n".join(lines), [ROUTES[0], ROUTES[1 + seed % 5]])


@pytest.mark.parametrize(
    "seed",
    [
        89,
        267,
        452,
        1343,
        1565,
        1659,
        1974,
        2378,
        2618,
        2923,
        3243,
        5219,
        6093,
        8252,
        8709,
        6532,
        9730,
        10095,
        10917,
        13962,
        20507,
        21215,
        23829,
    ],
)
def test_a_mixture_that_once_failed(seed):
    source, truth = mixture(seed)
    agree(source, ROUTES, truth)


@pytest.mark.parametrize("test", ["u <= 2", "u >= 1", "u == 3", "u != 3"])
@pytest.mark.parametrize("other", ["start_of(a) <= start_of(b)", "start_of(a) != start_of(b)", "start_of(a) == 1"])
@pytest.mark.parametrize("later", ["u <= 1", "u >= 1", "u <= 2, u >= 1"])
def test_a_clause_whose_test_a_later_constraint_decides(test, other, later):
    lines = [f"{name} = IntervalVar(name='{name}', start=(0, 2), size=1, end=(0, 5))" for name in "ab"]
    lines += ["u = Var(dom=range(4), id='u')", f"satisfy(({test}) | ({other}))", f"satisfy({later})"]
    agree("\n".join(lines), [ROUTES[0], ROUTES[1], ROUTES[4]])


@pytest.mark.parametrize("shift", [-2, 1, 3])
@pytest.mark.parametrize("test", [">= 2", "<= 1", "== 3"])
def test_the_distance_of_a_time_from_itself_shifted(shift, test):
    lines = ["a = IntervalVar(name='a', start=(0, 3), size=1, end=(0, 5))"]
    lines += [f"satisfy(abs(end_of(a) - (end_of(a) + {shift})) {test})"]
    agree("\n".join(lines), ROUTES)
