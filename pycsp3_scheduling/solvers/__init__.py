"""Runs ACE, Choco and CoSoCo on an XCSP3 file, and reads their answers."""

from .errors import SolverError
from .instantiation import read_instantiations
from .process import scratch
from .runner import Answer, run
from .verifier import verify

__all__ = ["Answer", "SolverError", "read_instantiations", "run", "scratch", "verify"]
