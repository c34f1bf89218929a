"""Reads the formulas on presences alone, as clauses and budgets."""

from __future__ import annotations

from itertools import product

from ..deadline import watched
from ..expression import Expr, Tree, linear, total
from ..model import Problem
from .activities import Forest
from .draft import Draft
from .formulas import Sum, added, assuming, excesses, is_a, leaves_of, reads_only
from .parts import NO_INTERVAL, Budget, Clause

_PRESENCE = {"presence": None}


def presence_sums(problem: Problem, expr: Tree) -> list[Sum]:
    """Sums of presences that are all at most 0 exactly when the formula holds; none if it has no such form."""
    if not reads_only(expr, _PRESENCE):
        return []
    if expr[0] == "or" or expr[0] == "not" or expr[0] == "presence":
        expr = ("ge", total(expr[1:]) if expr[0] == "or" else expr, 1)
    elif expr[0] == "ne" and len(expr) == 3 and is_a("presence", expr[1]) and is_a("presence", expr[2]):
        expr = ("eq", total(expr[1:]), 1)
    sums = excesses(expr)
    if not sums or all(term[0] == "presence" for term in sums[0].weights):
        return sums
    shares = [Sum({}, sums[0].constant)]
    for term, weight in sums[0].weights.items():
        share = _on_presences(problem, term, weight)
        if share is None:
            return []
        shares.append(share)
    excess = added(shares)
    return [excess, excess.negated()][: len(sums)]


def _on_presences(problem: Problem, term: Tree, weight: int) -> Sum | None:
    if term[0] == "presence":
        return Sum({term: weight}, 0)
    if term[0] == "count" and term[1] == 1 and all(is_a("presence", item) for item in term[2:]):
        return Sum(*linear(("mul", total(term[2:]), weight)))
    read = _presences_in(term)
    if len(read) != 1:
        return None
    absent, present = (assuming(problem, term, {read[0]: presence}) for presence in (False, True))
    if isinstance(absent, int) and isinstance(present, int):
        return Sum({("presence", read[0]): weight * (present - absent)}, weight * absent)
    return None


def _presences_in(expr: Expr) -> list[int]:
    """The intervals whose presences the expression reads, if it reads nothing else."""
    return sorted({leaf[1] for leaf in leaves_of(expr)}) if reads_only(expr, _PRESENCE) else []


def read_clauses(draft: Draft) -> list[Clause]:
    """A formula on one presence or two has a clause for each case in which it is false."""
    clauses = []
    for key, expr in watched(draft.formulas()):
        read = _presences_in(expr)
        if not 0 < len(read) <= 2:
            continue
        cases = list(product((False, True), repeat=len(read)))
        truths = [assuming(draft.problem, expr, dict(zip(read, case, strict=True))) for case in cases]
        if all(isinstance(truth, int) for truth in truths):
            for case, truth in zip(cases, truths, strict=True):
                if not truth:
                    clauses.append(Clause(read[0], not case[0], read[-1], not case[-1]))
            draft.take([key], "clauses")
    return clauses


def read_budgets(draft: Draft, forest: Forest) -> tuple[Budget, ...]:
    found = []
    for key, expr in watched(draft.formulas()):
        sums = presence_sums(draft.problem, expr)
        budgets = [budget for excess in sums if (budget := _budget(forest, excess))]
        if sums and len(budgets) == len(sums):
            draft.take([key], "budgets")
        found += [budget for budget in budgets if sum(budget.amounts) > budget.limit]
    return tuple(found)


def _budget(forest: Forest, excess: Sum) -> Budget | None:
    """A choice takes a known number of members, so the least of their amounts can pass to its main.

    That leaves no member a negative amount, and shows how much of the limit is really to be spent.
    """
    amounts = {term[1]: weight for term, weight in excess.weights.items()}
    limit = -excess.constant
    waiting = dict.fromkeys(amounts)
    while waiting:
        interval, _ = waiting.popitem()
        choice = forest.choice_with.get(interval)
        if choice is None or (amounts[interval] >= 0 and not all(i in amounts for i in choice.members)):
            continue
        for i in choice.members:
            waiting.pop(i, None)
        least = min(amounts.get(i, 0) for i in choice.members)
        if least == 0 or (choice.main == NO_INTERVAL and not forest.is_sure(choice)):
            continue
        for i in choice.members:
            amounts[i] = amounts.get(i, 0) - least
        if forest.is_sure(choice):
            limit -= least * choice.count
        else:
            amounts[choice.main] = amounts.get(choice.main, 0) + least * choice.count
            waiting[choice.main] = None
    amounts = {i: amount for i, amount in amounts.items() if amount}
    if limit < 0 or any(amount < 0 for amount in amounts.values()):
        return None
    return Budget(tuple(amounts), tuple(amounts.values()), limit)
