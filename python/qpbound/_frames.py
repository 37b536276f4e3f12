"""The input of `qpbound watch --binary`, as docs/command.md lays it out."""

import json
import struct
from collections.abc import Mapping
from numbers import Real

from ._arrays import to_vector
from ._errors import QpError

_MOST_HEADER_BYTES = 2**16
_MOST_DOUBLES = 2**23


def request_frame(name: str) -> bytes:
    return _head({"request": name}, 0)


def iterate_frame(parts: Mapping[str, object], log: Mapping[str, float] | None) -> list[bytes | memoryview]:
    """`parts` is in the order x, u, y, w. Vectors of doubles are not copied."""
    vectors = {key: to_vector(key, value) for key, value in parts.items() if value is not None}
    header: dict[str, object] = {key: vector.size for key, vector in vectors.items()}
    if log is not None:
        header["log"] = _figures_of(log)
    return [_head(header, sum(vector.size for vector in vectors.values())), *(v.data for v in vectors.values())]


def _figures_of(log: Mapping[str, float]) -> dict[str, float]:
    if not (isinstance(log, Mapping) and all(isinstance(k, str) and isinstance(v, Real) for k, v in log.items())):
        raise QpError("invalid-iterate", f"log must be a dict of names and numbers, but is {log!r:.200}")
    return {name: float(figure) for name, figure in log.items()}


def _head(header: dict[str, object], doubles: int) -> bytes:
    text = json.dumps(header).encode()
    # The command would end the stream, and one bad iterate should not.
    if len(text) > _MOST_HEADER_BYTES:
        raise QpError("too-large", f"log takes more than {_MOST_HEADER_BYTES:,} bytes as JSON, which is the limit")
    if doubles > _MOST_DOUBLES:
        raise QpError("too-large", f"The iterate has more than {_MOST_DOUBLES:,} entries, which is the limit")
    return b"QPB1" + struct.pack("<II", len(text), doubles) + text
