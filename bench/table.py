"""Times whole runs of the program against a matrix product, and prints the tables."""
import math
import os
import pathlib
import subprocess
import sys
import tempfile
import time
from typing import NamedTuple

BUILD = pathlib.Path(__file__).resolve().parent.parent / "build"

# The METRICS paper's resolution, and about the number of Newton steps from its two-digit guess.
PAPER_ORDER = 30
PAPER_STEPS = 4

QNM = "import qnm; qnm.spinsequence.KerrSpinSeq(a_max=0.9, s=-2, l=2, m=2, n=0).do_find_sequence()"


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    cpu_seconds: float


def cost_of(command: list[str], repeats: int) -> Cost:
    """The best of a few cold processes. One that fails, or does not converge, raises."""
    costs = []
    for _ in range(repeats):
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode != 0:
            raise subprocess.CalledProcessError(process.returncode, command)
        costs.append(Cost(time.perf_counter() - start, usage.ru_maxrss / 1000,
                          usage.ru_utime + usage.ru_stime))
    return min(costs)


def run(parameters: str, tolerance: float, theory: str = "gr_kerr",
        modes: str = 'l = 2\nm = 2\nfamily = "polar"', threads: int = 0, repeats: int = 2) -> Cost:
    with tempfile.NamedTemporaryFile("w", suffix=".toml") as file:
        file.write(f'theory = "{theory}"\n[parameters]\n{parameters}\n[[modes]]\n{modes}\n'
                   f"[solver]\ntolerance = {tolerance}\n")
        file.flush()
        options = ["--threads", str(threads)] if threads else []
        return cost_of([str(BUILD / "bin/carillon"), "run", file.name, *options], repeats)


def sweep(points: int, repeats: int = 2) -> Cost:
    return run(f"spin = {{ from = 0.0, to = 0.95, points = {points} }}", 1e-8, repeats=repeats)


def time_kernels() -> dict[str, dict[int, float]]:
    command = [BUILD / "bench/bench_kernels", BUILD / "lib/carillon/gr_kerr.so"]
    times: dict[str, dict[int, float]] = {}
    for line in subprocess.check_output(command, text=True).splitlines():
        name, size, seconds = line.split()
        times.setdefault(name, {})[int(size)] = float(seconds)
    return times


def print_jobs(unit: float) -> None:
    print("| Job | Seconds | In U | Target | MB |\n" + "| --- " * 5 + "|")

    def row(name: str, cost: Cost, target: str = "") -> None:
        print(f"| {name} | {cost.seconds:.2f} | {cost.seconds / unit:.2f} | {target} |"
              f" {cost.megabytes:.0f} |", flush=True)

    row("Kerr (2, 2, 0), spin 0.9, to 1e-9", run("spin = 0.9", 1e-9, repeats=5), "0.35")
    row("96 spins from 0 to 0.95, to 1e-8", sweep(96), "4")
    row("960 spins", sweep(960, repeats=1))
    row("Spin 0.99, to 1e-8", run("spin = 0.99", 1e-8), "3")
    row("Gauss-Bonnet 0.1, spin 0.7, to 1e-6",
        run("spin = 0.7\ngauss_bonnet = 0.1", 1e-6, "scalar_coupled"), "5")
    for threads in (1, 2):
        row(f"Twelve modes at four spins, `--threads {threads}`",
            run("spin = [0.2, 0.4, 0.6, 0.8]", 1e-8, modes="l = [2, 3]\nm = [0, 1, 2]",
                threads=threads))
    try:
        row("`qnm`, one spin sequence to 0.9", cost_of([sys.executable, "-c", QNM], 2))
    except subprocess.CalledProcessError:
        print("| `qnm` cannot be imported | | | | |")


def print_theory_files() -> None:
    """Each example beside the plugin that has its equations by hand, in seconds of CPU."""
    print("\n| Theory file | Loading | One mode | With the plugin | Ratio |\n" + "| --- " * 5 + "|")
    exponential = 'gauss_bonnet = 0.1\ncoupling = "exponential"'
    for name, spin, own, plugin, theirs, tolerance in (
            ("vacuum", 0.9, "", "gr_kerr", "", 1e-9),
            ("einstein_maxwell", 0.6, "charge = 0.5", "kerr_newman", "charge = 0.5", 1e-8),
            ("einstein_dilaton", 0.7, "alpha = 0.1", "scalar_coupled", exponential, 1e-7),
            ("chern_simons", 0.7, "beta = 0.05", "scalar_coupled", "chern_simons = 0.05", 1e-7)):
        path = str(BUILD.parent / "examples/theories" / f"{name}.toml")
        load = cost_of([str(BUILD / "bin/carillon"), "plugins", path], 3).cpu_seconds
        file = run(f"spin = {spin}\n{own}", tolerance, path, threads=1, repeats=3).cpu_seconds
        hand = run(f"spin = {spin}\n{theirs}", tolerance, plugin, threads=1, repeats=3).cpu_seconds
        print(f"| `{name}` | {load:.3f} | {file:.2f} | {hand:.2f} | {file / hand:.2f} |",
              flush=True)


def print_growth(times: dict[str, dict[int, float]], unit: float) -> None:
    print("\n| N | One solve, in U | Local power of N |\n" + "| --- " * 3 + "|")
    previous = None
    for order, seconds in times["solve"].items():
        power = ""
        if previous:
            growth = (order + 1) / (previous + 1)
            power = f"{math.log(seconds / times['solve'][previous], growth):.1f}"
        print(f"| {order} | {seconds / unit:.3f} | {power} |")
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
          f" on {len(os.sched_getaffinity(0))} cores.\n")
    print_jobs(unit)
    print_theory_files()
    print_growth(times, unit)


if __name__ == "__main__":
    main()
