"""The rehearsal problem in plain PyCSP3. The problem is stated in scheduling.py."""

from pathlib import Path

from pycsp3 import *

data = data or load_json_data(str(Path(__file__).parents[2] / "instances/families/rehearsal.json"))
durations, playing = data.durations, data.playing
slots, players = range(len(durations)), range(len(playing))

piece = VarArray(size=slots, dom=slots)
arrives = VarArray(size=players, dom=slots)
leaves = VarArray(size=players, dom=slots)
plays = VarArray(size=[players, slots], dom={0, 1})
length = VarArray(size=slots, dom=set(durations))

satisfy(
    AllDifferent(piece),
    [durations[piece[t]] == length[t] for t in slots],
    [playing[p][piece[t]] == plays[p][t] for p in players for t in slots],
    [If(plays[p][t], Then=[arrives[p] <= t, leaves[p] >= t]) for p in players for t in slots],
)

minimize(
    Sum(length[t] * conjunction(plays[p][t] == 0, arrives[p] <= t, leaves[p] >= t) for p in players for t in slots)
)
