"""A round robin with given venues and short runs at home or away, for the least travel. Time counts the rounds."""

from pathlib import Path

from pycsp3 import *

from pycsp3_scheduling import *

data = data or load_json_data(str(Path(__file__).parents[2] / "instances/families/ttpv.json"))
n, at_home = data.nTeams, data.predefinedVenues
teams, pairs = range(n), list(combinations(range(n), 2))

game = IntervalVarDict(pairs, end=(0, n - 1), size_range=1, name="game")
venue = {game[i, j]: i if at_home[i][j] else j for i, j in pairs}
games = [[game[pair] for pair in pairs if i in pair] for i in teams]
tour = [SequenceVar(games[i], [venue[x] for x in games[i]], f"team{i}") for i in teams]
distance = ElementMatrix([min(abs(a - b), n - abs(a - b)) for b in teams] for a in teams)

satisfy(
    [SeqNoOverlap(tour[i]) for i in teams],
    # any four rounds in a row hold a game at home and a game away
    [
        Sum((start_of(x) >= r) & (start_of(x) < r + 4) for x in games[i] if venue[x] == i) in range(1, 4)
        for i in teams
        for r in range(n - 4)
    ],
    # symmetry: a tournament may be played backwards
    Sum(j * ((start_of(game[0, j]) == 0) - (start_of(game[0, j]) == n - 2)) for j in teams[1:]) < 0,
)

minimize(
    Sum(distance[i, venue[x]] * (start_of(x) == 0) for i in teams for x in games[i])
    + Sum(distance[venue[x], next_arg(tour[i], x, last_value=i)] for i in teams for x in games[i])
)
