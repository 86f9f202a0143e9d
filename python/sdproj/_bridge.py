"""The Node processes that do the solving. One is kept alive for each thread that solves at the same time."""

import atexit
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from io import RawIOBase
from pathlib import Path
from typing import cast

from cvxpy.error import SolverError

from ._messages import Message, read_message, write_message

_PROTOCOL_VERSION = 1
_LEAST_NODE = 20
_GETTING_NODE = (
    f"sdproj needs Node.js {_LEAST_NODE} or later. Install it from nodejs.org or with "
    "`conda install nodejs`, and put it on PATH or set SDPROJ_NODE to the program."
)
_REPORTED_BYTES = 2000
"""How much of a dead process's last words go into the error."""
_DYING_SECONDS = 5
"""How long a process that has closed its pipes is given to end."""

OnProgress = Callable[[Message], None]


def _find_node() -> str:
    if chosen := os.environ.get("SDPROJ_NODE"):
        return chosen
    # An environment that was not activated has its programs beside the interpreter.
    for path in (None, str(Path(sys.executable).parent)):
        if found := shutil.which("node", path=path):
            return found
    raise SolverError(f"Node.js was not found. {_GETTING_NODE}")


def _find_script() -> Path:
    package = Path(__file__).resolve().parent
    for folder in (package / "bundle", package.parent.parent / "apps/bridge/dist"):
        if (folder / "bridge.cjs").is_file():
            return folder / "bridge.cjs"
    raise SolverError("sdproj's solver is missing. In a checkout, build it with `npm run build`.")


class _Process:
    def __init__(self) -> None:
        node, script = _find_node(), _find_script()
        self._errors = tempfile.TemporaryFile()  # noqa: SIM115 (it lives as long as the process)
        try:
            # In a session of its own, it does not get the Ctrl-C that is typed between solves.
            self.child = subprocess.Popen(
                [node, script],
                bufsize=0,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._errors,
                start_new_session=True,
            )
        except OSError as error:
            self._errors.close()
            raise SolverError(f"{node} could not be started: {error.strerror}. {_GETTING_NODE}") from None
        self._input, self._output = cast(RawIOBase, self.child.stdin), cast(RawIOBase, self.child.stdout)
        self._greeted = False

    def exchange(self, request: Message, on_progress: OnProgress) -> Message:
        if not self._greeted:
            self._greet()
        try:
            write_message(self._input, request)
        except OSError:
            raise self._death() from None
        while "progress" in (reply := self._read()):
            on_progress(reply["progress"])
        return reply

    def end(self) -> None:
        self.child.kill()
        self.child.wait()
        self.close_files()

    def close_files(self) -> None:
        for file in (self._input, self._output, self._errors):
            file.close()

    def _greet(self) -> None:
        greeting = self._read()
        if int(greeting["node"].split(".")[0]) < _LEAST_NODE:
            raise SolverError(f"Node.js {greeting['node']} is too old. {_GETTING_NODE}")
        if greeting["version"] != _PROTOCOL_VERSION:
            raise SolverError(
                "sdproj's solver is of another version than this package. Build or install it again."
            )
        self._greeted = True

    def _read(self) -> Message:
        try:
            return read_message(self._output)
        except EOFError:
            raise self._death() from None

    def _death(self) -> SolverError:
        code = self.child.wait(_DYING_SECONDS)
        cause = f"was killed by signal {-code}" if code < 0 else f"ended with exit code {code}"
        advice = "The next solve starts a new one." if self._greeted else _GETTING_NODE
        self._errors.seek(max(0, self._errors.seek(0, os.SEEK_END) - _REPORTED_BYTES))
        words = self._errors.read().decode(errors="replace")
        return SolverError(f"sdproj's Node process {cause}. {advice}\n{words}".strip())


_idle: list[_Process] = []
"""Appending and popping are atomic, so threads need no lock."""
_busy: set[_Process] = set()


def call(request: Message, on_progress: OnProgress) -> Message:
    """The result of a request. An exception on the way, such as Ctrl-C's, ends the process and its solve."""
    process = _take_process()
    try:
        _busy.add(process)
        reply = process.exchange(request, on_progress)
    except BaseException:
        process.end()
        raise
    finally:
        _busy.discard(process)
    _idle.append(process)
    if "refusal" in reply:
        raise SolverError(f"sdproj refused the problem: {reply['refusal']}")
    result: Message = reply["result"]
    return result


def _take_process() -> _Process:
    while True:
        try:
            process = _idle.pop()
        except IndexError:
            return _Process()
        if process.child.poll() is None:
            return process
        process.end()


@atexit.register
def end_idle_processes() -> None:
    while _idle:
        _idle.pop().end()


def _disown_processes() -> None:
    """A fork must not talk through its parent's pipes, nor hold them open."""
    for process in (*_idle, *_busy):
        process.close_files()
        process.child.poll()  # Not the fork's child, so this marks it as ended and spares a ResourceWarning.
    _idle.clear()
    _busy.clear()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_disown_processes)
