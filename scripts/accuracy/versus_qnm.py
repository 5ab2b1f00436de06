"""Compares carillon.qnm with the qnm package, for l = 2 to 4 and every m. Fails if they disagree.

    PYTHONPATH=build/python scripts/python scripts/accuracy/versus_qnm.py

It needs the conda environment. qnm solves each spin again at tight settings, since with its
defaults its own error can exceed the agreement asked for.
"""
import argparse
import contextlib
import importlib
import sys
import warnings
from typing import Any

import numpy as np
from scipy.optimize import NoConvergence

import carillon
from carillon import qnm as ours

HIGHEST_FINE_N = 3
# For omega, A and C; and above that n, for omega alone.
FINE, COARSE = 1e-8, 1e-6


def their_sequence(label: dict[str, int], a_max: float) -> Any:
    sequence = importlib.import_module("qnm").spinsequence.KerrSpinSeq(
        **label, a_max=a_max, delta_a_max=0.01)
    sequence.do_find_sequence()
    return sequence


def polished(sequence: Any, a: float) -> Any:
    """Rounding may keep its root finder from the tightest setting."""
    for tolerance in (1e-13, 1e-11, 1e-9):
        sequence.solver.set_params(tol=tolerance, cf_tol=1e-14, Nr_max=200_000)
        with contextlib.suppress(NoConvergence):
            return sequence(a, resolve_if_found=True)
    raise NoConvergence(f"qnm finds no root at a = {a}")


def differences(label: dict[str, int], spins: list[float]) -> list[list[float]]:
    """At each spin: in omega, A and C, and how far tight settings move qnm's own omega."""
    theirs = their_sequence(label, max(spins))
    loose = [theirs(a)[0] for a in spins]
    rows = []
    for a, default in zip(spins, loose):
        wanted = polished(theirs, a)
        found: Any = ours.spinsequence.KerrSpinSeq(**label)(a, resolve_if_found=True)
        rows.append([*(np.abs(np.subtract(x, y)).max() for x, y in zip(found, wanted)),
                     abs(default - wanted[0])])
    return rows


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--s", type=int, default=-2)
    parser.add_argument("--lowest-n", type=int, default=0)
    parser.add_argument("--highest-n", type=int, default=7)
    parser.add_argument("--every", type=int, default=1, help="take one mode in this many")
    parser.add_argument("--spins", type=float, nargs="+", default=[0.3, 0.7, 0.95])
    options = parser.parse_args()
    labels = [{"s": options.s, "l": l, "m": m, "n": n}
              for n in range(options.lowest_n, options.highest_n + 1)
              for l in (2, 3, 4) for m in range(l, -l - 1, -1)][::options.every]
    warnings.simplefilter("ignore", DeprecationWarning)
    worst: dict[bool, list[list[float]]] = {True: [], False: []}
    faults = 0
    for label in labels:
        fine = label["n"] <= HIGHEST_FINE_N
        try:
            rows = differences(label, options.spins)
        except (carillon.SolveError, NoConvergence) as error:
            print(f"{label}: {error}", flush=True)
            faults += 1
            continue
        worst[fine] += rows
        for a, row in zip(options.spins, rows):
            agrees = max(row[:3]) <= FINE if fine else row[0] <= COARSE
            faults += not agrees
            print(*label.values(), a, *(f"{each:.1e}" for each in row),
                  "" if agrees else "DIFFERS", flush=True)
    print("\n| n | Rows | omega | A | C | qnm's defaults, in omega |\n" + "| --- " * 6 + "|")
    for fine, rows in worst.items():
        if rows:
            print("| 0 to 3" if fine else "| 4 to 7", len(rows),
                  *(f"{each:.0e}" for each in np.max(rows, axis=0)), sep=" | ", end=" |\n")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
