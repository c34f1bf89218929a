"""A model being written: lines of Python, and the random numbers that go into them."""

import itertools
from typing import NamedTuple


class Clock(NamedTuple):
    """Durations are multiples of `unit`, and no interval starts before `origin`."""

    unit: int = 1
    origin: int = 0


class Task(NamedTuple):
    name: str
    optional: bool
    lasts: bool = False  # whether its length is surely above 0

    def __repr__(self):
        return self.name


class Sequence(NamedTuple):
    name: str
    members: list
    types: list

    def __repr__(self):
        return self.name


def call(function, *arguments, **keywords):
    """The text of a call, without the keywords that are None. A string is taken for code."""
    given = [*map(code, arguments), *(f"{key}={code(value)}" for key, value in keywords.items() if value is not None)]
    return f"{function}({', '.join(given)})"


def code(value):
    return f"[{', '.join(map(code, value))}]" if isinstance(value, list) else str(value)


class Draft:
    """`last` is the latest end of every interval, in units from the origin. None leaves the ends open."""

    def __init__(self, rng, clock, last):
        self.rng, self.clock, self.last = rng, clock, last
        self.lines = []
        self.tasks = []
        self.sequences = []
        self.numbers = itertools.count()
        self.is_ragged = clock.unit > 1 and self.chance(0.3)  # then the sizes have no common divisor
        self.has_instants = self.chance(0.4)  # then some lengths may be 0

    # Numbers

    def chance(self, probability):
        return self.rng.random() < probability

    def number(self, low, high):
        return self.rng.randint(low, high)

    def one_of(self, *options):
        return self.rng.choice(options)

    def duration(self, low, high):
        return self.clock.unit * self.number(low, high)

    def size(self, low=1, high=6):
        size = self.duration(low, high)
        return size + self.number(0, 9) if size and self.is_ragged else size

    def time(self, low=0, high=25):
        """Where ends are open, a few times lie beyond all the work, so that the horizon must count them."""
        far = self.last is None and self.chance(0.04)
        return self.clock.origin + self.duration(low, high) * (12 if far else 1)

    def period(self):
        since = self.time()
        return since, since + self.duration(1, 6)

    def matrix(self, count, low=0, high=5):
        return [[self.duration(low, high) for _ in range(count)] for _ in range(count)]

    # Choices among what is declared

    def task(self):
        return self.rng.choice(self.tasks)

    def some(self, low, high, among=None):
        among = self.tasks if among is None else among
        return self.rng.sample(among, min(self.number(low, high), len(among)))

    def optional_tasks(self, low, high):
        """Mandatory ones make up the number if need be."""
        optional = [x for x in self.tasks if x.optional]
        return self.some(low, high, optional if len(optional) >= low and self.chance(0.9) else None)

    def mandatory_tasks(self, low, high):
        """Optional ones are never among them, so there may be fewer."""
        return self.some(low, high, [x for x in self.tasks if not x.optional])

    def any_sequence(self):
        """A new one is mostly a machine of tasks that last, since our own searches read no other order."""
        short = [q for q in self.sequences if 2 <= len(q.members) <= 6]
        if short and self.chance(0.7):
            return self.rng.choice(short)
        lasting = [x for x in self.tasks if x.lasts]
        if len(lasting) < 2 or self.chance(0.3):
            return self.sequence(self.some(2, 4))
        machine = self.sequence(self.some(2, 4, lasting))
        self.post(call("SeqNoOverlap", machine))
        return machine

    # Lines

    def declare(self, prefix, text):
        """Gives the value a new name, which also replaces the word NAME in the text."""
        name = f"{prefix}{next(self.numbers)}"
        self.lines.append(f"{name} = {text.replace('NAME', repr(name))}")
        return name

    def post(self, constraint):
        self.lines.append(call("satisfy", constraint))

    def window(self, release=None):
        """The `start` and `end` of an interval."""
        earliest = self.clock.origin if release is None else release
        if self.last is None:
            return {"start": f"({earliest}, INTERVAL_MAX)" if earliest else None}
        latest = self.clock.origin + self.clock.unit * self.last
        return {"start": (earliest, latest) if earliest else None, "end": (0, latest)}

    def interval(self, size, optional=False, release=None, **more):
        arguments = {**self.window(release), "size": size, "optional": optional or None, **more}
        shortest = size[0] if isinstance(size, tuple) else size
        lasts = isinstance(shortest, int) and shortest > 0
        self.tasks.append(Task(self.declare("x", call("IntervalVar", "NAME", **arguments)), optional, lasts))
        return self.tasks[-1]

    def any_size(self):
        """Mostly fixed, and sometimes a range or 0."""
        least = 0 if self.has_instants else 1
        if self.chance(0.25):
            shortest = self.size(least, 3)
            return shortest, shortest + self.duration(1, 4)
        return 0 if self.has_instants and self.chance(0.2) else self.size()

    def any_interval(self):
        return self.interval(self.any_size(), self.chance(0.3), self.time(0, 8) if self.chance(0.2) else None)

    def sequence(self, members, kinds=None):
        """With `kinds`, the members get types below that number."""
        types = [self.number(0, kinds - 1) for _ in members] if kinds else None
        if self.chance(0.1):
            name = self.declare(
                "q", call("SequenceVarArray", 1, [members], types_per_sequence=types and [types]) + "[0]"
            )
        else:
            name = self.declare("q", call("SequenceVar", members, types=types))
        self.sequences.append(Sequence(name, members, types or list(range(len(members)))))
        return self.sequences[-1]

    def variable(self, values):
        return self.declare("v", call("Var", dom=values, id="NAME"))
