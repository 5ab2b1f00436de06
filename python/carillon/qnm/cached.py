"""The sequences of the theory in use, each made once."""
from collections.abc import Mapping
from typing import Any

from . import _setting
from .spinsequence import KerrSpinSeq


class KerrSeqCache:
    """Call it with s, l, m and n for that mode's `KerrSpinSeq`. Every cache shares the same ones.

    `compute_pars` holds more arguments for the sequences, such as {"a_max": 0.999}. The other two
    are ignored: any mode can be computed, so there is always a sequence to return.
    """

    def __init__(self, init_schw: bool = False, compute_if_not_found: bool = True,
                 compute_pars: Mapping[str, Any] | None = None) -> None:
        self.compute_if_not_found = compute_if_not_found
        self.compute_pars = dict(compute_pars or {})

    def __call__(self, s: int, l: int, m: int, n: int, compute_if_not_found: bool | None = None,
                 compute_pars: Mapping[str, Any] | None = None) -> KerrSpinSeq:
        settings = self.compute_pars if compute_pars is None else compute_pars
        key = (s, l, m, n, *sorted(settings.items()))
        sequences: dict[Any, KerrSpinSeq] = _setting.current().sequences
        if key not in sequences:
            sequences[key] = KerrSpinSeq(**{**settings, "s": s, "l": l, "m": m, "n": n})
        return sequences[key]

    def write_all(self) -> None:
        """Does nothing: each part of a sequence goes to the disk as soon as it is solved."""


def download_data(overwrite: bool = False) -> None:
    """Does nothing: every mode is computed here."""
