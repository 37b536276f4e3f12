"""The command as a child process that answers in lines of JSON, and does not outlive its owner."""

import json
import os
import subprocess
import sys
import tempfile
import threading
import weakref
from contextlib import suppress
from typing import IO, Any, cast

from ._errors import ProcessError, QpError
from ._locate import find_command
from ._options import in_python_terms

if sys.platform == "linux":
    import fcntl

# The most that Linux allows by default. A long x then goes in one write.
_PIPE_BYTES = 2**20
_EXIT_SECONDS = 10
# The exit statuses for a target that was met, not met, or met for a nearby problem.
_ANSWERED = (0, 1, 4)

_inputs: weakref.WeakSet[IO[bytes]] = weakref.WeakSet()


def _release_inputs() -> None:
    """While a fork held a child's input open, the child would never see its end."""
    for stream in _inputs:
        if not stream.closed:
            with open(os.devnull, "wb") as nothing:
                os.dup2(nothing.fileno(), stream.fileno(), inheritable=False)


if sys.platform != "win32":
    os.register_at_fork(after_in_child=_release_inputs)


class Process:
    def __init__(self, arguments: list[str]) -> None:
        command = [*find_command(), *arguments]
        # A pipe that nobody reads would fill, and block the child.
        self._errors = tempfile.TemporaryFile()  # noqa: SIM115
        try:
            self._child = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=self._errors)
        except OSError as error:
            self._errors.close()
            raise ProcessError(f"Cannot start {command[0]}: {error.strerror}") from error
        self._input, self._output = cast(IO[bytes], self._child.stdin), cast(IO[bytes], self._child.stdout)
        self._owner = os.getpid()
        self._lock = threading.Lock()
        self.kill = weakref.finalize(self, _kill, self._child, self._errors, self._owner)
        _inputs.add(self._input)
        if sys.platform == "linux":
            with suppress(OSError):
                fcntl.fcntl(self._input, fcntl.F_SETPIPE_SZ, _PIPE_BYTES)

    @property
    def is_open(self) -> bool:
        return self.kill.alive and os.getpid() == self._owner

    def ask(self, *parts: bytes | memoryview) -> dict[str, Any]:
        """Sends the parts, and gives the next answer, or raises the error that it holds."""
        if os.getpid() != self._owner:
            raise ProcessError("A criterion cannot be used after a fork. Create one in each process")
        with self._lock:
            if not self.kill.alive:
                raise ProcessError("The criterion is closed: its block has ended, or a check was interrupted or failed")
            try:
                answer = self._exchange(parts)
            except BaseException:
                # After Ctrl-C, say, the answer about this iterate would be taken for that about the next.
                self.kill()
                raise
        if "error" not in answer:
            return answer
        if "line" not in answer:
            self.kill()
        code, message = answer["error"]["code"], in_python_terms(answer["error"]["message"])
        raise ProcessError(message) if code == "internal-error" else QpError(code, message)

    def _exchange(self, parts: tuple[bytes | memoryview, ...]) -> dict[str, Any]:
        # A child that has ended may have left its reason in the output.
        with suppress(OSError):
            self._input.writelines(parts)
            self._input.flush()
        line = self._output.readline()
        if not line.endswith(b"\n"):
            raise ProcessError(f"The qpbound process ended before it answered, {self._outcome()}")
        with suppress(ValueError):
            if isinstance(answer := json.loads(line), dict):
                return answer
        raise ProcessError(f"The qpbound process answered with something other than JSON: {line[:200]!r}")

    def _outcome(self) -> str:
        with suppress(subprocess.TimeoutExpired):
            self._child.wait(_EXIT_SECONDS)
        status = self._child.returncode
        how = f"killed by signal {-status}" if status and status < 0 else f"with exit status {status}"
        self._errors.seek(0)
        return f"{how}. {self._errors.read(2000).decode(errors='replace')}".strip()

    def finish(self) -> None:
        """Ends the input, and lets the child complete its files."""
        try:
            with suppress(OSError):
                self._input.close()
            if self._child.wait() not in _ANSWERED:
                raise ProcessError(f"The qpbound process ended {self._outcome()}")
        finally:
            # If the wait was interrupted, this lets the child remove the draft of its trace, as killing would not.
            self._child.terminate()
            with suppress(subprocess.TimeoutExpired):
                self._child.wait(_EXIT_SECONDS)
            self.kill()


def _kill(child: "subprocess.Popen[bytes]", errors: IO[bytes], owner: int) -> None:
    if os.getpid() != owner:
        return
    child.kill()
    child.wait()
    for stream in (child.stdin, child.stdout, errors):
        with suppress(OSError):
            cast(IO[bytes], stream).close()
