"""Other spellings of models/rich/aircraft_disassembly.py."""

from itertools import combinations

from pycsp3 import *

from pycsp3_scheduling import *


def _operations(plane):
    """The operations, with all that does not concern technicians. A balance is a stock that starts half full."""
    operations = plane.operations
    task = [IntervalVar(f"operation{o.id}", end=(0, plane.horizon), size=o.duration) for o in operations]
    satisfy(end_before_start(task[before], task[o.id]) for o in operations for before in o.precedences)
    for place in plane.locations:
        there = [o for o in operations if o.location == place.id]
        satisfy(SeqCumulative([task[o.id] for o in there], [o.occupancy for o in there], place.capacity))
    for side, other, limit in plane.balances:
        tilt = step_at(0, limit)
        for o in operations:
            sign = {side: 1, other: -1}.get(plane.locations[o.location].zone, 0)
            if sign and o.mass:
                tilt += step_at_start(task[o.id], sign * o.mass)
        satisfy(tilt <= 2 * limit)
    minimize(Maximum(end_of(x) for x in task))
    return task


def _absences(periods, technician):
    """Fixed tasks that cover the periods, which may overlap."""
    tasks, free = [], 0
    for start, end in sorted(periods):
        if end > max(start, free):
            tasks.append(IntervalVar(f"away{technician}_at{start}", start=max(start, free), end=end))
            free = end
    return tasks


def fixed_tasks(plane):
    """Absences are tasks in each technician's sequence."""
    task, work = _operations(plane), {}
    agenda = [_absences(periods, t) for t, periods in enumerate(plane.absences)]
    for o in plane.operations:
        for k, need in enumerate(o.needs):
            for t in need.able:
                work[o.id, k, t] = IntervalVar(f"operation{o.id}_need{k}_by{t}", optional=True)
                agenda[t].append(work[o.id, k, t])
            satisfy(alternative(task[o.id], [work[o.id, k, t] for t in need.able], need.quantity))
    satisfy(SeqNoOverlap(SequenceVar(jobs, name=f"technician{t}")) for t, jobs in enumerate(agenda))
    return task, work


def counts(plane):
    """One interval for each operation and technician. Each group of needs must find enough of them."""
    task, work, agenda = _operations(plane), {}, [[] for _ in plane.absences]
    crews = [sum(need.quantity for need in o.needs) for o in plane.operations]
    for o in plane.operations:
        hands = {t: None for need in o.needs for t in need.able}
        for t in hands:
            hands[t] = work[o.id, t] = IntervalVar(f"operation{o.id}_by{t}", size=o.duration, optional=True)
            agenda[t].append(hands[t])
            satisfy(forbid_extent(hands[t], plane.absences[t]))
        satisfy(synchronize(task[o.id], hands.values()), exactly_k_present(hands.values(), crews[o.id]))
        for size in range(1, len(o.needs) + 1):
            for needs in combinations(o.needs, size):
                able = sorted({t for need in needs for t in need.able})
                if len(able) < len(hands):
                    satisfy(at_least_k_present([hands[t] for t in able], sum(need.quantity for need in needs)))
    satisfy([SeqNoOverlap(jobs) for jobs in agenda], SeqCumulative(task, crews, len(agenda)))
    return task, work
