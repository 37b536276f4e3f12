"""An iterate as the library takes it."""

from collections.abc import Mapping
from numbers import Real

from ._arrays import Doubles, to_vector
from ._errors import QpError
from ._labels import Labels, match_labels


def to_iterate(parts: Mapping[str, object], labels: Labels) -> dict[str, Doubles]:
    """Vectors of doubles are not copied."""
    if labels:
        match_labels(labels, parts, "invalid-iterate")
    return {key: to_vector(key, value) for key, value in parts.items() if value is not None}


def to_log(log: object) -> dict[str, float]:
    if not (isinstance(log, Mapping) and all(isinstance(k, str) and isinstance(v, Real) for k, v in log.items())):
        raise QpError("invalid-iterate", f"log must be a dict of names and numbers, but is {log!r:.200}")
    return {name: float(figure) for name, figure in log.items()}
