"""Other spellings of models/rich/vrptw.py."""

from pycsp3 import *

from pycsp3_scheduling import *


def _window(fleet, i):
    """The starts of a visit that leave time to come from the depot and to go back there."""
    place, closing = fleet.places[i], fleet.places[0].window[1]
    return max(place.window[0], fleet.travel[0][i]), min(place.window[1], closing - place.service - fleet.travel[i][0])


def bare(fleet):
    """No depots and no `alternative`: optional stops, one of which is present for each customer."""
    customers = range(1, len(fleet.places))
    distance = ElementMatrix(fleet.travel, last_value=[row[0] for row in fleet.travel], absent_value=0)
    stops, routes, legs = [], [], []
    for v in range(fleet.vehicles):
        stop = {
            i: IntervalVar(f"visit{i}_by{v}", start=_window(fleet, i), size=fleet.places[i].service, optional=True)
            for i in customers
        }
        route = SequenceVar(stop.values(), customers, f"route{v}")
        satisfy(
            SeqNoOverlap(route, fleet.travel, is_direct=True),
            Sum(presence_of(x) * fleet.places[i].demand for i, x in stop.items()) <= fleet.capacity,
        )
        for i, x in stop.items():
            legs.append(distance[i, next_arg(route, x, distance.last_type, distance.absent_type)])
            legs.append(fleet.travel[0][i] * (prev_arg(route, x, first_value=0, absent_value=i) == 0))
        stops.append(stop)
        routes.append(route)
    satisfy(Sum(presence_of(stop[i]) for stop in stops) == 1 for i in customers)
    minimize(Sum(legs))
    return routes


def steps(fleet):
    """One depot that opens each route, loads as cumul functions, and a variable for each vehicle's distance."""
    places, customers = fleet.places, range(1, len(fleet.places))
    visit = {i: IntervalVar(f"visit{i}", start=_window(fleet, i), size=places[i].service) for i in customers}
    stop = [IntervalVarDict(customers, optional=True, name=f"stop{v}") for v in range(fleet.vehicles)]
    distance = VarArray(size=fleet.vehicles, dom=range(places[0].window[1] + 1), id="distance")
    satisfy(alternative(visit[i], [own[i] for own in stop]) for i in customers)
    routes = []
    for v, own in enumerate(stop):
        route = SequenceVar([IntervalVar(f"depot{v}", start=0, size=0), *own.values()], name=f"route{v}")
        satisfy(
            SeqNoOverlap(route, fleet.travel, is_direct=True),
            first(route, route[0]),
            sum(step_at_start(x, places[i].demand) for i, x in own.items()) <= fleet.capacity,
            distance[v] == Sum(element(fleet.travel[i], type_of_next(route, x, 0, i)) for i, x in enumerate(route)),
        )
        routes.append(route)
    minimize(Sum(distance))
    return routes
