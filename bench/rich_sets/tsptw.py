"""Other spellings of models/rich/tsptw.py."""

from pycsp3 import *

from pycsp3_scheduling import *


def no_depot(tour):
    """Only the visits, of which the first and the last answer for the depot. Costs are by predecessor."""
    travel, places = tour.travel, range(1, len(tour.windows))
    visit = {i: IntervalVar(f"visit{i}", start=tour.windows[i], size=0) for i in places}
    route = SequenceVar(visit.values(), places, "route")
    is_last = {i: type_of_next(route, x) == 0 for i, x in visit.items()}
    satisfy(
        SeqNoOverlap(route, travel, is_direct=True),
        [If(type_of_prev(route, x) == 0, Then=start_of(x) >= travel[0][i]) for i, x in visit.items()],
        [If(is_last[i], Then=end_of(x) + travel[i][0] <= tour.windows[0][1]) for i, x in visit.items()],
    )
    minimize(
        Sum(element([row[i] for row in travel], type_of_prev(route, x)) for i, x in visit.items())
        + Sum(travel[i][0] * is_last[i] for i in places)
    )
    return route


def service(tour):
    """A visit lasts as long as the shortest way out of it. There is one depot, and each leg's length is a variable."""
    travel, places = tour.travel, range(len(tour.windows))
    stay = [min(travel[i][k] for k in places if k != i) for i in places]
    visit = [IntervalVar(f"visit{i}", start=tour.windows[i] if i else 0, size=stay[i]) for i in places]
    route = SequenceVar(visit, name="route")
    following = [type_of_next(route, x, last_value=0) for x in visit]
    leg = VarArray(size=len(visit), dom=lambda i: range(max(travel[i]) + 1), id="leg")
    satisfy(
        SeqNoOverlap(route, [[max(0, time - stay[i]) for time in travel[i]] for i in places], is_direct=True),
        first(route, visit[0]),
        [leg[i] == element(travel[i], following[i]) for i in places],
        [(following[i] != 0) | (start_of(visit[i]) + travel[i][0] <= tour.windows[0][1]) for i in places],
    )
    minimize(Sum(leg))
    return route
