"""Which theory answers, and with which of its families for each spin weight."""
import dataclasses
import numbers
from collections.abc import Mapping
from typing import Any, ContextManager

from .. import _core, _job, _toml
from .._commands import make_plan
from .._errors import InputError
from .._theory import Theory, TheorySource

# The stock theories at their defaults are Kerr's hole, with a field of each spin weight on it.
KERR = {-2: ("gr_kerr", "polar"), -1: ("kerr_newman", "em_polar"), 0: ("scalar_coupled", "scalar")}
PARITIES = ("polar", "axial")
# Kerr's low overtones are cheap enough to match qnm's digits. Elsewhere each digit is dear.
FINE_TOLERANCE = 1e-8
HIGHEST_FINE_OVERTONE = 3
TOLERANCE = 1e-6
# Of the tolerance, for each solve. The rest is left for interpolation, and for A's larger error.
SOLVE_SHARE = 0.1
# qnm's callers expect a value for every mode, and would rather wait than catch an exception.
EFFORT = 8


@dataclasses.dataclass
class Source:
    """Solves for one mode of one theory, at any spins."""

    theory: Theory
    label: dict[str, Any]
    parameters: dict[str, Any]
    tolerance: float
    solver: dict[str, Any]
    threads: int | None
    progress: bool | None

    def plan(self, spins: list[float], tolerance: float | None = None) -> _core.Plan:
        solver = {"effort": EFFORT, **self.solver,
                  "tolerance": tolerance or SOLVE_SHARE * self.tolerance}
        return make_plan({"theory": self.theory, "parameters": {**self.parameters, "spin": spins},
                          "modes": [self.label], "solver": solver}, "run")

    def solve(self, spins: list[float], tolerance: float | None = None) -> dict[str, list[Any]]:
        """The columns of the rows, in the order of `spins`."""
        return _job.perform(self.plan(spins, tolerance), "run", threads=self.threads,
                            progress=self.progress)["results"]["columns"]

    def refusal(self, spins: list[float]) -> str:
        """Why the theory refuses one of these spins, as past extremality; empty if it does not."""
        try:
            self.plan(spins)
        except InputError as error:
            return str(error)
        return ""

    def name(self) -> str:
        return "(l, m, n) = ({l}, {m}, {n}) {family}".format(**self.label)

    def identity(self) -> dict[str, Any]:
        """All that a result depends on, but the solver."""
        values = {name: self.parameters.get(name, parameter.default)
                  for name, parameter in self.theory.parameters.items() if name != "spin"}
        return {"theory": self.theory.name, "digest": self.theory._digest, **self.label,
                "parameters": {name: value if isinstance(value, str) else float(value)
                               for name, value in values.items()},
                "tolerance": self.tolerance, "solver": _toml.inline(self.solver, "solver")}


def _parity(family: str) -> str | None:
    return next((parity for parity in PARITIES if family.endswith(parity)), None)


def _spin_weight(theory: Theory, family: str) -> int:
    """Minus the lowest l that both parities have. A massive vector's polar modes start sooner."""
    stem = family.removesuffix(_parity(family) or "")
    partners = [stem + parity for parity in PARITIES if _parity(family)]
    return -max(each.lowest_l for name, each in theory.families.items()
                if name in (family, *partners))


@dataclasses.dataclass
class Setting:
    """With no theory, it is Kerr's."""

    theory: Theory | None = None
    families: dict[int, str] = dataclasses.field(default_factory=dict)
    parameters: dict[str, Any] = dataclasses.field(default_factory=dict)
    tolerance: float | None = None
    solver: dict[str, Any] = dataclasses.field(default_factory=dict)
    threads: int | None = None
    progress: bool | None = None
    sequences: dict[Any, Any] = dataclasses.field(default_factory=dict)

    def _family(self, theory: Theory, s: int) -> str:
        """The family named for s; or else the one of that spin weight, in the parity named."""
        if s in self.families:
            return self.families[s]
        parity = next(filter(None, map(_parity, self.families.values())), PARITIES[0])
        fitting = [name for name in theory.families
                   if _spin_weight(theory, name) == s and _parity(name) in (None, parity)
                   and name not in self.families.values()]
        if len(fitting) != 1:
            raise InputError(f"{theory.name} has no one family for s={s}. Its families are: "
                             f"{', '.join(theory.families)}. If one is of that spin weight, give "
                             f'use_theory family={{{s}: "NAME"}}')
        return fitting[0]

    def source(self, s: int, l: int, m: int, n: int) -> Source:
        require_spin_weight(s)
        if self.theory is None:
            theory, family = Theory(KERR[s][0]), KERR[s][1]
        else:
            theory, family = self.theory, self._family(self.theory, s)
        fine = self.theory is None and n <= HIGHEST_FINE_OVERTONE
        source = Source(theory, {"l": l, "m": m, "n": n, "family": family}, self.parameters,
                        self.tolerance or (FINE_TOLERANCE if fine else TOLERANCE), self.solver,
                        self.threads, self.progress)
        source.plan([0.0])  # The reader refuses a bad label now, and not at the first solve.
        return source


def require_spin_weight(s: Any) -> None:
    if s not in KERR:
        raise InputError(f"s={s} is not supported; use s=-2 (gravitational), -1 (electromagnetic) "
                         "or 0 (scalar)")


_current = Setting()


def current() -> Setting:
    return _current


class _Switch:
    """Has switched already, and switches back if it is used in a `with`."""

    def __init__(self, setting: Setting) -> None:
        global _current
        self._before, _current = _current, setting

    def __enter__(self) -> None:
        pass

    def __exit__(self, *raised: object) -> None:
        global _current
        _current = self._before

    def __repr__(self) -> str:
        return f"<qnm answers for {_current.theory.name if _current.theory else 'Kerr'}>"


def _families(theory: Theory, family: str | Mapping[int, str] | None) -> dict[int, str]:
    if family is None:
        return {}
    for name in family.values() if isinstance(family, Mapping) else [family]:
        if not isinstance(name, str) or name not in theory.families:
            raise InputError(f"unknown family {name!r}; the families of {theory.name} are: "
                             + ", ".join(theory.families))
    named = dict(family) if isinstance(family, Mapping) else {_spin_weight(theory, family): family}
    for s in named:
        require_spin_weight(s)
    return named


def use_theory(theory: TheorySource | None = None, *,
               family: str | Mapping[int, str] | None = None, tolerance: float | None = None,
               solver: Mapping[str, Any] | None = None, parameters: Mapping[str, Any] | None = None,
               threads: int | None = None, progress: bool | None = None,
               **values: Any) -> ContextManager[None]:
    """Makes later calls answer for this theory, in the whole process. With none, for Kerr again.

    A sequence that you already hold keeps its theory. In a `with`, the change lasts for the block.

    Args:
        theory: As for `carillon.mode`. It must have the parameter `spin`.
        family: It answers for its own spin weight: "axial" for s = -2, "em_axial" for
            -1, "scalar" for 0. Other weights get their family of the same parity, by default
            polar. A dict such as {0: "psi"} names them outright.
        tolerance: On M omega. By default 1e-6, and 1e-8 for Kerr up to n = 3.
        solver: Other keys of the section `solver` of an input file, as in {"effort": 10}.
        parameters, **values: One value for any parameter but `spin`, as for `carillon.mode`.
        threads, progress: As for `carillon.run`.
    """
    _job.thread_count(threads)
    if tolerance is not None and not (isinstance(tolerance, numbers.Real) and 0 < tolerance < 1):
        raise InputError(f"tolerance: {tolerance!r} is not a number between 0 and 1")
    if "tolerance" in (solver or {}):
        raise InputError("solver.tolerance: give it as use_theory(..., tolerance=)")
    setting = Setting(tolerance=tolerance and float(tolerance), solver=dict(solver or {}),
                      threads=threads, progress=progress)
    if theory is None:
        if family is not None or parameters or values:
            raise InputError('a family or a parameter needs a theory; name one, as "gr_kerr"')
        return _Switch(setting)
    setting.theory = loaded = Theory(theory)
    setting.families = _families(loaded, family)
    setting.parameters = loaded._named(parameters, values)
    if "spin" not in loaded.parameters:
        raise InputError(f'{loaded.name} has no parameter "spin", so it has no sequence in spin')
    for name, value in setting.parameters.items():
        if name == "spin":
            raise InputError("the spin is the argument `a` of each sequence; leave it out here")
        if not isinstance(value, (str, numbers.Real)):
            raise InputError(f"parameters.{name}: give one number or name, and not {value!r}")
    make_plan({"theory": loaded, "parameters": {**setting.parameters, "spin": 0}}, "background")
    return _Switch(setting)
