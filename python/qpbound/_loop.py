"""Which iterates of a loop go to Node, and which of those are waited for. Node's half is python/server/loop.ts.

Nothing here proves anything. A check that has not been answered is "running", and Node gives its bounds when they are
read. The choices rest on the iterates alone and never on time, so runs repeat exactly.
"""

import weakref
from collections import deque
from collections.abc import Callable, Mapping
from math import inf, sqrt
from typing import Any

import numpy as np

from ._arrays import Doubles
from ._errors import ProcessError, QpError
from ._process import Callbacks, Handle, Process, Reply
from ._results import Check, to_python

# The run is looked at so often at its start, and half as often in each doubling. That is about every 1% of it.
_LOOKS = 128
# The most doubles by which Python may be ahead of Node.
_MOST_AHEAD = 2**24
_MOST_FOR_BLAS = 10_000


class _Unanswered(Check):
    """Becomes a plain check as soon as anything but its outcome is read. `_source` is its x, or its reply."""

    def __getattribute__(self, name: str) -> Any:
        if name not in ("status", "done", "iteration", "message"):
            fields = object.__getattribute__(self, "__dict__")
            if (source := fields.get("_source")) is not None:
                loop, what = source
                fields.update({key: value for key, value in loop.fetch(what).items() if key not in fields})
                fields.pop("_source", None)
                object.__setattr__(self, "__class__", Check)
        return object.__getattribute__(self, name)


class Loop:
    def __init__(self, process: Process, problem: object, options: Mapping[str, object], callbacks: Callbacks) -> None:
        self.process = process
        self.refusal: QpError | None = None
        self.is_held = True
        self._handle = Handle(process)
        self._callbacks = callbacks
        plan = process.ask("open", self._handle.id, problem, options)
        self._n, self._samples = int(plan["n"]), int(plan["samples"])
        self._far: dict[str, float] | None = plan.get("far")
        self._count = 0
        self._scratch = np.empty(self._n)
        # The last check that Node has answered, and its x. No x within the clearance of that one can end the loop.
        self._latest: Any = None
        self._anchor: Doubles | None = None
        self._clearance = inf if self._far else 0.0
        # The last x that was looked at, and whether it had moved too far since the one before to be near its end.
        self._looked: Doubles | None = None
        self._is_far = False
        self._sizes: dict[str, int] = {}
        self._ahead: deque[tuple[Reply, Doubles | None]] = deque()
        self._skipped: Doubles | None = None
        self._recent: deque[weakref.ref[Check]] = deque()
        self._start: Reply | None = process.post("loop", self._handle.id, "start")
        if not self._far:
            self._await_start()

    def take(self, x: Doubles | None, extras: Callable[[], dict[str, Any]] | None, must_send: bool) -> Check:
        """x is kept, and must not change. `extras` gives the rest of the iterate, if that is to be sent."""
        may_go_on = False
        if x is not None and x.size == self._n and self._clearance > 0:
            is_due = _is_on_grid(self._count, _LOOKS)
            if is_due and self._far:
                self._look_at(x, **self._far)
                is_due = not self._is_far or _is_on_grid(self._count, self._samples)
            may_go_on = self._is_far
            if not is_due and not must_send and (self._is_far or self._is_clear(x)):
                return self._skip(x)
        rest = extras() if extras else {}
        sizes = {key: vector.size for key, vector in rest.items() if key != "log"}
        before = self._count, self._skipped
        reply = self._send(self._count + 1, x, rest)
        # An iterate of a new shape may be refused, and that should not come as a surprise later.
        if may_go_on and sizes == self._sizes:
            while len(self._ahead) > min(_LOOKS, _MOST_AHEAD // self._n):
                self._settle_one()
            return _Unanswered(iteration=self._count, done=False, status="running", _source=(self, reply))
        try:
            self._catch_up()
        except QpError:
            self._count, self._skipped = before
            raise
        self._sizes = sizes
        check: Check = to_python("check", self._latest)
        return check

    def flush(self) -> tuple[Check | None, Doubles | None]:
        """Sends the last iterate if it was skipped, and gives its check and its x."""
        if self._skipped is not None:
            self._send(self._count, self._skipped, {})
        self._catch_up()
        while self._recent:
            self._answer_oldest()
        return to_python("check", self._latest), self._anchor

    def fetch(self, source: Doubles | Reply) -> dict[str, Any]:
        """The fields of a check that was not answered in its turn."""
        try:
            self._await_start()
            answer = self.process.wait(source)["check"] if isinstance(source, Reply) else self.ask("judge", source)
        except ProcessError as error:
            return {"bound": inf, "lower_bound": 0.0, "guarantee": "none", "message": str(error)}
        return dict(vars(to_python("check", answer)))

    def ask(self, method: str, *values: object) -> Any:
        return self.process.ask("loop", self._handle.id, method, *values, callbacks=self._callbacks)

    def release(self) -> None:
        self.is_held = False
        self._handle.release()

    def _look_at(self, x: Doubles, absolute: float, relative: float) -> None:
        with np.errstate(all="ignore"):
            self._is_far = self._looked is None or self._distance(x, self._looked) > absolute + relative * _length(x)
        self._looked = x

    def _is_clear(self, x: Doubles) -> bool:
        return self._anchor is None or self._clearance == inf or self._distance(x, self._anchor) < self._clearance

    def _distance(self, x: Doubles, other: Doubles) -> float:
        return _length(np.subtract(x, other, self._scratch))

    def _skip(self, x: Doubles) -> Check:
        self._count, self._skipped = self._count + 1, x
        check = _Unanswered(iteration=self._count, done=False, status="running", _source=(self, x))
        self._recent.append(weakref.ref(check))
        # The caller's variable still holds the one before.
        if len(self._recent) > 2:
            self._answer_oldest()
        return check

    def _answer_oldest(self) -> None:
        """A skipped check holds its x. One that the caller keeps is answered, so that the copies do not pile up."""
        if (check := self._recent.popleft()()) is not None:
            vars(check)

    def _send(self, iteration: int, x: Doubles | None, rest: dict[str, Any]) -> Reply:
        reply = self.process.post("loop", self._handle.id, "check", iteration, {"x": x, **rest})
        self._ahead.append((reply, x))
        self._count, self._skipped = iteration, None
        return reply

    def _catch_up(self) -> None:
        self._await_start()
        while self._ahead:
            self._settle_one()

    def _await_start(self) -> None:
        if self._start:
            try:
                self.process.wait(self._start, self._callbacks)
            except QpError as error:
                self.refusal, self.is_held = QpError(error.code, error.message), False
                raise
            self._start = None

    def _settle_one(self) -> None:
        self._await_start()
        reply, x = self._ahead[0]
        try:
            answer = self.process.wait(reply, self._callbacks)
        except QpError:
            self._ahead.popleft()
            raise
        # A callback that has read the trace has done this already.
        if self._ahead and self._ahead[0][0] is reply:
            self._latest, self._anchor, self._clearance = answer["check"], x, answer["clearance"]
            self._ahead.popleft()


def _is_on_grid(count: int, density: int) -> bool:
    """True below `density`, and then for half that many in each doubling, as the library samples for hindsight."""
    return count % (1 << (count // density).bit_length()) == 0


def _length(x: Doubles) -> float:
    # For a long vector BLAS starts threads, which go on spinning on the core that Node needs.
    return sqrt(np.vdot(x, x) if x.size <= _MOST_FOR_BLAS else np.einsum("i,i", x, x))
