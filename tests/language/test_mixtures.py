"""Random mixtures of constructs and raw constraints against brute force.

MIXTURES=first:last runs other seeds than those of CI.
"""

import os
import warnings
from itertools import count

import pytest

from pycsp3_scheduling import last_result, solvers

from .agreement import ROUTES, Route, agree, build
from .mixtures import mixture

SEEDS = range(*map(int, os.environ.get("MIXTURES", "0:120").split(":")))


@pytest.mark.parametrize("seed", SEEDS)
def test_a_mixture_has_the_schedules_of_its_definition(seed):
    source, truth = mixture(seed)
    agree(source, [ROUTES[seed % len(ROUTES)], ROUTES[(seed + 3) % len(ROUTES)]], truth)
    if "imize(" in source:
        agree(source, [Route("cosoco", "optimal")], truth)
        agree(source, [Route("cosoco", "off")], truth, search="auto")


@pytest.mark.parametrize("seed", SEEDS[::3])
def test_an_exported_file_has_the_optimum_by_itself(seed, tmp_path):
    source, truth = next(found for k in count(seed, 10**6) if "imize(" in (found := mixture(k))[0])
    for solver in ("cosoco", ("ace", "choco")[seed % 2]):
        build(source)["export"](tmp_path / "model.xml", solver=solver, filters=["temporal"], effort=0.01)
        values = [None]
        answer = solvers.run(solver, tmp_path / "model.xml", seconds=None, improved=values.append)
        assert (answer.status, values[-1]) == ("OPTIMUM" if truth.solutions else "UNSAT", truth.optimum), source


@pytest.mark.parametrize("seed", SEEDS[::4])
def test_the_automatic_horizon_keeps_the_optimum_or_proves_nothing(seed):
    """Brute force stops at time 9, so we may do better than it, and never worse."""
    source, truth = mixture(seed, open_ended=True)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            status = build(source)["solve"](solver="cosoco", time_limit=20)
        except ValueError as error:
            assert "for ever" in str(error), source
            return
    if status.name in ("SAT", "UNKNOWN"):
        assert any("horizon" in str(warning.message) for warning in caught), source
    elif truth.solutions:
        sign = -1 if "maximize(" in source else 1
        assert status.name == "OPTIMUM", source
        assert sign * last_result().objective <= sign * truth.optimum, source
