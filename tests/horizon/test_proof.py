"""A horizon that claims to be proved keeps an optimum. `HORIZONS=0:50000` tries that many random formulas."""

import os
from collections import Counter

import numpy
import pytest

import pycsp3_scheduling as scheduling
from pycsp3_scheduling.host import plain_operators
from pycsp3_scheduling.host.freezing import freeze_model
from pycsp3_scheduling.problem import horizon, scope
from pycsp3_scheduling.problem.horizon.survey import Survey
from pycsp3_scheduling.problem.model import StateRule

from ..language.agreement import build
from ..language.mixtures import mixture
from . import formulas

SEEDS = range(*map(int, os.environ.get("HORIZONS", "0:600").split(":")))
BATCHES = 2


def frozen(source):
    scheduling.clear()
    names = {"among": lambda value, allowed: (value + 0).is_in(allowed)}
    exec("from pycsp3 import *\nfrom pycsp3_scheduling import *\n" + source, names)
    return freeze_model()


def try_cuts(model, truth, protection, story):
    """The step of the proof: cutting unprotected time out of any valid schedule leaves one that costs no more."""
    width = protection.period
    for begin in range(protection.date, min(protection.date + 12, formulas.LAST - width)):
        olds, news = [], []
        for i, task in enumerate(model.tasks):
            present, *points = task.placements().T
            spare = numpy.ones(len(present), dtype=bool)
            for kind, times in zip(("start", "end"), points, strict=True):
                reach = protection.reach.get((kind, i), 0)
                spare &= (present == 0) | (times >= begin + width) | (times + reach <= begin)
            start, end = (numpy.where(times > begin, times - width, times) for times in points)
            cell = numpy.full((2, formulas.LAST + 1, formulas.LAST + 1), -1)
            cell[present, points[0], points[1]] = numpy.arange(len(present))
            olds.append(numpy.flatnonzero(spare))
            news.append(cell[present[spare], start[spare], end[spare]])
            assert news[-1].min(initial=0) >= 0, f"a cut at {begin} breaks the bounds of {task.name}, {story}"
        old, new = numpy.ix_(*olds), numpy.ix_(*news)
        is_fine = truth.valid[new] & (truth.cost[new] <= truth.cost[old])
        assert is_fine[truth.valid[old]].all(), f"a cut at {begin}, {story}"


def examine(seed):
    """Returns how the horizon came about."""
    model = formulas.model(seed)
    problem = frozen(model.source())
    with plain_operators():
        truth = formulas.truth(model)
        ends, costs = truth.last_end[truth.valid], truth.cost[truth.valid]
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
        if not (survey := Survey(problem, None)).doubts:
            try_cuts(model, truth, survey.protection, story)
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
    assert outcomes["proved"] > 1.5 * outcomes["guessed"] > 0 and outcomes["limited by the cost"] > 0


def cuts_of_a_mixture(seed):
    """The same step on a model of the whole language, whose schedules up to time 9 are known. Counts the cuts."""
    source, truth = mixture(seed, open_ended=True)
    build(source)
    problem = freeze_model()
    with plain_operators():
        if "intensity" in source or any(isinstance(rule, StateRule) for rule in scope.all_constraints(problem)):
            return 0  # their units are counted, and have no fixed place
        survey = Survey(problem, None)
        protection, sign, count = survey.protection, -1 if problem.objective.maximize else 1, 0
        if survey.doubts or protection.period > 1 or len(problem.intervals) > len(problem.handles):
            return 0
        if any(leaf[0] == "var" for leaf in survey.timeline.moving):
            return 0
        for (times, values), objective in truth.solutions.items():
            protected = {
                unit
                for i, placed in enumerate(times)
                for kind, point in zip(("start", "end"), placed or (), strict=False)
                for unit in range(point, point + protection.reach.get((kind, i), 0))
            }
            last = max((placed[1] for placed in times if placed), default=0)
            for unit in set(range(protection.date, last)) - protected:
                cut = tuple(placed and tuple(point - (point > unit) for point in placed) for placed in times)
                after = truth.solutions.get((cut, values))
                assert after is not None and sign * after <= sign * objective, f"{times} cut at {unit}\n{source}"
                count += 1
    return count


def test_a_cut_of_unprotected_time_keeps_a_schedule_of_any_model():
    assert sum(cuts_of_a_mixture(seed) for seed in SEEDS[: len(SEEDS) // 30]) > 100
