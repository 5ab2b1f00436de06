"""reproduce.py BUILD DIR: the table and the numerical figures of the METRICS paper.

Chung, Wagle and Yunes, arXiv:2312.08435. docs/explanation/paper.md says what each file shows.
"""
import csv
import sys
from pathlib import Path

import numpy as np
from matplotlib.colors import LogNorm

from canvas import COLOURS, draw, panels
from runs import FAMILIES, Bench, Row, Settings, ladder_frequencies, select, sweep_frequencies

SPINS = (0.005, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95)
TIGHT: Settings = {"tolerance": 1e-10}
LIGHT: Settings = {"rank": False, "map_points": 2}
ORDER, SPIN = "spectral order $N$", "spin $a$"
RE, IM = r"Re $M\omega$", r"Im $M\omega$"
ERROR = r"$|\omega - \omega_\mathrm{Leaver}|$"
CHANGE = r"$|\omega(N + 1) - \omega(N)|$"


def convergence(bench: Bench) -> None:
    rows = bench.run("orders", (0.1, 0.3, 0.6, 0.9),
                     diagnostics={**LIGHT, "orders": list(range(1, 30))})
    orders, omegas = ladder_frequencies(rows, 0.1)
    errors = {name: abs(omega - bench.leaver(0.1)) for name, omega in omegas.items()}
    with panels(bench.folder / "convergence-slow-spin", 1, 2) as (left, right):
        draw(left, orders, errors, ORDER, ERROR)
        draw(right, orders[:-1], {name: abs(np.diff(omega)) for name, omega in omegas.items()},
             ORDER, CHANGE)
    with panels(bench.folder / "isospectrality") as (panel,):
        splitting = abs(omegas["axial"] - omegas["polar"])
        draw(panel, orders, {family: splitting / errors[family] for family in FAMILIES}, ORDER,
             r"$|\omega_\mathrm{axial} - \omega_\mathrm{polar}|$ / error")
    with panels(bench.folder / "newton-residual") as (panel,):
        residuals = {f"$N = {rung.order}$": rung.residuals
                     for rung in select(rows, "axial", 0.1)[0].ladder if rung.order in (6, 10, 15)}
        draw(panel, {name: range(len(each)) for name, each in residuals.items()}, residuals,
             "Newton step", "residual")
        panel.locator_params(axis="x", integer=True)

    spins = {f"$a = {spin}$": spin for spin in (0.3, 0.6, 0.9)}
    ladders = {name: ladder_frequencies(rows, spin) for name, spin in spins.items()}
    means = {name: omega["average"] for name, (_, omega) in ladders.items()}
    with panels(bench.folder / "convergence-fast-spin", 1, 2) as (left, right):
        draw(left, {name: ladders[name][0] for name in spins},
             {name: abs(means[name] - bench.leaver(spin)) for name, spin in spins.items()},
             ORDER, ERROR)
        draw(right, {name: ladders[name][0][:-1] for name in spins},
             {name: abs(np.diff(mean)) for name, mean in means.items()}, ORDER, CHANGE)


def sweep(bench: Bench) -> list[Row]:
    rows = bench.run("sweep", SPINS, solver=TIGHT, diagnostics=LIGHT)
    omegas = sweep_frequencies(rows)
    truth = np.array([bench.leaver(spin) for spin in SPINS])
    ratios = {family: np.array([row.diagnostics["residual_ratio"] for row in select(rows, family)])
              for family in FAMILIES}
    mean = omegas["average"]
    with open(bench.folder / "table.csv", "w", newline="") as file:
        table = csv.writer(file, lineterminator="\n")
        table.writerow(("spin", "re_omega", "im_omega", "re_leaver", "im_leaver", "difference",
                        "axial_residual_ratio", "polar_residual_ratio"))
        table.writerows(zip(SPINS, mean.real, mean.imag, truth.real, truth.imag, abs(mean - truth),
                            ratios["axial"], ratios["polar"]))

    with panels(bench.folder / "complex-plane") as (panel,):
        line = np.array([bench.leaver(spin) for spin in np.linspace(SPINS[0], SPINS[-1], 96)])
        panel.plot(line.real, line.imag, color="0.5", label="Leaver")
        draw(panel, {name: omega.real for name, omega in omegas.items()},
             {name: omega.imag for name, omega in omegas.items()}, RE, IM, logarithmic=False)
        for curve in panel.lines[1:]:
            curve.set_linestyle("none")
    with panels(bench.folder / "errors", 2, 2) as (absolute, ratio, real, imaginary):
        draw(absolute, SPINS, {name: abs(w - truth) for name, w in omegas.items()}, SPIN, ERROR)
        draw(ratio, SPINS, ratios, SPIN, "residual ratio")
        draw(real, SPINS, {name: abs(1 - w.real / truth.real) for name, w in omegas.items()},
             SPIN, "relative error of " + RE)
        draw(imaginary, SPINS, {name: abs(1 - w.imag / truth.imag) for name, w in omegas.items()},
             SPIN, "relative error of " + IM)
    return rows


def robustness(bench: Bench) -> None:
    truth = bench.leaver(0.6)
    (row,) = bench.run("map", [0.6], ["axial"], solver={"radial_degree": 14, "angular_width": 14},
                       diagnostics={"rank": False, "orders": [14], "map_points": 100})
    with panels(bench.folder / "residual-map") as (panel,):
        mesh = panel.pcolormesh(*(row.arrays["diagnostics/map/" + name]
                                  for name in ("re_omega", "im_omega", "residual")),
                                norm=LogNorm(), shading="nearest", rasterized=True)
        panel.figure.colorbar(mesh, label="residual")
        panel.plot(truth.real, truth.imag, "w+")
        panel.set(xlabel=RE, ylabel=IM)

    offsets = {"north": [0, 0.01], "east": [0.01, 0], "south": [0, -0.01], "west": [-0.01, 0]}
    paths = {name: bench.run("start-" + name, [0.6], ["axial"],
                             diagnostics={**LIGHT, "orders": [14], "start_offset": offset})
             [0].ladder[0].omegas for name, offset in offsets.items()}
    with panels(bench.folder / "starting-guesses") as (panel,):
        draw(panel, {name: path.real for name, path in paths.items()},
             {name: path.imag for name, path in paths.items()}, RE, IM, logarithmic=False)
        panel.plot(truth.real, truth.imag, "kx", label="Leaver")
        panel.locator_params(nbins=5)


def exponents(bench: Bench, usual: list[Row]) -> None:
    raised = bench.run("raised-exponents", SPINS,
                       solver={**TIGHT, "extra_horizon_powers": 1, "extra_infinity_powers": 1})
    truth = np.array([bench.leaver(spin) for spin in SPINS])
    with panels(bench.folder / "exponents") as (panel,):
        draw(panel, SPINS, {name: abs(sweep_frequencies(rows)["average"] - truth)
                            for name, rows in (("as declared", usual), ("raised by 1", raised))},
             SPIN, ERROR)

    # These bring every exponent of h1 to h6 to 2.
    uniform = bench.run("uniform-exponents", [0.9],
                        solver={"extra_horizon_powers": [2, 1, 0, 2, 2, 1],
                                "extra_infinity_powers": [1, 1, 1, 0, 1, 1]},
                        diagnostics={"map_points": 2, "orders": [*range(2, 18), 19, 21, 23, 25]})
    orders, omegas = ladder_frequencies(uniform, 0.9)
    exact = bench.leaver(0.9)
    with panels(bench.folder / "rank-deficit", 1, 2) as (left, right):
        draw(left, orders, {name: abs(w - exact) for name, w in omegas.items()}, ORDER, ERROR)
        left.axhline(abs(uniform[0].ladder[0].omegas[0] - exact), color="k", label="first guess")
        draw(right, {row.family: [rung.order for rung in row.ladder] for row in uniform},
             {row.family: np.array([rung.rank_deficit for rung in row.ladder]) for row in uniform},
             ORDER, "unknowns $-$ rank", logarithmic=False)


def weyl_scalar(bench: Bench) -> None:
    spin = 0.9
    horizon = 1 + np.sqrt(1 - spin**2)
    radii = np.concatenate([[3], horizon + 0.01 + np.arange(2001) / 10])
    rows = bench.run("fields", [spin], solver=TIGHT, fields={"r": list(radii), "chi": 0.0})
    functions = {"Leaver": bench.teukolsky(spin, list(radii))[1],
                 **{row.family: radii**4 * row.arrays["fields/values/psi_4"][:, 0] for row in rows}}
    psi = {name: values[1:] / values[0] for name, values in functions.items()}
    with open(bench.folder / "mismatch.csv", "w") as file:
        file.write("family,mismatch\n")
        for family in FAMILIES:
            # This equals 1 - Re[a|b] for unit vectors, and loses no digits to the subtraction.
            a, b = (psi[name][::5] / np.linalg.norm(psi[name][::5]) for name in (family, "Leaver"))
            file.write(f"{family},{np.linalg.norm(a - b) ** 2 / 2:.1e}\n")

    with panels(bench.folder / "psi-4", 2, 2) as axes:
        for k, panel in enumerate(axes):
            part, name = ((np.real, "Re"), (np.imag, "Im"))[k // 2]
            shown = radii[1:] <= (20, np.inf)[k % 2]
            for (label, values), colour, dashes in zip(psi.items(), COLOURS, ("-", "--", ":")):
                panel.semilogy(radii[1:][shown], abs(part(values))[shown], dashes, color=colour,
                               label=label)
            panel.axvline(horizon, color="k", linewidth=0.8)
            panel.set(xlabel="$r / M$", ylabel=rf"|{name} $\psi$|")


def parity(bench: Bench) -> None:
    # The measure depends on the radial map, so these runs take the paper's.
    rows = [row for spin in SPINS for row in bench.run(
        f"parity-{spin}", [spin], diagnostics={**LIGHT, "orders": [4]},
        solver={"tolerance": 1e-6, "contour_angle": 0, "radial_scale": 1 + (1 - spin**2) ** 0.5})]
    with panels(bench.folder / "parity-dominance") as (panel,):
        draw(panel, SPINS, {family: np.array([row.diagnostics["parity_dominance"]
                                              for row in select(rows, family)])
                            for family in FAMILIES}, SPIN, "parity dominance")
        panel.axhline(1, color="k", linewidth=0.8)


def main(build: str, folder: str) -> None:
    bench = Bench(Path(build).resolve(), Path(folder).resolve())
    try:
        convergence(bench)
        exponents(bench, sweep(bench))
        robustness(bench)
        weyl_scalar(bench)
        parity(bench)
    except OSError as error:
        sys.exit(f"reproduce-paper: {error}")
    for name in ("table.csv", "mismatch.csv"):
        print((bench.folder / name).read_text())
    print(f"The figures are in {bench.folder}.")


if __name__ == "__main__":
    main(*sys.argv[1:])
