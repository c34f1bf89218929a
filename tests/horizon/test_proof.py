"""A horizon that claims to be proved keeps an optimum. `HORIZONS=0:50000` tries that many random formulas."""

import os
from collections import Counter

import pytest

import pycsp3_scheduling as scheduling
from pycsp3_scheduling.host import plain_operators
from pycsp3_scheduling.host.freezing import freeze_model
from pycsp3_scheduling.problem import horizon

from . import formulas

SEEDS = range(*map(int, os.environ.get("HORIZONS", "0:1200").split(":")))
BATCHES = 4


def frozen(source):
    scheduling.clear()
    names = {"among": lambda value, allowed: (value + 0).is_in(allowed)}
    exec("from pycsp3 import *\nfrom pycsp3_scheduling import *\n" + source, names)
    return freeze_model()


def examine(seed):
    """Returns how the horizon came about."""
    model = formulas.model(seed)
    problem = frozen(model.source())
    with plain_operators():
        ends, costs = formulas.schedules(model)
        story = f"seed {seed}\n{model.source()}"
        found = horizon.compute(problem)
        try:
            horizon.refuse_endless(problem, found)
        except ValueError as error:
            assert "for ever" in str(error), story
            if len(costs) and not any(task.optional for task in model.tasks):
                assert costs[ends < formulas.LAST - 5].min(initial=10**9) > costs.min(), story
            return "refused"
        if not len(costs):
            return "infeasible"
        needed = ends[costs == costs.min()].min()
        assert not found.proved or found.end >= needed, story

        some_cost = int(costs[seed % len(costs)])
        limited = horizon.compute(problem, most_cost=some_cost)
        assert not limited.proved or limited.end >= needed, f"at most {some_cost}, {story}"
        whole = horizon.holding_all(problem)
        assert whole is None or whole.end >= ends.max(), story
        return "proved" if found.proved else "limited by the cost" if limited.proved else "guessed"


@pytest.mark.parametrize("batch", range(BATCHES))
def test_a_proved_horizon_keeps_an_optimum(batch):
    outcomes = Counter(examine(seed) for seed in SEEDS[batch::BATCHES])
    print(outcomes)
    assert outcomes["proved"] > 2 * outcomes["guessed"] > 0 and outcomes["limited by the cost"] > 0
