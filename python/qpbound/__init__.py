"""Proved bounds on how far x is from the optimum of a convex quadratic program. See docs/python.md."""

from importlib import import_module
from types import ModuleType

from ._calls import analyze, certify, solve
from ._criterion import Criterion, Stop
from ._errors import NotConverged, ProcessError, QpError
from ._options import Measure
from ._prepared import Prepared, prepare
from ._problem import Problem
from ._report import report
from ._results import (
    Activity,
    Analysis,
    Best,
    Certificate,
    Check,
    Conflict,
    Guarantee,
    MultiplierBounds,
    Nearby,
    Progress,
    Result,
    Status,
)

__all__ = [
    "Activity",
    "Analysis",
    "Best",
    "Certificate",
    "Check",
    "Conflict",
    "Criterion",
    "Guarantee",
    "Measure",
    "MultiplierBounds",
    "Nearby",
    "NotConverged",
    "Prepared",
    "Problem",
    "ProcessError",
    "Progress",
    "QpError",
    "Result",
    "Status",
    "Stop",
    "analyze",
    "certify",
    "prepare",
    "report",
    "solve",
]


def __getattr__(name: str) -> ModuleType:
    """These two import their libraries, so they are loaded at first use."""
    if name in ("cvxpy", "sklearn"):
        return import_module(f".{name}", __name__)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
