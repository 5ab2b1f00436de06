"""One mode, at one point or at arrays of them."""
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core, _job
from ._commands import make_plan, table_of, tell
from ._errors import InputError, SolveError
from ._table import Table
from ._theory import Theory, TheorySource

# Keeps the text of one plan under the reader's limit.
POINTS_PER_PLAN = 10_000


class Mode:
    """What `mode` returns. If the parameters were arrays, each value is an array of their shape.

    Any other column of `run` is an attribute too, such as `spin`, `shift`, `shift_error` or
    `frequency_hz`. So is `mode[name]`.

    Attributes:
        theory, l, m, n, family, kind: The label.
        omega: M omega.
        error: An estimate of its absolute error.
        status: "converged", or "inaccurate" if `error` is above the tolerance.
        message: Why it is inaccurate, and any caution of the theory.
        parameters: Every parameter of the theory by name, the defaults included.
        fields: The mode's `Fields`, or None if they were not asked for or not found.
        table: The same results as a `Table`, with each distinct point once.
    """

    def __init__(self, table: Table, rows: NDArray[np.intp], parameters: list[str]) -> None:
        self.table = table
        self._rows = rows
        first = table[0]
        self.theory: str = first["theory"]
        self.l: int = first["l"]
        self.m: int = first["m"]
        self.n: int = first["n"]
        self.family: str = first["family"]
        self.kind: str = first["kind_" if "kind" in parameters else "kind"]
        self.omega: Any = self["omega"]
        self.error: Any = self["error"]
        self.status: Any = self["status"]
        self.message: Any = self["message"]
        self.parameters: dict[str, Any] = {
            name: self[table._column_of(name)] for name in parameters}
        self.fields: Any = None
        if table.fields:
            each = np.empty(len(table), dtype=object)
            for row, fields in enumerate(table.fields):
                each[row] = fields
            self.fields = each[rows]

    def __getitem__(self, column: str) -> Any:
        values = self.table[column]
        return values[self._rows] if self._rows.ndim else values.item(int(self._rows))

    def __getattr__(self, name: str) -> Any:
        if name not in vars(self).get("table", ()):
            raise AttributeError(f"this mode has no {name!r}")
        return self[name]

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *self.table.columns})

    def plot(self, x: str | None = None, y: str | None = None, *, ax: Any = None) -> Any:
        """As `Table.plot`."""
        return self.table.plot(x, y, ax=ax)

    def __repr__(self) -> str:
        return repr(self.table)

    def _repr_html_(self) -> str:
        return self.table._repr_html_()


def _broadcast(values: dict[str, Any]) -> tuple[tuple[int, ...], list[tuple[Any, ...]]]:
    """The shape that the values have together, and each point of it."""
    arrays = []
    for name, value in values.items():
        if isinstance(value, Mapping) or np.ma.is_masked(value):
            raise InputError(f"parameters.{name}: give one value or a plain array, such as "
                             "np.linspace(0, 0.9, 10)")
        arrays.append(np.asarray(value, dtype=object))
        if arrays[-1].size == 0:
            raise InputError(f"parameters.{name}: the array is empty; give at least one value")
        if any(isinstance(item, (list, dict, set, np.ndarray)) for item in arrays[-1].flat):
            raise InputError(f"parameters.{name}: this is not an array of numbers or names")
    try:
        spread = np.broadcast_arrays(*arrays)
    except ValueError:
        shapes = ", ".join(f"{name} {array.shape}" for name, array in zip(values, arrays))
        raise InputError(f"the parameters' shapes do not broadcast together: {shapes}. For every "
                         "combination, give one of them a new axis, as in x[:, None]") from None
    if not spread:
        return (), [()]
    return spread[0].shape, list(zip(*(array.ravel().tolist() for array in spread)))


def plan_at_points(theory: Theory, request: dict[str, Any],
                   values: dict[str, Any]) -> tuple[_core.Plan, NDArray[np.intp]]:
    """A plan with each distinct point once, and the row of each entry of the broadcast values.

    An input can only state a grid. So each line of points along the first parameter is read as an
    input of its own, and the lines are joined.
    """
    order = [name for name in theory.parameters if name in values]
    values = {name: values[name] for name in [*order, *values]}
    shape, points = _broadcast(values)
    lines: dict[tuple[Any, ...], dict[tuple[Any, ...], list[int]]] = {}
    for entry, point in enumerate(points):
        lines.setdefault(point[1:], {}).setdefault(point[:1], []).append(entry)

    plans: list[_core.Plan] = []
    rows = np.empty(len(points), dtype=np.intp)
    count = 0
    for others, line in lines.items():
        firsts = [value for first in line for value in first]
        for start in range(0, len(line), POINTS_PER_PLAN):
            part = dict(zip(values, (firsts[start:start + POINTS_PER_PLAN], *others)))
            plan = make_plan({**request, "theory": theory, "parameters": part}, "run")
            if plans:
                plans[0].add_points(plan)
            else:
                plans.append(plan)
        for count, entries in enumerate(line.values(), start=count + 1):
            rows[entries] = count - 1
    return plans[0], rows.reshape(shape)


def mode(theory: TheorySource, l: int, m: int, n: int = 0, *, family: str | None = None,
         kind: str | None = None, tolerance: float | None = None, guess: complex | None = None,
         shift: str | Mapping[str, Any] | None = None, fields: Mapping[str, Any] | None = None,
         units: Mapping[str, Any] | None = None, solver: Mapping[str, Any] | None = None,
         parameters: Mapping[str, Any] | None = None, threads: int | None = None,
         progress: bool | None = None, **values: Any) -> Mode:
    """Solves for one mode.

        carillon.mode("kerr_newman", l=2, m=2, spin=0.6, charge=0.5).omega

    Args:
        theory: A plugin's name, a path, a dict in the shape of a theory file, or a `Theory`.
        l, m, n: The label. m < 0 is counter-rotating, and n = 0 is the fundamental.
        family: By default the first of the theory's default families, which is usually "polar".
        kind: "quasinormal", which is the default, "mirror" or "bound".
        tolerance: The largest absolute error of M omega to accept; by default 1e-8.
        guess: Never needed, and it never changes the label.
        shift: The name of a coupling, for d(M omega)/d(zeta) as it is switched on.
        fields: Where to find the mode's shape, as in {"r": [3, 10], "chi": 0}.
        units: As in {"solar_masses": 62}, for hertz and seconds.
        solver: Like the last three, a dict with the keys of that section of an input file.
        parameters: The theory's parameters, if a dict suits better than keywords.
        threads, progress: As for `run`.
        **values: The theory's parameters. Arrays broadcast together, as in NumPy. A name that
            Python or this function has taken gets a trailing underscore, as in `lambda_`.

    Raises:
        InputError: The request or the theory is refused.
        SolveError: The mode has no value at some point. `run` gives NaN there instead.
    """
    loaded = Theory(theory)
    if family is None:
        family = next((each.name for each in loaded.families.values() if each.by_default), None)
    label: dict[str, Any] = {"l": l, "m": m, "n": n, "family": family, "kind": kind}
    for key, value in label.items():
        if isinstance(value, Mapping) or np.ndim(value) > 0:
            raise InputError(f"{key}: `mode` takes one label; for several, use `carillon.run`")
    settings = dict(solver or {})
    if tolerance is not None and settings.setdefault("tolerance", tolerance) is not tolerance:
        raise InputError("the tolerance is given twice; keep one")
    request = {"modes": [{**label, "guess": guess}], "solver": settings, "fields": fields,
               "shift": {"parameter": shift} if isinstance(shift, str) else shift, "units": units}
    plan, rows = plan_at_points(loaded, request, loaded._named(parameters, values))
    outcome = _job.perform(plan, "run", threads=threads, progress=progress)
    for text, failed, _ in outcome["findings"]:
        if failed:
            raise SolveError(text)
    tell(outcome)
    return Mode(table_of(outcome, plan, "run"), rows, list(loaded.parameters))
