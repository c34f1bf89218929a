"""The shortest tour from a depot that reaches each place within its time window."""

from pycsp3 import *

from models.rich import readers
from pycsp3_scheduling import *

DEPOT = 0


def state(tour):
    """Returns the sequence, whose types are the places."""
    leave = IntervalVar("leave", start=0, size=0)
    visits = [IntervalVar(f"visit{i}", start=window, size=0) for i, window in enumerate(tour.windows) if i != DEPOT]
    back = IntervalVar("back", start=tour.windows[DEPOT], size=0)
    route = SequenceVar([leave, *visits, back], [*range(len(tour.windows)), DEPOT], "route")

    satisfy(SeqNoOverlap(route, tour.travel, is_direct=True), first(route, leave), last(route, back))
    minimize(Sum(element(tour.travel[i], type_of_next(route, x)) for i, x in enumerate([leave, *visits])))
    return route


if __name__ == "__main__":
    state(readers.tsptw(readers.chosen_file("tsptw.txt")))
    solve(time_limit=10)
    print(last_result())
