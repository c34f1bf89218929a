"""Random plants of 200 tasks that mix three to six features, written with the phrases of the small models.

A seed draws a layout, the features and a cost. Dates are spread over the time that the work needs, so that they bind
and yet leave most plants feasible. `bench.mixes` races them; they are too large for proofs.
"""

import itertools
import random
from typing import NamedTuple

from . import objectives, phrases
from .draft import Clock, Draft, call

TASKS = 200
BUSY = 150  # about how long the work of a plant takes
LAST = 8 * BUSY  # where ends are closed, and CP-SAT's horizon where they are open
SMALL_BUSY = 25  # the same for the small models, whose phrases draw their dates up to it


class Mix(NamedTuple):
    source: str
    layout: str
    features: list
    cost: str


class Plant(Draft):
    """A draft with jobs, machines and further terms of the cost."""

    def __init__(self, rng, features):
        super().__init__(rng, Clock(), last=rng.choice([None, LAST]))
        self.features = features
        self.jobs = []  # the tasks of each, in their order
        self.machines = []  # the intervals on each
        self.costs = []
        self.has_instants = instants in features

    def time(self, low=0, high=SMALL_BUSY):
        return self.number(low * BUSY // SMALL_BUSY, high * BUSY // SMALL_BUSY)

    def work(self):
        return [x for job in self.jobs for x in job]

    def new_work(self, release=None, optional=False):
        """An interval that does work, in the way that the features ask for."""
        if self.has_instants and self.chance(0.05):
            return self.interval(0, optional, release)
        size = self.size(1, 9)
        if elastic_sizes in self.features and self.chance(0.2):
            return self.interval((size, size + self.duration(1, 6)), optional, release)
        if intensities in self.features and self.chance(0.15):
            nights = [(day + hour, rate) for day in range(0, 2 * BUSY, 24) for hour, rate in ((0, 2), (16, 1), (20, 0))]
            return self.interval(size, optional, release, intensity=[*nights, (2 * BUSY + 24, 2)], granularity=2)
        return self.interval(size, optional, release)

    def new_job(self, length, new_task):
        release = self.time(0, 8) if self.chance(0.3) else None
        optional = optional_jobs in self.features and self.chance(0.3)
        job = [new_task(release, optional) for _ in range(length)]
        self.post(call("chain", job))
        if optional:
            self.post(call("all_present_or_all_absent", job))
        self.jobs.append(job)
        return job

    def new_choice(self, release, optional):
        """A task with a mode on each of two machines."""
        task = self.interval(None, optional, release)
        modes = [self.new_work(optional=True) for _ in range(2)]
        for machine, mode in zip(self.rng.sample(self.machines, 2), modes, strict=True):
            machine.append(mode)
        self.post(call("alternative", task, modes))
        return task


# Layouts


def job_shop(d):
    d.machines = [[] for _ in range(10)]
    for _ in range(TASKS // 10):
        for machine, x in zip(d.rng.sample(d.machines, 10), d.new_job(10, d.new_work), strict=True):
            machine.append(x)


def flexible_shop(d):
    d.machines = [[] for _ in range(16)]
    for _ in range(TASKS // 8):
        d.new_job(8, d.new_choice)


def project(d):
    """Short chains with precedences across them, on two pools. A third of the tasks also need a machine."""
    for _ in range(TASKS // 4):
        d.new_job(4, d.new_work)
    for earlier, later in itertools.combinations(d.jobs, 2):
        if d.chance(0.03):
            d.post(call("end_before_start", d.one_of(*earlier), d.one_of(*later)))
    for _ in range(2):
        pool(d)
    needy = d.some(64, 64, d.work())
    d.machines = [needy[k::4] for k in range(4)]


LAYOUTS = [job_shop, flexible_shop, project]

# Features. The first four shape the intervals as they are declared, and `setups` and `travel` shape the machines.


def instants(d):
    """Some tasks have length 0."""


def intensities(d):
    """Some tasks slow down in the evening, and pause at night."""


def elastic_sizes(d):
    """Some tasks may last longer, and a few of those gain from it."""
    for x in d.some(10, 10, d.work()):
        d.costs.append(f"{d.number(1, 3)} * expr_max(0, 12 - size_of({x}))")


def optional_jobs(d):
    """Some jobs may be left out, at a price."""
    d.costs += [f"{d.number(5, 150)} * (1 - presence_of({job[0]}))" for job in d.jobs if job[0].optional]


def setups(d):
    for machine in d.machines:
        kinds = d.number(3, 5)
        times = d.matrix(kinds, *d.one_of((0, 5), (2, 4)))
        d.post(call("SeqNoOverlap", d.sequence(machine, kinds), times, is_direct=d.chance(0.4)))


def travel(d):
    """On three machines, what follows a task has a price."""
    for machine in d.some(3, 3, d.machines):
        q = d.sequence(machine, 4)
        d.costs += [phrases.changeover(d, q, x) for x in machine]


def breaks(d):
    for machine in d.some(3, 8, d.machines):
        periods = [d.period() for _ in range(d.number(2, 5))]
        rule = d.one_of("forbid_start", "forbid_end", "forbid_extent", "forbid_extent")
        for x in machine:
            d.post(call(rule, x, periods))


def deadlines(d):
    for job in d.some(4, 8, d.jobs):
        d.post(call("deadline", job[-1], d.time(20, 35)))


def limited_waits(d):
    for job in d.some(6, 15, d.jobs):
        for a, b in itertools.pairwise(job):
            if d.chance(0.5):
                d.post(call("start_before_end", b, a, -d.duration(0, 8)))


def pool(d):
    users = [x for x in d.work() if x.lasts] or [x for machine in d.machines for x in machine if x.lasts]
    pulses = [call("pulse", x, d.number(1, 4)) for x in d.some(80, 120, users)]
    d.post(f"{call('CumulFunction', pulses)} <= {d.number(8, 12)}")


def stock(d):
    """Each amount that one task adds to a tank, another takes."""
    tasks, level = d.mandatory_tasks(30, 50), call("step_at", 0, d.number(3, 6))
    for giver, taker in zip(tasks[::2], tasks[1::2], strict=False):
        amount = d.number(1, 3)
        level += f" + {call('step_at_end', giver, amount)} - {call('step_at_start', taker, amount)}"
    d.post(call("cumul_range", level, 0, d.number(9, 14)))


def states(d):
    """Tasks of different jobs ask for the states of one function, and some for batches."""
    function = d.declare("f", call("StateFunction", transitions=call("TransitionMatrix", d.matrix(3, 2, 4))))
    aligned = d.chance(0.5)
    for job in d.some(15, 25, d.jobs):
        d.post(call("always_equal", function, d.one_of(*job), d.number(0, 2), aligned, aligned and d.chance(0.5)))


def crews(d):
    """Some tasks also need one or two of three workers."""
    workers = [[] for _ in range(6)]
    for x in d.some(30, 50, d.work()):
        hands = [d.interval(None, optional=True) for _ in range(3)]
        for worker, hand in zip(d.rng.sample(workers, 3), hands, strict=True):
            worker.append(hand)
        d.post(call("alternative", x, hands, d.one_of(1, 1, 2)))
    for worker in workers:
        d.post(call("SeqNoOverlap", worker))


def spans(d):
    """Some pairs of jobs pay for the time that they are under way."""
    jobs = d.some(8, 16, [job for job in d.jobs if not job[0].optional])
    for one, other in zip(jobs[::2], jobs[1::2], strict=False):
        whole = d.interval(None)
        d.post(call("span", whole, one + other))
        d.costs.append(call("length_of", whole))


def raw_lines(d):
    """A few of the small models' own constraints, each on tasks of different jobs."""
    kinds = [phrases.precedence, phrases.comparison, phrases.on_grid, phrases.overlap, phrases.order, phrases.logic]
    everything = d.tasks
    for _ in range(d.number(3, 5)):
        d.tasks = [d.one_of(*job) for job in d.jobs]
        d.post(d.one_of(*kinds, phrases.conditional, phrases.raw_global, phrases.raw_choice)(d))
    d.tasks = everything


FEATURES = [
    *(instants, intensities, elastic_sizes, optional_jobs, setups, travel, breaks, deadlines),
    *(limited_waits, pool, stock, states, crews, spans, raw_lines),
]
COSTS = [objectives.makespan, objectives.weighted_ends, objectives.weighted_tardiness, objectives.just_in_time]


def mix_of(seed):
    rng = random.Random(seed)
    layout, cost = LAYOUTS[seed % len(LAYOUTS)], rng.choice(COSTS)
    features = sorted(rng.sample(FEATURES, rng.randint(3, 6)), key=FEATURES.index)
    d = Plant(rng, features)
    layout(d)
    if setups not in features:
        for machine in d.machines:
            d.post(call("SeqNoOverlap", machine))
    for feature in features:
        feature(d)
    weight = 10 if cost is objectives.makespan else 1  # or the features' own costs would drown it
    d.lines.append(call("minimize", call("Sum", [f"{weight} * {cost(d, [job[-1] for job in d.jobs])}", *d.costs])))
    return Mix("\n".join(d.lines), layout.__name__, [feature.__name__ for feature in features], cost.__name__)
