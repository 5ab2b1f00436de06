"""Exceptions and warnings. Their texts are the program's."""
import importlib
import os
import sys
import warnings
from types import FrameType
from typing import Any


class Error(Exception):
    """The base of Carillon's exceptions."""


class InputError(Error, ValueError):
    """A request, a theory or a folder was refused, and nothing was solved."""


class SolveError(Error, RuntimeError):
    """A mode has no value. The text names it and says why."""


class StoreError(Error, OSError):
    """A file of results cannot be written or read."""


class CarillonWarning(UserWarning):
    """Something to know about a result, such as a theory's caution or a row that failed."""


class AccuracyWarning(CarillonWarning):
    """A value missed its tolerance. Its stated error still holds."""


def warn(text: str, category: type[CarillonWarning] = CarillonWarning) -> None:
    """Attributes the warning to the line that called into the package."""
    package = os.path.dirname(__file__) + os.sep
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_code.co_filename.startswith(package):
        frame = frame.f_back
        level += 1
    warnings.warn(text, category, stacklevel=level)


def optional(module: str, purpose: str) -> Any:
    """Imports a package that only some calls need."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        package = module.partition(".")[0]
        raise ImportError(f"{purpose} needs the package {package}; install it") from error
