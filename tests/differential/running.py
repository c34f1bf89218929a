"""Runs many seeds, and tells what came of them."""

from collections import Counter, defaultdict

from .cases import case_of, program
from .shrinking import shrink


class Summary:
    def __init__(self):
        self.counts = defaultdict(Counter)
        self.seeds_by_finding = defaultdict(list)
        self.cases = 0
        self.seconds = 0

    def add(self, seed, verdict):
        self.cases += 1
        self.seconds += verdict.seconds
        for heading, label in case_of(seed).labels.items():
            self.counts[heading][label] += 1
        self.counts["status"][verdict.status] += 1
        self.counts["CP-SAT"][{True: "feasible", False: "infeasible", None: "no answer"}[verdict.is_feasible]] += 1
        self.counts["notes"].update(set(verdict.notes))
        if verdict.inconclusive:
            self.counts["inconclusive"][verdict.inconclusive] += 1
        if verdict.finding:
            self.seeds_by_finding[verdict.finding].append(seed)

    @property
    def inconclusive(self):
        return self.counts["inconclusive"].total()

    def __str__(self):
        faulty = sum(map(len, self.seeds_by_finding.values()))
        lines = [f"{self.cases} models: {faulty} findings, {self.inconclusive} inconclusive"]
        lines[0] += f" ({self.seconds:.0f} s of the processor, without the XCSP3 solvers')"
        for heading, counts in self.counts.items():
            lines.append(f"  {heading}: " + "; ".join(f"{label} {count}" for label, count in counts.most_common()))
        lines += [f"  FOUND {finding}: seeds {sorted(seeds)}" for finding, seeds in self.seeds_by_finding.items()]
        return "\n".join(lines)


def shrunk_report(child, seed, verdict, seconds):
    """The fault of a seed as a small program, with the facts in comments."""
    case = case_of(seed)

    def is_faulty(candidate):
        nonlocal verdict
        latest = child.judge(candidate)
        if latest.finding != verdict.finding:
            return False
        verdict = latest
        return True

    if verdict.finding != "malformed model":
        case = shrink(case, is_faulty, seconds)
    comments = [f"Seed {seed}: {verdict.finding}", *verdict.detail.splitlines()]
    return "\n".join([*(f"# {line}" for line in comments), program(case, verdict.last_call)])
