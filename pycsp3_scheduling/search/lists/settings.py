# kernel
"""The values of the free variables, and the parameters of the timelines that follow from them."""

from __future__ import annotations

from typing import Any

from ...filters.arrays import Ints, ints
from ...filters.randomness import Randomness
from ..evaluation.evaluator import Evaluator
from .network import Adjacency


class FreeVariables:
    """Free variables are numbered from 0 here. The evaluator computes the parameters."""

    evaluator: Evaluator
    guard_evaluator: Evaluator
    count: int
    variables: Ints  # the index of each in the problem
    number_of: Ints  # the reverse; -1 for a defined variable
    values: Ints
    readers: Adjacency  # the activities whose placement depends on each
    parameters: Ints  # the values that the timelines read
    changing: int  # how many parameters are no constants
    places: Ints  # of those in `parameters`

    def __init__(self, evaluator: Evaluator, guard_evaluator: Evaluator, wiring: Any, readers: Any) -> None:
        self.evaluator, self.guard_evaluator = evaluator, guard_evaluator
        problem, free = wiring.structure.problem, wiring.structure.free_variables
        domains = [problem.variables[v].domain for v in free]
        self.count = len(free)
        self.variables, self.number_of = ints(free), ints(len(problem.variables), -1)
        for number, variable in enumerate(free):
            self.number_of[variable] = number
        self.values = ints([domain[0][0] for domain in domains])
        self.readers = Adjacency(readers)
        self.parameters = wiring.values
        self.changing = len(wiring.readers)
        self.places = ints(list(wiring.readers))

    def assign(self, number: int, value: int) -> None:
        self.values[number] = value
        self.evaluator.assign(self.variables[number], value)
        self.guard_evaluator.assign(self.variables[number], value)

    def refresh(self) -> None:
        """Brings the parameters up to date."""
        if self.changing > 0:
            self.evaluator.settle()
        for k in range(self.changing):
            self.parameters[self.places[k]] = self.evaluator.result(k)

    def another_value(self, number: int, randomness: Randomness) -> int:
        """A value of the domain, most often near the present one."""
        variable, value = self.variables[number], self.values[number]
        least, greatest = self.evaluator.domains.least(variable), self.evaluator.domains.greatest(variable)
        step = draw_distance(greatest - least, randomness)
        if value == least or (value < greatest and randomness.below(2) == 0):
            return self.evaluator.domains.at_least(variable, value + step)
        return self.evaluator.domains.at_most(variable, value - step)


def draw_distance(most: int, randomness: Randomness) -> int:
    """One of 1 to `most`, with each order of magnitude as likely as any other."""
    bits = 0
    while (most >> bits) > 0:
        bits += 1
    power = 1
    power <<= randomness.below(max(bits, 1))
    return max(min(power + randomness.below(power), most), 1)
