"""The models that an expert would write for a `Flat`, in plain PyCSP3, for CP-SAT and for CP Optimizer."""

import sys
from pathlib import Path


def pycsp3_model(flat):
    """One start for each task. Modes are 0/1 heights on a machine, with its load, or elements on a resource."""
    from pycsp3 import Cumulative, Maximum, NoOverlap, Sum, Table, Var, VarArray, minimize, satisfy

    tasks, horizon, n = flat.tasks, flat.horizon, len(flat.tasks)
    start = VarArray(size=n, dom=lambda i: range(tasks[i].release, horizon + 1), id="start")
    flexible = any(len(task.modes) > 1 for task in tasks)
    mode = VarArray(size=n, dom=lambda i: range(len(tasks[i].modes)), id="mode") if flexible else None

    def by_mode(name, value):
        values = [[value(option) for option in task.modes] for task in tasks]
        if not flexible:
            return [row[0] for row in values]
        array = VarArray(size=n, dom=lambda i: set(values[i]), id=name)
        satisfy(Table(scope=[mode[i], array[i]], supports=list(enumerate(values[i]))) for i in range(n))
        return array

    size = by_mode("size", lambda option: option[0])
    satisfy(start[a] + size[a] <= start[b] for a, b in flat.arcs)
    makespan = Var(dom=range(horizon + 1), id="makespan") if flexible else None
    for m, pairs in enumerate(flat.machines):
        origins, lengths = [start[i] for i, _ in pairs], [tasks[i].modes[k][0] for i, k in pairs]
        if flexible:
            chosen = VarArray(size=len(pairs), dom={0, 1}, id=f"on{m}")
            satisfy(x == (mode[i] == k) for x, (i, k) in zip(chosen, pairs, strict=True))
            satisfy(Cumulative(origins=origins, lengths=lengths, heights=chosen) <= 1, chosen * lengths <= makespan)
        else:
            satisfy(NoOverlap(origins=origins, lengths=lengths))
    for r, capacity in enumerate(flat.capacities):
        need = by_mode(f"need{r}", lambda option, r=r: option[2][r])
        users = [i for i in range(n) if any(option[2][r] for option in tasks[i].modes)]
        columns = {
            name: [row[i] for i in users] for name, row in (("origins", start), ("lengths", size), ("heights", need))
        }
        satisfy((Cumulative(**columns) if flat.renewable[r] else Sum(need)) <= capacity)
    if flexible:
        satisfy(start[i] + size[i] <= makespan for i in flat.last)
        return minimize(makespan)
    if not flat.timed:
        ends = [start[i] + size[i] if size[i] else start[i] for i in flat.last]
        return minimize(Maximum(ends) if len(ends) > 1 else ends[0])
    sides = [(i, side) for i, task in enumerate(tasks) for side in (1, 2) if task.due and task.due[side]]
    gap = VarArray(size=len(sides), dom=range(horizon + 1), id="gap")
    for x, (i, side) in zip(gap, sides, strict=True):
        target = tasks[i].due[0] - size[i]
        satisfy(x == Maximum(0, target - start[i] if side == 1 else start[i] - target))
    return minimize(gap * [tasks[i].due[side] for i, side in sides])


def cp_sat(flat, seconds, workers, seed):
    """Returns the best cost, or None."""
    from ortools.sat.python import cp_model

    model, horizon, tasks = cp_model.CpModel(), flat.horizon, flat.tasks
    starts = [model.new_int_var(task.release, horizon, "") for task in tasks]
    ends, options = [], []
    for task, start in zip(tasks, starts, strict=True):
        chosen = [model.new_bool_var("") for _ in task.modes] if len(task.modes) > 1 else [True]
        model.add_exactly_one(chosen)
        sizes = [size for size, _, _ in task.modes]
        options.append(
            [model.new_optional_fixed_size_interval_var(start, *pair, "") for pair in zip(sizes, chosen, strict=True)]
        )
        ends.append(start + sizes[0] if len(sizes) == 1 else model.new_int_var(0, horizon, ""))
        if len(sizes) > 1:
            length = model.new_int_var_from_domain(cp_model.Domain.from_values(sizes), "")
            model.new_interval_var(start, length, ends[-1], "")
            for size, literal in zip(sizes, chosen, strict=True):
                model.add(length == size).only_enforce_if(literal)
    for a, b in flat.arcs:
        model.add(ends[a] <= starts[b])
    for pairs in flat.machines:
        model.add_no_overlap(options[i][k] for i, k in pairs)
    for r, capacity in enumerate(flat.capacities):
        model.add_cumulative([own[0] for own in options], [task.modes[0][2][r] for task in tasks], capacity)
    terms = [] if flat.timed else [(1, [ends[i] for i in flat.last])]
    for task, end in zip(tasks, ends, strict=True):
        terms += [(task.due[1], [0, task.due[0] - end]), (task.due[2], [0, end - task.due[0]])] if task.due else []
    costs = []
    for weight, parts in terms:
        costs.append(weight * (most := model.new_int_var(0, horizon, "")))
        model.add_max_equality(most, parts)
    model.minimize(sum(costs))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, workers
    solver.parameters.random_seed = seed
    return round(solver.objective_value) if solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE) else None


def cp_optimizer(flat, seconds, workers, seed):
    """Returns the best cost, or None; also when the free edition refuses the model for its size."""
    from docplex.cp import modeler as cp
    from docplex.cp.model import CpoModel
    from docplex.cp.utils import CpoException

    model, tasks, mains, options = CpoModel(), flat.tasks, [], []
    for task in tasks:
        window = (task.release, flat.horizon)
        options.append([model.interval_var(window, size=mode[0], optional=len(task.modes) > 1) for mode in task.modes])
        mains.append(model.interval_var(window) if len(task.modes) > 1 else options[-1][0])
        model.add([cp.alternative(mains[-1], options[-1])] if len(task.modes) > 1 else [])
    model.add(cp.end_before_start(mains[a], mains[b]) for a, b in flat.arcs)
    model.add(cp.no_overlap([options[i][k] for i, k in pairs]) for pairs in flat.machines)
    for r, capacity in enumerate(flat.capacities):
        model.add(cp.sum(cp.pulse(x, task.modes[0][2][r]) for x, task in zip(mains, tasks, strict=True)) <= capacity)
    dues = [(cp.end_of(x), *task.due) for x, task in zip(mains, tasks, strict=True) if task.due]
    costs = [early * cp.max(0, date - end) + late * cp.max(0, end - date) for end, date, early, late in dues]
    model.add(cp.minimize(cp.sum(costs) if costs else cp.max(cp.end_of(mains[i]) for i in flat.last)))
    program = str(Path(sys.executable).with_name("cpoptimizer"))
    try:
        found = model.solve(TimeLimit=seconds, Workers=workers, RandomSeed=seed, LogVerbosity="Quiet", execfile=program)
    except CpoException as error:
        if "size limit" not in str(error).lower():
            raise
        return None
    return round(found.get_objective_value()) if found else None
