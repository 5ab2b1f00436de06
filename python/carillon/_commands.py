"""The program's commands as functions."""
import os
from collections.abc import Mapping
from typing import Any, Union

from . import _core, _job, _toml
from ._errors import AccuracyWarning, CarillonWarning, InputError, warn
from ._fields import Fields, fields_from_buffers
from ._fits import parse_fits
from ._outcome import Outcome
from ._table import Checks, Table
from ._theory import Theory, TheorySource, library_digest, path_bytes

Input = Union[str, "os.PathLike[str]", Mapping[str, Any]]

# Stands for the file of an input that is a dict.
IN_MEMORY = "<input>"


def make_plan(source: Input, command: str,
              overrides: Mapping[str, Any] | None = None) -> _core.Plan:
    """Has the program's reader check the input, whether it is a file or a dict."""
    if not isinstance(overrides or {}, Mapping):
        raise TypeError('overrides is a dict, as in {"solver.tolerance": 1e-9}')
    changes = dict(overrides or {})
    named = changes.pop("theory", None)
    if named is None and isinstance(source, Mapping):
        named = source.get("theory")
    theory = None if named is None else Theory(named)
    name = None if theory is None else os.fsdecode(theory._source)
    if isinstance(source, Mapping):
        file, text = IN_MEMORY.encode(), _toml.document({**source, "theory": name})
    else:
        file, text = path_bytes(source), None
        changes["theory"] = name
    assignments = [_toml.encoded(f"{key}={_toml.inline(value, key)}")
                   for key, value in changes.items() if value is not None]
    try:
        plan = _core.Plan(file, text, command, assignments, theory._plugin if theory else None)
    except InputError as error:
        raise InputError(_toml.without_place(str(error), IN_MEMORY)) from None
    if theory is None:
        library_digest(plan.library())
    return plan


def table_of(outcome: Outcome, plan: _core.Plan, command: str) -> Table:
    table = Table(command, **outcome["results"])
    if outcome["fits"]:
        table.fits = parse_fits(outcome["fits"], "the fits")
    if plan.asks_for_fields():
        fields: list[Fields | None] = [None] * len(table)
        for row in outcome["fields"]:
            fields[row["row"]] = fields_from_buffers(row)
        table.fields = fields
    if outcome["diagnostics"] is not None:
        table.diagnostics = Table("diagnostics", **outcome["diagnostics"])
    return table


def tell(outcome: Outcome) -> None:
    for text in outcome["warnings"]:
        warn(_toml.without_place(text, IN_MEMORY))
    for text, _, fell_short in outcome["findings"]:
        warn(text, AccuracyWarning if fell_short else CarillonWarning)


def _carry_out(command: str, source: Input, overrides: Mapping[str, Any] | None,
               out: "str | os.PathLike[str] | None", threads: int | None,
               progress: bool | None) -> Table:
    plan = make_plan(source, command, overrides)
    if out is not None:
        # The folder records the library's file as the maker of its rows.
        library_digest(plan.library())
    outcome = _job.perform(plan, command, out=out, threads=threads, progress=progress)
    tell(outcome)
    omissions = outcome["results"]["columns"].get("left_out", []) if command == "spectrum" else []
    for omission in dict.fromkeys(filter(None, omissions)):
        warn(f"the search left out: {omission}")
    return table_of(outcome, plan, command)


def run(source: Input, /, *, overrides: Mapping[str, Any] | None = None,
        out: "str | os.PathLike[str] | None" = None, threads: int | None = None,
        progress: bool | None = None) -> Table:
    """The modes that an input asks for, at every point of its grid, as `carillon run` gives them.

        rows = carillon.run({"theory": "gr_kerr", "parameters": {"spin": np.linspace(0, 0.9, 10)},
                             "modes": {"l": 2, "m": [-2, 2]}})

    A row that failed is NaN, and one that missed the tolerance keeps its value. Both warn, and say
    so in the columns `status` and `message`.

    Args:
        source: The path of an input file, or a dict of the same shape. In a dict the theory may be
            anything that `Theory` takes, and a list may be a NumPy array.
        overrides: Replaces values, as --set does: {"solver.tolerance": 1e-9}.
        out: A folder for the results and the report. The same call resumes from it.
        threads: By default, one for each core that the process may use.
        progress: Whether to show a bar after a second. By default, in a terminal or a notebook.

    Raises:
        InputError: The input, its theory or the folder is refused.
        StoreError: The folder cannot be written.
    """
    return _carry_out("run", source, overrides, out, threads, progress)


def spectrum(source: Input, /, *, overrides: Mapping[str, Any] | None = None,
             out: "str | os.PathLike[str] | None" = None, threads: int | None = None,
             progress: bool | None = None) -> Table:
    """Every mode in the rectangle of the input's section `spectrum`. The arguments are `run`'s.

    The table's `notes` say what its rows cannot, such as that a point has no mode. Any part of
    the rectangle that was not searched is in the column `left_out`, and is a warning.
    """
    return _carry_out("spectrum", source, overrides, out, threads, progress)


def background(source: Input, /, *, overrides: Mapping[str, Any] | None = None,
               out: "str | os.PathLike[str] | None" = None, threads: int | None = None,
               progress: bool | None = None) -> Table:
    """The stationary hole and its charges, at each point of the grid. The arguments are `run`'s."""
    return _carry_out("background", source, overrides, out, threads, progress)


def check(theory: TheorySource, *, parameters: Mapping[str, Any] | None = None,
          threads: int | None = None, progress: bool | None = None, **values: Any) -> Checks:
    """Looks for mistakes in a theory, as `carillon check` does.

    The result is true if no check failed, and the first that did is also a warning. Parameters are
    given as for `mode`, and choose where to check; lists make a grid.
    """
    loaded = Theory(theory)
    plan = make_plan({"theory": loaded, "parameters": loaded._named(parameters, values)}, "check")
    outcome = _job.perform(plan, "check", threads=threads, progress=progress)
    tell(outcome)
    checks = Checks("check", **outcome["results"])
    for row in checks.where(verdict="failed")[:1]:
        warn(f'{loaded.name} fails the check "{row["check"]}" at {row["point"]}: {row["message"]}')
    return checks
