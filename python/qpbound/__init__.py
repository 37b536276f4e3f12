"""Proved bounds on how far x is from the optimum of a convex quadratic program. See docs/python.md."""

from ._calls import analyze, certify, solve
from ._criterion import Criterion, Stop
from ._errors import NotConverged, ProcessError, QpError
from ._options import Measure
from ._prepared import Prepared, prepare
from ._problem import Problem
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
    "solve",
]
