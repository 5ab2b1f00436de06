"""A table for people, in a terminal or a notebook. Digits that are in doubt are not shown."""
import html
import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core

Columns = Mapping[str, NDArray[Any]]

# A longer table shows its first and last rows.
MOST_ROWS = 20
# A number with no more digits was typed, and is exact.
TYPED_DIGITS = 6
ERROR_COLUMNS = {"re_omega": ("error",), "im_omega": ("im_error", "error"),
                 "re_shift": ("shift_error",), "im_shift": ("shift_error",)}


def _cell(columns: Columns, command: str, name: str, row: int) -> str:
    value = columns[name].item(row)
    if not isinstance(value, float):
        return "".join(letter if letter.isprintable() else "?" for letter in str(value))
    if not math.isfinite(value):
        return "-"
    if name.endswith("error") or name == "residual":
        return _core.show_bound(value)
    rounded = f"{value:.{TYPED_DIGITS}g}"
    is_quantity = command == "background" and float(rounded) != value
    for error in ERROR_COLUMNS.get(name, ("error",) if is_quantity else ()):
        if error in columns and math.isfinite(columns[error][row]):
            return _core.show_estimate(value, columns[error][row])
    return rounded if abs(float(rounded) - value) < 1e-12 * abs(value) else f"{value:.8g}"


def _says_nothing(columns: Columns, name: str, notes: Sequence[str]) -> bool:
    column = columns[name]
    if name == "im_error":
        return np.array_equal(column, columns["error"], equal_nan=True)
    if name == "interpolated":
        return not column.any()
    if name == "interpolated":
        return not column.any()
    if name == "theory" or column.dtype.kind == "c" or name == "left_out" and notes:
        return True
    return column.dtype.kind in "OU" and set(column) <= {"", "quasinormal"}


def _grid(columns: Columns, command: str, theory: str,
          notes: Sequence[str]) -> tuple[str, list[str], list[list[str]]]:
    """The caption, the names of the columns that are shown, and the rows."""
    size = len(next(iter(columns.values())))
    names = [name for name in columns if not _says_nothing(columns, name, notes)]
    shortened = size > MOST_ROWS and command != "check"
    shown = [*range(MOST_ROWS // 2), None, *range(size - MOST_ROWS // 2, size)]
    rows = [["..." if row is None else _cell(columns, command, name, row) for name in names]
            for row in (shown if shortened else range(size))]
    return f"{theory}: {size} {'row' if size == 1 else 'rows'}", names, rows


def as_text(columns: Columns, command: str, theory: str, notes: Sequence[str]) -> str:
    caption, names, rows = _grid(columns, command, theory, notes)
    widths = [max(map(len, cells)) for cells in zip(names, *rows)]
    pads = [str.ljust if columns[name].dtype.kind in "OU" else str.rjust for name in names]
    lines = ["  ".join(pad(cell, width) for pad, cell, width in zip(pads, cells, widths)).rstrip()
             for cells in [names, *rows] if rows]
    return "\n".join([f"# {caption}", *lines, *(f"# {note}" for note in notes)])


def as_html(columns: Columns, command: str, theory: str, notes: Sequence[str]) -> str:
    def line(tag: str, cells: list[str]) -> str:
        return f"<tr>{''.join(f'<{tag}>{html.escape(cell)}</{tag}>' for cell in cells)}</tr>"

    caption, names, rows = _grid(columns, command, theory, notes)
    # The classes keep a notebook from typesetting what lies between two dollar signs.
    return (f'<div class="tex2jax_ignore mathjax_ignore"><table>'
            f"<caption>{html.escape(caption)}</caption><thead>{line('th', names)}</thead>"
            f"<tbody>{''.join(line('td', cells) for cells in rows)}</tbody></table>"
            f"{''.join(f'<p>{html.escape(note)}</p>' for note in notes)}</div>")
