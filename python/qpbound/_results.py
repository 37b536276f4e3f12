"""The command's answers as objects. Every key becomes an attribute in snake case, whether or not it is listed here."""

import re
from functools import cache
from math import inf, nan
from types import SimpleNamespace
from typing import Any, Literal

import numpy as np

from ._arrays import Doubles
from ._options import in_python_terms

Guarantee = Literal["proved", "assumed", "none"]
Status = Literal["running", "converged", "nearby", "precision-limit", "stalled", "infeasible", "unbounded"]


class Nearby(SimpleNamespace):
    """Bounds on the error for another problem, whose data differ by at most these moves from those given."""

    bound: float
    lower_bound: float
    perturbation: float
    v_perturbation: float
    h_perturbation: float


class CheckNearby(Nearby):
    hindsight_bound: float | None = None
    hindsight_lower_bound: float | None = None


class CertificateNearby(Nearby):
    objective_bounds: tuple[float, float]


class _Verdict(SimpleNamespace):
    bound: float
    lower_bound: float
    guarantee: Guarantee
    measure: str = "distance"
    message: str | None = None
    worst: list[dict[str, float | None]] | None = None


class Best(SimpleNamespace):
    """The best point known for the problem as given, with the bound on its own error."""

    x: Doubles
    bound: float


class Check(_Verdict):
    """lower_bound ≤ the error of one iterate ≤ bound, for the problem as given. `done`: it meets the target."""

    iteration: int
    done: bool
    status: Status
    nearby: CheckNearby | None = None
    log: dict[str, float] | None = None
    hindsight_bound: float | None = None
    hindsight_lower_bound: float | None = None
    hindsight_guarantee: Guarantee | None = None


class Certificate(_Verdict):
    """lower_bound ≤ the error of x ≤ bound, and what is known of the optimum, for the problem as given."""

    objective_bounds: tuple[float, float]
    may_be_many: bool = False
    nearby: CertificateNearby | None = None
    best: Best | None = None
    status: Literal["infeasible", "unbounded"] | None = None


def to_check(answer: dict[str, Any]) -> Check:
    # These two keys mark saved output as a trace, and say nothing of the iterate.
    check = Check(**_fields_of(answer, "format", "version", "nearby"))
    if "nearby" in answer:
        check.nearby = CheckNearby(**_fields_of(answer["nearby"]))
    return check


def to_best(answer: dict[str, Any] | None) -> Best | None:
    return None if answer is None else Best(**_fields_of(answer, "x"), x=np.array(answer["x"], dtype=float))


def to_certificate(answer: dict[str, Any]) -> Certificate:
    certificate = Certificate(**_fields_with_optimum(answer, "best", "nearby", "warnings"))
    certificate.best = to_best(answer.get("best"))
    if "nearby" in answer:
        certificate.nearby = CertificateNearby(**_fields_with_optimum(answer["nearby"]))
    return certificate


def _fields_with_optimum(answer: dict[str, Any], *left_out: str) -> dict[str, Any]:
    low, high = answer["objectiveBounds"]
    if low is None:
        low = inf if answer.get("status") == "infeasible" else -inf
    if high is None:
        high = -inf if answer.get("status") == "unbounded" else inf
    return _fields_of(answer, *left_out) | {"objective_bounds": (float(low), float(high))}


def _fields_of(answer: dict[str, Any], *left_out: str) -> dict[str, Any]:
    return {_snake_case(key): _value_of(key, value) for key, value in answer.items() if key not in left_out}


def _value_of(key: str, value: Any) -> Any:
    """JSON has null for every number that is not finite, and does not tell 0.0 from 0."""
    if key == "message":
        return in_python_terms(value)
    if key == "log":
        return {name: nan if figure is None else float(figure) for name, figure in value.items()}
    if value is None:
        return inf
    return float(value) if key.lower().endswith(("bound", "perturbation")) else value


@cache
def _snake_case(key: str) -> str:
    return re.sub("[A-Z]", lambda capital: f"_{capital[0].lower()}", key)
