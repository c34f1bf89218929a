"""The travelling tournament with predefined venues in plain PyCSP3. The problem is stated in scheduling.py."""

from pathlib import Path

from pycsp3 import *

data = data or load_json_data(str(Path(__file__).parents[2] / "instances/families/ttpv.json"))
n, at_home = data.nTeams, data.predefinedVenues
teams, rounds = range(n), range(n - 1)


def distance(a, b):
    return min(abs(a - b), n - abs(a - b))


def trips(i):
    """The distance for team i between two games, each given by its home flag and opponent."""
    games = [(1, ANY, i), *((0, j, j) for j in teams if j != i and not at_home[i][j])]
    return [(h1, o1, h2, o2, distance(a, b)) for h1, o1, a in games for h2, o2, b in games]


def outings(i):
    """The distance between the home of team i and a game."""
    return [(1, ANY, 0), *((0, j, distance(i, j)) for j in teams if j != i)]


# a state is the last flag and the length of its run, which is at most three
steps = [("start", flag, f"run{flag}x1") for flag in (0, 1)]
steps += [(f"run{flag}x{k}", flag, f"run{flag}x{k + 1}") for flag in (0, 1) for k in (1, 2)]
steps += [(f"run{flag}x{k}", 1 - flag, f"run{1 - flag}x1") for flag in (0, 1) for k in (1, 2, 3)]
short_runs = Automaton(start="start", transitions=steps, final=sorted({state for _, _, state in steps}))

opponent = VarArray(size=[teams, rounds], dom=lambda i, r: {j for j in teams if j != i})
home = VarArray(size=[teams, rounds], dom={0, 1})
# the distance covered before each round, and after the last
travel = VarArray(size=[teams, n], dom=range(n // 2 + 1))

satisfy(
    [opponent[:, r][opponent[i][r]] == i for i in teams for r in rounds],
    [AllDifferent(opponent[i]) for i in teams],
    [at_home[i][opponent[i][r]] == home[i][r] for i in teams for r in rounds],
    [home[i] in short_runs for i in teams],
    [(home[i][0], opponent[i][0], travel[i][0]) in outings(i) for i in teams],
    [(home[i][-1], opponent[i][-1], travel[i][-1]) in outings(i) for i in teams],
    [
        (home[i][r - 1], opponent[i][r - 1], home[i][r], opponent[i][r], travel[i][r]) in trips(i)
        for i in teams
        for r in rounds[1:]
    ],
    # redundant
    [AllDifferent(opponent[:, r]) for r in rounds],
    # symmetry: a tournament may be played backwards
    opponent[0][0] < opponent[0][-1],
)

minimize(Sum(travel))
