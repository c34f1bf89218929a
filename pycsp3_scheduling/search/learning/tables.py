"""The opaque globals that the engine can express."""

from __future__ import annotations

from itertools import combinations

from ...problem.deadline import watched
from ...problem.global_checks import can_judge, tuples
from ...problem.model import Global
from .builder import Linear, Literal, UnsupportedError, combine, constant, negated
from .formulas import Formulas


def post_global(formulas: Formulas, rule: Global) -> None:
    poster = _POSTERS.get(rule.name)
    constant_parts = all(isinstance(token, str) for part in rule.parts[1:] for token in part.tokens)
    if poster is None or not can_judge(rule) or not constant_parts:
        raise UnsupportedError(f"it has the constraint {rule.origin.text}")
    scope = [formulas.value(token) for token in rule.parts[0].tokens if not isinstance(token, str)]
    poster(formulas, scope, {part.tag: "".join(map(str, part.tokens)).strip() for part in rule.parts[1:]})


def _takers(formulas: Formulas, scope: list[Linear], number: int) -> Linear:
    return combine((formulas.number(formulas.equals(x, number)), 1) for x in scope)


def _all_different(formulas: Formulas, scope: list[Linear], texts: dict[str, str]) -> None:
    builder, excepted = formulas.builder, dict.fromkeys(map(int, texts.get("except", "").split()))
    spans = [builder.bounds(x) for x in scope]
    numbers = range(min(lo for lo, _ in spans), max(hi for _, hi in spans) + 1)
    if len(numbers) > 4 * len(scope) and not excepted:
        for a, b in combinations(scope, 2):
            builder.clause([negated(formulas.is_zero(a.plus(b, -1)))])
        return
    builder.reserve(len(numbers) * len(scope))
    for number in numbers:
        if number not in excepted:
            least = int(len(numbers) == len(scope) and not excepted)
            formulas.restrict(_takers(formulas, scope, number), ((least, 1),))


def _cardinality(formulas: Formulas, scope: list[Linear], texts: dict[str, str]) -> None:
    for number, occurs in zip(texts["values"].split(), texts["occurs"].split(), strict=True):
        least, _, most = occurs.partition("..")
        formulas.restrict(_takers(formulas, scope, int(number)), ((int(least), int(most or least)),))


def _extension(formulas: Formulas, scope: list[Linear], texts: dict[str, str]) -> None:
    rows = tuples(texts.get("supports") or texts["conflicts"])
    formulas.builder.reserve(len(rows) * len(scope))
    tests = [[formulas.equals(x, int(word)) for x, word in zip(scope, row, strict=True) if word != "*"] for row in rows]
    if "conflicts" in texts:
        for test in tests:
            formulas.builder.clause(map(negated, test))
        return
    chosen = [formulas.all_of(test) for test in tests]
    formulas.builder.clause(chosen)
    for column, x in enumerate(scope):  # a value needs a row that has it
        supports: dict[str, list[Literal]] = {}
        for row, literal in zip(rows, chosen, strict=True):
            supports.setdefault(row[column], []).append(literal)
        lo, hi = formulas.builder.bounds(x)
        for number in range(lo, hi + 1) if hi - lo < 1000 else ():
            rows_with_it = [*supports.get(str(number), ()), *supports.get("*", ())]
            formulas.builder.clause([negated(formulas.equals(x, number)), *rows_with_it])


def _regular(formulas: Formulas, scope: list[Linear], texts: dict[str, str]) -> None:
    arcs = tuples(texts["transitions"])
    formulas.builder.reserve(len(arcs) * len(scope))
    reached = {texts["start"]: formulas.at_most_zero(constant(0))}
    for x in watched(scope):
        ways: dict[str, list[Literal]] = {}
        for source, label, target in arcs:
            if source in reached:
                ways.setdefault(target, []).append(formulas.all_of([reached[source], formulas.equals(x, int(label))]))
        reached = {state: formulas.any_of(literals) for state, literals in ways.items()}
        formulas.builder.clause(reached.values())
    formulas.builder.clause(reached[state] for state in texts["final"].split() if state in reached)


_POSTERS = {"allDifferent": _all_different, "cardinality": _cardinality, "extension": _extension, "regular": _regular}
