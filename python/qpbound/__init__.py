"""Proved bounds on how far x is from the optimum of a convex quadratic program. See docs/python.md."""

from ._certify import certify
from ._criterion import Criterion, Stop
from ._errors import NotConverged, ProcessError, QpError
from ._options import Measure
from ._problem import Problem
from ._results import Best, Certificate, Check, Guarantee, Nearby, Status

__all__ = [
    "Best",
    "Certificate",
    "Check",
    "Criterion",
    "Guarantee",
    "Measure",
    "Nearby",
    "NotConverged",
    "Problem",
    "ProcessError",
    "QpError",
    "Status",
    "Stop",
    "certify",
]
