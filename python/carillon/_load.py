"""Stored results. Nothing here loads a plugin, or runs anything that a file names."""
import csv
import functools
import io
import json
import os
import re
import urllib.parse
from pathlib import Path
from typing import Any

from ._errors import StoreError, optional
from ._fields import Fields, RowFields
from ._fits import parse_fits, require_known_version
from ._table import TEXT_COLUMNS, Cell, Table
from ._theory import path_bytes

# The command that writes each sheet.
COMMANDS = {"modes": "run", "spectrum": "spectrum", "background": "background"}
# The first of these that a file has tells which command wrote it.
TELLING_COLUMNS = {"newton_steps": "diagnostics", "leading_l": "spectrum", "re_omega": "run",
                   "residual": "background"}
NUMBER_COLUMNS = re.compile(r"[lmn]|(re|im)_(omega|shift)|(\w+_)?error")
# Any such word, since a later release may add one.
STATUS = re.compile("[a-z_]+")
INTEGER = re.compile(r"-?\d{1,18}")
REAL = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")
# The apostrophe that keeps a spreadsheet from running text as a formula.
GUARD = re.compile(r"^'(?=[ \t\r\n]*[=+@-])")
AS_WRITTEN = "use the file as Carillon wrote it"


def _text_of(path: Path) -> str:
    try:
        contents = path.read_bytes()
    except OSError as error:
        raise StoreError(f"cannot read {path}: {error.strerror}") from None
    wide = contents.startswith((b"\xff\xfe", b"\xfe\xff"))
    return contents.decode("utf-16" if wide else "utf-8-sig", "replace")


def _typed(name: str, is_text: bool, cells: list[str], lines: list[int], path: Path) -> list[Cell]:
    if name != "message":
        cells = [cell.strip() for cell in cells]
    for cell, line in zip(cells if name == "status" else [], lines):
        if not STATUS.fullmatch(cell):
            raise StoreError(f"{path}:{line}: {cell!r} is not a status; {AS_WRITTEN}")
    if not is_text:
        odd = next((k for k, cell in enumerate(cells) if cell and not REAL.fullmatch(cell)), None)
        if odd is None:
            whole = all(INTEGER.fullmatch(cell) for cell in cells if cell)
            return [None if not cell else int(cell) if whole else float(cell) for cell in cells]
        # A choice may be named by a whole number, but a real among names is a slip.
        if NUMBER_COLUMNS.fullmatch(name) or any("." in cell for cell in cells
                                                 if REAL.fullmatch(cell)):
            raise StoreError(f"{path}:{lines[odd]}: {name}: {cells[odd]!r} is not a number; "
                             + AS_WRITTEN)
    return [GUARD.sub("", cell) for cell in cells]


def _read_csv(path: Path) -> Table:
    reader = csv.reader(io.StringIO(_text_of(path), newline=""), strict=True)
    rows, lines = [], []
    try:
        names = [name.strip() for name in next(reader, [])]
        command = next((each for name, each in TELLING_COLUMNS.items() if name in names), None)
        if not command or not {"theory", "status"} <= set(names) or len(set(names)) < len(names):
            raise StoreError(f"{path}:1: this is not the header of Carillon's results, with its "
                             f"names between commas; {AS_WRITTEN}")
        for row in (row for row in reader if "".join(row).strip()):
            if len(row) != len(names):
                raise csv.Error(f"the row has {len(row)} cells, and the header {len(names)}")
            rows.append(row)
            lines.append(reader.line_num)
    except csv.Error as error:
        raise StoreError(f"{path}:{reader.line_num}: {error}; {AS_WRITTEN}") from None
    # Where a parameter has taken a column's name, that column has an underscore.
    texts = TEXT_COLUMNS - {name[:-1] for name in names if name.endswith("_")}
    columns = {name: _typed(name, name in texts, [row[k] for row in rows], lines, path)
               for k, name in enumerate(names) if name}
    return Table(command, str(columns["theory"][0]) if rows else "", columns, {}, [])


def _read_json(path: Path) -> Table:
    try:
        document = json.loads(_text_of(path))
        command = COMMANDS[document["format"].removeprefix("carillon.")]
        require_known_version(document, str(path))
        rows = document["rows"]
        columns = {name: [row[name] for row in rows] for name in (rows[0] if rows else ["theory"])}
        if any({float, str} <= set(map(type, cells)) for cells in columns.values()):
            raise TypeError("a column mixes numbers and text")
        return Table(command, document["theory"], columns, document["conventions"],
                     document["notes"])
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError, StopIteration):
        raise StoreError(f"{path} is not what `run`, `spectrum` or `background` print with "
                         f"--format json; {AS_WRITTEN}") from None


def _stored_fields(path: Path, row: int) -> Fields | None:
    h5py = optional("h5py", "reading stored fields")
    try:
        with h5py.File(path, "r") as file:
            require_known_version(dict(file.attrs), str(path))
            group = file[f"rows/{row}"].get("fields")
            if group is None:
                return None
            values, errors = ({urllib.parse.unquote(name): each[()]
                               for name, each in group[part].items()}
                              for part in ("values", "errors"))
            return Fields(group["r"][()], group["chi"][()], values, errors,
                          float(group.attrs["horizon_radius"]), float(group.attrs["error"]))
    except (OSError, KeyError, RuntimeError) as error:
        raise StoreError(f"cannot read the fields of row {row} in {path}: {error}") from None


def _manifest(folder: Path) -> dict[str, Any]:
    """Empty if it is missing or damaged, since the results can be read without it."""
    try:
        manifest = json.loads(_text_of(folder / "run.json"))
    except (StoreError, ValueError, RecursionError):
        return {}
    if not isinstance(manifest, dict) or "format_version" not in manifest:
        return {}
    require_known_version(manifest, str(folder / "run.json"))
    return manifest


def _read_folder(folder: Path) -> Table:
    manifest = _manifest(folder)
    sheets = [folder / f"{name}.csv" for name, command in COMMANDS.items()
              if manifest.get("command", command) == command]
    sheets = [sheet for sheet in sheets if sheet.is_file()]
    if len(sheets) > 1:
        raise StoreError(f"{folder} holds the results of several commands; load one CSV file")
    if not sheets and (folder / "checkpoint.bin").exists():
        raise StoreError(f"the run in {folder} has not finished. Its rows are saved; give the same "
                         "command again to resume it")
    if not sheets:
        raise StoreError(f"{folder} holds no modes.csv, spectrum.csv or background.csv; give the "
                         "folder that --out made")
    table = _read_csv(sheets[0])
    table.theory = table.theory or str(manifest.get("theory", ""))
    if (folder / "fits.json").is_file():
        table.fits = parse_fits(_text_of(folder / "fits.json"), str(folder / "fits.json"))
    if (folder / "diagnostics.csv").is_file():
        table.diagnostics = _read_csv(folder / "diagnostics.csv")
    if (folder / "modes.h5").is_file():
        fetch = functools.partial(_stored_fields, folder.absolute() / "modes.h5")
        table.fields = RowFields(fetch, range(len(table)))
    return table


def load(path: "str | os.PathLike[str]", /) -> Table:
    """Opens the results of any release, with no need of the theory that made them.

    `path` is a folder that `out` or --out made, or a file that holds what the program printed as
    CSV or JSON. A folder's fits and diagnostics come too. Its fields are read from modes.h5 as they
    are asked for, which needs h5py. Raises StoreError if the results cannot be read.
    """
    place = Path(os.fsdecode(path_bytes(path)))
    if place.is_dir():
        return _read_folder(place)
    if place.suffix.lower() == ".h5":
        raise StoreError(f"give the folder that holds {place.name}, and not that file")
    return _read_json(place) if place.suffix.lower() == ".json" else _read_csv(place)
