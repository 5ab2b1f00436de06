"""table.py PYTHON: times whole runs against a matrix product, and against the qnm of that Python.

It prints the tables of docs/reference/performance.md.
"""
import math
import os
import subprocess
import sys
import tempfile

from jobs import (BUILD, CHECKOUT, FUNDAMENTAL, PROGRAM, Cost, cost_of, input_text, run,
                  run_on_ranks, run_qnm)

# The METRICS paper's resolution, and about the number of Newton steps from its two-digit guess.
PAPER_ORDER = 30
PAPER_STEPS = 4


def print_heading(*columns: str) -> None:
    print("\n| " + " | ".join(columns) + " |\n" + "| --- " * len(columns) + "|")


def print_row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def spins(count: int, highest: float = 0.95) -> str:
    return f"spin = {{ from = 0.0, to = {highest}, points = {count} }}"


def every_m(multipoles: range, overtones: list[int]) -> str:
    return "".join(f"[[modes]]\nl = {ell}\nm = {list(range(-ell, ell + 1))}\nn = {overtones}\n"
                   'family = "polar"\n' for ell in multipoles)


def hairy_table(spin_count: int) -> str:
    couplings = "gauss_bonnet = { from = 0.0, to = 0.1, points = 25 }"
    return input_text(f"{spins(spin_count, 0.8)}\n{couplings}", 1e-6, "scalar_coupled")


def time_kernels() -> dict[str, dict[int, float]]:
    command = [BUILD / "bench/bench_kernels", BUILD / "lib/carillon/gr_kerr.so"]
    times: dict[str, dict[int, float]] = {}
    for line in subprocess.check_output(command, text=True).splitlines():
        name, size, seconds = line.split()
        times.setdefault(name, {})[int(size)] = float(seconds)
    return times


def in_units(cost: Cost) -> float:
    """A shared machine changes its pace, so the unit is timed just after each job."""
    line = subprocess.check_output([BUILD / "bench/bench_kernels"], text=True)
    return cost.seconds / float(line.split()[-1])


def print_jobs() -> dict[int, Cost]:
    """Returns the costs of Kerr's fundamental, by the number of spins."""
    print_heading("Job", "Seconds", "In U", "Target", "Rows", "Solved", "Converged", "MB")

    def job(name: str, target: str, cost: Cost) -> Cost:
        rows = cost.rows()
        print_row(name, f"{cost.seconds:.3g}", f"{in_units(cost):.3g}", target, len(rows),
                  sum(row.get("interpolated", "0") == "0" for row in rows),
                  sum(row["status"] == "converged" for row in rows), f"{cost.megabytes:.0f}")
        return cost

    kerr = {
        1: job("Kerr, spin 0.9, to 1e-9", "0.04", run(input_text("spin = 0.9", 1e-9), 9)),
        96: job("96 spins from 0 to 0.95, to 1e-8", "0.35", run(input_text(spins(96), 1e-8), 3)),
        960: job("960 spins", "0.5", run(input_text(spins(960), 1e-8), 3))}
    job("9,600 spins", "", run(input_text(spins(9600), 1e-8)))
    with tempfile.TemporaryDirectory() as folder:
        job("960 spins, with `--out`", "", run(input_text(spins(960), 1e-8), 1, ["--out", folder]))
    job("96 spins, with `interpolate = false`", "",
        run(input_text(spins(96), 1e-8) + "interpolate = false"))
    job("Spin 0.9, to 1e-3", "", run(input_text("spin = 0.9", 1e-3), 9))
    job("Spin 0.99, to 1e-8", "", run(input_text("spin = 0.99", 1e-8), 3))
    job("Gauss-Bonnet 0.1, spin 0.7, to 1e-6", "0.12",
        run(input_text("spin = 0.7\ngauss_bonnet = 0.1", 1e-6, "scalar_coupled"), 5))
    job("The same to 1e-3", "",
        run(input_text("spin = 0.7\ngauss_bonnet = 0.1", 1e-3, "scalar_coupled"), 5))
    job("Gauss-Bonnet, 40 spins to 0.8 by 25 couplings to 0.1, to 1e-6", "5", run(hairy_table(40)))
    job("The same with 400 spins", "", run(hairy_table(400)))
    job("Kerr, l = 2 to 4, every m, n = 0 to 3, 96 spins to 0.95, to 1e-6", "40",
        run(input_text(spins(96), 1e-6, modes=every_m(range(2, 5), [0, 1, 2, 3]))))
    job("`examples/kerr_spectrum.toml`", "2.5",
        run((CHECKOUT / "examples/kerr_spectrum.toml").read_text(), command="spectrum"))
    hardest = '[[modes]]\nl = 2\nm = -1\nn = 7\nfamily = "axial"\n'
    job("Giving up: (2, -1, 7) axial, spin 0.9, to 1e-6", "20",
        run(input_text("spin = 0.9", 1e-6, modes=hardest)))
    return kerr


def print_qnm(python: str, own: dict[int, Cost]) -> None:
    print_heading("Spins", "Carillon, seconds", "`qnm`, seconds", "Ratio")
    for count, cost in own.items():
        theirs = run_qnm(python, 0.9 if count == 1 else 0.95, count)
        if theirs is None:
            print_row(count, f"{cost.seconds:.3g}", "cannot be run", "")
        else:
            print_row(count, f"{cost.seconds:.3g}", f"{theirs.seconds:.3g}",
                      f"{theirs.seconds / cost.seconds:.1f}")


def print_scaling() -> None:
    print_heading("Job", "Shared by", "One, seconds", "Two, seconds", "Speed-up")

    def compare(name: str, workers: str, one: Cost | None, two: Cost | None) -> None:
        if one is None or two is None:
            print_row(name, workers, "cannot be run", "", "")
        else:
            print_row(name, workers, f"{one.seconds:.3g}", f"{two.seconds:.3g}",
                      f"{one.seconds / two.seconds:.2f}")

    many = "Twelve modes, l = 2 and 3, at 96 spins to 0.9, to 1e-8"
    table = input_text(spins(96, 0.9), 1e-8, modes=every_m(range(2, 4), [0]))
    for name, text, repeats in (("Kerr, spin 0.9, to 1e-9", input_text("spin = 0.9", 1e-9), 5),
                                ("96 spins to 0.95, to 1e-8", input_text(spins(96), 1e-8), 2),
                                (many, table, 1)):
        compare(name, "Threads", run(text, repeats, ["--threads", "1"]),
                run(text, repeats, ["--threads", "2"]))
    compare(many, "MPI processes", run_on_ranks(table, 1), run_on_ranks(table, 2))


def print_theory_files() -> None:
    """Each example beside the plugin that has its equations by hand, in seconds of CPU."""
    print_heading("Theory file", "Point and tolerance", "Loading", "One mode", "With the plugin",
                  "Ratio")
    exponential = 'gauss_bonnet = {}\ncoupling = "exponential"'
    for name, spin, value, own, plugin, theirs, digits in (
            ("vacuum", 0.9, 0, "", "gr_kerr", "", 9),
            ("einstein_maxwell", 0.6, 0.5, "charge = {}", "kerr_newman", "charge = {}", 8),
            ("einstein_dilaton", 0.7, 0.1, "alpha = {}", "scalar_coupled", exponential, 7),
            ("chern_simons", 0.7, 0.05, "beta = {}", "scalar_coupled", "chern_simons = {}", 7)):
        path = str(CHECKOUT / "examples/theories" / f"{name}.toml")
        load = cost_of([PROGRAM, "plugins", path], 3).cpu_seconds
        file, hand = (
            run(input_text(f"spin = {spin}\n{setting.format(value)}", 10.0**-digits, theory), 3,
                ["--threads", "1"]).cpu_seconds
            for setting, theory in ((own, path), (theirs, plugin)))
        point = [f"Spin {spin}", own.format(value).replace(" =", ""), f"1e-{digits}"]
        print_row(f"`{name}`", ", ".join(filter(None, point)), f"{load:.3f}", f"{file:.2f}",
                  f"{hand:.2f}", f"{file / hand:.2f}")


def print_theories() -> None:
    """One row of each stock theory, for (2, 2, 0) unless the mode is given."""
    print_heading("Theory", "Row", "Seconds", "In U", "Target")

    def shift(coupling: str) -> str:
        return f'{FUNDAMENTAL}[shift]\nparameter = "{coupling}"\ntolerance = 1e-6\n'

    proca = '[[modes]]\nl = 1\nm = 1\nfamily = "proca_polar"\nkind = "bound"\n'
    branch = 'coupling = "gaussian"\nsteepness = 1.5\nbranch = "scalarised"'
    for theory, row, target, parameters, tolerance, modes in (
            ("higher_curvature", "The shift of `cubic_even` at spin 0.7, to 1e-6", 2, "spin = 0.7",
             1e-6, shift("cubic_even")),
            ("higher_curvature", "That of `quartic_1`", 2, "spin = 0.7", 1e-6, shift("quartic_1")),
            ("higher_curvature", "That of `cubic_odd`", 2, "spin = 0.7", 1e-6, shift("cubic_odd")),
            ("higher_curvature", "That of `quartic_3`", 2, "spin = 0.7", 1e-6, shift("quartic_3")),
            ("einstein_maxwell_dilaton", "Spin 0.6, charge 0.5, to 1e-6", 5,
             "spin = 0.6\ncharge = 0.5", 1e-6, FUNDAMENTAL),
            ("massive_fields", "Proca's bound (1, 1, 0): spin 0.8, charge 0.4, mass 0.3, to 1e-8",
             5, "spin = 0.8\ncharge = 0.4\nfield_mass = 0.3", 1e-8, proca),
            ("kerr_de_sitter", "Spin 0.9, lambda 0.02, to 1e-8", 1, "spin = 0.9\nlambda = 0.02",
             1e-8, FUNDAMENTAL),
            ("scalar_coupled", "Scalarised: spin 0.6, Gaussian coupling 0.8, to 1e-6", 10,
             f"spin = 0.6\ngauss_bonnet = 0.8\n{branch}", 1e-6, FUNDAMENTAL)):
        cost = run(input_text(parameters, tolerance, theory, modes), 2)
        status = cost.rows()[0]["status"]
        print_row(f"`{theory}`", row if status == "converged" else f"{row} ({status})",
                  f"{cost.seconds:.2g}", f"{in_units(cost):.2g}", target)


def print_growth(times: dict[str, dict[int, float]], unit: float) -> None:
    print_heading("N", "One solve, in U", "Local power of N")
    previous = None
    for order, seconds in times["solve"].items():
        power = ""
        if previous:
            growth = (order + 1) / (previous + 1)
            power = f"{math.log(seconds / times['solve'][previous], growth):.1f}"
        print_row(order, f"{seconds / unit:.3f}", power)
        previous = order

    order, seconds = max(times["dense_step"].items())
    whole = PAPER_STEPS * seconds * ((PAPER_ORDER + 1) / (order + 1)) ** 6
    print(f"\nThe paper's dense step takes {seconds / unit:.2f} U at N = {order}. By (N + 1)^6,"
          f" {PAPER_STEPS} steps at N = {PAPER_ORDER} take {whole / unit:.0f} U ({whole:.0f} s).")
    for size, seconds in times["cholesky"].items():
        rate = 4 / 3 * size**3 / seconds
        print(f"Cholesky's factorisation of {size} unknowns runs at {rate / 1e9:.1f} GFlop/s,"
              f" {rate * unit / (8 * 2000**3):.0%} of the matrix product's rate.")


def main() -> None:
    times = time_kernels()
    unit = times["unit"][2000]
    print(f"U, a product of two complex 2000 x 2000 matrices, is {unit:.2f} s"
          f" on {len(os.sched_getaffinity(0))} cores.")
    print_qnm(sys.argv[1], print_jobs())
    print_scaling()
    print_theories()
    print_theory_files()
    print_growth(times, unit)


if __name__ == "__main__":
    main()
