"""Proved bounds on how far x is from the optimum of a convex quadratic program. See docs/python.md."""

from ._certify import certify
from ._criterion import Criterion, Stop
from ._errors import NotConverged, ProcessError, QpError
from ._options import Measure
from ._problem import Problem
from ._results import Best, Certificate, Check

__all__ = [
    "Best",
    "Certificate",
    "Check",
    "Criterion",
    "Measure",
    "NotConverged",
    "Problem",
    "ProcessError",
    "QpError",
    "Stop",
    "certify",
]
