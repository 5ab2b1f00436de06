"""Quasinormal modes of rotating black holes, in any theory of gravity.

    import carillon

    mode = carillon.mode("scalar_coupled", l=2, m=2, spin=0.7, gauss_bonnet=0.1, family="polar")
    mode.omega, mode.error
    rows = carillon.run("sweep.toml")
    rows["omega"], rows.to_pandas(), rows.plot()

Frequencies are M omega, with G = c = 1, for exp(-i omega t + i m phi). `carillon.qnm` stands in for
the `qnm` package.
"""
# NumPy comes first. In conda it loads a newer C++ library than the system's, which a build by the
# system's compiler would otherwise load in its place.
import numpy as _numpy  # noqa: F401

from . import _core, qnm
from ._commands import background, check, run, spectrum
from ._errors import AccuracyWarning, CarillonWarning, Error, InputError, SolveError, StoreError
from ._fields import Fields
from ._fits import Fit
from ._load import load
from ._mode import Mode, mode
from ._table import Checks, Table
from ._theory import Family, Parameter, Theory, theories

__version__: str = _core.version

__all__ = [
    "AccuracyWarning", "CarillonWarning", "Checks", "Error", "Family", "Fields", "Fit",
    "InputError", "Mode", "Parameter", "SolveError", "StoreError", "Table", "Theory", "background",
    "check", "load", "mode", "qnm", "run", "spectrum", "theories",
]

# Tracebacks, help() and pickles then use the public names.
for _name in set(__all__) - {"qnm"}:
    globals()[_name].__module__ = __name__
