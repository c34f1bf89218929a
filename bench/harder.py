"""Instances for the families whose public ones are all easy."""

import random


def generate(family):
    return {"mrcpsp": _mrcpsp, "rehearsal": _rehearsal}[family](random.Random(1))


def _mrcpsp(rng, tasks=20):
    modes = [range(3 * i, 3 * i + 3) for i in range(tasks)]
    needs = [[rng.randint(1, 10 - 2 * (m % 3)) for m in range(3 * tasks)] for _ in range(4)]
    successors = [sorted(rng.sample(range(i + 1, tasks), min(rng.randint(1, 2), tasks - 1 - i))) for i in range(tasks)]
    return {
        "resources": {"capacities": [11, 11, *(sum(row) * 10 // 32 for row in needs[2:])], "types": [1, 1, 2, 2]},
        "mode_durations": [size for _ in modes for size in sorted(rng.randint(1, 10) for _ in range(3))],
        "tasks": {"modes": list(map(list, modes)), "successors": successors, "requirements": needs},
    }


def _rehearsal(rng, pieces=12, players=7):
    playing = [[int(rng.random() < 0.45) for _ in range(pieces)] for _ in range(players)]
    return {"durations": [rng.randint(1, 9) for _ in range(pieces)], "playing": playing}
