"""Heuristics, local search, branch and bound and LNS, on a `Problem`."""

from ..filters import kernels as kernels  # before any kernel is imported
