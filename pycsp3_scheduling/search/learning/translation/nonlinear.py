"""Products, quotients and piecewise-linear functions."""

from __future__ import annotations

from itertools import pairwise

from ....problem.piecewise import PiecewiseLinear
from ..builder import Linear, constant, negated
from ..propagators.product import Product
from .logic import Logic

_FEW_VALUES = 8  # of a factor, up to which a product is taken case by case


def product(logic: Logic, a: Linear, b: Linear, sign: int = 0) -> Linear:
    builder = logic.builder
    (a_lo, a_hi), (b_lo, b_hi) = builder.bounds(a), builder.bounds(b)
    if b_hi - b_lo < a_hi - a_lo:
        return product(logic, b, a, sign)
    if a_hi - a_lo < _FEW_VALUES:
        return logic.cases([(logic.equals(a, value), b.times(value)) for value in range(a_lo, a_hi + 1)], sign)
    # With a = a_lo + x and b = b_lo + y, only x · y is not linear, and neither x nor y is negative.
    x, y = a.plus(-a_lo), b.plus(-b_lo)
    both = builder.variable(0, (a_hi - a_lo) * (b_hi - b_lo), passive=True)
    builder.post(Product, builder.view(x), builder.view(y), builder.view(both))
    return both.plus(y, a_lo).plus(x, b_lo).plus(a_lo * b_lo)


def magnitude(logic: Logic, value: Linear, sign: int = 0) -> Linear:
    lo, hi = logic.builder.bounds(value)
    if lo >= 0 or hi <= 0:
        return value if lo >= 0 else value.times(-1)
    return logic.maximum([value, value.times(-1), constant(0)], sign)


def floor_quotient(logic: Logic, dividend: Linear, divisor: int) -> Linear:
    """For a positive divisor."""
    lo, hi = logic.builder.bounds(dividend)
    quotient = logic.builder.variable(lo // divisor, hi // divisor, passive=True)
    logic.restrict(dividend.plus(quotient, -divisor), ((0, divisor - 1),))
    return quotient


def division(logic: Logic, dividend: Linear, divisor: Linear) -> tuple[Linear, Linear]:
    """The quotient, rounded towards 0, and the remainder. The divisor must not be 0."""
    builder = logic.builder
    top, bottom = magnitude(logic, dividend), magnitude(logic, divisor)
    builder.at_most_zero(constant(1).plus(bottom, -1))
    if bottom.terms or bottom.constant == 0:
        quotient = builder.variable(0, builder.bounds(top)[1], passive=True)
        remainder = top.plus(product(logic, quotient, bottom), -1)
        builder.at_most_zero(remainder.times(-1))
        builder.at_most_zero(remainder.plus(bottom, -1).plus(1))
    else:
        quotient = floor_quotient(logic, top, bottom.constant)
        remainder = top.plus(quotient, -bottom.constant)

    def signed_like(operand: Linear, value: Linear) -> Linear:
        negative = logic.at_most(operand, -1)
        return logic.cases([(negative, value.times(-1)), (negated(negative), value)])

    return signed_like(dividend, signed_like(divisor, quotient)), signed_like(dividend, remainder)


def power(logic: Logic, base: Linear, exponent: Linear) -> Linear:
    """The exponent must not be negative."""
    builder = logic.builder
    builder.at_most_zero(exponent.times(-1))
    lo, hi = builder.bounds(exponent)
    builder.reserve(max(hi, 0))
    cases, value = [], constant(1)
    for times in range(hi + 1):
        if times:
            value = product(logic, value, base)
        if times >= lo:
            cases.append((logic.equals(exponent, times), value))
    return logic.cases(cases)


def piecewise(logic: Logic, x: Linear, function: PiecewiseLinear, sign: int) -> Linear:
    x = logic.builder.single(x)
    lo, hi = logic.builder.bounds(x)
    points = list(function.points)
    if lo < points[0][0]:
        points.insert(0, (lo, function(lo)))
    if hi >= points[-1][0]:
        points.append((hi + 1, function(hi + 1)))
    cases = []
    for (x0, y0), (x1, y1) in pairwise(points):
        if x0 < x1 and x0 <= hi and x1 > lo:
            slope, rest = divmod(y1 - y0, x1 - x0)
            line = x.plus(-x0).times(slope).plus(y0)
            if rest:
                line = line.plus(floor_quotient(logic, x.plus(-x0).times(rest), x1 - x0))
            cases.append((logic.among(x, ((x0, x1 - 1),)), line))
    result = logic.cases(cases, sign)
    logic.restrict(result, (function.bounds(lo, hi),))
    return result
