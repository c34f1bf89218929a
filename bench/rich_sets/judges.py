"""The cost of a plan by the definition of each set, or a ValueError. Nothing here knows the package.

Times are pairs (start, end). A dict of times lists only what is done.
"""

from collections import Counter, defaultdict
from itertools import accumulate, pairwise


def _require(holds, fault):
    if not holds:
        raise ValueError(f"the plan is wrong: {fault}")


def _check_lengths(times, durations):
    for (start, end), duration in zip(times, durations, strict=True):
        _require(start >= 0 and end - start == duration, "a duration")


def _check_in_turn(times, fault):
    _require(all(end <= start for (_, end), (start, _) in pairwise(times)), fault)


def _check_one_at_a_time(uses):
    """`uses` holds pairs of a machine or a person, and times."""
    agendas = defaultdict(list)
    for who, times in uses:
        agendas[who].append(times)
    for who, agenda in agendas.items():
        _check_in_turn(sorted(agenda), f"{who} does two things at once")


def _levels(changes):
    """0, and then the level after all the changes of each instant."""
    steps = Counter()
    for time, change in changes:
        steps[time] += change
    return list(accumulate((steps[time] for time in sorted(steps)), initial=0))


def _check_capacity(uses, capacity):
    changes = [change for (start, end), amount in uses for change in ((start, amount), (end, -amount))]
    _require(max(_levels(changes)) <= capacity, "a capacity")


def _can_fill(posts, people):
    """Whether each post, a list of who may hold it, gets one of the people to itself, with none left over."""
    held = {}

    def fill(post, tried):
        for person in set(posts[post]) & set(people):
            if person not in tried:
                tried.add(person)
                if person not in held or fill(held[person], tried):
                    held[person] = post
                    return True
        return False

    return len(posts) == len(people) and all(fill(post, set()) for post in range(len(posts)))


def _check_crews(tasks, work, posts):
    """The keys of `work` begin with a task and end with a person."""
    crews = defaultdict(list)
    for (task, *_, person), times in work.items():
        _require(times == tasks[task], "someone does not stay for the whole task")
        crews[task].append(person)
    _require(all(_can_fill(own, crews[task]) for task, own in enumerate(posts)), "a crew")
    _check_one_at_a_time((key[-1], times) for key, times in work.items())


def _last_end(times):
    return max(end for _, end in times)


def oven(plant, runs):
    _require(sorted(key[0] for key in runs) == list(range(len(plant.jobs))), "each job runs once")
    batches, cost = [defaultdict(list) for _ in plant.ovens], 0
    for (j, m, *_), (start, end) in runs.items():
        job = plant.jobs[j]
        _require(m in job.ovens and start >= job.release, "a job's oven or release")
        _require(job.lengths[0] <= end - start <= job.lengths[1], "a job's length")
        batches[m][start, end].append(job)
        cost += plant.late_weight * (end > job.due)
    for machine, own in zip(plant.ovens, batches, strict=True):
        free, before = 0, machine.first_attribute
        for (start, end), jobs in sorted(own.items()):
            attribute = jobs[0].attribute
            _require(all(job.attribute == attribute for job in jobs), "a batch mixes attributes")
            _require(sum(job.size for job in jobs) <= machine.capacity, "a batch is too large")
            begins = start - plant.setup_times[before][attribute]
            _require(begins >= free, "a setup begins too soon")
            _require(any(u <= begins and end <= v for u, v in machine.shifts), "a batch or its setup leaves the shift")
            cost += plant.runtime_weight * (end - start) + plant.setup_weight * plant.setup_costs[before][attribute]
            free, before = end, attribute
    return cost


def aircraft_disassembly(plane, plan):
    tasks, work = plan
    operations = plane.operations
    _check_lengths(tasks, [o.duration for o in operations])
    _require(all(tasks[k][1] <= tasks[o.id][0] for o in operations for k in o.precedences), "a precedence")
    _check_crews(tasks, work, [[need.able for need in o.needs for _ in range(need.quantity)] for o in operations])
    for key, (start, end) in work.items():
        _require(all(end <= u or v <= start for u, v in plane.absences[key[-1]]), "a technician is away")
    for place in plane.locations:
        _check_capacity([(tasks[o.id], o.occupancy) for o in operations if o.location == place.id], place.capacity)
    for side, other, limit in plane.balances:
        signs = [{side: 1, other: -1}.get(place.zone, 0) for place in plane.locations]
        tilts = _levels((tasks[o.id][0], signs[o.location] * o.mass) for o in operations)
        _require(max(map(abs, tilts)) <= limit, "the balance")
    _require(_last_end(tasks) <= plane.horizon, "the horizon")
    return _last_end(tasks)


def multi_skill(project, plan):
    tasks, work = plan
    _check_lengths(tasks, project.durations)
    _require(all(tasks[a][1] <= tasks[b][0] for a, b in project.precedences), "a precedence")
    posts = [[project.masters[s] for s, count in enumerate(row) for _ in range(count)] for row in project.needs]
    _check_crews(tasks, work, posts)
    return _last_end(tasks)


def flexible_jobshop_workers(shop, ways):
    steps = [(j, k) for j, job in enumerate(shop.jobs) for k in range(len(job))]
    _require(sorted(key[:2] for key in ways) == steps, "each operation runs once")
    _check_lengths(ways.values(), [shop.jobs[j][k][m, w] for j, k, m, w in ways])
    times = {key[:2]: pair for key, pair in ways.items()}
    _require(all(times[j, k - 1][1] <= times[j, k][0] for j, k in steps if k), "the order of a job")
    _check_one_at_a_time((m, pair) for (_, _, m, _), pair in ways.items())
    _check_one_at_a_time((w, pair) for (_, _, _, w), pair in ways.items())
    return _last_end(ways.values())


def _shop_makespan(shop, tasks):
    uses = [(m, pair) for job, own in zip(shop.jobs, tasks, strict=True) for (m, _), pair in zip(job, own, strict=True)]
    _check_one_at_a_time(uses)
    return _last_end(own[-1] for own in tasks)


def blocking_jobshop(shop, stays):
    for job, own in zip(shop.jobs, stays, strict=True):
        _require(
            all(0 <= start <= end - least for (start, end), (_, least) in zip(own, job, strict=True)), "a duration"
        )
        _check_lengths(own[-1:], [job[-1][1]])
        _require(all(end == start for (_, end), (start, _) in pairwise(own)), "a job leaves its machine too soon")
    return _shop_makespan(shop, stays)


def large_jobshop(shop, tasks):
    for job, own in zip(shop.jobs, tasks, strict=True):
        _check_lengths(own, [duration for _, duration in job])
        _check_in_turn(own, "the order of a job")
    return _shop_makespan(shop, tasks)


def _checked_project(project, tasks):
    """Pairs of an activity and its times."""
    pairs = list(zip(project.activities, tasks, strict=True))
    _check_lengths(tasks, [a.duration for a in project.activities])
    _require(all(end <= tasks[k][0] for a, (_, end) in pairs for k in a.successors), "a precedence")
    for r, capacity in enumerate(project.capacities):
        _check_capacity([(times, a.demands[r]) for a, times in pairs], capacity)
    return pairs


def rcpsp_stocks(project, tasks):
    pairs = _checked_project(project, tasks)
    for s, initial in enumerate(project.stocks):
        changes = [change for a, (start, end) in pairs for change in ((start, -a.takes[s]), (end, a.gives[s]))]
        _require(initial + min(_levels(changes)) >= 0, "a stock runs out")
    return _last_end(tasks)


def rcpsp_et(project, tasks):
    _require(all(start <= project.last_start for start, _ in tasks), "a start is too late")
    delays = [(a, start - a.wished_start) for a, (start, _) in _checked_project(project, tasks)]
    return sum(a.late * delay if delay > 0 else a.early * -delay for a, delay in delays)


def tardiness_setups(shop, jobs):
    _check_lengths(jobs, shop.durations)
    free, before = 0, -1
    for j in sorted(range(len(jobs)), key=jobs.__getitem__):
        _require(free + shop.setups[before][j] <= jobs[j][0], "a setup")
        free, before = jobs[j][1], j
    return sum(weight * max(0, end - due) for (_, end), weight, due in zip(jobs, shop.weights, shop.dues, strict=True))


def flowshop_setups(shop, tasks):
    for own, durations in zip(tasks, shop.durations, strict=True):
        _check_lengths(own, durations)
        _check_in_turn(own, "the order of a job")
    for a, b in pairwise(sorted(range(len(tasks)), key=tasks.__getitem__)):
        for m, setups in enumerate(shop.setups):
            _require(tasks[a][m][1] + setups[a][b] <= tasks[b][m][0], "a setup, or the order of the jobs")
    return _last_end(own[-1] for own in tasks)


def _tour_length(visits, travel, windows, services):
    """From the depot at time 0 and back, each visit being made as early as it can be."""
    time = length = 0
    for a, b in pairwise([0, *visits, 0]):
        time = max(time + services[a] + travel[a][b], windows[b][0])
        _require(time <= windows[b][1], "a window")
        length += travel[a][b]
    return length


def tsptw(tour, route):
    visits = [place for place in route if place]
    _require(sorted(visits) == list(range(1, len(tour.windows))), "each place is visited once")
    return _tour_length(visits, tour.travel, tour.windows, [0] * len(tour.windows))


def vrptw(fleet, routes):
    tours = [[place for place in route if place] for route in routes]
    _require(len(tours) <= fleet.vehicles, "too many vehicles")
    _require(sorted(i for tour in tours for i in tour) == list(range(1, len(fleet.places))), "each is served once")
    _require(all(sum(fleet.places[i].demand for i in tour) <= fleet.capacity for tour in tours), "a load")
    windows, services = [place.window for place in fleet.places], [place.service for place in fleet.places]
    return sum(_tour_length(tour, fleet.travel, windows, services) for tour in tours)
