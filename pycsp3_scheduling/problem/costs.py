"""The costs are a part of the structure."""

from .model import Problem
from .structure import Costs, Curve, Peak, read, trace

__all__ = ["Costs", "Curve", "Peak", "separate", "trace"]


def separate(problem: Problem) -> Costs:
    return read(problem).costs
