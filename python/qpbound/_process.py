"""The one Node process that all calls share. It answers in turn, and ends when its input does."""

import itertools
import os
import shutil
import subprocess
import sys
import tempfile
import threading
import weakref
from collections import deque
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from io import FileIO
from pathlib import Path
from typing import Any, cast

from ._errors import ProcessError, QpError
from ._names import in_python_terms
from ._values import HEAD, MAGIC, decode, encode

if sys.platform == "linux":
    import fcntl

SERVER = Path(__file__).resolve().with_name("node") / "main.mjs"

# The most that Linux allows by default. A long x then goes in few writes.
_PIPE_BYTES = 2**20
# How long an interrupted call may take to end, before the process is killed with all that it holds.
_GRACE_SECONDS = 0.5

Callbacks = Mapping[str, Callable[[Any], object]]
_NO_CALLBACKS: Callbacks = {}


class Reply:
    """The answer to a request, once it has come, and before that the events for its callbacks."""

    def __init__(self) -> None:
        self.answer: dict[str, Any] | None = None
        self.events: deque[dict[str, Any]] = deque()

    def value(self) -> Any:
        answer = cast(dict[str, Any], self.answer)
        if "value" in answer:
            return answer["value"]
        if answer["code"] == "internal-error":
            raise ProcessError(f"Internal error, please report it: {answer['message']}")
        raise QpError(answer["code"], in_python_terms(answer["message"]))


class Process:
    def __init__(self) -> None:
        node = shutil.which("node")
        if node is None:
            raise ProcessError("qpbound needs Node.js 20 or later, and there is no `node` on the PATH")
        if not SERVER.is_file():
            raise ProcessError(f"{SERVER} is missing. In a clone of qpbound, `npm ci` builds it")
        # A pipe that nobody reads would fill, and block the child.
        self._errors = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115
        try:
            self.child = subprocess.Popen(
                [os.path.abspath(node), "--expose-gc", str(SERVER)],
                bufsize=0,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._errors,
                # It must hold no folder of the user's, and a Ctrl-C at the terminal is for Python to deal with.
                cwd=SERVER.anchor,
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
            )
        except OSError as error:
            self._errors.close()
            raise ProcessError(f"Cannot start {node}: {error.strerror}") from error
        self._input, self._output = cast(FileIO, self.child.stdin), cast(FileIO, self.child.stdout)
        self._finalizer = weakref.finalize(self, _kill, self.child, self._errors)
        self.is_alive = True
        # A callback may make calls of its own.
        self.lock = threading.RLock()
        self._awaited: deque[Reply] = deque()
        self._is_mid_frame = False
        self.released: deque[int] = deque()
        if sys.platform == "linux":
            with suppress(OSError):
                fcntl.fcntl(self._input, fcntl.F_SETPIPE_SZ, _PIPE_BYTES)

    def post(self, call: str, *values: object) -> Reply:
        """Sends a request, and does not wait for the work. Node reads at all times, so this never blocks for long."""
        self._check_alive()
        with self.lock:
            self._check_alive()
            released = [self.released.popleft() for _ in range(len(self.released))]
            parts = encode({"call": call, "values": values, "released": released})
            try:
                # A child that has ended leaves its reason for `wait` to find.
                with suppress(OSError):
                    for part in parts:
                        while part:
                            part = part[self._input.write(part) :]
                self._awaited.append(reply := Reply())
            except BaseException:
                self.kill()
                raise
        return reply

    def wait(self, reply: Reply, callbacks: Callbacks = _NO_CALLBACKS) -> Any:
        """The value of a reply, or its error."""
        if reply.answer is None or reply.events:
            with self._turn():
                self._listen(reply, callbacks)
        return reply.value()

    def ask(self, call: str, *values: object, callbacks: Callbacks = _NO_CALLBACKS) -> Any:
        with self._turn():
            reply = self.post(call, *values)
            self._listen(reply, callbacks)
        return reply.value()

    @contextmanager
    def _turn(self) -> Iterator[None]:
        # In a fork, the lock may be held by a thread that is no longer there.
        self._check_alive()
        with self.lock:
            try:
                yield
            except BaseException:
                self._wind_up()
                raise

    def _listen(self, reply: Reply, callbacks: Callbacks) -> None:
        while reply.answer is None or reply.events:
            if reply.events:
                event = reply.events.popleft()
                callbacks[event["callback"]](event["event"])
            else:
                self._receive()

    def _check_alive(self) -> None:
        if not self.is_alive:
            raise ProcessError("The qpbound process has ended: it died, or was stopped in an interrupted call")

    def _receive(self) -> None:
        self._check_alive()
        head = self._read(HEAD.size)
        self._is_mid_frame = True
        magic, text_size, array_size = HEAD.unpack(head)
        if magic != MAGIC:
            raise ProcessError(f"The qpbound process wrote something other than an answer: {bytes(head)!r}")
        message = decode(self._read(text_size + array_size), text_size)
        if "callback" in message:
            self._awaited[0].events.append(message)
        else:
            self._awaited.popleft().answer = message
        self._is_mid_frame = False

    def _read(self, size: int) -> bytearray:
        body = bytearray(size)
        rest = memoryview(body)
        while rest:
            count = self._output.readinto(rest)
            if not count:
                self._is_mid_frame = True
                raise ProcessError(f"The qpbound process ended before it answered, {self._outcome()}")
            rest = rest[count:]
        return body

    def _outcome(self) -> str:
        with suppress(subprocess.TimeoutExpired):
            self.child.wait(_GRACE_SECONDS)
        status = self.child.returncode
        how = f"killed by signal {-status}" if status and status < 0 else f"with exit status {status}"
        self._errors.seek(0)
        return f"{how}. {self._errors.read(2000).decode(errors='replace')}".strip()

    def _wind_up(self) -> None:
        """After Ctrl-C, say. Work that is nearly over is waited for, so that criteria keep their traces."""
        timer = threading.Timer(_GRACE_SECONDS, self.child.kill)
        try:
            timer.start()
            with suppress(ProcessError):
                while self._awaited and not self._is_mid_frame:
                    self._receive()
        finally:
            timer.cancel()
            if self._awaited or self._is_mid_frame:
                self.kill()

    def kill(self) -> None:
        self.is_alive = False
        self._finalizer()

    def disown(self) -> None:
        """In a fork. While that held the child's input open, the child would never see its end."""
        self.is_alive = False
        if self._finalizer.detach():
            # It is not this process's child, to be waited for.
            self.child.returncode = 0
            for stream in (self._input, self._output, self._errors):
                stream.close()


def _kill(child: "subprocess.Popen[bytes]", errors: FileIO) -> None:
    child.kill()
    child.wait()
    for stream in (child.stdin, child.stdout, errors):
        cast(FileIO, stream).close()


_current: Process | None = None
_starting = threading.Lock()


def current() -> Process:
    """Starts the process at first use, and again after it has ended."""
    global _current
    with _starting:
        if _current is None or not _current.is_alive or _current.child.poll() is not None:
            _current = Process()
        return _current


def _after_fork() -> None:
    _starting.release()
    if _current:
        _current.disown()


if sys.platform != "win32":
    os.register_at_fork(before=_starting.acquire, after_in_parent=_starting.release, after_in_child=_after_fork)


class Handle:
    """The id of something that Node holds for as long as this lives."""

    _ids = itertools.count()

    def __init__(self, process: Process) -> None:
        self.process = process
        self.id = next(self._ids)
        self.release = weakref.finalize(self, process.released.append, self.id)
