"""Runs Carillon and the oracle, and reads what they give."""
import json
import subprocess
import sys
import time
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Optional, Sequence

import h5py
import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Settings = dict[str, Any]
FAMILIES = ("axial", "polar")


@dataclass
class Rung:
    """Newton's method from a cold start, at one spectral order."""

    order: int
    omegas: Array
    residuals: Array
    rank_deficit: Optional[int]


@dataclass
class Row:
    spin: float
    family: str
    omega: complex
    error: float
    ladder: list[Rung]
    # By their paths in the row's group of modes.h5, and by their columns of diagnostics.csv.
    arrays: dict[str, Array]
    diagnostics: dict[str, Any]


def read_rung(group: h5py.Group) -> Rung:
    return Rung(int(group.attrs["radial_degree"]), group["omega"][:], group["residual"][:],
                group.attrs.get("rank_deficit"))


def read_row(file: h5py.File, index: int) -> Row:
    group = file[f"rows/{index}"]
    if group.attrs["status"] == "failed":
        sys.exit(f"row {index} of {file.filename} failed: {group.attrs['message']}")
    arrays: dict[str, Array] = {}

    def collect(path: str, item: h5py.HLObject) -> None:
        if isinstance(item, h5py.Dataset):
            arrays[path] = item[()]

    group.visititems(collect)
    ladder = group.get("diagnostics/ladder", {})
    return Row(spin=float(group["parameters"].attrs["spin"]), family=group.attrs["family"],
               omega=complex(group.attrs["omega"]), error=float(group.attrs["error"]),
               ladder=[read_rung(ladder[str(k)]) for k in range(len(ladder))], arrays=arrays,
               diagnostics={name: column[index]
                            for name, column in file.get("diagnostics", {}).items()})


@dataclass
class Bench:
    build: Path
    folder: Path
    start: float = field(default_factory=time.monotonic)

    def run(self, name: str, spins: Sequence[float], families: Sequence[str] = FAMILIES,
            **sections: Settings) -> list[Row]:
        """The (2, 2, 0) mode of Kerr. The input and all the output are kept under runs/."""
        print(f"{time.monotonic() - self.start:4.0f} s: {name}", file=sys.stderr, flush=True)
        tables: dict[str, Settings] = {
            "parameters": {"spin": list(spins)},
            "[modes]": {"l": 2, "m": 2, "family": list(families)}, **sections}
        lines = ['theory = "gr_kerr"']
        for heading, settings in tables.items():
            lines += ["", f"[{heading}]"]
            lines += [f"{key} = {json.dumps(value)}" for key, value in settings.items()]
        out = self.folder / "runs" / name
        out.parent.mkdir(parents=True, exist_ok=True)
        source = out.parent / f"{name}.toml"
        source.write_text("\n".join(lines) + "\n")
        command = [str(self.build / "bin/carillon"), "run", str(source), "--out", str(out)]
        # Status 1 is expected where a low resolution is the point of the run.
        outcome = subprocess.run(command + ["--quiet"], stdout=subprocess.DEVNULL)
        if outcome.returncode not in (0, 1):
            sys.exit(f"carillon could not run {source}")
        with h5py.File(out / "modes.h5") as file:
            return [read_row(file, index) for index in range(len(file["rows"]))]

    def teukolsky(self, spin: float, radii: Sequence[float]) -> tuple[complex, Array]:
        command = [str(self.build / "tests/paper_oracle"), *map(str, (spin, *radii))]
        lines = subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()
        return complex(lines[0]), np.array([complex(line) for line in lines[1:]])

    def leaver(self, spin: float) -> complex:
        return self.teukolsky(spin, [])[0]


def select(rows: list[Row], family: str, spin: Optional[float] = None) -> list[Row]:
    return [row for row in rows if row.family == family and spin in (None, row.spin)]


def by_family(values: dict[str, Array]) -> dict[str, Array]:
    """The two families' frequencies, and their mean."""
    return {**values, "average": (values["axial"] + values["polar"]) / 2}


def ladder_frequencies(rows: list[Row], spin: float) -> tuple[Array, dict[str, Array]]:
    """The spectral orders that both families reached, and the frequencies at them."""
    found = {family: {rung.order: rung.omegas[-1] for rung in select(rows, family, spin)[0].ladder}
             for family in FAMILIES}
    orders = sorted(found["axial"].keys() & found["polar"].keys())
    return np.array(orders), by_family({family: np.array([found[family][n] for n in orders])
                                        for family in FAMILIES})


def sweep_frequencies(rows: list[Row]) -> dict[str, Array]:
    return by_family({family: np.array([row.omega for row in select(rows, family)])
                      for family in FAMILIES})
