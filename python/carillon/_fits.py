"""The curves of the section `fit`. docs/reference/files.md has their formula."""
import json
from typing import Any

import numpy as np
from numpy.polynomial.chebyshev import chebval
from numpy.typing import ArrayLike

from ._errors import InputError, SolveError, StoreError

FORMAT_VERSION = 1
# Relative. So 0.3 finds the 0.30000000000000004 of np.linspace.
ROUNDING = 1e-12


def matches(values: Any, wanted: Any) -> Any:
    """Entry by entry, whether `values` is the one wanted, or among a list of them."""
    values = np.asarray(values)
    is_text = values.dtype.kind in "OU"
    found = np.zeros(values.shape, dtype=bool)
    for each in np.asarray(wanted, dtype=object).flat:
        if is_text != isinstance(each, str):
            raise InputError(f"expected {'a name' if is_text else 'a number'}, but found {each!r}")
        found |= values == each if is_text else np.isclose(values, each, ROUNDING, 0)
    return found


def require_known_version(document: dict[str, Any], file: str) -> None:
    if document["format_version"] != FORMAT_VERSION:
        raise StoreError(f"{file} has the format_version {document['format_version']!r}, and not "
                         f"{FORMAT_VERSION}; if it is from a later release, upgrade Carillon")


class Fit:
    """A smooth curve through one mode's rows. Call it with a value or an array of the parameter.

    Attributes:
        l, m, n, family, kind: The mode's label.
        quantity: "omega" or "shift".
        parameter: The name of the parameter that the curve is a function of.
        fixed: The values of the other parameters.
        range: Where it holds. Outside, a call raises InputError.
        error: An estimate of its largest absolute error there.
        status: "fitted", or "failed", in which case a call raises SolveError.
        message: Why it failed, and what was amiss with its rows.
    """

    def __init__(self, entry: dict[str, Any], parameter: str) -> None:
        self.l: int = entry["l"]
        self.m: int = entry["m"]
        self.n: int = entry["n"]
        self.family: str = entry["family"]
        self.kind: str = entry.get("kind", "quasinormal")
        self.quantity: str = entry["quantity"]
        self.parameter = parameter
        self.fixed: dict[str, Any] = dict(entry["fixed"])
        self.status: str = entry["status"]
        self.message: str = entry["message"]
        self.range = (np.nan, np.nan)
        self.error = np.nan
        if self.status == "fitted":
            first, last = map(float, entry["range"])
            self.range = (first, last)
            self.error = float(entry["error"])
            self._lower, self._upper = map(float, entry["edges"])
            self._power = float(entry["power"])
            self._series = np.array([complex(*pair)
                                     for pair in zip(entry["re"], entry["im"], strict=True)])

    def _u(self, p: Any) -> Any:
        return (p - self._lower)**self._power - (self._upper - p)**self._power

    def __call__(self, value: ArrayLike) -> Any:
        if self.status != "fitted":
            raise SolveError(f"the fit failed: {self.message}")
        p = np.asarray(value, dtype=float)
        first, last = self.range
        outside = p[~((first <= p) & (p <= last))]
        if outside.size:
            raise InputError(f"the fit holds only from {self.parameter} = {first} to {last}, "
                             f"and not at {outside[0]}")
        x = 2 * (self._u(p) - self._u(first)) / (self._u(last) - self._u(first)) - 1
        return chebval(x, self._series) if p.ndim else complex(chebval(x, self._series))

    def _label(self) -> dict[str, Any]:
        return {**self.fixed, "l": self.l, "m": self.m, "n": self.n, "family": self.family,
                "kind": self.kind}

    def _has(self, wanted: dict[str, Any]) -> bool:
        label = self._label()
        names = [name if name in label else name.removesuffix("_") for name in wanted]
        return all(name in label and matches(label[name], value)
                   for name, value in zip(names, wanted.values()))

    def __repr__(self) -> str:
        label = ", ".join(f"{name}={value!r}" for name, value in self._label().items())
        state = f"error {self.error:.1e}" if self.status == "fitted" else self.status
        return f"<Fit of {self.quantity} in {self.parameter}: {label}; {state}>"


def parse_fits(text: str, file: str) -> list[Fit]:
    try:
        document = json.loads(text)
        require_known_version(document, file)
        return [Fit(entry, document["parameter"]) for entry in document["fits"]]
    except (ValueError, KeyError, TypeError, RecursionError) as error:
        raise StoreError(f"{file} is damaged ({error}); the same run writes it again") from None
