"""Runs a solver where there are no signals and no process groups, as on Windows, and ends it on request.

Run as a script, in a console of its own, with the command. A byte on standard input asks the solver to end. The end
of standard input, which also comes when the parent dies, kills it. The exit status is the solver's.
"""

import os
import signal
import subprocess
import sys
import threading


def _start(command: list[str]) -> "subprocess.Popen[bytes]":
    if sys.platform == "win32":
        import ctypes

        # A notebook's kernel is started with Ctrl-C switched off, and the solver would inherit that.
        ctypes.windll.kernel32.SetConsoleCtrlHandler(None, False)
    signal.signal(signal.SIGINT, lambda *_: None)
    try:
        return subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=1, stderr=1)
    except OSError as error:
        sys.exit(f"{command[0]} cannot be started: {error.strerror}.")


def _ask_to_end(solver: "subprocess.Popen[bytes]") -> None:
    """On Windows `terminate` is a kill, and Java answers Ctrl-Break with a list of threads. Ctrl-C lets it print."""
    if sys.platform == "win32":
        os.kill(0, signal.CTRL_C_EVENT)  # to all on this console: the solver, and this script
    else:
        solver.terminate()


def _kill_descendants(solver: "subprocess.Popen[bytes]") -> None:
    if sys.platform == "win32":  # the java on the PATH is often a stub that starts the real one
        taskkill = os.path.join(os.environ.get("SYSTEMROOT", r"C:\Windows"), "System32", "taskkill.exe")
        subprocess.run([taskkill, "/F", "/T", "/PID", str(solver.pid)], stdin=subprocess.DEVNULL, capture_output=True)


def _obey(solver: "subprocess.Popen[bytes]") -> None:
    try:
        while os.read(0, 1):
            _ask_to_end(solver)
        _kill_descendants(solver)
    finally:
        solver.kill()


def _supervise(command: list[str]) -> None:
    solver = _start(command)
    threading.Thread(target=_obey, args=(solver,), daemon=True).start()
    status = solver.wait()
    if sys.platform == "win32":  # the status of a crash, such as 0xC0000005, does not fit the C integer of `_exit`
        os._exit(min(status, 255))
    os._exit(status if status >= 0 else 128 - status)


if __name__ == "__main__":
    _supervise(sys.argv[1:])
