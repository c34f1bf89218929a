"""Seeded random models that mix the constructs with plain PyCSP3, as source text."""

import math
import random

from .oracle import brute_force

MOST_SOLUTIONS = 250


class Writer:
    """Writes random calls over a few intervals, two sequences and a few variables."""

    def __init__(self, rng, open_ended):
        self.rng, self.open_ended = rng, open_ended
        self.tasks = list("abcd"[: rng.choice([2, 3] if open_ended else [2, 3, 3, 3, 4])])
        self.variables = list("uv"[: rng.choice([0, 0, 1] if open_ended else [0, 1, 1, 2])])
        self.mandatory, self.sequences, self.heights = [], {}, 0
        self.lines = [f'{v} = Var(dom={self.domain()}, id="{v}")' for v in self.variables]
        self.lines += [self.interval(name) for name in self.tasks]
        for name in "qr":
            members = self.sequences[name] = self.some(2)
            types = self.pick("", f", types={[rng.randrange(3) for _ in members]}")
            self.lines.append(f"{name} = SequenceVar({self.listed(members)}{types})")
        # Between two states that are at most 2 apart, a detour through another cannot help.
        gaps = [[0 if i == j else self.number(1, 2) for j in range(3)] for i in range(3)]
        transitions = self.pick("None", f"TransitionMatrix({gaps})")
        self.lines.append(f"f = StateFunction(transitions={transitions}, initial_state={self.pick(None, None, 0)})")

    def pick(self, *choices):
        choice = self.rng.choice(choices)
        return choice() if callable(choice) else choice

    def number(self, low=-1, high=4):
        return self.rng.randint(low, high)

    def pair(self, low, high):
        return tuple(sorted((self.number(low, high), self.number(low, high))))

    def task(self):
        return self.rng.choice(self.tasks)

    def two(self):
        return ", ".join(self.rng.sample(self.tasks, 2))

    def some(self, usually=2, but=None):
        pool = [x for x in self.tasks if x != but]
        count = self.number(0 if self.rng.random() < 0.15 else min(usually, len(pool)), len(pool))
        return self.rng.sample(pool, count)

    def listed(self, items):
        return f"[{', '.join(map(str, items))}]"

    def domain(self):
        return self.pick("range(2)", "range(3)", "range(-1, 3)", "range(1, 4)", "{0, 2, 3}")

    def interval(self, name):
        size = self.pick(1, 1, 2, 2, 3, 0, (0, 1), (0, 2), (1, 2), (1, 3))
        arguments = [f"size={self.pick(size, size, size, size, size, size, *self.variables)}"]
        if self.open_ended:
            arguments += self.pick([], [], [f"start=({self.number(1, 5)}, INTERVAL_MAX)"])
        else:
            earliest = self.pick(0, 0, 0, 1, 2)
            arguments.append(f"start={(earliest, earliest + self.number(0, 7 - len(self.tasks)))}")
            arguments.append(f"end=({self.pick(0, 0, 0, 2)}, {self.pick(4, 5, 5)})")
        if self.rng.random() < 0.1:
            steps = [(t, self.number(0, 3)) for t in sorted(self.rng.sample(range(5), 2))]
            arguments.append(f"intensity={[*steps, (5, self.number(1, 2))]}, granularity={self.number(1, 2)}")
        if self.rng.random() < 0.45:
            arguments.append("optional=True")
        else:
            self.mandatory.append(name)
        return f'{name} = IntervalVar(name="{name}", {", ".join(arguments)})'

    def member(self, count=1):
        """A sequence and `count` of its members."""
        name = self.pick("q", "q", "r")
        if len(self.sequences[name]) < count:
            return f"SequenceVar({self.listed(self.tasks)}), {', '.join(self.rng.sample(self.tasks, count))}"
        return ", ".join([name, *self.rng.sample(self.sequences[name], count)])

    def matrix(self):
        return [[self.pick(0, 0, 1, 1, 2, 3) for _ in range(4)] for _ in range(4)]

    def cumul(self):
        def term():
            if self.rng.random() < 0.12:
                return f"step_at({self.number(0, 4)}, {self.number(-1, 2)})"
            kind = self.pick("pulse", "pulse", "pulse", "step_at_start", "step_at_end")
            if self.heights < 2 and self.rng.random() < 0.12:
                self.heights += 1
                low = self.number(-1, 1)
                return f"{kind}({self.task()}, height_min={low}, height_max={low + 1})"
            return f"{kind}({self.task()}, {self.pick(1, 1, 2, 2, 3, 0, -1)})"

        if self.rng.random() < 0.4:
            return " + ".join(f"pulse({x}, {self.number(1, 2)})" for x in self.tasks)
        return term() + "".join(self.pick(" + ", " + ", " - ") + term() for _ in range(self.number(0, 2)))

    def piecewise(self):
        points = [(x, self.number(-2, 5)) for x in sorted(self.rng.sample([0, 1, 2, 2, 3, 5], 3))]
        return f"Piecewise({points}, {self.number(-1, 1)}, {self.number(0, 2)})"

    def attribute(self):
        return self.pick("start", "start", "end", "end", "size", "length")

    def leaf(self):
        x, default = self.task(), self.pick(0, 0, -1, 3)
        return self.pick(
            *[lambda: f"{self.attribute()}_of({x}, {default})"] * 6,
            *self.variables,
            *self.variables,
            f"presence_of({x})",
            lambda: f"overlap_length({self.two()}, {default})",
            lambda: f"{self.attribute()}_of_{self.pick('next', 'prev')}({self.member()}, 4, {default})",
            lambda: f"{self.pick('next', 'prev')}_arg({self.member()}, 3, {default})",
            lambda: f"count_present({self.listed(self.some() or [x])})",
            lambda: "{}({}, {})".format(
                self.pick("earliest_start", "latest_end", "span_length"), self.listed(self.some() or [x]), default
            ),
            lambda: f"{self.pick('earliness', 'tardiness')}({x}, {self.number()})",
            lambda: f"{self.attribute()}_eval({x}, {self.piecewise()}, {default})",
            lambda: f"height_at_{self.pick('start', 'end')}({x}, {self.cumul()}, {default})",
        )

    def expression(self, depth=1):
        if depth == 0 or self.rng.random() < 0.4:
            return self.leaf()
        x, y, k = self.expression(depth - 1), self.expression(depth - 1), self.number(1, 3)
        return self.pick(
            f"({x} + {y})",
            f"({x} - {y})",
            f"({x} + {k})",
            f"({k} - {x})",
            f"({self.pick(k, -k, y)} * {x})",
            f"({x} {self.pick('//', '%')} {k + 1})",
            f"abs({x} - {y})",
            f"{self.pick('expr_min', 'expr_max', 'min', 'max')}({x}, {self.pick(y, k)})",
            f"element({self.listed([self.number(), self.pick(y, k), self.number(), k])}, {x})",
            f"ift({x} > {k}, {y}, {k})",
        )

    def comparison(self):
        relation = self.pick("<=", "<=", ">=", ">=", "<", ">", "==", "!=")
        return f"({self.expression(2)} {relation} {self.pick(self.expression, self.number)})"

    def temporal(self):
        ends = [self.pick("start", "end") for _ in range(2)]
        delay = self.pick(0, 0, 1, 2, -1, -2)
        periods = [(u, u + self.number(1, 2)) for u in self.rng.sample(range(6), self.number(1, 2))]
        return self.pick(
            f"{ends[0]}_{self.pick('at', 'before', 'before')}_{ends[1]}({self.two()}, {delay})",
            f"end_before_start({self.two()}, {delay})",
            f"({ends[0]}_of({self.task()}) + {delay} <= {ends[1]}_of({self.task()}))",
            f"{self.pick('chain', 'chain', 'strict_chain')}({self.listed(self.some())}, {delay})",
            f"forbid_{self.pick('start', 'end', 'extent')}({self.task()}, {periods})",
            f"{self.pick('release_date', 'deadline')}({self.task()}, {self.number(1, 4)})",
            f"must_overlap({self.two()})",
            f"overlap_at_least({self.two()}, {self.number(0, 2)})",
        )

    def grouping(self):
        main = self.task()
        members = self.listed(self.some(but=main))
        return self.pick(
            f"span({main}, {members})",
            f"alternative({main}, {members})",
            f"alternative({main}, {members}, {self.number(1, 2)})",
            f"synchronize({main}, {members})",
            f"presence_{self.pick('implies', 'or', 'xor')}({self.two()})",
            f"all_present_or_all_absent({self.listed(self.some())})",
            f"{self.pick('at_least', 'at_most', 'exactly')}_k_present({members}, {self.number(0, 2)})",
        )

    def sequencing(self):
        q, flag = self.pick("q", "r"), self.pick("is_direct", "zero_ignored")
        return self.pick(
            f"SeqNoOverlap({q})",
            f"SeqNoOverlap({self.listed(self.some())}, zero_ignored={self.pick(False, True)})",
            f"SeqNoOverlap({q}, {self.matrix()})",
            f"SeqNoOverlap({q}, {self.matrix()}, {flag}=True)",
            f"no_overlap_pairwise({self.listed(self.some())})",
            f"{self.pick('first', 'last')}({self.member()})",
            f"{self.pick('before', 'previous')}({self.member(2)})",
            f"{self.pick('same_sequence', 'same_common_subsequence')}(q, r)",
        )

    def resource(self):
        f, (low, high) = self.cumul(), self.pair(-1, 3)
        return self.pick(
            f"({f} <= {self.number(1, 3)})",
            f"({f} <= {self.number(1, 3)})",
            f"({f} {self.pick('<=', '<')} {self.pick(self.leaf, 3, *self.variables)})",
            f"({f} {self.pick('>=', '>')} {self.number(-2, 0)})",
            f"cumul_range({f}, {low}, {high})",
            f"always_in({f}, {self.pick(self.task, self.pair(0, 5))}, {low}, {high})",
        )

    def state(self):
        x, flags = self.task(), f"{self.pick(False, False, True)}, {self.pick(False, False, True)}"
        return self.pick(
            f"always_equal(f, {x}, {self.number(0, 2)}, {flags})",
            f"requires_state({x}, f, {self.number(0, 2)})",
            f"always_constant(f, {x}, {flags})",
            f"always_no_state(f, {x})",
            "always_in(f, {}, {}, {})".format(x, *self.pair(0, 2)),
            f"sets_state({x}, f, {self.pick(None, 0, 1)}, {self.number(0, 2)})",
        )

    def logic(self):
        x, y, z = (self.combinable() for _ in range(3))
        return self.pick(
            f"(~{x})",
            f"({x} | {y})",
            f"either({x}, {y})",
            f"(({x} & {y}) | ~{z})",
            f"({x} ^ {y})",
            f"If({x}, Then={y})",
            f"If({x}, Then=[{y}, {z}])",
            f"If({x}, Then={y}, Else={z})",
            f"if_present_then({self.task()}, {x})",
        )

    def combinable(self):
        return self.pick(self.temporal, self.grouping, self.sequencing, self.resource, self.comparison)

    def raw(self):
        terms = [self.expression() for _ in range(self.number(2, 3))]
        limit = self.pick(self.number, *self.variables)
        relation = self.pick("<=", ">=", "==")
        choices = [
            f"{self.pick('Sum', 'Maximum', 'Minimum')}({self.listed(terms)}) {relation} {limit}",
            f"Count({self.listed(terms)}, value={self.number(0, 2)}) {relation} 1",
            f"AllDifferent({self.listed(terms)})",
        ]
        origins = [f"start_time({x})" for x in self.mandatory] + self.variables
        if len(origins) >= 2:
            origins = self.rng.sample(origins, self.number(2, len(origins)))
            scope, lengths = self.listed(origins), [self.number(1, 2) for _ in origins]
            rows = sorted({tuple(self.number(0, 3) for _ in origins): None for _ in range(8)})
            choices += [
                f"NoOverlap(origins={scope}, lengths={lengths})",
                f"Cumulative(origins={scope}, lengths={lengths}, heights={lengths[::-1]}) <= {self.number(2, 3)}",
                f"Table(scope={scope}, {self.pick('supports', 'conflicts')}={rows})",
                f"Increasing({scope})",
            ]
        return self.pick(*choices)

    def constraint(self):
        kinds = [self.combinable] * 7 + [self.sequencing, self.logic, self.logic, self.raw, self.raw]
        if not self.open_ended:
            kinds += [
                lambda: self.listed([self.state() for _ in range(self.number(2, 3))]),
                lambda: f"[{self.state()}, {self.combinable()} | {self.state()}]",
            ]
        return f"satisfy({self.pick(*kinds)})"

    def objective(self):
        def weighted(term):
            return f"Sum({self.listed([f'{self.number(1, 3)} * {term(x)}' for x in self.tasks])})"

        def just_in_time(x):
            due = self.number(1, 9 if self.open_ended else 5)
            return f"(earliness({x}, {due}) + {self.number(1, 2)} * tardiness({x}, {due}))"

        unserved = f"7 * ({len(self.tasks)} - count_present({self.listed(self.tasks)}))"
        costs = [
            f"makespan({self.listed(self.tasks)})",
            f"makespan({self.listed(self.tasks)}) + {unserved}",
            weighted(lambda x: f"end_of({x}, 6)"),
            weighted(just_in_time),
            weighted(lambda x: f"end_eval({x}, {self.piecewise()}, 4)"),
        ]
        if self.open_ended or self.rng.random() < 0.6:
            return f"minimize({self.pick(*costs)})"
        return f"{self.pick('minimize', 'maximize')}({self.pick(self.expression(2), *costs)})"


def mixture(seed, open_ended=False, horizon=9):
    """The source of a model, and its truth. Few are infeasible, and none has many solutions.

    An open-ended one has an objective and no latest dates; its truth stops at `horizon`.
    """
    rng = random.Random(seed)
    while True:
        writer = Writer(rng, open_ended)
        optimizing = open_ended or rng.random() < 0.35
        lines = writer.lines
        count = len(brute_force("\n".join(lines), horizon).solutions)
        if not 0 < count <= 4000:
            continue
        wanted, most = rng.randint(1, 4), math.inf if optimizing else MOST_SOLUTIONS
        for _ in range(12):
            longer = [*lines, writer.constraint()]
            left = len(brute_force("\n".join(longer), horizon).solutions)
            if (left or rng.random() < 0.06) and (left < count or rng.random() < 0.3):
                lines, count, wanted = longer, left, wanted - 1
            if count == 0 or (wanted <= 0 and count <= most):
                source = "\n".join([*lines, writer.objective()] if optimizing else lines)
                return source, brute_force(source, horizon)
