"""Runs ACE, Choco and CoSoCo on an XCSP3 file, and reads their answers."""

from .commands import SOLVERS
from .errors import CutShortError, SolverError
from .instantiation import read_instantiations
from .process import scratch
from .runner import Answer, run
from .verifier import verify

__all__ = ["SOLVERS", "Answer", "CutShortError", "SolverError", "read_instantiations", "run", "scratch", "verify"]
