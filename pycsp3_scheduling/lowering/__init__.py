"""From a `Problem` to an XCSP3 file, and from a solver's values back to a `Solution`."""

from ..problem.deadline import StoppedError
from .lowered import Lowered, lower

__all__ = ["Lowered", "StoppedError", "lower"]
