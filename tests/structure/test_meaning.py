"""The parts and the leftovers hold exactly when the checker accepts a solution. SPELLINGS=first:last runs more."""

import os

import pytest

from pycsp3_scheduling.host.freezing import freeze_model

from ..language.agreement import build
from .meaning import compare
from .spellings import spelled

FIRST, LAST = map(int, os.environ.get("SPELLINGS", "0:120").split(":"))
BATCH = 20


@pytest.mark.parametrize("first", range(FIRST, LAST, BATCH))
def test_the_parts_say_what_the_problem_says(first):
    feasible = 0
    for seed in range(first, first + BATCH):
        source = spelled(seed)
        try:
            build(source)
        except (ValueError, TypeError):  # such as a size that no length allows
            continue
        try:
            feasible += bool(compare(freeze_model(), seed))
        except Exception as error:
            raise AssertionError(f"seed {seed}\n{source}") from error
    assert feasible >= 2
