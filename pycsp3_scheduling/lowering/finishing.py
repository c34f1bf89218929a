"""Mends what ACE gets wrong in a finished file, now that the domains are final."""

from __future__ import annotations

from ..problem import ranges
from .writer import Writer


def finish(writer: Writer) -> None:
    if not writer.solid:
        _narrow_extrema(writer)
    _drop_decided_tests(writer)


def _narrow_extrema(writer: Writer) -> None:
    """Leaves the variable of a minimum or a maximum only the values that one of its items can take.

    ACE removes the others itself as it loads the file, and then misreads each table that lists them.
    """
    extrema, before = list(writer.extrema()), None
    while before != (before := [writer.domain(variable) for variable, _ in extrema]):
        for variable, items in extrema:
            writer.instance.narrow(variable, ranges.union(part for item in items for part in writer.domain(item)))


def _drop_decided_tests(writer: Writer) -> None:
    """A domain may shrink after a clause is written, until it decides a test there.

    ACE then loses solutions if the test always holds, and invents some if it never does.
    """
    instance = writer.instance
    for position, clause in list(instance.clauses.items()) if instance.shrunk else ():
        tests, holds = [], False
        for test in clause[1:]:
            scope = writer.variables(test)
            value = writer.fold(test) if any(variable in instance.shrunk for variable in scope) else test
            holds |= value == 1
            tests += [test] * isinstance(value, tuple)
        instance.infeasible |= not holds and not tests
        if len(tests) < len(clause) - 1:
            instance.rewrite(position, [] if holds else tests)
    instance.constraints = [text for text in instance.constraints if text]
