"""A two-sided bound on a cumul function as one sum for each time, where those are fewer than its terms."""

from __future__ import annotations

from .deadline import watched
from .expression import Expr, all_of, times, total
from .model import CumulBound, Problem


def by_time_points(problem: Problem, rule: CumulBound) -> Expr | None:
    """None where that is not the smaller form. Sums filter a lower bound, which a resource does poorly."""
    if not isinstance(rule.during, tuple) or rule.during[1] - rule.during[0] > len(rule.terms):
        return None
    tests: list[Expr] = []
    for now in watched(range(max(rule.during[0], 0), rule.during[1])):
        shares = []
        for term in rule.terms:
            facts: list[Expr] = [int(term.at <= now)]
            if term.kind != "time":
                facts = [problem.presence(term.at), ("le", ("end" if term.kind == "end" else "start", term.at), now)]
                facts += [("gt", ("end", term.at), now)] * (term.kind == "pulse")
            shares.append(times(all_of(facts), term.height))
        tests += [(test, total(shares), x) for test, x in (("ge", rule.lower), ("le", rule.upper)) if x is not None]
    return all_of(tests)
