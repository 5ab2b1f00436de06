"""The cache on disk. It only saves time, so whatever is wrong with it counts as a miss.

A file is a line with the SHA-256 of the rest, which is JSON and repeats the key. It is written
under another name and then renamed, so that other processes find it whole or not at all.
"""
import contextlib
import hashlib
import json
import os
import tempfile
from pathlib import Path
from typing import Any

from .. import _core

FORMAT_VERSION = 1
# No file of ours is longer, in bytes.
LARGEST = 1 << 24


def _solver_build() -> list[int]:
    """Tells apart two builds of one version. It is taken at import, when the library is loaded."""
    try:
        status = (Path(os.fsdecode(_core.plugin_folder())).parent / "libcarillon.so").stat()
    except OSError:
        return []
    return [status.st_size, status.st_mtime_ns]


_SOLVER = {"format_version": FORMAT_VERSION, "version": _core.version, "build": _solver_build()}


def folder() -> Path | None:
    """None if there is nowhere to keep a cache, or CARILLON_CACHE_DIR is empty."""
    chosen = os.environ.get("CARILLON_CACHE_DIR")
    if chosen is not None:
        return Path(chosen, "qnm") if chosen else None
    for base in (os.environ.get("XDG_CACHE_HOME", ""), os.path.expanduser("~/.cache")):
        if os.path.isabs(base):
            return Path(base, "carillon", "qnm")
    return None


def _digest(contents: bytes) -> bytes:
    return hashlib.sha256(contents).hexdigest().encode()


def _place(key: dict[str, Any]) -> tuple[str, Path | None]:
    spelled = json.dumps({**key, **_SOLVER}, sort_keys=True)
    base = folder()
    return spelled, base and base / f"{_digest(spelled.encode()).decode()[:32]}.seq"


def read(key: dict[str, Any]) -> Any:
    """None if nothing sound is stored under the key."""
    spelled, path = _place(key)
    try:
        if path is None or not path.is_file() or path.stat().st_size > LARGEST:
            return None
        digest, _, contents = path.read_bytes().partition(b"\n")
        if digest != _digest(contents):
            return None
        stored = json.loads(contents)
        return stored["value"] if stored["key"] == spelled else None
    except (OSError, ValueError, KeyError, TypeError):
        return None


def write(key: dict[str, Any], value: Any) -> None:
    spelled, path = _place(key)
    if path is None:
        return
    contents = json.dumps({"key": spelled, "value": value}).encode()
    with contextlib.suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=path.parent) as scratch:
            draft = Path(scratch, path.name)
            draft.write_bytes(_digest(contents) + b"\n" + contents)
            draft.replace(path)
