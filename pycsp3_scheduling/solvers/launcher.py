"""Gives its process id to the guard, then becomes the solver. So no solver runs that the guard does not know.

Run as a script on POSIX, with the parent's process id and the command. The pipe to the guard comes in the place
of standard input. It delays every solver, so it imports built-in modules only.
"""

import _signal
import posix
import sys


def _become(command: list[str]) -> None:
    for number in (_signal.SIGPIPE, _signal.SIGXFSZ):  # Python ignores them, and the solver would inherit that
        _signal.signal(number, _signal.SIG_DFL)
    try:
        posix.execv(command[0], command)
    except OSError as error:
        sys.exit(f"{command[0]} cannot be started: {error.strerror}.")


def _launch(parent: int, command: list[str]) -> None:
    try:  # noqa: SIM105
        posix.write(0, b"%d\n" % posix.getpid())
    except OSError:  # a run can do without its guard
        pass
    posix.dup2(posix.open("/dev/null", posix.O_RDONLY), 0)
    # The guard reads once more after the parent's death, which is in time only if the parent still lives now.
    if posix.getppid() == parent:
        _become(command)


if __name__ == "__main__":
    _launch(int(sys.argv[1]), sys.argv[2:])
