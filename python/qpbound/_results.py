"""The command's answers as objects. Every key becomes an attribute in snake case, whether or not it is listed here."""

import re
from functools import cache
from math import inf, nan
from types import SimpleNamespace
from typing import Any

import numpy as np

from ._arrays import Doubles
from ._options import in_python_terms


class _Bounded(SimpleNamespace):
    bound: float
    perturbation: float | None = None
    v_perturbation: float | None = None
    h_perturbation: float | None = None


class _Verdict(_Bounded):
    lower_bound: float
    guarantee: str
    measure: str = "distance"
    message: str | None = None
    worst: list[dict[str, float | None]] | None = None


class Best(_Bounded):
    """The best point known, with the bound on its own error."""

    x: Doubles


class Check(_Verdict):
    """lower_bound ≤ the error of one iterate ≤ bound. `done` says that it meets the target."""

    iteration: int
    done: bool
    status: str
    log: dict[str, float] | None = None
    hindsight_bound: float | None = None
    hindsight_lower_bound: float | None = None
    hindsight_guarantee: str | None = None


class Certificate(_Verdict):
    """lower_bound ≤ the error of x ≤ bound, and what is known of the optimum."""

    objective_bounds: tuple[float, float]
    may_be_many: bool = False
    best: Best | None = None
    status: str | None = None


def to_check(answer: dict[str, Any]) -> Check:
    # These two keys mark saved output as a trace, and say nothing of the iterate.
    return Check(**_fields_of(answer, "format", "version"))


def to_best(answer: dict[str, Any] | None) -> Best | None:
    return None if answer is None else Best(**_fields_of(answer, "x"), x=np.array(answer["x"], dtype=float))


def to_certificate(answer: dict[str, Any]) -> Certificate:
    low, high = answer["objectiveBounds"]
    if low is None:
        low = inf if answer.get("status") == "infeasible" else -inf
    if high is None:
        high = -inf if answer.get("status") == "unbounded" else inf
    fields = _fields_of(answer, "objectiveBounds", "best", "warnings")
    return Certificate(**fields, objective_bounds=(float(low), float(high)), best=to_best(answer.get("best")))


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
    return float(value) if key.lower().endswith("bound") else value


@cache
def _snake_case(key: str) -> str:
    return re.sub("[A-Z]", lambda capital: f"_{capital[0].lower()}", key)
