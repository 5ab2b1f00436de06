"""Results as NumPy columns. The columns are whatever the library's sheet or a stored file has."""
import copy
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, TypeVar, overload

import numpy as np
from numpy.typing import NDArray

from . import _display, _plot
from ._errors import optional
from ._fields import Fields, RowFields
from ._fits import Fit, matches

Cell = int | float | str | None
Self = TypeVar("Self", bound="Table")

# These stay text even if they are empty, or look like numbers.
TEXT_COLUMNS = {"theory", "family", "kind", "status", "message", "stability", "leading_family",
                "left_out"}
COMPLEX_COLUMNS = ("omega", "shift")


def _array(name: str, cells: Sequence[Cell]) -> NDArray[Any]:
    types = set(map(type, cells))
    if name in TEXT_COLUMNS and not types & {int, float} or str in types:
        # With a fixed width, one long message would cost its length in every row.
        return np.array(["" if cell is None else str(cell) for cell in cells],
                        dtype=object if name in ("message", "left_out") else str)
    if types == {int}:
        return np.array(cells, dtype=np.int64)
    return np.array([np.nan if cell is None else cell for cell in cells], dtype=float)


class Table:
    """Rows of results, under the columns that the program prints.

        rows["spin"]                    a column, as a NumPy array
        rows["omega"]                   re_omega + i im_omega; likewise rows["shift"]
        rows[0], for row in rows        a row, as a dict
        rows[mask], rows[2:5]           some rows, as a Table
        rows.where(m=2, family="axial")

    A cell with no value is NaN, or "" in a column of text.

    Attributes:
        command: What made it: "run", "spectrum", "background", "check" or "diagnostics".
        theory: The theory's name.
        conventions: How to read some of the columns.
        notes: What the rows cannot say, such as that a search found nothing.
        fits: Each `Fit` that the section `fit` asked for.
        fields: With the section `fields`, each row's `Fields`, or None if it has none.
        diagnostics: With the section `diagnostics`, a Table with a row for each of these.
    """

    def __init__(self, command: str, theory: str, columns: Mapping[str, Sequence[Cell]],
                 conventions: Mapping[str, str], notes: Sequence[str]) -> None:
        self.command = command
        self.theory = theory
        self.conventions = dict(conventions)
        self.notes = list(notes)
        self.fits: list[Fit] = []
        self.fields: Sequence[Fields | None] = ()
        self.diagnostics: Table | None = None
        self._joined = [name for name in COMPLEX_COLUMNS
                        if f"re_{name}" in columns and f"im_{name}" in columns]
        self._columns: dict[str, NDArray[Any]] = {}
        for name, cells in columns.items():
            self._columns[self._column_of(name)] = _array(name, cells)
            if name.startswith("im_") and name[3:] in self._joined:
                number = _array(name, columns["re_" + name[3:]]).astype(complex)
                number.imag = self._columns[name]
                self._columns[name[3:]] = number

    def _column_of(self, parameter: str) -> str:
        """Brans and Dicke's omega must not pass for the frequency."""
        return parameter + "_" if parameter in self._joined else parameter

    @property
    def columns(self) -> list[str]:
        """The names of the columns, in order."""
        return list(self._columns)

    def keys(self) -> list[str]:
        """The same, so that `dict(rows)` holds the columns."""
        return self.columns

    def __len__(self) -> int:
        return len(next(iter(self._columns.values())))

    def __contains__(self, column: object) -> bool:
        return column in self._columns

    def __iter__(self) -> Iterator[dict[str, Any]]:
        return (self[row] for row in range(len(self)))

    @overload
    def __getitem__(self, key: str) -> NDArray[Any]: ...
    @overload
    def __getitem__(self, key: int) -> dict[str, Any]: ...
    @overload
    def __getitem__(self: Self, key: slice | list[int] | list[bool] | NDArray[Any]) -> Self: ...

    def __getitem__(self, key: Any) -> Any:
        if isinstance(key, str):
            if key not in self._columns:
                raise KeyError(f"no column is named {key}; there are: {', '.join(self._columns)}")
            return self._columns[key]
        if isinstance(key, (int, np.integer)):
            return {name: column.item(key) for name, column in self._columns.items()}
        rows = np.arange(len(self))[key]
        if rows.ndim != 1:
            raise IndexError("choose rows by a slice, a mask or a list of their numbers")
        part = copy.copy(self)
        part._columns = {name: column[rows] for name, column in self._columns.items()}
        if self.fields:
            part.fields = RowFields(self.fields.__getitem__, rows.tolist())
        if self.diagnostics is not None:
            part.diagnostics = self.diagnostics[rows]
        return part

    def where(self: Self, **wanted: Any) -> Self:
        """The rows whose columns have these values. Real numbers may differ by rounding."""
        chosen = np.ones(len(self), dtype=bool)
        for name, value in wanted.items():
            chosen &= matches(self[name if name in self else name.removesuffix("_")], value)
        return self[chosen]

    def fit(self, quantity: str = "omega", **wanted: Any) -> Fit:
        """The one fit with this label and these values of the other parameters.

        Name as few as tell it from the rest, as in `rows.fit(m=2, family="polar")`. `quantity` is
        "omega" or "shift". Raises LookupError unless exactly one fit matches.
        """
        found = [fit for fit in self.fits if fit.quantity == quantity and fit._has(wanted)]
        if len(found) == 1:
            return found[0]
        if not self.fits:
            raise LookupError('there are no fits; add the section "fit" to the input')
        listed = "".join(f"\n  {fit!r}" for fit in (found or self.fits)[:_display.MOST_ROWS])
        raise LookupError(f"{len(found)} fits match; choose among:{listed}")

    def to_pandas(self) -> Any:
        """A copy as a pandas DataFrame. Its `attrs` hold the conventions and the notes."""
        frame = optional("pandas", "to_pandas").DataFrame(self._columns, copy=True)
        frame.attrs.update(conventions=dict(self.conventions), notes=list(self.notes))
        return frame

    def plot(self, x: str | None = None, y: str | None = None, *, ax: Any = None) -> Any:
        """Draws column `y` against column `x` with matplotlib, and returns the Axes.

        With neither, modes are drawn in the complex plane, and a background's first quantity that
        varies is drawn against the swept parameter. Each mode and each value of the other
        parameters has its own curve. An inaccurate row is crossed, and a failed one leaves a gap.
        """
        return _plot.plot_table(self._columns, self.command, self.theory, x, y, ax)

    def __repr__(self) -> str:
        return _display.as_text(self._columns, self.command, self.theory, self.notes)

    def _repr_html_(self) -> str:
        return _display.as_html(self._columns, self.command, self.theory, self.notes)


class Checks(Table):
    """What `check` returns: the columns `point`, `check`, `verdict` and `message`.

    It is true if no check failed, so `assert carillon.check(theory)` is a test.
    """

    @property
    def sound(self) -> bool:
        """Whether no check failed."""
        return "failed" not in self["verdict"].tolist()

    def __bool__(self) -> bool:
        return self.sound
