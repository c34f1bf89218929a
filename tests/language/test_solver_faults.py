"""Models on which a solver went wrong, and families of them. Each has a way round in the lowering."""

import random

import pytest

from .agreement import ROUTES, agree
from .mixtures import mixture


@pytest.mark.parametrize("seed", range(30))
def test_a_decided_height_that_covers_several_peaks(seed):
    rng = random.Random(seed)
    lines = [f"a = IntervalVar(name='a', start=0, size={rng.choice([5, (3, 5)])}, end=(0, 5))"]
    for name in "bcd":
        first = rng.randint(0, 3)
        lines += [
            f"{name} = IntervalVar(name='{name}', start={first, first + 1}, size={rng.randint(1, 2)}, end=(0, 5))"
        ]
    others = " + ".join(f"pulse({name}, {rng.randint(1, 3)})" for name in "bcd")
    lines += [
        f"u = Var(dom=range({rng.choice([3, 5, 8])}), id='u')",
        f"satisfy(pulse(a, u) + {others} <= {rng.randint(4, 7)})",
    ]
    agree("\n".join(lines), [ROUTES[0], ROUTES[1 + seed % 5]])


@pytest.mark.parametrize("seed", [89, 267, 452, 1343, 1565, 1659, 1974, 2378, 2618, 2923, 3243])
def test_a_mixture_that_once_failed(seed):
    source, truth = mixture(seed)
    agree(source, ROUTES, truth)
