"""The stopping criterion, for a loop or for a solver's callback."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from math import inf
from os import PathLike
from tempfile import TemporaryDirectory
from types import TracebackType

from numpy.typing import ArrayLike

from ._arrays import Doubles, to_vector
from ._errors import NotConverged, ProcessError, QpError
from ._frames import iterate_frame, request_frame
from ._options import Measure, flags_of, index_list
from ._problem import Problem, save_problem
from ._process import Process
from ._results import Best, Check, to_best, to_check


class Stop(StopIteration):
    """Raised by `Criterion.callback` to end a solver. What the solver lets through, the criterion's block catches."""


class Criterion:
    """`check(x).done` means that the error of x is proved to be at most epsilon + relative_epsilon times its size.

    It holds a Node process, so use it in a `with` block, or call `close`. If a solver has run through `callback`, the
    block raises `NotConverged` unless the last status is "converged" or "nearby".
    """

    last: Check | None
    """The latest check."""
    x: Doubles | None
    """A copy of the x that `last` is about."""

    def __init__(
        self,
        problem: Problem,
        *,
        epsilon: float | None = None,
        relative_epsilon: float | None = None,
        measure: Measure | None = None,
        variables: Iterable[int] | None = None,
        strict: bool = False,
        assume_eigenvalue: float | None = None,
        refine: bool = True,
        details: bool = False,
        patience: int | None = None,
        check_time_limit: float | None = None,
        trace_limit: int | None = None,
        keep_iterates: bool = False,
        trace_file: str | PathLike[str] | None = None,
    ) -> None:
        flags = flags_of(
            epsilon=epsilon,
            relative_epsilon=relative_epsilon,
            measure=measure,
            variables=index_list(variables),
            strict=strict,
            assume_eigenvalue=assume_eigenvalue,
            details=details,
            patience=patience,
            check_time_limit=check_time_limit,
            trace_limit=trace_limit,
            keep_iterates=keep_iterates,
            trace_file=trace_file,
        )
        if not refine:
            flags.append("--no-refine")
        self.last = self.x = None
        self._stop: Stop | None = None
        self._was_called_back = False
        self._final: tuple[list[Check], Best | None] | None = None
        with TemporaryDirectory(prefix="qpbound-") as folder:
            self._process = Process(["watch", str(save_problem(problem, folder)), "--binary", *flags])
            # The answer comes once the file is read and the problem accepted.
            self._process.ask(request_frame("problem"))

    def check(
        self,
        x: ArrayLike | None = None,
        *,
        u: ArrayLike | None = None,
        y: ArrayLike | None = None,
        w: ArrayLike | None = None,
        log: Mapping[str, float] | None = None,
    ) -> Check:
        """Bounds the error of an iterate. The multipliers are hints, and `log` holds figures for the trace."""
        vector = None if x is None else to_vector("x", x).copy()
        check = to_check(self._process.ask(*iterate_frame({"x": vector, "u": u, "y": y, "w": w}, log)))
        self.last, self.x = check, vector
        return check

    def callback(self, x: ArrayLike, *_: object) -> None:
        """For SciPy's solvers: checks x, and raises `Stop` once the status is no longer "running"."""
        self._was_called_back = True
        status = self.check(x).status
        if status != "running":
            self._stop = Stop(status)
            raise self._stop

    @property
    def trace(self) -> list[Check]:
        if self._final:
            return self._final[0]
        return [to_check(row) for row in self._process.ask(request_frame("trace"))["trace"]]

    @property
    def best(self) -> Best | None:
        """None until some point has a finite bound for the problem as given."""
        return self._final[1] if self._final else to_best(self._process.ask(request_frame("best"))["best"])

    def close(self) -> None:
        """Ends the process. `trace` and `best` stay as they are now."""
        if self._process.is_open:
            self._final = self.trace, self.best
            self._process.finish()

    def __enter__(self) -> "Criterion":
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, traceback: TracebackType | None
    ) -> bool:
        # The exception holds the solver's frames, and with them its arrays.
        stop, self._stop = self._stop, None
        if error is not None and error is not stop:
            # The caller's own error matters more.
            with suppress(ProcessError, QpError):
                self.close()
            return False
        self.close()
        if self._was_called_back and self.last and self.last.status not in ("converged", "nearby"):
            raise NotConverged(self.last.status, _cause_of(self.last)) from None
        return True


def _cause_of(check: Check) -> str:
    if check.status != "running":
        return check.message or ""
    known = f"is between {check.lower_bound} and {check.bound}" if check.bound < inf else "has no bound yet"
    advice = "Turn its own tolerances off. If it solves another problem, certify(problem, criterion.x) may say which."
    return f"It stopped by itself at check {check.iteration}, where the error of x {known}. {check.message or advice}"
