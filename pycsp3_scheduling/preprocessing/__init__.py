"""Tightens a problem before it is exported or searched."""

from .driver import FILTERS, preprocess, refutes

__all__ = ["FILTERS", "preprocess", "refutes"]
