"""The labels of pandas. Entries are matched by position, so labels that say otherwise are refused."""

from collections.abc import Mapping
from typing import Any

from ._arrays import is_pandas
from ._errors import QpError

# For each thing that has labels, the part of the problem that gave them, and its pandas Index.
# Under "names" is the list of the variables' names, if they have any.
Labels = dict[str, tuple[str, Any]]

# What the axes of each key run over. A vector has one.
_AXES: dict[str, tuple[str, ...]] = {
    **dict.fromkeys(["H", "P"], ("variables", "variables")),
    **{key: (key, "variables") for key in ("F", "A", "C", "G", "D", "map")},
    **dict.fromkeys(["v", "q", "l1", "lower", "upper", "lb", "ub", "x", "interiorPoint"], ("variables",)),
    **dict.fromkeys(["b", "y", "l", "u"], ("A",)),
    **dict.fromkeys(["cLower", "cUpper", "w"], ("C",)),
    **dict.fromkeys(["d", "weight"], ("D",)),
    "g": ("F",),
    "h": ("G",),
}


def match_labels(labels: Labels, parts: Mapping[str, Any], code: str) -> Labels:
    """Gives `labels` with those of these parts added."""
    labels = dict(labels)
    for key, value in parts.items():
        if isinstance(value, Mapping | list | tuple) and key in ("measure", "penalties"):
            for term in [value] if isinstance(value, Mapping) else value:
                if isinstance(term, Mapping):
                    labels = {k: v for k, v in match_labels(labels, term, code).items() if k not in ("D", "map")}
        elif is_pandas(value) and key in _AXES:
            # In an iterate, u is the multiplier of the bounds.
            axes = ("variables",) if (key, code) == ("u", "invalid-iterate") else _AXES[key]
            given = value.axes if len(axes) == 2 else [max(value.axes, key=len)]
            # A Series in place of a matrix is a row of it, or the one column of F.
            if len(given) < len(axes):
                axes = axes[:1] if key in ("F", "D") else axes[1:]
            for axis, index in zip(axes, given, strict=True):
                labels[axis] = _agreed(labels.get(axis), (key, index), code)
    return labels


def names_of(labels: Labels) -> dict[str, Any]:
    """For the library's messages."""
    kinds = {"variables": "variables", "A": "equalities", "C": "rows"}
    return {kinds[axis]: index for axis, (_, index) in labels.items() if axis in kinds and not _is_plain(index)}


def _agreed(known: tuple[str, Any] | None, new: tuple[str, Any], code: str) -> tuple[str, Any]:
    # The library judges the lengths.
    if known is None or len(known[1]) != len(new[1]) or known[1].equals(new[1]):
        return known or new
    # 0, 1, 2, … is what pandas gives where there are no labels, unless the others are those numbers in another order.
    for plain, other in ((known, new), (new, known)):
        if _is_plain(plain[1]) and set(other[1]) != set(plain[1]):
            return other
    pairs = enumerate(zip(known[1], new[1], strict=True))
    differences = [f"At position {k}, {known[0]} has {a!r} and {new[0]} has {b!r}" for k, (a, b) in pairs if a != b]
    if not differences:
        return known
    whose = f"The rows and columns of {new[0]}" if known[0] == new[0] else f"{known[0]} and {new[0]}"
    raise QpError(code, f"{whose} have different labels. {differences[0]}. Put them in one order, as with .loc")


def _is_plain(index: Any) -> bool:
    return list(index) == list(range(len(index)))
