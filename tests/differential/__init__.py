"""The package against CP-SAT, on seeded models of 6 to 16 intervals. Only its public names are used.

    python -m tests.differential 0:5000 --jobs 2    # runs these seeds, shrinks what it finds, and prints a summary
    python -m tests.differential 1234 --show        # prints the program of one seed

A seed gives a case (cases.py): the source of a model (themes.py, phrases.py, objectives.py), and options to solve it
with. `judging.py` runs that source on the package and on CP-SAT (reference/), in a process that `child.py` watches.
`shrinking.py` cuts a faulty case down. Once the fault is mended, its small case goes into test_findings.py.
"""
