"""Writes a `cumulative`, in the only form that every solver gets right: `le`, and for two of them, rigid blocks.

ACE and CoSoCo cut the greatest length or height of a task once for each peak that it meets, and so lose solutions.
They are safe with constant lengths, and with heights of two values, where a second cut finds nothing to remove.
"""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple

from ..problem import ranges
from ..problem.expression import Expr, any_of, plus, times, total
from .writer import Writer

_FEW = 5  # values that get a block each; more get one for each binary digit
_SHORT = 1000  # ACE removes the starts that a block covers one by one, which does not pay for longer blocks


class Block(NamedTuple):
    start: Expr
    length: Expr
    height: Expr


def post_cumulative(writer: Writer, blocks: list[Block], limit: Expr, *, rigid: bool, twice: bool = False) -> None:
    """`twice` adds the form that ACE filters best, where the blocks are tasks that may be absent."""
    bounds = writer.instance.bounds
    blocks = [Block(*(_natural(writer, x) for x in block)) for block in blocks]
    blocks = [block for block in blocks if block.height != 0 and block.length != 0]
    writer.post(("ge", limit, 0))
    for k, block in enumerate(blocks):  # ACE overlooks a task above the limit, and Choco bounds one of length 0
        if bounds(block.height)[1] > bounds(limit)[0]:
            writer.post(any_of([("le", block.length, 0), ("le", block.height, limit)]))
            if bounds(block.length)[0] <= 0 and not rigid:
                blocks[k] = block._replace(height=writer.fold(("mul", ("gt", block.length, 0), block.height)))
    if len(blocks) < 2 or bounds(limit)[1] <= 0:
        return
    if limit == 1:
        blocks = _one_for_each_time(writer, blocks)
    twice = twice and _are_short_and_optional(writer, blocks)
    if rigid:
        layered = (block._replace(height=h) for block in blocks for h in _layers(writer, block.height))
        blocks = [piece for block in layered for piece in _pieces(writer, block) if piece.height != 0]
    if len(blocks) > 1:
        _write(writer, blocks, limit)
    if twice:
        _write_by_lengths(writer, blocks, limit)


def _one_for_each_time(writer: Writer, blocks: list[Block]) -> list[Block]:
    """Under a limit of 1, blocks with one start and one length, such as the roles of a worker in a task, are one."""
    heights: dict[tuple[Expr, int], list[Expr]] = {}
    merged = []
    for block in blocks:
        if isinstance(block.length, int):
            heights.setdefault((block.start, block.length), []).append(block.height)
        else:
            merged.append(block)
    for (start, length), parts in heights.items():
        height = parts[0]
        if len(parts) > 1:
            height = writer.name(writer.fold(total(parts)))
            writer.restrict(height, ((0, 1),))
        merged.append(Block(start, length, writer.fold(height)))
    return merged


def _are_short_and_optional(writer: Writer, blocks: list[Block]) -> bool:
    is_short = all(isinstance(block.length, int) and block.length <= _SHORT for block in blocks)
    return is_short and any(writer.instance.bounds(block.height)[0] == 0 for block in blocks)


def _write_by_lengths(writer: Writer, blocks: list[Block], limit: Expr) -> None:
    """An implied `cumulative` on rigid blocks, in which an absent block keeps its height and has the length 0.

    ACE moves starts out of the way only if the heights are constant: else it gives up at the first block that fits
    everywhere, as an absent one does. Choco, for its part, rules out heights and not lengths.
    """
    bounds, implied = writer.instance.bounds, []
    for block in blocks:
        low, high = bounds(block.height)
        if low > 0:
            implied.append(block._replace(height=low))
        elif 0 < high <= bounds(limit)[0] and isinstance(block.length, int):  # Choco bounds a height at length 0 too
            length = _two_valued(writer, writer.fold(("ge", block.height, high)), 0, block.length)
            implied.append(Block(block.start, length, high))
    if len(implied) > 1:
        _write(writer, implied, limit)


def _write(writer: Writer, blocks: list[Block], limit: Expr) -> None:
    columns = list(zip(*blocks, strict=True))
    plain = [k > 0 and all(isinstance(x, int) for x in column) for k, column in enumerate(columns)]
    scope = [x for column, constant in zip(columns, plain, strict=True) if not constant for x in column]
    variables = iter(writer.distinct([*scope, *([] if isinstance(limit, int) else [limit])]))
    origins, lengths, heights = (
        column if constant else [next(variables) for _ in column]
        for column, constant in zip(columns, plain, strict=True)
    )
    condition = f"(le,{writer.instance.text(next(variables, limit))})"
    writer.instance.element("cumulative", origins=origins, lengths=lengths, heights=heights, condition=condition)


def _natural(writer: Writer, expr: Expr) -> Expr:
    """Only the variables of an absent interval can make a length negative, and then the height is 0."""
    expr = writer.fold(expr)
    lo, hi = writer.instance.bounds(expr)
    return expr if lo >= 0 else 0 if hi <= 0 else ("max", expr, 0)


def _digits(writer: Writer, expr: Expr) -> list[tuple[Expr, int]]:
    """Predicates with weights, the greatest first, that sum to the expression less its least value."""
    instance, domain = writer.instance, writer.domain(expr)
    if ranges.count(domain) <= _FEW:
        return [(writer.fold(("ge", expr, b)), b - a) for a, b in pairwise(ranges.values(domain))]
    least, most = ranges.hull(domain)
    if (expr, least) not in writer.digits:
        places = reversed(range((most - least).bit_length()))
        bits = [
            (instance.stand_in(expr, ((0, 1),), f"_bit_{k}", instance.hint(expr) - least >> k & 1), 2**k)
            for k in places
        ]
        writer.post(("eq", plus(total(times(*bit) for bit in bits), least), expr))
        writer.digits[expr, least] = [(("eq", bit, 1), weight) for bit, weight in bits]
    return writer.digits[expr, least]


def _two_valued(writer: Writer, test: Expr, low: int, high: int) -> Expr:
    expr = writer.fold(plus(times(test, high - low), low))
    return expr if isinstance(expr, int) else writer.name(expr, within=ranges.of_values([low, high]))


def _layers(writer: Writer, height: Expr) -> list[Expr]:
    """Heights of at most two values each, that sum to this one."""
    domain = writer.domain(height)
    if ranges.count(domain) <= 2:
        return [height]
    bases = [domain[0][0], *[0] * 64]
    digits = zip(_digits(writer, height), bases, strict=False)
    return [_two_valued(writer, test, base, base + weight) for (test, weight), base in digits]


def _pieces(writer: Writer, block: Block) -> list[Block]:
    """Blocks of constant length, end to end. Those that the length does not reach have height 0."""
    domain, (low, high) = writer.domain(block.length), ranges.hull(writer.domain(block.height))
    pieces, start = [block._replace(length=domain[0][0])] * (domain[0][0] > 0), plus(block.start, domain[0][0])
    for test, length in _digits(writer, block.length):
        if isinstance(start, tuple) and ranges.count(domain) > _FEW:
            start = writer.name(start)
        heights = [(test, low), (("and", test, ("ge", block.height, high)), high - low)]
        pieces += [Block(start, length, _two_valued(writer, when, 0, height)) for when, height in heights if height]
        start = plus(start, length if ranges.count(domain) <= _FEW else times(test, length))
    return pieces
