"""Compares the package with CP-SAT on a range of seeds. The exit status is 1 if they disagree."""

import argparse
import queue
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

from .cases import case_of, program
from .child import Child
from .running import Summary, shrunk_report


def seeds(text):
    first, _, last = text.partition(":")
    return range(int(first), int(last) if last else int(first) + 1)


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.differential", description=__doc__)
    parser.add_argument("seeds", type=seeds, nargs="+", help="one seed, or FIRST:LAST without the last")
    parser.add_argument("--jobs", type=int, default=1, help="how many processes share the seeds")
    parser.add_argument("--only", nargs="+", default=[], metavar="LABEL", help="such as bb, open, plain or ovens")
    parser.add_argument("--shrink", type=float, default=20, metavar="SECONDS", help="for each kind of finding")
    parser.add_argument("--verbose", action="store_true", help="print a line for each seed")
    parser.add_argument("--show", action="store_true", help="print the programs, and run nothing")
    arguments = parser.parse_args()
    chosen = [seed for each in arguments.seeds for seed in each]
    chosen = [seed for seed in chosen if set(arguments.only) <= set(case_of(seed).labels.values())]
    if arguments.show:
        print(*(program(case_of(seed)) for seed in chosen), sep="\n\n")
        return 0

    summary, first_of_kind, idle = Summary(), {}, queue.SimpleQueue()

    def judge(seed):
        child = idle.get()
        try:
            return child.judge(case_of(seed))
        finally:
            idle.put(child)

    with ExitStack() as stack:
        for _ in range(arguments.jobs):
            idle.put(stack.enter_context(Child()))
        pool = ThreadPoolExecutor(arguments.jobs)
        stack.callback(pool.shutdown, cancel_futures=True)
        for seed, verdict in zip(chosen, pool.map(judge, chosen), strict=True):
            summary.add(seed, verdict)
            if verdict.finding:
                first_of_kind.setdefault(verdict.finding, (seed, verdict))
            if verdict.finding or arguments.verbose:
                facts = [verdict.status, verdict.finding, verdict.inconclusive, *case_of(seed).labels.values()]
                facts += [note for note in verdict.notes if not note.startswith("filter")]
                print(f"{seed} ({verdict.seconds:.2f} s):", " | ".join(filter(None, facts)), flush=True)
        print(summary, flush=True)
        child = idle.get()
        for seed, verdict in first_of_kind.values():
            print(f"\n{shrunk_report(child, seed, verdict, arguments.shrink)}", flush=True)
    return 1 if first_of_kind else 0


sys.exit(main())
