"""Pictures of tables and fields, through matplotlib."""
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._display import Columns
from ._errors import InputError, optional

LABEL_COLUMNS = ("l", "m", "n", "family", "kind")
AXIS_NAMES = {"re_omega": r"Re $M\omega$", "im_omega": r"Im $M\omega$"}
# A longer legend would hide the picture.
MOST_IN_LEGEND = 12
# On a longer curve the dots would merge.
MOST_DOTS = 40


def _axes(ax: Any) -> Any:
    return ax or optional("matplotlib.pyplot", "plot").subplots(layout="constrained")[1]


def _plain(text: str) -> str:
    return text.replace("$", r"\$")


def _legend(ax: Any) -> None:
    if 0 < len(ax.get_legend_handles_labels()[1]) <= MOST_IN_LEGEND:
        ax.legend(fontsize="small")


def _varies(column: NDArray[Any]) -> bool:
    return len(np.unique(column[column == column])) > 1


def _varying_parameters(columns: Columns) -> list[str]:
    """Parameters precede results. A background's are the first columns that tell its rows apart."""
    names = [name for name in columns if name not in LABEL_COLUMNS]
    if "re_omega" in names:
        return [name for name in names[:names.index("re_omega")] if _varies(columns[name])]
    found: list[str] = []
    for name in filter(lambda name: _varies(columns[name]), names):
        found.append(name)
        if len(set(zip(*(columns[each] for each in found)))) == len(columns[name]):
            break
    return found


def _chosen_axes(columns: Columns, swept: str, parameters: list[str], x: str | None,
                 y: str | None) -> tuple[str, str]:
    if "re_omega" in columns and x is None and y is None:
        return "re_omega", "im_omega"
    results = (name for name, column in columns.items()
               if column.dtype.kind == "f" and name not in parameters and _varies(column))
    x, y = x or swept, y or ("re_omega" if "re_omega" in columns else next(results, ""))
    if not x or not y:
        raise InputError("nothing varies from row to row; name the columns x and y to draw")
    for name in (x, y):
        if name not in columns or columns[name].dtype.kind not in "if":
            real = ", ".join(name for name in columns if columns[name].dtype.kind in "if")
            raise InputError(f'"{name}" is not a column of real numbers; those are: {real}')
    return x, y


def plot_table(columns: Columns, command: str, theory: str, x: str | None, y: str | None,
               ax: Any) -> Any:
    parameters = _varying_parameters(columns)
    swept = x if x and x in parameters else max(
        (name for name in parameters if columns[name].dtype.kind == "f"),
        key=lambda name: len(np.unique(columns[name])), default="")
    x, y = _chosen_axes(columns, swept, parameters, x, y)
    # A spectrum's roots have no labels, so nothing says which to join.
    joined = command != "spectrum" and bool(swept)
    apart = ["leading_family", "leading_l", "kind"] if command == "spectrum" else [
        *LABEL_COLUMNS, *(name for name in parameters if name != swept)]
    apart = [name for name in apart if name in columns and _varies(columns[name])]
    curves: dict[str, list[int]] = {}
    for row in np.argsort(columns[swept or x], kind="stable"):
        values = [columns[name].item(row) for name in apart]
        curves.setdefault(", ".join(
            value if isinstance(value, str) else f"{name.removeprefix('leading_')} = {value:.10g}"
            for name, value in zip(apart, values)), []).append(row)

    ax = _axes(ax)
    for label, rows in curves.items():
        if np.isfinite(columns[y][rows]).any():
            marker = "o" if not joined else "." if len(rows) <= MOST_DOTS else ""
            ax.plot(columns[x][rows], columns[y][rows], marker=marker,
                    linestyle="-" if joined else "", label=_plain(label) or None)
    for column, value, marker in (("status", "inaccurate", "x"), ("stability", "unstable", "^")):
        marked = [row for row, each in enumerate(columns.get(column, ())) if each == value]
        if marked:
            ax.plot(columns[x][marked], columns[y][marked], linestyle="", marker=marker,
                    markersize=10, fillstyle="none", color="black", label=value)
    ax.set(xlabel=AXIS_NAMES.get(x, _plain(x)), ylabel=AXIS_NAMES.get(y, _plain(y)),
           title=_plain(theory))
    _legend(ax)
    return ax


def plot_field(name: str, values: NDArray[Any], r: NDArray[Any], chi: NDArray[Any],
               horizon_radius: float, ax: Any) -> Any:
    ax = _axes(ax)
    ax.set_title(_plain(name))
    by_r, by_chi = np.argsort(r), np.argsort(chi)
    r, chi, values = r[by_r], chi[by_chi], values[np.ix_(by_r, by_chi)]
    if len(r) == 1 or len(chi) == 1:
        along, label = (r, "$r / M$") if len(chi) == 1 else (chi, r"$\cos\theta$")
        ax.plot(along, values.real.ravel(), label="real part")
        ax.plot(along, values.imag.ravel(), "--", label="imaginary part")
        ax.set_xlabel(label)
        _legend(ax)
        return ax
    real = np.ma.masked_invalid(values.real)
    largest = float(np.abs(real).filled(0).max()) or 1.0
    mesh = ax.pcolormesh(np.outer(r, np.sqrt(1 - chi**2)), np.outer(r, chi), real,
                         shading="gouraud", cmap="RdBu_r", vmin=-largest, vmax=largest)
    ax.figure.colorbar(mesh, ax=ax, label="real part")
    angle = np.linspace(0, np.pi)
    ax.fill(horizon_radius * np.sin(angle), horizon_radius * np.cos(angle), color="black")
    ax.set(xlabel=r"$r \sin\theta / M$", ylabel=r"$r \cos\theta / M$", aspect="equal")
    return ax
