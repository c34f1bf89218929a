"""Cumulative functions, as their value at each time point."""

from .core import Building, Choice, apply, lift, of
from .intervals import placed


class CumulFunction:
    """Each term is an expression whose value is (from, until, height)."""

    def __init__(self, expressions=(), name=None, terms=()):
        self.terms = [*terms, *(term for f in expressions for term in f.terms)]

    def __add__(self, other):
        return self if isinstance(other, int) else CumulFunction([self, other])

    __radd__ = __add__

    def __neg__(self):
        return CumulFunction(terms=[apply(lambda t: (t[0], t[1], -t[2]), term) for term in self.terms])

    def __sub__(self, other):
        return self + -other

    def profile(self):
        """The list of f(0), f(1)...; the last one holds for ever."""
        end = Building.model.horizon + 2

        def values(*terms):
            f = [0 for _ in range(end)]
            for since, until, height in terms:
                for t in range(max(0, since), end if until is None else until):
                    f[t] += height
            return f

        return apply(values, *self.terms)

    def __le__(self, c):
        return cumul_range(self, 0, c)

    def __lt__(self, c):
        return cumul_range(self, 0, c - 1)

    def __ge__(self, c):
        return apply(lambda f, bound: min(f) >= bound, self.profile(), c)

    def __gt__(self, c):
        return self >= c + 1


def _term(extent):
    def term(interval, height=None, height_min=None, height_max=None):
        h = of(Choice(range(height_min, height_max + 1))) if height is None else lift(height)
        value = apply(lambda x, v: (*extent(x), v) if x else (0, 0, 0), placed(interval), h)
        return CumulFunction(terms=[value])

    return term


pulse = _term(lambda x: (x.s, x.e))
step_at_start = _term(lambda x: (x.s, None))
step_at_end = _term(lambda x: (x.e, None))


def step_at(time, height):
    assert time <= Building.model.horizon
    return CumulFunction(terms=[apply(lambda: (time, None, height))])


def height_of(term):
    return apply(lambda t: t[2], *term.terms)


def cumul_range(cumul, low, high):
    return apply(lambda f, lo, hi: lo <= min(f) and max(f) <= hi, cumul.profile(), low, high)


def level_always_in(cumul, during, low, high):
    window = apply(lambda: during) if isinstance(during, tuple) else placed(during)

    def rule(f, x):
        return not x or all(low <= f[min(t, len(f) - 1)] <= high for t in range(max(0, x[0]), x[1]))

    return apply(rule, cumul.profile(), window)


def SeqCumulative(intervals, heights, capacity):
    return CumulFunction([pulse(x, h) for x, h in zip(intervals, heights, strict=True)]) <= capacity


def height_at_start(interval, cumul, absent_value=0):
    return apply(lambda x, f: f[x.s] if x else absent_value, placed(interval), cumul.profile())


def height_at_end(interval, cumul, absent_value=0):
    return apply(lambda x, f: f[x.e] if x else absent_value, placed(interval), cumul.profile())
