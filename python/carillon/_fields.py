"""A mode's shape at real points."""
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _plot
from ._outcome import FieldBuffers


class Fields(Mapping[str, NDArray[np.complex128]]):
    """One mode's fields by name: `fields["psi_4"][i, j]` is the value at `r[i]` and `chi[j]`.

    The perturbation is the real part of the value times exp(-i omega t + i m phi). NaN stands where
    there is no finite value.

    Attributes:
        r, chi: The radii, and the values of cos(theta).
        horizon_radius: The radius of the horizon.
        errors: For each field, an estimate of its largest absolute error at each radius.
        error: One relative error for the whole mode.
    """

    def __init__(self, r: NDArray[np.float64], chi: NDArray[np.float64],
                 values: dict[str, NDArray[np.complex128]],
                 errors: dict[str, NDArray[np.float64]], horizon_radius: float,
                 error: float) -> None:
        self.r = r
        self.chi = chi
        self._values = {name: each.reshape(len(r), len(chi)) for name, each in values.items()}
        self.errors = errors
        self.horizon_radius = horizon_radius
        self.error = error

    def __getitem__(self, name: str) -> NDArray[np.complex128]:
        if name not in self._values:
            raise KeyError(f"no field is named {name}; there are: {', '.join(self._values)}")
        return self._values[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __eq__(self, other: object) -> bool:
        return self is other

    def plot(self, name: str | None = None, *, ax: Any = None) -> Any:
        """Draws a field with matplotlib, and returns the Axes.

        By default it is psi_4, or if that is zero or absent, the first that is not. A grid is drawn
        in a plane through the hole's axis, and a line of points as a curve.
        """
        excited = (each for each in ("psi_4", *self)
                   if each in self and np.nan_to_num(self[each]).any())
        shown = name if name else [*excited, *self][0]
        return _plot.plot_field(shown, self[shown], self.r, self.chi, self.horizon_radius, ax)

    def __repr__(self) -> str:
        return f"<Fields at {len(self.r)} x {len(self.chi)} points: {', '.join(self)}>"


def fields_from_buffers(row: FieldBuffers) -> Fields:
    return Fields(np.frombuffer(row["r"]), np.frombuffer(row["chi"]),
                  {name: np.frombuffer(each, complex) for name, each in row["values"].items()},
                  {name: np.frombuffer(each) for name, each in row["errors"].items()},
                  row["horizon_radius"], row["error"])


class RowFields(Sequence[Fields | None]):
    """The fields of some rows, each fetched when it is asked for."""

    def __init__(self, fetch: Callable[[int], Fields | None], rows: Sequence[int]) -> None:
        self._fetch = fetch
        self._rows = rows

    def __len__(self) -> int:
        return len(self._rows)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return RowFields(self._fetch, self._rows[index])
        return self._fetch(self._rows[index])

    def __repr__(self) -> str:
        return f"<the Fields of {len(self)} rows>"
