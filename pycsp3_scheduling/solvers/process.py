"""Child processes and temporary folders that never outlive their use, even if Python is killed.

No thread, `preexec_fn` or shell is involved, so all this works in an exit handler and off the main thread.
"""

import codecs
import contextlib
import os
import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import IO

from .errors import SolverError

_CHUNK = 1 << 20


class Child:
    """A running program. Its output goes to a file, so it never waits for a slow reader."""

    def __init__(self, process: "subprocess.Popen[bytes]", output: IO[bytes]) -> None:
        self._process = process
        self._output = output
        self._decoder = codecs.getincrementaldecoder("utf-8")(errors="replace")

    def read(self) -> str:
        """The next piece of output; empty when there is none yet."""
        return self._decoder.decode(self._output.read(_CHUNK))

    def wait(self, seconds: float) -> int | None:
        """The exit status, or None if the program still runs after that time."""
        try:
            return self._process.wait(seconds)
        except subprocess.TimeoutExpired:
            return None

    def ask_to_end(self) -> None:
        """Sends SIGTERM, on which the solvers print their best solution."""
        self._send(signal.SIGTERM)

    def kill(self) -> None:
        """Ends the program and whatever it started, and waits for it."""
        self._send(getattr(signal, "SIGKILL", signal.SIGTERM))
        self._process.wait()

    def _send(self, number: int) -> None:
        if self._process.returncode is None:  # not yet reaped, so the id cannot have been reused
            with contextlib.suppress(ProcessLookupError, PermissionError):
                if os.name == "posix":
                    os.killpg(self._process.pid, number)
                else:
                    self._process.terminate()


class Workspace:
    """A temporary folder in which programs run, one at a time."""

    def __init__(self, folder: Path, guard: IO[bytes]) -> None:
        self.folder = folder
        self._guard = guard

    def link(self, path: Path, name: str) -> str:
        """Makes a file appear in the folder under a plain name, which no solver can misread."""
        try:
            (self.folder / name).symlink_to(path.absolute())
        except OSError:
            shutil.copyfile(path, self.folder / name)
        return name

    @contextlib.contextmanager
    def start(self, command: Sequence[str]) -> Iterator[Child]:
        """Starts a program, given by its full path, in a session of its own, out of reach of the terminal's Ctrl-C."""
        log = self.folder / "output.log"
        # In the C locale, Java cannot open a jar whose path has an accent.
        environment = dict(os.environ, LC_ALL="C.UTF-8") if sys.platform == "linux" else None
        launched = os.name == "posix"
        with log.open("wb") as sink, log.open("rb", buffering=0) as source:
            try:
                process = subprocess.Popen(
                    _script("launcher.py", str(os.getpid()), *command) if launched else command,
                    stdin=self._guard if launched else subprocess.DEVNULL,
                    stdout=sink,
                    stderr=subprocess.STDOUT,
                    cwd=self.folder,
                    env=environment,
                    start_new_session=True,
                )
            except OSError as error:
                raise SolverError(f"{command[0]} cannot be started: {error.strerror}.") from None
            child = Child(process, source)
            try:
                if not launched:
                    self._tell_guard(process.pid)
                yield child
            finally:
                child.kill()
                self._tell_guard(0)

    def complete(self, command: Sequence[str], seconds: float) -> tuple[int | None, str]:
        """The exit status and output of a short program; the status is None if it had to be ended."""
        with self.start(command) as child:
            status = child.wait(seconds)
            child.kill()
            return status, "".join(iter(child.read, ""))

    def _tell_guard(self, pid: int) -> None:
        with contextlib.suppress(OSError):  # a run can do without its guard
            self._guard.write(b"%d\n" % pid)


@contextlib.contextmanager
def workspace(parent: Path | None = None) -> Iterator[Workspace]:
    """A new workspace, watched by a guard process until it is removed."""
    folder = Path(parent or tempfile.gettempdir(), f"pycsp3-scheduling-{os.urandom(12).hex()}").absolute()
    with subprocess.Popen(
        _script("guard.py", str(folder), str(os.getpid())),
        bufsize=0,
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
    ) as guard:
        assert guard.stdin is not None
        try:
            folder.mkdir(mode=0o700)  # only now, so that it is never unwatched
            yield Workspace(folder, guard.stdin)
        finally:
            shutil.rmtree(folder, ignore_errors=True)
            guard.kill()


@contextlib.contextmanager
def scratch() -> Iterator[Path]:
    """A temporary folder that is removed afterwards, even if Python is killed."""
    with workspace() as space:
        yield space.folder


def _script(name: str, *arguments: str) -> list[str]:
    """The command that runs a file of this folder in a bare Python."""
    return [sys.executable, "-I", "-S", str(Path(__file__).with_name(name)), *arguments]
