"""Where the qpbound command is."""

import json
import os
import shutil
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path
from urllib.parse import urlparse
from urllib.request import url2pathname

from ._errors import ProcessError


def find_command() -> list[str]:
    node = shutil.which("node")
    if node is None:
        raise ProcessError("qpbound needs Node.js 20 or later, and there is no `node` on the PATH")
    if home := os.environ.get("QPBOUND_HOME"):
        if not _script_in(Path(home)).is_file():
            raise ProcessError(f"QPBOUND_HOME is {home}, which is neither a built clone of qpbound nor its npm package")
        return [node, str(_script_in(Path(home)))]
    for folder in _homes():
        if _script_in(folder).is_file():
            return [node, str(_script_in(folder))]
    if command := shutil.which("qpbound"):
        return [command]
    raise ProcessError(
        "The qpbound command was not found. Run `npm ci` in a clone of qpbound, or install its npm package, "
        "and set QPBOUND_HOME to that folder"
    )


def _script_in(home: Path) -> Path:
    return home / "dist" / "cli" / "main.js"


def _homes() -> Iterator[Path]:
    """The clone or package that holds this module, and then the one that pip installed it from."""
    yield Path(__file__).resolve().parent.parent.parent
    try:
        record = metadata.distribution("qpbound").read_text("direct_url.json")
    except metadata.PackageNotFoundError:
        return
    origin = json.loads(record or "{}")
    url = urlparse(origin.get("url", ""))
    if url.scheme == "file":
        source = Path(url2pathname(url.path))
        yield source if origin.get("subdirectory") else source.parent
