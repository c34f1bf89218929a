"""Vehicles of one capacity serve customers within their time windows, over the least distance."""

from pycsp3 import *

from models.rich import readers
from pycsp3_scheduling import *

DEPOT = 0


def state(fleet):
    """Returns a sequence for each vehicle, whose types are the places."""
    customers = {i: place for i, place in enumerate(fleet.places) if i != DEPOT}
    stops, routes, legs = [], [], []
    for v in range(fleet.vehicles):
        stop = {i: IntervalVar(f"visit{i}_by{v}", size=c.service, optional=True) for i, c in customers.items()}
        leave = IntervalVar(f"leave{v}", start=0, size=0)
        back = IntervalVar(f"back{v}", start=fleet.places[DEPOT].window, size=0)
        route = SequenceVar([leave, *stop.values(), back], [DEPOT, *stop, DEPOT], f"route{v}")
        satisfy(
            SeqNoOverlap(route, fleet.travel, is_direct=True),
            first(route, leave),
            last(route, back),
            Sum(c.demand * presence_of(stop[i]) for i, c in customers.items()) <= fleet.capacity,
        )
        # A stop that is absent leads to its own place, which is no distance away.
        for i, x in [(DEPOT, leave), *stop.items()]:
            legs.append(element(fleet.travel[i], type_of_next(route, x, absent_value=i)))
        stops.append(stop)
        routes.append(route)

    for i, c in customers.items():
        visit = IntervalVar(f"visit{i}", start=c.window, size=c.service)
        satisfy(alternative(visit, [stop[i] for stop in stops]))

    minimize(Sum(legs))
    return routes


if __name__ == "__main__":
    state(readers.vrptw(readers.chosen_file("vrptw.txt")))
    solve(time_limit=10)
    print(last_result())
