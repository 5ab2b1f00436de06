"""Python's values as TOML, so that a dict meets the same strict readers as a file.

TOML's own writers do not serve: an override must fit one line, and formulas are read as typed.
"""
import numbers
import os
import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ._errors import InputError

# Far past the readers' own limit. It stops a container that holds itself.
DEEPEST = 32


def encoded(text: str) -> bytes:
    return text.encode("utf-8", "surrogateescape")


def _string(text: str) -> str:
    escaped = re.sub(r'[\\"\x00-\x08\x0b-\x1f\x7f]', lambda found: f"\\u{ord(found[0]):04x}",
                     text.replace("\r\n", "\n"))
    return f'"""{escaped}"""' if "\n" in escaped else f'"{escaped}"'


def _key(key: Any, path: str) -> str:
    if not isinstance(key, str):
        raise InputError(f"{path}{': ' if path else ''}the key {key!r} is not a string")
    return key if re.fullmatch(r"[A-Za-z0-9_-]+", key) else _string(key)


def _entries(table: Mapping[str, Any], path: str, depth: int) -> list[str]:
    """An entry that is None is left out."""
    return [f"{_key(key, path)} = {inline(value, f'{path}.{key}'.lstrip('.'), depth + 1)}"
            for key, value in table.items() if value is not None]


def inline(value: Any, path: str, depth: int = 0) -> str:
    """`path` names the value in messages."""
    if depth > DEEPEST:
        raise InputError(f"{path}: the value is nested too deeply")
    if np.ma.is_masked(value):
        raise InputError(f"{path}: the array has masked entries; remove or fill them")
    if hasattr(value, "__array__"):
        value = np.asarray(value).tolist()
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, numbers.Integral):
        return str(int(value))
    if isinstance(value, (numbers.Real, np.floating)):
        return repr(float(value))
    if isinstance(value, numbers.Complex):
        return f"{{ re = {float(value.real)!r}, im = {float(value.imag)!r} }}"
    if isinstance(value, (str, os.PathLike)):
        return _string(os.fsdecode(value))
    if isinstance(value, Mapping):
        return f"{{ {', '.join(_entries(value, path, depth))} }}"
    if isinstance(value, Sequence) and not isinstance(value, bytes):
        return f"[{', '.join(inline(item, path, depth + 1) for item in value)}]"
    raise InputError(f"{path}: expected a number, a string, a list or a dict, but found "
                     f"{type(value).__name__}")


def document(table: Mapping[str, Any]) -> bytes:
    """Each dict at the top is a section."""
    sections = {key: value for key, value in table.items() if isinstance(value, Mapping)}
    lines = _entries({key: value for key, value in table.items() if key not in sections}, "", 0)
    for name, section in sections.items():
        lines += ["", f"[{_key(name, '')}]", *_entries(section, name, 1)]
    return encoded("\n".join(lines) + "\n")


def without_place(message: str, file: str) -> str:
    """The line and column of a text that the user never saw would only mislead."""
    return re.sub(re.escape(file) + r"(:\d+)*: ", "", message)
