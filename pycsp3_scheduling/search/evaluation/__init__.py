"""Evaluates any cost and any constraint incrementally, in compiled code, for the local searches.

`assembly` has `formulas`, `records` and `raw_globals` turn a model into the nodes of a `graph`, through a `builder`.
The `Evaluator` feeds that graph with what a search decides.
"""

from .assembly import evaluator_of
from .evaluator import Evaluator
from .solutions import solution_of

__all__ = ["Evaluator", "evaluator_of", "solution_of"]
