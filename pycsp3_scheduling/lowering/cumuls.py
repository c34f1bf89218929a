"""Bounds on cumul functions, all as `cumulative` with `le`: the only form that every solver gets right."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from ..problem import ranges
from ..problem.expression import Expr, all_of, any_of, implies, minus, plus, times, total
from ..problem.levels import by_time_points
from ..problem.model import CumulBound, Term
from .encoding import Encoding


class Block(NamedTuple):
    start: Expr
    length: Expr
    height: Expr


def post(encoding: Encoding, rule: CumulBound) -> None:
    if len(rule.terms) <= 1000 and (sums := by_time_points(encoding.problem, rule)) is not None:
        encoding.writer.post(encoding.term(sums))
        return
    terms = [replace(term, height=encoding.term(term.height)) for term in rule.terms]
    if rule.upper is not None:
        post_capacity(encoding, terms, encoding.term(rule.upper), rule.during)
    if rule.lower is not None:
        negated = [replace(term, height=times(term.height, -1)) for term in terms]
        post_capacity(encoding, negated, times(encoding.term(rule.lower), -1), rule.during)


def _window(encoding: Encoding, during: int | tuple[int, int] | None) -> tuple[Expr, Expr, Expr | None]:
    """Whether the bound applies, from when, and until when."""
    if isinstance(during, int):
        task = encoding.task(during)
        return task.presence, task.start, task.end
    return (1, max(during[0], 0), max(during[1], 0)) if during else (1, 0, None)


def post_capacity(
    encoding: Encoding, terms: list[Term], limit: Expr, during: int | tuple[int, int] | None = None
) -> None:
    """The terms, whose heights are expressions of the file, sum to at most the limit.

    A negative term becomes its complement in time, and raises the limit by as much. A window becomes
    a block that takes up the slack which the limit is given outside it.
    """
    writer, bounds = encoding.writer, encoding.instance.bounds
    terms = [term for term in terms if term.kind == "time" or encoding.task(term.at).presence != 0]
    if sum(max(bounds(term.height)[1], 0) for term in terms) <= bounds(limit)[0]:
        return
    applies, opens, closes = _window(encoding, during)
    dates = [term.at for term in terms if term.kind == "time"]
    forever = max([encoding.latest, *dates, 0 if closes is None else bounds(closes)[1]]) + 1
    blocks, rest = _by_activity(encoding, terms)
    for term in rest:
        presence, rise, fall = _extent(encoding, term, forever)
        length = encoding.task(term.at).length if term.kind == "pulse" else minus(fall, rise)
        gain, loss = (writer.fold(times(presence, ("max", times(term.height, sign), 0))) for sign in (1, -1))
        blocks += [Block(rise, length, gain), Block(0, rise, loss), Block(fall, minus(forever, fall), loss)]
        limit = plus(limit, loss)
    blocks = [block for raw in blocks if (block := Block(*map(writer.fold, raw))).height != 0 and block.length != 0]
    if closes is not None:
        slack = max(sum(bounds(block.height)[1] for block in blocks) - bounds(limit)[0], 0)
        length = encoding.task(during).length if isinstance(during, int) else minus(closes, opens)
        blocks.append(Block(opens, length, writer.fold(times(applies, slack))))
        limit = plus(limit, slack)
    _cumulative(encoding, blocks, writer.fold(limit), forever)


def _extent(encoding: Encoding, term: Term, forever: int) -> tuple[Expr, Expr, Expr]:
    if term.kind == "time":
        return 1, max(term.at, 0), forever
    task = encoding.task(term.at)
    return task.presence, task.end if term.kind == "end" else task.start, task.end if term.kind == "pulse" else forever


def _by_activity(encoding: Encoding, terms: Iterable[Term]) -> tuple[list[Block], list[Term]]:
    """One block for the pulses of all the modes of an activity, and the terms that are left."""
    tasks = encoding.tasks
    groups: dict[int, list[Term]] = {}
    rest = []
    for term in terms:
        if term.kind == "pulse" and term.at in tasks.parent and isinstance(term.height, int) and term.height >= 0:
            groups.setdefault(tasks.parent[term.at], []).append(term)
        else:
            rest.append(term)
    blocks = []
    for main, group in groups.items():
        if len(group) == 1:
            rest += group
            continue
        heights = [total(term.height for term in group if term.at == mode) for mode in tasks.modes[main]]
        task = encoding.task(main)
        blocks.append(Block(task.start, task.length, ("element", tasks.chooser[main], *heights, 0)))
    return blocks, rest


def _cumulative(encoding: Encoding, blocks: list[Block], limit: Expr, forever: int) -> None:
    writer, bounds = encoding.writer, encoding.instance.bounds
    lasting = [block for block in blocks if block.start == 0 and block.length == forever]
    limit = writer.fold(minus(limit, total(block.height for block in lasting)))
    blocks = [block for block in blocks if not lasting.count(block) and block.height != 0 and block.length != 0]
    writer.post(("ge", limit, 0))
    if len(blocks) < 2:
        for block in blocks:
            writer.post(any_of([("le", block.length, 0), ("le", block.height, limit)]))
        return
    most = bounds(limit)[1]
    if most < 0:
        return
    varying = any(not isinstance(block.length, int) for block in blocks)
    if not isinstance(limit, int) and varying and encoding.target == "cosoco":  # it takes only one of the two
        blocks, limit = [*blocks, Block(0, forever, minus(most, limit))], most
    for k, block in enumerate(blocks):  # ACE overlooks a task above the limit, and Choco bounds one of length 0
        if bounds(block.height)[1] > bounds(limit)[0]:
            writer.post(any_of([("le", block.length, 0), ("le", block.height, limit)]))
            if bounds(block.length)[0] <= 0:
                blocks[k] = block._replace(height=writer.fold(("mul", ("gt", block.length, 0), block.height)))
    if most == 0:
        return
    if encoding.target != "choco":
        blocks = [block._replace(height=layer) for block in blocks for layer in _layers(encoding, block.height)]
    for block in blocks if encoding.target != "choco" else ():
        assert ranges.count(writer.domain(block.height)) <= 2
    columns = [[_natural(encoding, x) for x in column] for column in zip(*blocks, strict=True)]
    plain = [k > 0 and all(isinstance(x, int) for x in column) for k, column in enumerate(columns)]
    scope = [x for column, constant in zip(columns, plain, strict=True) if not constant for x in column]
    variables = iter(writer.distinct([*scope, *([] if isinstance(limit, int) else [limit])]))
    origins, lengths, heights = (
        column if constant else [next(variables) for _ in column]
        for column, constant in zip(columns, plain, strict=True)
    )
    condition = f"(le,{encoding.instance.text(next(variables, limit))})"
    encoding.instance.element("cumulative", origins=origins, lengths=lengths, heights=heights, condition=condition)


def _layers(encoding: Encoding, height: Expr) -> list[Expr]:
    """Heights of two values each that sum to this one.

    With more values ACE and CoSoCo lose solutions: they cut the greatest once for each peak that the task covers.
    """
    writer, instance, height = encoding.writer, encoding.instance, _natural(encoding, height)
    domain = writer.domain(height)
    if ranges.count(domain) <= 2:
        return [height]
    least, most = ranges.hull(domain)
    if ranges.count(domain) <= 6:
        steps = [times(("ge", height, b), b - a) for a, b in pairwise(ranges.values(domain))]
        return [writer.fold(layer) for layer in (plus(steps[0], least), *steps[1:])]
    layers: list[Expr] = []
    for k in range((most - least).bit_length()):
        base = least * (k == 0)
        hint = base + ((instance.hint(height) - least) & 1 << k)
        layers.append(instance.variable("layer", ranges.of_values([base, base + 2**k]), hint))
    writer.post(("eq", total(layers), height))
    return layers


def _natural(encoding: Encoding, expr: Expr) -> Expr:
    """Only the variables of an absent interval can make a length negative, and then the height is 0."""
    lo, hi = encoding.instance.bounds(expr)
    return expr if lo >= 0 else 0 if hi <= 0 else ("max", expr, 0)


def formula(encoding: Encoding, rule: CumulBound) -> Expr:
    """The bound holds where its window opens, and after each change inside it."""
    encoding.instance.reserve(4 * len(rule.terms) ** 2, "a cumul function inside an expression")
    applies, opens, closes = _window(encoding, rule.during)
    extents = [_extent(encoding, term, 0) for term in rule.terms]
    heights = [encoding.term(term.height) for term in rule.terms]
    moments = [opens, *(rise for _, rise, _ in extents)]
    moments += [fall for term, (_, _, fall) in zip(rule.terms, extents, strict=True) if term.kind == "pulse"]
    tests = []
    for now in dict.fromkeys(moments):
        level = total(
            times(all_of([presence, ("le", rise, now), ("lt", now, fall) if term.kind == "pulse" else 1]), height)
            for term, (presence, rise, fall), height in zip(rule.terms, extents, heights, strict=True)
        )
        limits = [
            (relation, level, encoding.term(x))
            for relation, x in (("ge", rule.lower), ("le", rule.upper))
            if x is not None
        ]
        tests.append(
            implies([applies, ("le", opens, now), 1 if closes is None else ("lt", now, closes)], all_of(limits))
        )
    return all_of(tests)
