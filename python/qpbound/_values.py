"""Nested values as frames: JSON, and the raw bytes of its arrays. Node's half is python/server/values.ts."""

import json
import math
import struct
from typing import Any

import numpy as np

HEAD = struct.Struct("<4sIQ")
MAGIC = b"QPY1"


def encode(message: object) -> list[memoryview]:
    """Arrays hold doubles or 32-bit indices. They are not copied, unless they are scattered in memory."""
    parts: list[memoryview] = []
    size = 0

    def tagged(value: Any) -> object:
        nonlocal size
        if isinstance(value, dict):
            return {key: tagged(entry) for key, entry in value.items()}
        if isinstance(value, list | tuple):
            return [tagged(entry) for entry in value]
        if isinstance(value, float) and not math.isfinite(value):
            return {"$": "number", "text": json.dumps(value)}
        if not isinstance(value, np.ndarray):
            return value
        at, padding = size, -value.nbytes % 8
        parts.append(value.ravel().view(np.uint8).data)
        if padding:
            parts.append(memoryview(bytes(padding)))
        size += value.nbytes + padding
        if value.ndim == 2:
            return {"$": "matrix", "at": at, "rows": value.shape[0], "cols": value.shape[1]}
        return {"$": "indices" if value.dtype == np.int32 else "vector", "at": at, "length": value.size}

    text = json.dumps(tagged(message)).encode()
    return [memoryview(HEAD.pack(MAGIC, len(text), size) + text), *parts]


def decode(body: bytearray, text_size: int) -> Any:
    """Every number comes back as a float."""

    def untagged(value: dict[str, Any]) -> object:
        if value.get("$") != "vector":
            return value
        return np.frombuffer(body, "<f8", int(value["length"]), text_size + int(value["at"])).copy()

    return json.loads(body[:text_size], object_hook=untagged if len(body) > text_size else None, parse_int=float)
