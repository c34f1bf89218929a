"""Seeded small shops as plain data: each can be declared with the package, and solved by brute force without it."""

import random
from dataclasses import dataclass, field

from pycsp3 import Sum, minimize, satisfy

import pycsp3_scheduling as s

KINDS = ("makespan", "completion", "just-in-time", "steps")


@dataclass
class Task:
    release: int
    deadline: int
    modes: list  # (size, machine or None, height)
    optional: bool
    due: int
    early: int
    late: int


@dataclass
class Small:
    kind: str
    tasks: list
    capacity: int
    arcs: list = field(default_factory=list)  # (a, b, delay)
    setups: list | None = None
    raw: tuple | None = None  # two tasks whose starts do not sum to a multiple of 3


def small(seed, kind=None, *, plain=False, tasks=4):
    """A `plain` one has only fixed tasks on machines."""
    rng = random.Random(seed)
    kind, count, machines = kind or KINDS[seed % len(KINDS)], rng.randint(tasks - 1, tasks), rng.randint(1, 2)
    shared, flexible, horizon = (not plain and rng.random() < 0.4), (not plain and rng.random() < 0.4), 2 * count + 3

    def mode():
        machine = None if shared and rng.random() < 0.5 else rng.randrange(machines)
        return rng.randint(int(plain or rng.random() < 0.9), 3), machine, rng.randint(0, 2) * shared

    def task():
        modes = [mode() for _ in range(1 + (flexible and rng.random() < 0.5))]
        optional = flexible and rng.random() < 0.2
        window = rng.randint(0, 3), horizon - rng.randint(0, 4) * (rng.random() < 0.5)
        return Task(*window, modes, optional, rng.randint(2, horizon), rng.randint(0, 3), rng.randint(1, 4))

    made = Small(kind, [task() for _ in range(count)], rng.randint(2, 3))
    made.arcs = [(*sorted(rng.sample(range(count), 2)), rng.choice([0, 0, 0, 1, -1])) for _ in range(rng.randint(0, 2))]
    if rng.random() < 0.25:
        made.setups = [[rng.randint(1, 2) * (a != b) for b in range(count)] for a in range(count)]
    if not plain and rng.random() < 0.2:
        made.raw = tuple(rng.sample(range(count), 2))
    return made


def _cost(kind, task, end):
    if kind == "steps":
        return task.late * 3 if end < task.due - 1 else 0 if end <= task.due else task.late * 2
    if kind == "completion":
        return task.late * end
    return task.early * max(0, task.due - end) + task.late * max(0, end - task.due)


def cost(model, plan):
    """A plan has None, or (start, end, mode), for each task. An absent task costs 5."""
    ends = [(task, placed[1]) for task, placed in zip(model.tasks, plan, strict=True) if placed]
    absent = 5 * (len(plan) - len(ends))
    if model.kind == "makespan":
        return absent + max((end for _, end in ends), default=0)
    return absent + sum(_cost(model.kind, task, end) for task, end in ends)


def _options(model, plan):
    """The places of the next task that fit those of the plan."""
    b, task = len(plan), model.tasks[len(plan)]
    uses = [(a, p[0], p[1], *model.tasks[a].modes[p[2]][1:]) for a, p in enumerate(plan) if p]
    ready = max([task.release, *(plan[a][1] + delay for a, j, delay in model.arcs if j == b and plan[a])])
    options = []
    for k, (size, machine, height) in enumerate(task.modes):
        taken = set()  # the starts at which it would meet another task
        for a, start, end, other_machine, _ in uses:
            if machine is not None and machine == other_machine:
                there, back = (model.setups[a][b], model.setups[b][a]) if model.setups else (0, 0)
                taken.update(range(start - back - size + 1, end + there))
        for t in range(ready, task.deadline) if height else ():
            if sum(u[4] for u in uses if u[1] <= t < u[2]) + height > model.capacity:
                taken.update(range(t - size + 1, t + 1))
        options += [(start, start + size, k) for start in sorted(set(range(ready, task.deadline - size + 1)) - taken)]
    return [*options, None] if task.optional else options


def plans(model, plan=()):
    if model.raw and max(model.raw) == len(plan) - 1 and sum(plan[i][0] if plan[i] else 0 for i in model.raw) % 3 == 0:
        return
    if len(plan) == len(model.tasks):
        yield plan
        return
    for option in _options(model, plan):
        yield from plans(model, (*plan, option))


def optimum(model):
    return min((cost(model, plan) for plan in plans(model)), default=None)


def _term(kind, task, x):
    if kind == "steps":
        high, due = task.late, task.due
        return s.end_eval(x, s.Piecewise([(due - 1, 3 * high), (due - 1, 0), (due + 1, 0), (due + 1, 2 * high)]))
    if kind == "completion":
        return task.late * s.end_of(x)
    return task.early * s.earliness(x, task.due) + task.late * s.tardiness(x, task.due)


def declare(model):
    """Returns the interval of each task, and those of its modes."""
    s.clear()
    mains, modes = [], []
    for i, task in enumerate(model.tasks):
        size = task.modes[0][0] if len(task.modes) == 1 else None
        x = s.IntervalVar(f"t{i}", (task.release, 99), (0, task.deadline), size, optional=task.optional)
        own = [x] if size is not None else [s.IntervalVar(size=mode[0], optional=True) for mode in task.modes]
        satisfy([s.alternative(x, own)] if size is None else [])
        mains.append(x)
        modes.append(own)
    uses = [(i, x, *mode[1:]) for i, t in enumerate(model.tasks) for x, mode in zip(modes[i], t.modes, strict=True)]
    for machine in range(2):
        if on_it := [(x, i) for i, x, m, _ in uses if m == machine]:
            satisfy(s.SeqNoOverlap(s.SequenceVar(*zip(*on_it, strict=True)), model.setups))
    if pulses := [s.pulse(x, height) for _, x, _, height in uses if height]:
        satisfy(sum(pulses) <= model.capacity)
    satisfy(s.end_before_start(mains[a], mains[b], delay) for a, b, delay in model.arcs)
    if model.raw:
        satisfy((s.start_of(mains[model.raw[0]]) + s.start_of(mains[model.raw[1]])) % 3 != 0)
    terms = [_term(model.kind, task, x) for task, x in zip(model.tasks, mains, strict=True)]
    absences = [5 - 5 * s.presence_of(x) for x in mains if x.optional]
    minimize(Sum([*([s.makespan(mains)] if model.kind == "makespan" else terms), *absences]))
    return mains, modes
