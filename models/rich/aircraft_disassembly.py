"""Technicians take an aircraft apart as soon as they can. Space is scarce, and the aircraft must stay in balance."""

from pycsp3 import *

from models.rich import readers
from pycsp3_scheduling import *


def state(plane):
    """Returns the operations, and the intervals by operation, need and technician."""
    operations = plane.operations
    task = [IntervalVar(f"operation{o.id}", end=(0, plane.horizon), size=o.duration) for o in operations]
    work, agenda = {}, [[] for _ in plane.absences]
    for o in operations:
        satisfy(end_before_start(task[before], task[o.id]) for before in o.precedences)
        for k, need in enumerate(o.needs):
            for t in need.able:
                work[o.id, k, t] = IntervalVar(f"operation{o.id}_need{k}_by{t}", size=o.duration, optional=True)
                agenda[t].append(work[o.id, k, t])
            satisfy(alternative(task[o.id], [work[o.id, k, t] for t in need.able], cardinality=need.quantity))

    def removed(zone):
        there = [o for o in operations if o.mass and plane.locations[o.location].zone == zone]
        return CumulFunction(step_at_start(task[o.id], o.mass) for o in there)

    satisfy(
        [SeqNoOverlap(jobs) for jobs in agenda],
        [forbid_extent(x, away) for jobs, away in zip(agenda, plane.absences, strict=True) if away for x in jobs],
        [
            sum(pulse(task[o.id], o.occupancy) for o in operations if o.location == place.id) <= place.capacity
            for place in plane.locations
        ],
        [cumul_range(removed(side) - removed(other), -limit, limit) for side, other, limit in plane.balances],
    )
    minimize(makespan(task))
    return task, work


if __name__ == "__main__":
    state(readers.aircraft_disassembly(readers.chosen_file("aircraft-disassembly.json")))
    solve(time_limit=10)
    print(last_result())
