"""A van visits customers within their windows. Driving takes time, and is the cost."""

from pycsp3 import *

from pycsp3_scheduling import *

places = [(0, 0), (2, 7), (6, 3), (8, 8), (3, 2), (9, 1)]  # the depot first
windows = [(0, 0), (5, 30), (0, 20), (25, 45), (0, 60), (10, 50)]
road = [[abs(x - u) + abs(y - v) for u, v in places] for x, y in places]

visit = [IntervalVar(f"stop {i}" if i else "depot", start=window, size=3) for i, window in enumerate(windows)]
van = SequenceVar(visit, name="van")

satisfy(SeqNoOverlap(van, road, is_direct=True), first(van, visit[0]))

minimize(Sum(element(road[i], next_arg(van, x, last_value=0)) for i, x in enumerate(visit)))
