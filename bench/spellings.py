"""`bench.rich` with the other spellings of each model, which are in bench/rich_sets.

`--only place=2` takes one file of each set, and `--only spelling=bare` one kind of spelling.
"""

from bench import rich, rich_sets
from bench.runner import main
from bench.tables import group, markdown


def cases(quick):
    return [{**case, "spelling": name} for case in rich.cases(quick) for name in rich_sets.SPELLINGS[case["family"]]]


def measure(**case):
    return rich.measure(**case)


def report(rows):
    table = [
        [f"{family}: {name}", *rich.summary(own)] for (family, name), own in group(rows, "family", "spelling").items()
    ]
    table.append(["**all**", *rich.summary(rows)])
    coverage = (
        f"These are {len(group(rows, 'file', 'spelling'))} of the {len(cases(False))} pairs of a file and a spelling."
    )
    return "\n\n".join(
        [rich.by_instance(rows, "file", "spelling"), markdown(["spelling", *rich.SUMMARY], table), coverage]
    )


if __name__ == "__main__":
    main(cases, measure, report)
