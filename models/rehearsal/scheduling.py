"""Order the pieces of a rehearsal so that the players, who stay from their first to their last, wait least."""

from pathlib import Path

from pycsp3 import *

from pycsp3_scheduling import *

data = data or load_json_data(str(Path(__file__).parents[2] / "instances/families/rehearsal.json"))
durations = data.durations

piece = [IntervalVar(f"piece{j}", end=(0, sum(durations)), size=size) for j, size in enumerate(durations)]
played = [[x for x, plays in zip(piece, row, strict=True) if plays] for row in data.playing if any(row)]
playing = [sum(x.size_min for x in own) for own in played]
stay = [IntervalVar(f"player{p}", length=(time, sum(durations))) for p, time in enumerate(playing)]

satisfy(
    SeqNoOverlap(piece),
    [span(x, own) for x, own in zip(stay, played, strict=True)],
)

minimize(Sum(length_of(x) for x in stay) - sum(playing))
