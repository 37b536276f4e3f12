"""The stopping criterion, for a loop or for a solver's callback."""

from __future__ import annotations

import os
import threading
from collections.abc import Mapping
from contextlib import suppress
from functools import partial
from math import inf
from types import TracebackType
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Doubles
from ._errors import NotConverged, ProcessError, QpError
from ._iterate import to_iterate, to_log
from ._loop import Loop
from ._options import CriterionOptions, to_options
from ._prepared import Prepared, locate
from ._problem import Problem
from ._report import Run
from ._results import Best, Check, to_python

if TYPE_CHECKING:
    from typing_extensions import Unpack

_ARRIVED = ("converged", "nearby")


class Stop(StopIteration):
    """Raised by `Criterion.callback` to end a solver. What the solver lets through, the criterion's block catches."""


class Criterion(Run):
    """`check(x).done` means that the error of x is proved to be at most epsilon + relative_epsilon times its size.

    Use it in a `with` block, or call `close`. If a solver has run through `callback`, the block raises `NotConverged`
    unless the last status is "converged" or "nearby". The options are those of docs/options.md, in snake case, and
    variables, assume_eigenvalue, trace_file and every_check.
    """

    last: Check | None
    """The latest check."""

    def __init__(self, problem: Problem | Prepared, **options: Unpack[CriterionOptions]) -> None:
        process, given, self._labels = locate(problem)
        settings, callbacks = to_options(options, self._labels)
        self._loop = Loop(process, given, settings, callbacks)
        self._wants_hindsight = "traceFile" in settings or "onHindsight" in settings
        self._owner = os.getpid()
        self._lock = threading.RLock()
        self.last = None
        self._x: Doubles | None = None
        self._stop: Stop | None = None
        self._was_called_back = self._is_closed = False
        self._ending: dict[str, Any] = {}

    def check(
        self,
        x: ArrayLike | None = None,
        *,
        u: ArrayLike | None = None,
        y: ArrayLike | None = None,
        w: ArrayLike | None = None,
        z: ArrayLike | None = None,
        log: Mapping[str, float] | None = None,
    ) -> Check:
        """Bounds the error of an iterate. The multipliers are hints, and `log` holds figures for the trace."""
        if self._is_closed or not self._is_usable():
            raise self._why_unusable()
        if type(x) is np.ndarray and x.ndim == 1 and x.dtype == np.float64:
            vector: Doubles | None = x.copy()
        else:
            vector = None if x is None else to_iterate({"x": x}, self._labels)["x"].copy()
        is_bare = u is None and y is None and w is None and z is None and log is None
        extras = None if is_bare else partial(self._extras, {"u": u, "y": y, "w": w, "z": z}, log)
        with self._lock:
            check = self._loop.take(vector, extras, log is not None)
            self.last, self._x = check, vector
        return check

    def _extras(self, multipliers: Mapping[str, object], log: object) -> dict[str, Any]:
        return {**to_iterate(multipliers, self._labels), **({} if log is None else {"log": to_log(log)})}

    def _is_usable(self) -> bool:
        return self._loop.is_held and self._loop.process.is_alive

    def _why_unusable(self) -> Exception:
        if os.getpid() != self._owner:
            return ProcessError("A criterion cannot be used after a fork. Create one in each process")
        if self._is_closed:
            return ProcessError("The criterion is closed")
        return self._loop.refusal or ProcessError(
            "The criterion has ended with the qpbound process, which died or was stopped in an interrupted call"
        )

    def callback(self, x: ArrayLike, *_: object) -> None:
        """For SciPy's solvers: checks x, and raises `Stop` once the status is no longer "running"."""
        if isinstance(x, float | np.floating):
            raise QpError("invalid-iterate", 'The solver gave a number in place of x. gmres needs callback_type="x"')
        self._was_called_back = True
        status = self.check(x).status
        if status != "running":
            self._stop = Stop(status)
            raise self._stop

    @property
    def x(self) -> Doubles | None:
        """A copy of the x that `last` is about."""
        return None if self._x is None else self._x.copy()

    @property
    def trace(self) -> list[Check]:
        """Where the loop has not reached its target, reading this searches for the optimum, to give the hindsight."""
        rows: list[Check] = to_python("trace", self._read("trace", True)["trace"])
        return rows

    @property
    def best(self) -> Best | None:
        """None until some point has a finite bound for the problem as given."""
        best: Best | None = to_python("best", self._read("best"))
        return best

    def _source(self) -> dict[str, Any]:
        return dict(self._read("trace", True))

    def _read(self, what: str, *values: object) -> Any:
        if not self._is_closed:
            if not self._is_usable():
                raise self._why_unusable()
            with self._lock:
                self.last, self._x = self._loop.flush()
                return self._loop.ask(what, *values)
        if what == "trace" and self._is_usable():
            # If the process is lost, the trace stays as it was at the end.
            with self._lock, suppress(ProcessError):
                if self._is_usable():
                    self._keep_ending(is_searched=True)
                    self._loop.release()
        if not self._ending:
            raise self._loop.refusal or ProcessError("The run was lost with the qpbound process")
        return self._ending[what]

    def _keep_ending(self, is_searched: bool) -> None:
        self._ending = {"trace": self._loop.ask("trace", is_searched), "best": self._loop.ask("best")}

    def close(self) -> None:
        """Ends the run, and completes any trace file. `last`, `x`, `trace` and `best` can still be read."""
        was_closed, self._is_closed = self._is_closed, True
        if was_closed or not self._is_usable():
            return
        with self._lock, suppress(ProcessError):
            self.last, self._x = self._loop.flush()
            self._keep_ending(self._wants_hindsight)
            self._loop.ask("close")
            # Otherwise Node keeps the run, since the search for hindsight is made only if the trace is read.
            if self._wants_hindsight or self.last is None or self.last.status in _ARRIVED:
                self._loop.release()

    def __enter__(self) -> Criterion:
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, traceback: TracebackType | None
    ) -> bool:
        # The exception holds the solver's frames, and with them its arrays.
        stop, self._stop = self._stop, None
        if error is not None and error is not stop:
            # The caller's own error matters more.
            with suppress(QpError):
                self.close()
            return False
        self.close()
        if self._was_called_back and self.last is not None and self.last.status not in _ARRIVED:
            raise NotConverged(self.last.status, _cause_of(self.last)) from None
        return True


def _cause_of(check: Check) -> str:
    if check.status != "running":
        return check.message or ""
    known = f"is between {check.lower_bound} and {check.bound}" if check.bound < inf else "has no bound yet"
    advice = "Turn its own tolerances off. If it solves another problem, certify(problem, criterion.x) may say which."
    return f"It stopped by itself at check {check.iteration}, where the error of x {known}. {check.message or advice}"
