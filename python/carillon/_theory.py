"""Theories: loading them, and what they declare."""
import dataclasses
import hashlib
import json
import keyword
import math
import os
from collections.abc import Mapping
from typing import Any, Union

from . import _core, _toml
from ._errors import InputError, warn

# Stands for the file of a theory that is a dict.
IN_MEMORY = "<theory>.toml"

# For each library that this process has loaded: how its file then looked, and a digest of it.
_libraries: dict[bytes, tuple[tuple[int, ...], str]] = {}


def library_digest(path: bytes) -> str:
    """A library is never unloaded, so after a rebuild its old code would answer for the new."""
    status = os.stat(path)
    look = (status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns)
    known = _libraries.get(path)
    if known is not None and known[0] == look:
        return known[1]
    with open(path, "rb") as file:
        digest = hashlib.sha256(file.read()).hexdigest()
    if known is not None and known[1] != digest:
        raise InputError(f'the plugin "{os.fsdecode(path)}" has changed since this process loaded '
                         "it; restart Python to use the new one")
    _libraries[path] = (look, digest)
    return digest


def path_bytes(path: "str | os.PathLike[str]") -> bytes:
    if not isinstance(path, (str, os.PathLike)):
        raise TypeError(f"expected a path, but found {type(path).__name__}")
    spelled = os.fsencode(os.path.expanduser(path))
    if not spelled or b"\0" in spelled:
        raise InputError(f"{os.fspath(path)!r} is not a name or a path")
    return spelled


@dataclasses.dataclass(frozen=True)
class Parameter:
    """A parameter of a theory. `type` is "real", "integer" or "choice"."""

    name: str
    type: str
    default: float | str
    help: str
    range: tuple[float, float]
    open: bool
    """Whether the ends of `range` are excluded."""
    choices: tuple[str, ...]
    origin: float
    leading_power: int
    """Frequencies move as (value - origin) to this power. Zero if there is no shift."""


@dataclasses.dataclass(frozen=True)
class Family:
    """A family of modes, named after the fields that carry it on a hole at rest."""

    name: str
    help: str
    lowest_l: int
    by_default: bool


def _parameter(entry: dict[str, Any]) -> Parameter:
    lowest, highest = entry.get("lowest"), entry.get("highest")
    return Parameter(
        entry["name"], entry["type"],
        int(entry["default"]) if entry["type"] == "integer" else entry["default"], entry["help"],
        (-math.inf if lowest is None else lowest, math.inf if highest is None else highest),
        entry.get("open", False), tuple(entry.get("choices", ())), entry.get("origin", 0.0),
        entry.get("leading_power", 0))


class Theory:
    """A loaded theory, which any call takes in place of its source. Print it to see what it has.

    `source` is a plugin's name, the path of a plugin or a theory file, or a dict in the shape of a
    theory file. A file is read once, here. Loading a plugin runs its code.

    Attributes:
        name, summary: As the theory declares them.
        path: Its file, or None if it is a dict.
        parameters, families: Each `Parameter` and `Family` by name, in the order declared.
        quantities: The names of the columns that `background` gives.
    """

    def __init__(self, source: "TheorySource") -> None:
        if isinstance(source, Theory):
            vars(self).update(vars(source))
        elif isinstance(source, Mapping):
            try:
                self._load(IN_MEMORY.encode(), _toml.document(source))
            except InputError as error:
                raise InputError(_toml.without_place(str(error), IN_MEMORY)) from None
        elif isinstance(source, str):
            self._load(path_bytes(source), None)
        elif isinstance(source, os.PathLike):
            self._load(os.path.abspath(path_bytes(source)), None)
        else:
            raise TypeError("a theory is a name, a path or a dict, and not "
                            + type(source).__name__)

    def _load(self, source: bytes, text: bytes | None) -> None:
        self._source = source
        self._plugin = _core.Plugin(source, text)
        library = library_digest(self._plugin.reader() or self._plugin.path())
        self._digest = hashlib.sha256(library.encode() + self._plugin.text()).hexdigest()
        described = json.loads(self._plugin.description(True))
        path = os.fsdecode(self._plugin.path())
        self.name: str = described["name"]
        self.summary: str = described["summary"]
        self.path: str | None = None if path == IN_MEMORY else path
        self.parameters: dict[str, Parameter] = {
            entry["name"]: _parameter(entry) for entry in described["parameters"]}
        self.families: dict[str, Family] = {
            entry["name"]: Family(entry["name"], entry["help"], entry["lowest_l"],
                                  entry["by_default"]) for entry in described["families"]}
        self.quantities: tuple[str, ...] = tuple(described["quantities"])

    def _named(self, given: Mapping[str, Any] | None, keywords: dict[str, Any]) -> dict[str, Any]:
        """Joins a dict of parameters with those given as keywords, where `lambda_` is `lambda`."""
        values = dict(given or {})
        for key, value in keywords.items():
            spelled_around = key.endswith("_") and key not in self.parameters and (
                key[:-1] in self.parameters or keyword.iskeyword(key[:-1]))
            name = key[:-1] if spelled_around else key
            if name in values:
                raise InputError(f'the parameter "{name}" is given twice; keep one')
            values[name] = value
        return {name: value for name, value in values.items() if value is not None}

    def __getstate__(self) -> tuple[bytes, bytes | None]:
        return self._plugin.path(), self._plugin.text() if self._plugin.reader() else None

    def __setstate__(self, state: tuple[bytes, bytes | None]) -> None:
        self._load(*state)

    def __repr__(self) -> str:
        return f"<Theory {self.name}: {', '.join(self.parameters)}>"

    def __str__(self) -> str:
        return self._plugin.description(False).replace(IN_MEMORY + "\n", "").rstrip()

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))


TheorySource = Union[str, "os.PathLike[str]", Mapping[str, Any], Theory]


def theories() -> dict[str, Theory]:
    """The compiled theories by name: the stock ones, and those along CARILLON_PLUGIN_PATH.

    One that cannot be loaded is left out, with a warning.
    """
    found = {}
    for name in dict.fromkeys(map(os.fsdecode, _core.plugin_names())):
        try:
            found[name] = Theory(name)
        except InputError as error:
            warn(str(error))
    return found
