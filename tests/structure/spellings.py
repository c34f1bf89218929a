"""Seeded random models that say one thing in many ways, and nearly so in many more."""

import random
from itertools import combinations

from ..language.mixtures import Writer


class Speller(Writer):
    """Besides the mixtures' tasks it has optional modes m0, m1 and m2, and variables w, y and z."""

    def __init__(self, rng):
        super().__init__(rng, open_ended=False)
        self.modes = ["m0", "m1", "m2"]
        for name in self.modes:
            size = self.pick(1, 2, (1, 2), (0, 2))
            self.lines.append(f"{name} = IntervalVar(start=(0, 4), end=(0, 6), size={size}, optional=True)")
        for name in "wyz":
            domain = self.pick("range(2)", "range(3)", "range(9)", "range(9)", "range(-2, 12)", "range(2, 9)", "{0, 3}")
            self.lines.append(f'{name} = Var(dom={domain}, id="{name}")')

    def anyone(self):
        return self.rng.choice([*self.tasks, *self.modes])

    def variable(self):
        return self.pick("w", "y", "z")

    def relation(self):
        return self.pick("<=", "<=", ">=", ">=", "<", "==")

    def point(self):
        x, kind = self.anyone(), self.pick("start", "end")
        return self.pick(
            f"{kind}_of({x})",
            f"{kind}_of({x}, {self.pick(-9, 20)})",
            f"{kind}_time({x})",
            f"length_of({x})",
            f"({kind}_of({x}) + {self.number(-9, 9)} * presence_of({self.pick(x, self.anyone)}))",
            f"Sum({kind}_of(m) for m in [m0, m1, m2])",
            f"{self.pick('latest_end', 'earliest_start')}([m0, m1, m2])",
            f"expr_{self.pick('min', 'max')}({kind}_of({x}), end_of({self.anyone()}))",
            f"({kind}_of(a) + presence_of(m0) + 2 * presence_of(m1))",
            f"{self.pick(2, -2)} * {kind}_of({x})",
        )

    def guarded(self, test):
        return self.pick(test, test, f"if_present_then({self.anyone()}, {test})", f"(({test}) | {self.comparison()})")

    def lag(self):
        right = self.pick(self.point, self.point, self.number, self.variable)
        return self.guarded(f"{self.point()} + {self.pick(0, 1, -1, self.variable)} {self.relation()} {right}")

    def floor(self):
        left = self.pick("", "", "", "2 * ", f"{self.variable()} + ") + self.variable()
        right = self.pick(self.point, self.point, self.variable, self.expression, self.number)
        return self.guarded(f"{left} {self.pick('>=', '>=', '>', '==', '<=')} {right}")

    def slacks(self):
        return f"{self.point()} + w - {self.pick('y', 'y', '2 * y')} == {self.number(2, 4)}"

    def disjunctions(self):
        def before(x, y):
            gap = self.pick(0, 0, 1, 2, -1)
            kind = self.pick("end", "end", "start")
            return self.pick(f"end_before_start({x}, {y}, {gap})", f"({kind}_of({x}) + {gap} <= start_of({y}))")

        pairs = combinations(self.rng.sample([*self.tasks, *self.modes], 3), 2)
        return self.listed(f"{before(x, y)} | {before(y, x)}" for x, y in pairs)

    def count(self):
        members = self.pick(self.modes, self.modes, self.modes[:2], [self.anyone() for _ in range(3)])
        weights = self.pick([1] * 3, [1] * 3, [self.number(-2, 3) for _ in range(3)])
        left = " + ".join(f"{k} * presence_of({x})" for k, x in zip(weights, members, strict=False))
        right = self.pick(1, 1, 1, 2, "presence_of(a)", "2 * presence_of(a)")
        return f"{left} + 0 * w {self.pick('==', '==', '<=', '>=')} {right}"

    def choice(self):
        return self.pick(
            f"alternative(a, [m0, m1, m2], {self.pick(1, 1, 2)})",
            "exactly_k_present([m0, m1, m2], 1)",
            "at_most_k_present([m0, m1, m2], 1)",
            f"[synchronize(a, [m0, m1, {self.pick('m2', 'm2', 'b')}]), {self.count()}]",
            f"[start_at_start(a, {self.pick('b', 'm0')}), {self.count()}]",
            "[alternative(a, [m0, m1]), alternative(m0, [m2])]",
        )

    def channel(self):
        v, values = self.variable(), self.pick([0, 1, 2], [0, 1, 2], [0, 1], [1, 2], [1], [0, 0, 3])
        form = self.pick(
            "presence_of({m}) == ({v} == {k})",
            "if_present_then({m}, {v} == {k})",
            "({v} != {k}) | presence_of({m})",
            "if_present_then({m}, {v} == end_of({m}))",
            "if_present_then({m}, length_of({m}) == {v} + {k})",
        )
        return self.listed(form.format(m=m, v=v, k=k) for m, k in zip(self.modes, values, strict=False))

    def calendar(self):
        x, (u, v) = self.anyone(), self.pair(0, 5)
        ends = self.pick("start", "end"), self.pick("start", "end")
        test = self.pick(f"({ends[0]}_of({x}) <= {u}) | ({ends[1]}_of({x}) >= {v})", f"{ends[0]}_of({x}) != {u}")
        return self.pick(test, f"if_present_then({x}, {test})", "belong(start_of(a), [0, 2, 3])")

    def level(self):
        xs, sign, supply = [self.anyone() for _ in range(3)], self.pick("+", "-"), self.number(0, 3)
        form = self.pick(
            "pulse({x}, {h})",
            "step_at_start({x}, {h})",
            "step_at_end({x}, {h})",
            "(step_at_start({x}, {h}) - step_at_end({x}, {h}))",
        )
        terms = "".join(f" {sign} " + form.format(x=x, h=self.pick(1, 1, 2, 2, 2, 2, 0, "w")) for x in xs)
        f = f"(step_at(0, {supply}){self.pick('', '', ' + step_at(2, 1)', ' - step_at(3, 1)')}{terms})"
        limit, period = supply + self.number(1, 3), self.pair(0, 5)
        return self.pick(f"{f} <= {limit}", f"{f} >= 0", f"{f} <= y", f"always_in({f}, {period}, 0, {limit})")

    def setups(self):
        row, relation = self.pick("T[k]", "T[0]"), self.pick(">=", ">=", ">=", "==")
        after, before = f"element({row}, type_of_next(p, x, 4, 4))", f"element({row}, type_of_prev(p, x, 4, 4))"
        test = self.pick(
            f"start_of_next(p, x, {self.pick(4, 99)}, {self.pick(0, 99)}) {relation} end_of(x) + {after}",
            f"end_of_next(p, x, 99, 99) >= start_of(x) + {after}",
            f"start_of(x, {self.pick(0, 99)}) {relation} end_of_prev(p, x, {self.pick(0, 1)}) + {before}",
            f"end_of(x) >= end_of_prev(p, x) + {before} + length_of(x)",
            f"start_of(x) >= {before}",
            "start_of(x) >= (type_of_prev(p, x, 4) == 4) * T[k][4]",
            "(type_of_prev(p, x, 4) != 4) | (start_of(x) >= T[k][4])",
            "(type_of_next(p, x, 4) != 4) | (end_of(x) <= 4)",
        )
        return f"[{self.pick(test, f'if_present_then(x, {test})')} for x, k in zip(p, p.types)]"

    def machines(self):
        """Declares a sequence p on a machine, and says something of its order."""
        members = self.rng.sample([*self.tasks, *self.modes], 3)
        types = self.pick(None, [self.number(0, 2) for _ in members])
        self.lines.append(f"T = {[[self.pick(0, 0, 1, 2) for _ in range(5)] for _ in range(4)]}")
        self.lines.append(f"p = SequenceVar({self.listed(members)}, {types})")
        options = self.pick("", "", ", zero_ignored=True", f", {self.matrix()}", f", {self.matrix()}, True")
        self.lines.append(f"satisfy(SeqNoOverlap(p{options}))")
        other = self.listed(self.rng.sample([*self.tasks, *self.modes], 3))
        same, count = self.pick("same_sequence", "same_common_subsequence"), self.pick(2, 3)
        return self.pick(
            self.setups,
            self.setups,
            self.setups,
            f"[first(p, p[0]), {self.pick('last', 'first')}(p, p[{self.number(0, 2)}])]",
            f"[SeqNoOverlap({other}), {same}(p, {other}, p[:{count}], {other}[:{count}])]",
        )

    def successors(self):
        for name in ("g", "h"):
            optional, types = self.pick(*[False] * 7, True), self.pick(None, None, None, [0, 0, 1], [2, 1, 0])
            self.lines.append(f"{name}s = IntervalVarArray(3, start=(0, 5), size_range=1, optional={optional})")
            self.lines.append(f"{name} = SequenceVar({name}s, {types}); satisfy(SeqNoOverlap({name}))")
        look, none = self.pick("type_of_next", "type_of_prev"), self.pick(3, 3, 3, 0)
        return f"[{look}(g, x, {none}) == {look}(h, y, {none}) for x, y in zip(g, {self.pick('hs', 'hs[::-1]')})]"

    def cost(self):
        terms = [f"{self.pick(1, 1, 2, -1)} * {v}" for v in self.rng.sample("wyz", 2)]
        return self.pick(" + ".join(terms), terms[0], f"expr_max({', '.join(terms)})", "w * y", "w + y", self.point)


def spelled(seed):
    writer = Speller(random.Random(seed))
    themes = [
        [writer.lag], [writer.choice, writer.lag], [writer.floor] * 2, [writer.floor] * 3, [writer.machines],
        [writer.choice, writer.count], [writer.choice, writer.channel, writer.lag], [writer.channel, writer.floor],
        [writer.level, writer.floor], [writer.machines], [writer.calendar] * 2, [writer.level], [writer.count],
        [writer.slacks], [writer.disjunctions], [writer.successors], [writer.floor],
    ]  # fmt: skip
    if seed % 20 < len(themes):
        for write in themes[seed % 20]:
            line = f"satisfy({write()})"
            writer.lines.append(line)
    else:
        writer.lines += [writer.constraint() for _ in range(2)]
    return "\n".join([*writer.lines, f"minimize({writer.cost()})"])
