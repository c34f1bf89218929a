"""The helpers of the kernels."""

import random
import runpy
from statistics import mean

import pytest

from pycsp3_scheduling.filters import randomness
from pycsp3_scheduling.filters.vector import Vector


def test_a_vector_does_what_a_list_does():
    rng, vector, plain = random.Random(0), Vector(0), []
    for value in range(500):
        position = rng.randint(0, len(plain))
        vector.insert(position, value)
        plain.insert(position, value)
        if value % 3 == 0:
            vector.delete(position // 2)
            del plain[position // 2]
        elif value % 7 == 0:
            assert vector.pop() == plain.pop()
    assert list(vector.items[: vector.size]) == plain


def test_random_numbers_are_the_same_compiled_and_not():
    def draws(source):
        return [(source.below(7), source.below(2**50), source.fraction(), source.exponential()) for _ in range(5000)]

    path = randomness.__file__.rpartition("randomness")[0] + "randomness.py"
    plain = runpy.run_path(path, run_name="pycsp3_scheduling.filters.plain")["Randomness"]
    drawn = draws(randomness.Randomness(3))
    assert drawn == draws(plain(3))
    assert [mean(column) for column in zip(*drawn, strict=True)] == pytest.approx([3, 2**49, 0.5, 1], rel=0.05)
