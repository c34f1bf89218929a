"""Each step on job shops of up to 10,000 tasks, under a cap of 4 GB; and a conflict among 1,000 constraints."""

import resource
import time
from pathlib import Path

from bench.runner import main
from bench.tables import group, markdown


def cases(quick):
    return [{"tasks": n} for n in (1000, 2000, 10_000)[: 1 if quick else None]] + [{"tasks": 0}]


def _explain():
    from pycsp3 import satisfy

    import pycsp3_scheduling as s

    jobs = s.IntervalVarArray((100, 10), size_range=3, name="task")
    satisfy([s.end_before_start(job[k], job[k + 1]) for k in range(9)] + [s.deadline(job[9], 900)] for job in jobs)
    satisfy([s.SeqNoOverlap(jobs[:, m]) for m in range(10)], s.deadline(jobs[40][4], 16), s.deadline(jobs[70][4], 16))
    began, conflict = time.monotonic(), s.explain()
    return {"explain": time.monotonic() - began, "members": len(conflict.constraints), "minimal": conflict.minimal}


def measure(tasks, repetition):
    resource.setrlimit(resource.RLIMIT_AS, (4 * 10**9,) * 2)
    if not tasks:
        return _explain()
    import pycsp3_scheduling as s
    from pycsp3_scheduling import catalog

    Path("shop.txt").write_text(catalog.generate("jobshop", 1 + repetition, jobs=tasks // 20, machines=20))
    steps = {}

    def timed(name, function, *arguments, **options):
        began, result = time.monotonic(), function(*arguments, **options)
        steps[name] = [time.monotonic() - began, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000]
        return result

    timed("model", catalog.build, "jobshop", timed("read", catalog.read, "jobshop", "shop.txt"))
    timed("first schedule", s.solve, on_solution=lambda *_: True)
    timed("check", s.check, s.last_result().schedule)
    timed("export, preprocessing off", s.export, "model.xml", preprocess="off")
    timed("preprocess", s.preprocess)
    timed("solve with a limit of 5 s", s.solve, time_limit=5)
    timed("draw", s.last_result().gantt, "chart.png")
    return {"steps": steps}


def report(rows):
    sizes = {n: runs[0]["steps"] for n, runs in group(rows, "tasks").items() if n}
    table = [[step, *("{:.2f} s, {:.0f} MB".format(*own[step]) for own in sizes.values())] for step in sizes[1000]]
    notes = [
        f"`explain` takes {row['explain']:.2f} s to find {row['members']} constraints in conflict among 1,012."
        for row in rows
        if row.get("minimal")
    ]
    return "\n\n".join(
        [markdown(["step, and the peak memory so far", *(f"{n:,} tasks" for n in sizes)], table), *notes]
    )


if __name__ == "__main__":
    main(cases, measure, report)
