"""A problem whose set-up is done once."""

from __future__ import annotations

from copy import deepcopy
from typing import TYPE_CHECKING, Any

from ._errors import QpError
from ._labels import Labels, match_labels, names_of
from ._options import PrepareOptions, to_options
from ._problem import NO_BOUND, Problem, to_parts, with_library_keys
from ._process import Handle, Process, current

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Prepared:
    """It is accepted wherever a problem is. It keeps a copy of the data, to set up again in another process."""

    n: int
    """The number of variables."""

    def __init__(self, parts: dict[str, Any], labels: Labels, origin: Prepared | dict[str, object]) -> None:
        """`origin` is the problem in which these parts are replaced, or else the options of `prepare`."""
        self._parts, self._labels, self._origin = deepcopy(parts), labels, origin
        self._handle: Handle | None = None
        self._id_in(current())

    def replace(self, **changes: object) -> Prepared:
        """The problem with some parts changed, such as l1=0.1. It shares the set-up, and this one stays as it is."""
        given = with_library_keys(changes)
        parts = to_parts(given)
        for key, value in parts.items():
            # The library would keep the old value.
            if value is None and key not in NO_BOUND:
                raise QpError(
                    "invalid-problem",
                    f"{key} cannot be replaced by None, or by an empty matrix. To drop a term, give it zeros",
                )
        # A new matrix has rows of its own.
        kept = {axis: known for axis, known in self._labels.items() if axis not in given}
        labels = match_labels(kept, given, "invalid-problem")
        if isinstance(self._origin, Prepared):
            return Prepared(_merged(self._parts, parts), labels, self._origin)
        return Prepared(parts, labels, self)

    @property
    def lambda_(self) -> float:
        """A proved upper bound on 1 / λ_min(Z'HZ), which is inf where there is none."""
        process = current()
        return float(process.ask("lambda", self._id_in(process)))

    def _id_in(self, process: Process) -> int:
        handle = self._handle
        if handle is None or handle.process is not process:
            handle = Handle(process)
            if isinstance(self._origin, Prepared):
                self.n = int(process.ask("replace", handle.id, self._origin._id_in(process), self._parts))
            else:
                self.n = int(process.ask("prepare", handle.id, self._parts, self._origin))
            # Another thread may have done the same meanwhile, and be about to use its id.
            with process.lock:
                if self._handle is None or self._handle.process is not process:
                    self._handle = handle
                handle = self._handle
        return handle.id

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_handle": None}

    def __repr__(self) -> str:
        return f"Prepared(n={self.n})"


def prepare(problem: Problem | Prepared, **options: Unpack[PrepareOptions]) -> Prepared:
    """Checks a problem and does its set-up, for many calls or for `replace`."""
    if not isinstance(problem, Prepared):
        parts, labels = read_problem(problem)
        return Prepared(parts, labels, to_options(options, labels)[0])
    if not options:
        return problem
    origin = problem._origin
    parts = _merged(origin._parts, problem._parts) if isinstance(origin, Prepared) else problem._parts
    return Prepared(parts, problem._labels, to_options(options, problem._labels)[0])


def _merged(parts: dict[str, Any], changes: dict[str, Any]) -> dict[str, Any]:
    """A change to a penalty holds only the fields that change. The library refuses changes of another shape."""
    merged = parts | changes
    old, new = parts.get("penalties"), changes.get("penalties")
    if old and isinstance(new, list) and len(old) == len(new) and all(isinstance(term, dict) for term in new):
        merged["penalties"] = [a | {k: v for k, v in b.items() if v is not None} for a, b in zip(old, new, strict=True)]
    return merged


def read_problem(problem: Problem) -> tuple[dict[str, Any], Labels]:
    given = with_library_keys(problem)
    labels = match_labels({}, given, "invalid-problem")
    # The keys of qpsolvers and OSQP have no names.
    if given.keys().isdisjoint(["names", "P", "q"]) and (names := names_of(labels)):
        given["names"] = names
    parts = to_parts(given)
    if isinstance(named := parts.get("names"), dict) and isinstance(named.get("variables"), list):
        labels["names"] = ("names", named["variables"])
    return parts, labels


def locate(problem: Problem | Prepared) -> tuple[Process, object, Labels]:
    """The process, what stands for the problem in a request to it, and the problem's labels."""
    if isinstance(problem, Prepared):
        process = current()
        return process, problem._id_in(process), problem._labels
    parts, labels = read_problem(problem)
    return current(), parts, labels
