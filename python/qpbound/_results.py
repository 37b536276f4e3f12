"""The library's answers as objects. Every key becomes an attribute in snake case, whether or not it is listed here."""

from collections.abc import Iterator, Mapping
from types import SimpleNamespace
from typing import Any, Literal, NoReturn

import numpy as np

from ._arrays import Doubles
from ._names import in_python_terms, snake_case
from ._report import Run, to_library

Activity = Literal["lower", "upper", "zero", "free", "unknown"]
Guarantee = Literal["proved", "assumed", "none"]
Status = Literal[
    "running",
    "converged",
    "nearby",
    "max-iterations",
    "time-limit",
    "solver-stopped",
    "precision-limit",
    "stalled",
    "infeasible",
    "unbounded",
]


class Record(SimpleNamespace):
    def __repr__(self) -> str:
        shown = {key: value for key, value in vars(self).items() if not key.startswith("_")}
        texts = (f"{key}=<{len(it)} rows>" if key == "trace" else f"{key}={it!r}" for key, it in shown.items())
        return f"{type(self).__name__}({', '.join(texts)})"


class Nearby(Record):
    """Bounds on the error for another problem, whose data differ by at most these moves from those given."""

    bound: float
    lower_bound: float
    perturbation: float
    v_perturbation: float
    h_perturbation: float
    objective_bounds: tuple[float, float] | None = None
    hindsight_bound: float | None = None
    hindsight_lower_bound: float | None = None


class Best(Record):
    """The best point known for the problem as given, with the bound on its own error."""

    x: Doubles
    bound: float


class Progress(Record):
    """A step of the search, for `on_progress`."""

    step: str
    phase: Literal["start", "running", "end"]
    work: int
    factorisations: int
    found: str | None = None
    radius: float | None = None
    obstacle: str | None = None


class Conflict(Record):
    """The indices of constraints that cannot hold together: rows of A, rows of C, and variables with their bounds."""

    equalities: list[int]
    rows: list[int]
    variables: list[int]
    may_be_reducible: bool = False


class _Verdict(Record):
    bound: float
    lower_bound: float
    guarantee: Guarantee
    measure: str = "distance"
    message: str | None = None
    nearby: Nearby | None = None
    worst: list[dict[str, Any]] | None = None
    conflict: Conflict | None = None
    ray: Doubles | None = None

    def __bool__(self) -> NoReturn:
        # It would always be true, and `if criterion.check(x): break` would stop at once.
        raise TypeError(f"A {type(self).__name__} is neither true nor false. Test its status, or its bound")


class Check(_Verdict, Mapping[str, Any]):
    """lower_bound ≤ the error of one iterate ≤ bound, for the problem as given. `done`: it meets the target.

    As a mapping it is a row of a table, with columns such as "bound", "nearby.bound" and "log.residual".
    """

    iteration: int
    done: bool
    status: Status
    log: dict[str, float] | None = None
    hindsight_bound: float | None = None
    hindsight_lower_bound: float | None = None
    hindsight_guarantee: Guarantee | None = None

    def _cells(self) -> dict[str, Any]:
        cells = dict(vars(self))
        for key, fields in (("nearby", self.nearby and vars(self.nearby)), ("log", self.log)):
            if cells.pop(key, None):
                cells |= {f"{key}.{name}": value for name, value in (fields or {}).items()}
        return cells

    def __getitem__(self, column: str) -> Any:
        value = vars(self).get(column)
        return self._cells()[column] if value is None else value

    def __iter__(self) -> Iterator[str]:
        return iter(self._cells())

    def __len__(self) -> int:
        return len(self._cells())


class _Answer(_Verdict):
    objective_bounds: tuple[float, float]
    may_be_many: bool = False
    best: Best | None = None


class Certificate(_Answer):
    """lower_bound ≤ the error of x ≤ bound, and what is known of the optimum, for the problem as given."""

    status: Literal["infeasible", "unbounded", "time-limit"] | None = None


class Result(_Answer, Run):
    """What `solve` found. The bounds are about `x`, whatever the status. The multipliers carry no promise."""

    status: Status
    x: Doubles
    objective: float
    y: Doubles
    w: Doubles
    u: Doubles
    z: Doubles | None = None
    iterations: int
    trace: list[Check]
    _header: object

    def _source(self) -> dict[str, Any]:
        return {"trace": to_library(self.trace), "status": self.status, "header": self._header}


class MultiplierBounds(Record):
    """Entry i of every optimal multiplier lies between low[i] and high[i], which may be infinite."""

    low: Doubles
    high: Doubles


class Analysis(Record):
    """What is true of every minimiser: where each variable and each row of C is, and what the multipliers can be."""

    guarantee: Guarantee
    variables: list[Activity]
    rows: list[Activity]
    y: MultiplierBounds
    w: MultiplierBounds
    u: MultiplierBounds
    z: MultiplierBounds
    best: Best | None = None
    may_be_many: bool = False
    status: Literal["infeasible", "unbounded", "time-limit"] | None = None
    message: str | None = None
    conflict: Conflict | None = None
    ray: Doubles | None = None


_CLASSES: dict[str, type[Record]] = {
    **dict.fromkeys(["y", "w", "u", "z"], MultiplierBounds),
    "analysis": Analysis,
    "best": Best,
    "certificate": Certificate,
    "check": Check,
    "conflict": Conflict,
    "nearby": Nearby,
    "progress": Progress,
    "result": Result,
    "trace": Check,
}
_COUNTS = {"iteration", "iterations", "variable", "work", "factorisations"}
_INDICES = {"equalities", "rows", "variables"}
_VECTORS = {"x", "y", "w", "u", "z", "low", "high"}


def to_python(key: str, value: Any) -> Any:
    """The value of one of the library's keys."""
    if isinstance(value, float):
        return int(value) if key in _COUNTS else value
    if isinstance(value, str):
        return in_python_terms(value) if key == "message" else value
    if isinstance(value, np.ndarray):
        if key in _INDICES:
            return value.astype(int).tolist()
        return tuple(value.tolist()) if key == "objectiveBounds" else value
    if isinstance(value, list):
        return np.zeros(0) if key in _VECTORS else [to_python(key, entry) for entry in value]
    if not isinstance(value, dict) or key == "log":
        return value
    fields = {snake_case(name): to_python(name, entry) for name, entry in value.items()}
    return fields if key == "worst" else _CLASSES.get(key, Record)(**fields)
