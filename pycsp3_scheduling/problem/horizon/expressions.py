"""Protects the units of time that an expression needs.

Everything comes down to one promise. After `cap(expr, sign, floor)`, no cut raises sign * expr above both its old
value and `floor`. So a cost is capped with no floor, and `a <= b` stays true when a - b is capped at 0.
"""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

from .. import deadline
from ..expression import BEYOND, CONNECTIVES, OPPOSITE, PREDICATES, Expr, Tree, linear, operands
from ..model import Constraint
from ..piecewise import PiecewiseLinear
from ..ranges import INTERVAL_MAX
from .exclusions import Exclusions
from .limits import Limits
from .order import Order, presences
from .protection import Protection, UnprovedError
from .timeline import BISECTED_LEAVES, FINITE, FOREVER, threshold

NO_FLOOR = -(FOREVER**8)  # below the range of any expression


class Piece(NamedTuple):
    """A point, or None for time 0, plus an offset in lo..hi."""

    point: Tree | None
    lo: int
    hi: int


class Expressions:
    """Each method raises `UnprovedError` where it cannot keep its promise."""

    def __init__(
        self, protection: Protection, limits: Callable[[], Limits], keep_rule: Callable[[Constraint, bool], None]
    ) -> None:
        self.protection, self.timeline = protection, protection.timeline
        self._limits, self._keep_rule = limits, keep_rule
        self._order, self._exclusions = Order(self.timeline), Exclusions(self.timeline.problem)
        self._some_present: list[int] = []  # in the branch that is being read, one of these is present
        #: The floors that are asked of the variables that name a part of an expression, by (variable, sign).
        self.named_parts: dict[tuple[int, int], int] = {}

    def keep(self, condition: Expr, truth: bool) -> None:
        """A condition that has this truth value still has it after a cut."""
        self.cap(condition, -1 if truth else 1, NO_FLOOR)

    def fix(self, expr: Expr) -> None:
        """No cut changes the value."""
        self.cap(expr, 1, NO_FLOOR)
        self.cap(expr, -1, NO_FLOOR)

    def cap(self, expr: Expr, sign: int, floor: int) -> None:
        if isinstance(expr, int) or not self.timeline.moves(expr):
            return
        deadline.check()
        lo, hi = self.timeline.bounds(expr, sign)
        floor = max(floor, lo)
        if hi <= floor:
            return
        try:
            if expr[0] in PREDICATES:
                self._condition(expr, truth=sign < 0)
            else:
                self._number(expr, sign, floor)
        except UnprovedError:
            if not self._is_low_when_late(expr, sign, floor):
                self.hold(expr)

    def hold(self, expr: Expr) -> None:
        """The last resort: nothing that the expression reads moves, since each part has a limit."""
        moving = self.timeline.moving_leaves(expr)
        limits = [None if leaf[0] == "holds" else self._limits().of(leaf) for leaf in moving]
        for leaf, limit in zip(moving, limits, strict=True):
            if leaf[0] == "holds":
                self._keep_rule(leaf[1], True)
                self._keep_rule(leaf[1], False)
            elif leaf[0] == "var" and not self.timeline.is_point(leaf):
                self.fix(leaf)
            elif limit is None or limit > INTERVAL_MAX:
                raise UnprovedError
            else:
                self._keep_at_least(leaf, limit)

    def keep_apart(self, items: Sequence[Expr]) -> None:
        """Equal items stay equal, and different ones stay different."""
        found = [self._pieces(item) for item in items]
        if any(pieces is None for pieces in found):
            for item in items:
                self.fix(item)
            return
        every = [piece for pieces in found for piece in pieces or ()]
        self._separate(every, every, -1)

    def _keep_at_least(self, leaf: Tree, least: int) -> None:
        """A cut that lowers the leaf leaves it at `least` or above."""
        if self.timeline.is_point(leaf):
            self.protection.until(least)
        elif leaf[0] == "length" or self.timeline.problem.intervals[leaf[1]].intensity is None:
            self.protection.after(("start", leaf[1]), least)
        else:  # a size under an intensity falls only with the length
            longest = self._limits().of(("length", leaf[1]))
            self.protection.after(("start", leaf[1]), FOREVER if longest is None else longest)

    def _is_low_when_late(self, expr: Tree, sign: int, floor: int) -> bool:
        """Protects each leaf up to where the expression is surely under the floor, if there is such a place."""
        moving = self.timeline.moving_leaves(expr)
        if len(moving) > BISECTED_LEAVES or not all(self.timeline.is_point(x) or x[0] == "length" for x in moving):
            return False
        found = {}
        for leaf in moving:
            least = threshold(expr, sign, floor, leaf, self.timeline.leaf_bounds)
            if least is None:
                return False
            found[leaf] = least
        for leaf, least in found.items():
            self._keep_at_least(leaf, least)
        return True

    def _condition(self, condition: Tree, truth: bool) -> None:
        operator = condition[0]
        if operator == "holds":
            self._keep_rule(condition[1], truth)
        elif operator == "not":
            self.keep(condition[1], not truth)
        elif operator == "and" or operator == "or":
            for item in condition[1:]:
                self.keep(item, truth)
        elif operator == "in":
            ranges = condition[2].ranges
            below, above = (ranges[0][1], ranges[-1][0]) if truth else (ranges[0][0] - 1, ranges[-1][1] + 1)
            self.cap(condition[1], 1, below)
            self.cap(condition[1], -1, -above)
        elif operator in CONNECTIVES or len(condition) != 3:
            for item in condition[1:]:
                self.fix(item)
        else:
            relation, excess = operator if truth else OPPOSITE[operator], ("sub", condition[1], condition[2])
            floor = -1 if relation in ("lt", "gt", "ne") else 0
            if relation not in ("ge", "gt"):
                self.cap(excess, 1, floor)
            if relation not in ("le", "lt"):
                self.cap(excess, -1, floor)

    def _number(self, expr: Tree, sign: int, floor: int) -> None:
        match expr[0]:
            case "var" if not self.timeline.is_point(expr):
                key = expr[1], sign
                self.named_parts[key] = min(floor, self.named_parts.get(key, floor))
            case "start" | "end" | "length" | "size" | "var":
                if sign < 0:  # a cut never raises these
                    self._keep_at_least(expr, -floor)
            case "max" | "min":
                for item in expr[1:]:
                    self.cap(item, sign, floor)
            case "abs" | "dist":
                inner = expr[1] if expr[0] == "abs" else ("sub", expr[1], expr[2])
                self.cap(inner, 1, floor)
                self.cap(inner, -1, floor)
            case "if":
                self._choice(expr, sign, floor)
            case "element":
                self.cap(expr[1], 1, 0)
                self.cap(expr[1], -1, 3 - len(expr))  # with these two, an index in range cannot change
                for entry in expr[2:]:
                    self.cap(entry, sign, floor)
            case "div" if isinstance(expr[2], int) and expr[2] != 0:
                self.cap(expr[1], sign if expr[2] > 0 else -sign, floor * abs(expr[2]))
            case "mod" if isinstance(expr[2], int) and expr[2] != 0:
                self.keep(("ge", expr[1], 0), True)
                self.keep(("ge", expr[1], 0), False)
                self._repeat(expr[1], abs(expr[2]))
            case "sqr":
                self.cap(("abs", expr[1]), sign, NO_FLOOR)
            case "pow" if isinstance(expr[2], int):
                self.cap(expr[1] if expr[2] % 2 else ("abs", expr[1]), sign, NO_FLOOR)
            case "piecewise":
                self._piecewise(expr[1], expr[2], sign)
            case "count":
                for item in expr[2:]:
                    self.cap(("eq", item, expr[1]), sign, NO_FLOOR)
            case "nvalues":
                self.keep_apart(expr[1:])
            case "add" | "sub" | "neg" | "mul":
                terms, constant = linear(expr)
                if expr in terms:
                    self._product(expr[1:], sign, floor)
                else:
                    self._sum({term: sign * weight for term, weight in terms.items()}, floor - sign * constant)
            case _:
                for item in operands(expr):
                    self.fix(item)

    def _choice(self, expr: Tree, sign: int, floor: int) -> None:
        self.fix(expr[1])
        outer = self._some_present
        self._some_present = presences(expr[1]) or outer
        try:
            self.cap(expr[2], sign, floor)
        finally:
            self._some_present = outer
        self.cap(expr[3], sign, floor)

    def _piecewise(self, argument: Expr, function: PiecewiseLinear, sign: int) -> None:
        """The argument may rise where the function falls from the first, and fall where it rises to the last."""
        points = function.points
        rises = [sign * (later[1] - earlier[1]) for earlier, later in pairwise(points)]
        falls_until, rises_from = NO_FLOOR, -NO_FLOOR
        if sign * function.slope_before <= 0:
            falls_until = points[0][0] - 1
        if sign * function.slope_after >= 0:
            last_fall = max((k for k, rise in enumerate(rises) if rise < 0), default=-1)
            rises_from = points[last_fall + 1][0]
        self.cap(argument, 1, falls_until)
        self.cap(argument, -1, -rises_from)

    def _product(self, factors: Sequence[Expr], sign: int, floor: int) -> None:
        moving = [factor for factor in factors if self.timeline.moves(factor)]
        if len(moving) == 1:
            others = [factor for factor in factors if factor is not moving[0]]
            lo, hi = self.timeline.bounds(("mul", *others), sign)
            if hi > 0:
                self.cap(moving[0], 1, min(floor // hi, floor // max(lo, 1)))
            if lo < 0:
                self.cap(moving[0], -1, min(floor // -lo, floor // max(-hi, 1)))
        elif len(factors) == 2 and factors[0] == factors[1]:
            self.cap(("abs", factors[0]), sign, NO_FLOOR)
        elif all(self.timeline.bounds(factor)[0] >= 0 for factor in factors):
            for factor in moving:
                self.cap(factor, sign, NO_FLOOR)
        else:
            for factor in moving:
                self.fix(factor)

    def _repeat(self, expr: Expr, period: int) -> None:
        """Every cut changes the value by a multiple of the period."""
        for term in linear(expr)[0]:
            if not self.timeline.moves(term):
                continue
            if self.timeline.is_point(term):
                self.protection.repeat(term, period)
            elif term[0] == "length":
                self._repeat(("sub", ("end", term[1]), ("start", term[1])), period)
            elif term[0] == "if":
                self.fix(term[1])
                self._repeat(term[2], period)
                self._repeat(term[3], period)
            else:
                self.fix(term)

    def _sum(self, terms: dict[Tree, int], floor: int) -> None:
        """If a part of a sum rises only to what the floor leaves it beside the most of the rest, so does the sum."""
        terms = self._without_lengths(self._exclusions.merged(terms))
        parts = [(("sub", later, earlier), weight) for later, earlier, weight in self._take_pairs(terms)]
        pairs = len(parts)
        parts += [(term, weight) for term, weight in terms.items() if weight]
        mosts = [self.timeline.bounds(part, weight)[1] for part, weight in parts]
        slack = floor - sum(mosts)
        for k, (part, weight) in enumerate(parts):
            own_floor = (slack + mosts[k]) // abs(weight)
            if k < pairs:
                self._difference(part[1], part[2], own_floor)
            else:
                self.cap(part, 1 if weight > 0 else -1, own_floor)

    def _without_lengths(self, terms: dict[Tree, int]) -> dict[Tree, int]:
        """Writes start + length as the end, and end - length as the start."""
        plain = dict(terms)
        for term, weight in terms.items():
            if term[0] == "length" and term in self.timeline.moving:
                start, end = ("start", term[1]), ("end", term[1])
                if plain.get(start) == weight or plain.get(end) == -weight:
                    del plain[term]
                    plain[start], plain[end] = plain.get(start, 0) - weight, plain.get(end, 0) + weight
        return {term: weight for term, weight in plain.items() if weight}

    def _take_pairs(self, terms: dict[Tree, int]) -> list[tuple[Tree, Tree, int]]:
        """Takes weighted differences of two times out of a sum: a time that counts against it needs a partner."""
        unlimited = [term for term in terms if self.timeline.bounds(term)[1] > FINITE and term[0] != "length"]
        rising = [term for term in unlimited if terms[term] > 0]
        falling = [term for term in unlimited if terms[term] < 0]
        pairs = []

        def take(later: Tree, earlier: Tree) -> None:
            weight = min(terms[later], -terms[earlier])
            if weight > 0:
                terms[later] -= weight
                terms[earlier] += weight
                pairs.append((later, earlier, weight))

        if len(rising) == 1 and len(falling) == 1:
            take(rising[0], falling[0])
        elif rising and falling:
            partners: dict[tuple[Tree, int | None], list[Tree]] = {}
            for term in rising:
                for anchor in self._order.anchors(term, "max"):
                    partners.setdefault((anchor.point, anchor.guard), []).append(term)
            for earlier in falling:
                anchors = self._order.anchors(earlier, "min")
                guard = anchors[0].guard if anchors else None
                sources = {anchor.point: anchor.offset for anchor in anchors if anchor.guard == guard}
                for point, _ in self._order.followers(sources, {}):
                    for later in partners.get((point, guard), ()):
                        take(later, earlier)
                    if terms[earlier] == 0:
                        break
        return pairs

    def _difference(self, later: Tree, earlier: Tree, floor: int) -> None:
        """Caps later - earlier. It can rise only by a cut between the two, when they are the other way round."""
        if later[0] == "div" and earlier[0] == "div" and later[2] == earlier[2] and self._is_day(later, earlier):
            self._repeat(later[1], later[2])
            self._repeat(earlier[1], later[2])
            self.cap(("sub", later[1], earlier[1]), 1, floor * later[2])
            return
        ahead, behind = self._pieces(later), self._pieces(earlier)
        if ahead is not None and behind is not None:
            least = self._order.least_difference(later, earlier, self._some_present) if floor < -FINITE else None
            if least is not None or floor >= -FINITE:
                with contextlib.suppress(UnprovedError):  # it may still be that the earlier time has a limit
                    self._separate(ahead, behind, floor if least is None else least)
                    return
        self.cap(later, 1, NO_FLOOR)
        self.cap(earlier, -1, NO_FLOOR)

    def _is_day(self, *quotients: Tree) -> bool:
        """Whether each divides a time that is never negative by a positive constant."""
        return all(isinstance(x[2], int) and x[2] > 0 and self.timeline.bounds(x[1])[0] >= 0 for x in quotients)

    def _separate(self, ahead: list[Piece], behind: list[Piece], floor: int) -> None:
        offsets = [piece.lo for piece in behind if piece.point is not None]
        if offsets:
            least = min(offsets)
            for piece in ahead:
                if piece.point is None and piece.hi >= INTERVAL_MAX:
                    raise UnprovedError  # such as the usual `absent_value`, which would make the horizon all of time
                self.protection.after(piece.point, piece.hi - least - floor)

    def _pieces(self, expr: Expr) -> list[Piece] | None:
        """The shifted points among which an expression chooses; None if it is not of that form."""
        if isinstance(expr, int) or not self.timeline.moves(expr):
            return [Piece(None, *self.timeline.bounds(expr))]
        if self.timeline.is_point(expr):
            return [Piece(expr, 0, 0)]
        if expr[0] == "max" or expr[0] == "min":
            options = expr[1:]
        elif expr[0] == "if" or expr[0] == "element":
            self.fix(expr[1])
            options = tuple(item for item in expr[2:] if item != BEYOND)  # which never is the least start
        else:
            return self._shifted_pieces(expr)
        pieces = []
        for option in options:
            found = self._pieces(option)
            if found is None:
                return None
            pieces += found
        return pieces

    def _shifted_pieces(self, expr: Tree) -> list[Piece] | None:
        terms, constant = linear(expr)
        moving = [term for term in terms if self.timeline.moves(term)]
        if expr in terms or len(moving) != 1 or terms[moving[0]] != 1:
            return None
        rest = [("mul", term, weight) for term, weight in terms.items() if term is not moving[0]]
        lo, hi = self.timeline.bounds(("add", constant, *rest))
        pieces = self._pieces(moving[0])
        return None if pieces is None else [Piece(piece.point, piece.lo + lo, piece.hi + hi) for piece in pieces]
