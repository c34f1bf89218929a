"""The costs are a part of the structure."""

from .structure.costs import Costs, Curve, Peak, separate, trace

__all__ = ["Costs", "Curve", "Peak", "separate", "trace"]
