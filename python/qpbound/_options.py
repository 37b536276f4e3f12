"""Keyword arguments as the command's flags, and its messages in their terms."""

import re
from collections.abc import Iterable
from numbers import Integral, Real
from typing import Literal

import numpy as np

from ._errors import QpError

Measure = Literal["distance", "max", "energy", "objective"]

_FLAGS = {
    "epsilon": "--eps",
    "relative_epsilon": "--rel-eps",
    "measure": "--measure",
    "variables": "--variables",
    "strict": "--strict",
    "assume_eigenvalue": "--assume-eigenvalue",
    "details": "--details",
    "patience": "--patience",
    "check_time_limit": "--check-time-limit",
    "trace_limit": "--trace-limit",
    "keep_iterates": "--keep-iterates",
    "trace_file": "--trace",
}
_KEYWORDS = {flag: keyword for keyword, flag in _FLAGS.items()} | {"--no-refine": "refine=False"}


def flags_of(**options: object) -> list[str]:
    """The command checks the values."""
    return [
        _FLAGS[keyword] if value is True or value is np.True_ else f"{_FLAGS[keyword]}={_text_of(value)}"
        for keyword, value in options.items()
        if value is not None and value is not False and value is not np.False_
    ]


def _text_of(value: object) -> str:
    # `str` of a float32 gives the digits of another double.
    return repr(float(value)) if isinstance(value, Real) and not isinstance(value, Integral) else str(value)


def index_list(variables: Iterable[int] | None) -> str | None:
    """Runs are written as ranges, since a command line has a limit."""
    if variables is None:
        return None
    indices = list(variables) if isinstance(variables, Iterable) else []
    if not indices or not all(isinstance(j, Integral) and not isinstance(j, bool) and j >= 0 for j in indices):
        raise QpError("invalid-option", "variables must be a list of one or more indices, counting from 0")
    chosen = set(map(int, indices))
    firsts, lasts = (sorted(j for j in chosen if j + step not in chosen) for step in (-1, 1))
    return ",".join(str(a) if a == b else f"{a}-{b}" for a, b in zip(firsts, lasts, strict=True))


def in_python_terms(message: str) -> str:
    """Without the temporary file or the frame that a message is about, and with keywords for flags."""
    text = re.sub(r"^(Frame \d+|.*?[/\\](problem\.npz|x\.npy)): ", "", message)
    return re.sub(r"(?<![\w-])--[a-z][a-z-]*", lambda flag: _KEYWORDS.get(flag[0], flag[0]), text)
