"""Runs one case on the package, and holds all that it claims against CP-SAT."""

import contextlib
import itertools
import linecache
import re
import traceback
import warnings
from pathlib import Path

import pycsp3_scheduling as scheduling

from .cases import HEADER, Verdict
from .reference import Plan, Reference, UndecidedError
from .reference.core import all_of, any_of
from .reference.intervals import end_before_start

# The errors with which the package may decline a model, as its documentation says.
REFUSALS = {
    "unsuitable search": r'search="(bb|lns)" cannot serve',
    "numbers too large": r"XCSP3 solvers stop at|the objective can reach",
    "encoding too large": r"above the limit of",
}


class DisagreementError(Exception):
    """Its arguments are the kind of the finding, and the facts."""


def judge(case, watched=contextlib.nullcontext):
    """Each call of the package runs in `watched()`."""
    try:
        reference = Reference(case.source, case.horizon)
    except Exception:
        return Verdict(finding="malformed model", detail=traceback.format_exc())
    trial = Trial(case, reference, watched)
    try:
        trial.run()
    except UndecidedError:
        trial.verdict.inconclusive = "CP-SAT gave no answer"
    except DisagreementError as error:
        trial.verdict.finding, trial.verdict.detail = error.args
    except PackageError as error:
        cause = error.__cause__
        place = traceback.extract_tb(cause.__traceback__)[-1]
        trial.verdict.finding = f"{type(cause).__name__} in {Path(place.filename).stem}.{place.name}"
        trial.verdict.detail = "".join(traceback.format_exception(cause, limit=-6))
    finally:
        scheduling.clear()
    return trial.verdict


class PackageError(Exception):
    """The package raised its cause."""


class Trial:
    """Costs are tuples to minimise: empty with no objective, and negated when the user maximises."""

    def __init__(self, case, reference, watched):
        self.case, self.reference, self.watched = case, reference, watched
        self.verdict = Verdict()
        self.best = None  # CP-SAT's optimal plan, or None if there is no schedule
        self.warnings = []

    def run(self):
        self.best = self.reference.best()
        self.verdict.is_feasible = self.best is not None
        self.call(build, self.case.source)
        if self.case.options is not None:
            self.judge_solve()
        is_in_reach = self.best is None or self.best.last_end <= self.case.horizon
        if self.case.preprocessing is not None and is_in_reach:
            self.judge_preprocess()

    def call(self, function, *arguments, **options):
        with warnings.catch_warnings(record=True) as caught, self.watched():
            warnings.simplefilter("always")
            try:
                return function(*arguments, **options)
            except (Exception, SystemExit) as error:
                raise PackageError from error
            finally:
                self.warnings = [str(warning.message) for warning in caught]

    def costs(self, objective):
        values = objective if isinstance(objective, tuple) else (objective,)
        return tuple(None if value is None else self.reference.sign * value for value in values)[
            : len(self.reference.costs)
        ]

    def fail(self, kind, claim):
        raise DisagreementError(kind, f"{claim}\nCP-SAT's best: {self.best}")

    # Solving

    def judge_solve(self):
        options = dict(self.case.options)
        expected = self.best
        if self.case.slack is not None and self.best and len(self.best.costs) == 1:
            options["cutoff"] = self.reference.sign * (self.best.costs[0] + self.case.slack)
            expected = self.best if self.case.slack >= 0 else None
        self.verdict.last_call = "solve", dict(options)
        if options.get("search") == "lns" and expected:  # it may never prove anything
            options["on_solution"] = lambda _, objective: self.costs(objective) <= expected.costs
        try:
            status = self.verdict.status = self.call(scheduling.solve, **options).name
        except PackageError as error:
            self.verdict.status = f"refused: {self.reason_to_refuse(error)}"
            return
        result = scheduling.last_result()

        found = self.judge_schedule(result.schedule, result.objective) if result.schedule else None
        if (found is None) != (status in {"UNSAT", "UNKNOWN"}):
            self.fail("status without its schedule", f"{status} with {found}")
        if found and "cutoff" in options and found.costs > self.costs(options["cutoff"]):
            self.fail("cutoff ignored", found)
        if status == "UNSAT" and expected:
            self.fail("false UNSAT", status)
        if status == "OPTIMUM" and found.costs > self.best.costs:
            self.fail("false OPTIMUM", found)
        if expected and result.bound is not None:
            self.judge_bound(self.costs(result.bound), found)

        is_settled = status in {"OPTIMUM", "UNSAT"} or (found and not found.costs)
        is_optimal = found and found.costs == self.best.costs
        if not is_settled and any("horizon" in text for text in self.warnings):
            self.verdict.notes.append("the horizon was a guess")
        elif not is_settled and not (is_optimal and "on_solution" in options):
            self.verdict.inconclusive = "optimal without proof" if is_optimal else "out of time"

    def reason_to_refuse(self, error):
        """Raises the error again unless the package had the right to decline."""
        if isinstance(error.__cause__, ValueError):
            message = str(error.__cause__)
            for reason, pattern in REFUSALS.items():
                if re.search(pattern, message):
                    return reason
            if "for ever" in message:
                further = Reference(self.case.source, 2 * self.case.horizon).best()
                if further is None or self.best is None or further.costs < self.best.costs:
                    return "no optimum"
        raise error

    def judge_schedule(self, schedule, objective):
        """The plan in one of our schedules. If it is valid and beats CP-SAT's, it takes the place of that."""
        times = tuple((r["start"], r["end"], r["size"]) if r["present"] else None for r in schedule.to_records())
        values = {name: schedule.values[name] for name in self.reference.variables if name in schedule.values}
        plan = Plan(times, values, self.costs(objective))
        if plan.last_end > self.case.horizon:
            self.reference = Reference(self.case.source, plan.last_end)
        if not self.reference.accepts(plan):
            self.fail("invalid schedule or objective", plan)
        if self.best is None or plan.costs < self.best.costs:
            self.verdict.notes.append("we beat CP-SAT" if plan.last_end <= self.case.horizon else "beyond its horizon")
            self.best = plan
        return plan

    def judge_bound(self, bounds, found):
        """The bound of a ranked objective holds only once those before it are at their best."""
        for rank, bound in enumerate(bounds):
            if bound is not None and bound > self.best.costs[rank]:
                self.fail("false bound", f"bounds of the costs: {bounds}")
            if found is None or found.costs[rank] != self.best.costs[rank]:
                return

    # Preprocessing

    def judge_preprocess(self):
        """A computed horizon keeps only some optimum, so one is given: that of CP-SAT's plan, with room to spare."""
        horizon = min(self.best.last_end + self.case.spare_time, self.case.horizon) if self.best else self.case.horizon
        options = {**self.case.preprocessing, "horizon": horizon}
        self.verdict.last_call = "preprocess", options
        report = self.call(scheduling.preprocess, **options)
        self.verdict.notes += [
            f"filter {name} gained" for name, g in report.filters.items() if g.values or g.precedences
        ]
        if report.incumbent and len(self.reference.costs) <= 1:
            self.judge_schedule(report.incumbent, report.incumbent.objective)
        if self.best is None:
            return
        if report.infeasible:
            self.fail("falsely infeasible", "the report says that there is no schedule")
        if len(self.best.costs) == 1:
            lower, upper = report.lower_bound, report.upper_bound
            optimum = self.reference.sign * self.best.costs[0]
            if (lower is not None and lower > optimum) or (upper is not None and upper < optimum):
                self.fail("false bound in the report", f"the objective is said to lie in {lower}..{upper}")
        self.judge_kept(report, horizon, self.best.costs if options["level"] == "optimal" else ())

    def judge_kept(self, report, horizon, costs):
        """Asks CP-SAT for any schedule with these costs that the report rules out."""
        intervals = self.reference.intervals
        starts = [report.starts(k) for k in range(len(intervals))]
        pairs = itertools.permutations(range(len(intervals)), 2)
        precedences = self.call(list, (pair for pair in pairs if report.precedes(*pair)))

        def ruled_out():
            kept = [end_before_start(intervals[a], intervals[b]) for a, b in precedences]
            for x, ranges in zip(intervals, starts, strict=True):
                kept.append(~x.present | any_of((x.start >= low) & (x.start <= high) for low, high in ranges))
            return [~all_of(kept), self.reference.costing(costs), [x <= horizon for x in intervals]]

        lost = self.reference.find(ruled_out)
        if lost is None:
            return
        for k, times in enumerate(lost.times):
            if times and not any(low <= times[0] <= high for low, high in starts[k]):
                self.fail("start lost", f"interval {k} keeps {starts[k]}, which rules out {lost}")
        broken = [
            (a, b) for a, b in precedences if lost.times[a] and lost.times[b] and lost.times[a][1] > lost.times[b][0]
        ]
        self.fail("false precedence", f"the pairs {broken} rule out {lost}")


def build(source):
    scheduling.clear()
    program = HEADER + source
    linecache.cache["<model>"] = (len(program), None, program.splitlines(keepends=True), "<model>")
    exec(compile(program, "<model>", "exec"), {})
