"""gallery.py CARILLON FOLDER [EXAMPLE...]: runs an example of each theory, and draws its figure."""
import csv
import dataclasses
import pathlib
import subprocess
import sys
from typing import Callable

import matplotlib
from matplotlib.figure import Figure

EXAMPLES = pathlib.Path(__file__).resolve().parent.parent / "examples"
# Okabe and Ito's colours, which colour-blind readers can tell apart.
COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"]
MARKERS = "os^Dv<"

Row = dict[str, str]
Measure = Callable[[Row, Row], tuple[float, float]]


def omega(row: Row) -> complex:
    return complex(float(row["re_omega"]), float(row["im_omega"]))


def shift(row: Row, _: Row) -> tuple[float, float]:
    return float(row["re_shift"]), float(row["im_shift"])


def departure(row: Row, base: Row) -> tuple[float, float]:
    return (100 * (omega(row).real / omega(base).real - 1),
            100 * (omega(row).imag / omega(base).imag - 1))


def frequency(row: Row, _: Row) -> tuple[float, float]:
    return omega(row).real, omega(row).imag


AXES: dict[Measure, tuple[str, str]] = {
    shift: ("shift of Re Mω", "shift of Im Mω"),
    departure: ("change of Re Mω, in %", "change of Im Mω, in %"),
    frequency: ("Re Mω", "Im Mω")}


@dataclasses.dataclass
class Plate:
    example: str
    along: str
    # The columns in which the curves differ.
    curves: list[str]
    measure: Measure
    settings: list[str] = dataclasses.field(default_factory=list)
    # For a departure: what switches the coupling off.
    off: list[str] = dataclasses.field(default_factory=list)


PLATES = [
    Plate("kerr_newman", "charge", ["family"], departure,
          ["parameters.spin=0.6", "parameters.charge=[0, 0.2, 0.4, 0.5, 0.6, 0.7, 0.75]"],
          ["parameters.charge=0"]),
    Plate("gauss_bonnet_shifts", "spin", ["family"], shift),
    Plate("chern_simons_shifts", "spin", ["family"], shift),
    Plate("scalarised", "gauss_bonnet", ["family"], departure,
          off=["parameters.branch=bald", "parameters.gauss_bonnet=0"]),
    Plate("higher_curvature", "spin", ["family"], shift),
    Plate("einstein_maxwell_dilaton", "charge", ["family"], departure, off=["parameters.charge=0"]),
    Plate("kerr_de_sitter", "lambda", ["spin"], departure, off=["parameters.lambda=0"]),
    Plate("massive_fields", "spin", ["field_mass"], frequency),
]


def solve(program: str, example: str, settings: list[str]) -> list[Row]:
    command = [program, "run", str(EXAMPLES / f"{example}.toml"), "--format", "csv"]
    for setting in settings:
        command += ["--set", setting]
    printed = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout
    return list(csv.DictReader(line for line in printed.splitlines() if line[0] != "#"))


def draw(program: str, plate: Plate, target: pathlib.Path) -> None:
    def curve_of(row: Row) -> str:
        mode = "" if len(modes) == 1 else "({l}, {m}, {n}) ".format(**row)
        return mode + ", ".join(row[key] if key == "family" else f"{key} {float(row[key]):g}"
                                for key in plate.curves)

    rows = solve(program, plate.example, plate.settings)
    modes = {(row["l"], row["m"], row["n"]) for row in rows}
    uncoupled = solve(program, plate.example, plate.settings + plate.off) if plate.off else rows
    bases = {curve_of(row): row for row in uncoupled}

    figure = Figure(figsize=(8, 3.2), layout="constrained")
    panels = [figure.add_subplot(1, 2, k) for k in (1, 2)]
    for index, (name, base) in enumerate(bases.items()):
        own = [row for row in rows if curve_of(row) == name]
        for part, axes in enumerate(panels):
            axes.plot([float(row[plate.along]) for row in own],
                      [plate.measure(row, base)[part] for row in own], label=name,
                      color=COLOURS[index % len(COLOURS)], marker=MARKERS[index % len(MARKERS)],
                      markersize=3, linewidth=1.2)
    for axes, label in zip(panels, AXES[plate.measure]):
        axes.set(xlabel=plate.along, ylabel=label)
        axes.locator_params(axis="x", nbins=5)
    if plate.measure is frequency:
        # Growth rates are tiny beside damping rates, and have the other sign.
        panels[1].set_yscale("symlog", linthresh=1e-8)
        panels[1].set_yticks([-1e-3, -1e-5, -1e-7, 0, 1e-7, 1e-5])
    panels[0].legend(frameon=False, fontsize=8, ncols=3, loc="lower left", bbox_to_anchor=(0, 1))
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "carillon"}):
        figure.savefig(target, metadata={"Date": None, "Creator": None})


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    folder = pathlib.Path(sys.argv[2])
    folder.mkdir(parents=True, exist_ok=True)
    for each in PLATES:
        if each.example in (sys.argv[3:] or [each.example]):
            draw(sys.argv[1], each, folder / f"{each.example}.svg")
