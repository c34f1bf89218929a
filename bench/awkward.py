"""Made-up models that are hard to stop: each makes some phase of `solve` long. `scale` shrinks them for tests."""

from itertools import pairwise
from random import Random

from pycsp3 import AllDifferent, Sum, Table, VarArray, minimize, satisfy

import pycsp3_scheduling as s

DAY = 1440


def _tasks(random, count, longest=20, **more):
    return [s.IntervalVar(size=random.randint(1, longest), **more) for _ in range(count)]


def _matrix(random, size, highest):
    return [[random.randint(1, highest) * (i != j) for j in range(size)] for i in range(size)]


def _jobs(random, jobs, machines, longest=99, **more):
    """Chains of tasks, and the tasks that each machine has."""
    chains = [_tasks(random, machines, longest, **more) for _ in range(jobs)]
    on = [[] for _ in range(machines)]
    for chain in chains:
        for task, machine in zip(chain, random.sample(range(machines), machines), strict=True):
            on[machine].append(task)
    return chains, on


def _job_shop(random, jobs, machines, longest=99):
    chains, on = _jobs(random, jobs, machines, longest)
    satisfy([s.chain(chain) for chain in chains], [s.SeqNoOverlap(tasks) for tasks in on])
    return chains


def _project(random, count, longest=20):
    """Tasks with precedences, and their use of one resource."""
    tasks = _tasks(random, count, longest)
    satisfy([s.end_before_start(tasks[random.randrange(max(k - 50, 0), k)], tasks[k]) for k in range(1, count)])
    return tasks, s.CumulFunction([s.pulse(task, random.randint(1, 5)) for task in tasks])


def _least_makespan(tasks):
    minimize(s.makespan(tasks))


def _least_flow(random, tasks):
    minimize(Sum(random.randint(1, 5) * s.end_of(task) for task in tasks))


def matrix(random, scale):
    """Scenario 31: 200 variables index a 40×40 matrix in a sum."""
    costs, tasks = _matrix(random, 40, 99), _tasks(random, 10)
    x = VarArray(size=scale(200), dom=range(40))
    satisfy(s.SeqNoOverlap(tasks))
    minimize(s.makespan(tasks) + Sum(s.element2d(costs, a, b) for a, b in pairwise(x)))


def matrix_with_rules(random, scale):
    costs, tasks = _matrix(random, 40, 99), _tasks(random, 10)
    x = VarArray(size=scale(200), dom=range(40))
    satisfy(s.SeqNoOverlap(tasks), [a != b for a, b in pairwise(x)])
    minimize(s.makespan(tasks) + Sum(s.element2d(costs, a, b) for a, b in pairwise(x)))


def dips(random, scale, count=100, periods=40):
    """Scenario 31: a project whose capacity dips 40 times."""
    tasks, use = _project(random, scale(count))
    satisfy(use <= 12, [s.always_in(use, (15 * k, 15 * k + 6), 0, random.randint(2, 8)) for k in range(periods)])
    _least_makespan(tasks)


def many_dips(random, scale):
    dips(random, scale, 1000, scale(300))


def tables(random, scale):
    tasks = _tasks(random, 10)
    x = VarArray(size=scale(60), dom=range(50))
    rows = sorted({tuple(random.randrange(50) for _ in range(3)) for _ in range(scale(8000))})
    satisfy(s.SeqNoOverlap(tasks), [Table(scope=x[k : k + 3], supports=rows) for k in range(len(x) - 2)])
    minimize(s.makespan(tasks) + Sum(x))


def all_different(random, scale):
    count = scale(500)
    tasks = _tasks(random, count)
    x = VarArray(size=count, dom=range(count))
    satisfy(AllDifferent(x), [s.start_of(task) >= 3 * rank for task, rank in zip(tasks, x, strict=True)])
    _least_flow(random, tasks)


def stocks(random, scale, count=250):
    makers, takers = _tasks(random, scale(count) // 2), _tasks(random, scale(count) // 2)
    stock = s.CumulFunction([*(s.step_at_end(x, 3) for x in makers), *(s.step_at_start(x, -3) for x in takers)])
    satisfy(s.cumul_range(stock, 0, 12), s.SeqNoOverlap(makers), s.SeqNoOverlap(takers))
    _least_makespan(makers + takers)


def large_stocks(random, scale):
    stocks(random, scale, 3000)


def states(random, scale, count=1000, aligned=False):
    tasks, oven = _tasks(random, scale(count)), s.StateFunction()
    satisfy([s.always_equal(oven, task, random.randrange(8), aligned, aligned) for task in tasks])
    _least_flow(random, tasks)


def batches(random, scale):
    states(random, scale, 300, aligned=True)


def intensity(random, scale):
    shifts = [(day * DAY + time, rate) for day in range(scale(300)) for time, rate in ((0, 1), (900, 0))]
    chains, on = _jobs(random, scale(30), 10, 400, intensity=shifts)
    satisfy([s.chain(chain) for chain in chains], [s.SeqNoOverlap(tasks) for tasks in on])
    _least_makespan([chain[-1] for chain in chains])


def setup_costs(random, scale):
    count = scale(200)
    tasks, setups = _tasks(random, count), _matrix(random, count, 50)
    line, costs = s.SequenceVar(tasks), s.ElementMatrix(setups, last_value=0, absent_value=0)
    satisfy(s.SeqNoOverlap(line, setups, is_direct=True))
    minimize(Sum(costs[k, s.type_of_next(line, x, costs.last_type, costs.absent_type)] for k, x in enumerate(tasks)))


def large_setups(random, scale):
    tasks = _tasks(random, scale(1000))
    satisfy(s.SeqNoOverlap(tasks, _matrix(random, len(tasks), 50), is_direct=True))
    _least_flow(random, tasks)


def calendars(random, scale):
    nights = [(day * DAY + 900, (day + 1) * DAY) for day in range(scale(1000))]
    chains = _job_shop(random, scale(50), 10, 400)
    satisfy([s.forbid_extent(task, nights) for chain in chains for task in chain])
    _least_makespan([chain[-1] for chain in chains])


def job_shop(random, scale):
    _least_makespan([chain[-1] for chain in _job_shop(random, scale(100), 20)])


def huge_job_shop(random, scale):
    _least_makespan([chain[-1] for chain in _job_shop(random, scale(500), 100)])


def just_in_time(random, scale):
    ends = [(chain[-1], random.randint(500, 20_000)) for chain in _job_shop(random, scale(300), 10)]
    minimize(Sum(s.earliness(task, due) + 3 * s.tardiness(task, due) for task, due in ends))


def one_machine(random, scale, count=1000):
    tasks = [s.IntervalVar(start=(random.randrange(5 * count), 10**6), size=k % 19 + 1) for k in range(scale(count))]
    satisfy(s.SeqNoOverlap(tasks))
    _least_flow(random, tasks)


def huge_machine(random, scale):
    one_machine(random, scale, 20_000)


def huge_project(random, scale):
    tasks, use = _project(random, scale(20_000))
    satisfy(use <= 30)
    _least_makespan(tasks)


def alternatives(random, scale):
    tasks, on = [s.IntervalVar() for _ in range(scale(400))], [[] for _ in range(40)]
    for task in tasks:
        modes = _tasks(random, 20, 99, optional=True)
        satisfy(s.alternative(task, modes))
        for mode, machine in zip(modes, random.sample(on, 20), strict=True):
            machine.append(mode)
    satisfy([s.SeqNoOverlap(modes) for modes in on])
    _least_flow(random, tasks)


def no_wait(random, scale):
    chains, on = _jobs(random, scale(60), 15, 99_000)
    satisfy([s.strict_chain(chain) for chain in chains], [s.SeqNoOverlap(tasks) for tasks in on])
    _least_makespan([chain[-1] for chain in chains])


def spans_in_seconds(random, scale):
    """Scenario 30, with more tasks."""
    chains, on = _jobs(random, scale(10), 5, 20_000, end=(0, 600_000_000))
    satisfy([s.chain(chain) for chain in chains], [s.SeqNoOverlap(tasks) for tasks in on])
    minimize(Sum(s.span_length(chain) for chain in chains) + s.span_length(on[0]))


def long_cycle(random, scale):
    """The delays add up to 1, and the tasks are declared in no order."""
    tasks = _tasks(random, scale(20_000), end=(0, 10**9))
    random.shuffle(tasks)
    satisfy([s.start_before_start(a, b) for a, b in pairwise(tasks)], s.start_before_start(tasks[-1], tasks[0], 1))
    _least_makespan(tasks)


def rounding(random, scale):
    """No schedule, for a reason that bounds find only by creeping."""
    tasks = _tasks(random, 4, end=(0, 10**9))
    a, b, c, d = map(s.start_of, tasks)
    satisfy(a == 6 * b + 1, a == 4 * c + 2 * d)
    _least_makespan(tasks)


def piecewise_costs(random, scale):
    tasks, use = _project(random, scale(300))
    tariff = s.Piecewise([(10 * k, 10 * random.randint(0, 50)) for k in range(scale(400))])
    satisfy(use <= 12)
    minimize(Sum(s.start_eval(task, tariff) for task in tasks))


def overlaps(random, scale):
    tasks = _tasks(random, scale(150), end=(0, 400))
    minimize(Sum(s.overlap_length(a, b) for k, a in enumerate(tasks) for b in tasks[:k]))


def shifts(random, scale):
    days = scale(600)
    offers = [s.IntervalVar(start=random.randrange(days), size=1, optional=True) for _ in range(scale(10_000))]
    satisfy([s.at_least_k_present(random.sample(offers, scale(100)), 3) for _ in range(days)])
    minimize(Sum(random.randint(5, 20) * s.presence_of(offer) for offer in offers))


MODELS = {
    model.__name__: model
    for model in (
        matrix, matrix_with_rules, dips, many_dips, tables, all_different, stocks, large_stocks, states, batches,
        intensity, setup_costs, large_setups, calendars, job_shop, huge_job_shop, just_in_time, one_machine,
        huge_machine, huge_project, alternatives, no_wait, spans_in_seconds, long_cycle, rounding, piecewise_costs,
        overlaps, shifts,
    )
}  # fmt: skip


def declare(name, share=1.0):
    MODELS[name](Random(1), lambda count: max(round(count * share), 4))
