"""Heuristics, local search, branch and bound and LNS, on a `Problem`."""
