"""Surveys Kerr's modes against the oracle, and prints the tables of the page on accuracy.

scripts/survey calls this. Finished lines are kept in the folder, so an interrupted survey resumes.
"""

import argparse
import csv
import itertools
import math
import os
import statistics
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Iterator, NamedTuple

COLUMNS = ["l", "m", "n", "family", "spin", "tolerance", "status", "error", "true_error", "wrong",
           "seconds", "message"]
Row = dict[str, str]


class Target(NamedTuple):
    name: str
    overtones: range
    multipoles: range
    spins: str
    tolerance: float


TARGETS = [
    Target("n = 0, l = 2 to 4", range(1), range(2, 5), "0.3 0.7 0.95", 1e-11),
    Target("n = 1 to 3, l = 2 to 4", range(1, 4), range(2, 5), "0.3 0.7 0.95", 1e-8),
    Target("n = 4 to 7, l = 2 and 3", range(4, 8), range(2, 4), "0.3 0.6 0.9", 1e-6),
    Target("n = 0 to 3, l = 2 to 4", range(4), range(2, 5), "0.99 0.999", 1e-6),
]
RANDOM_BATCH = 50
SWEEP_BATCH = 10
RANDOM_HIGHEST_N = 3
RANDOM_HIGHEST_SPIN = 0.95


def requests_of(target: Target) -> Iterator[str]:
    for n, ell in itertools.product(target.overtones, target.multipoles):
        for m, family in itertools.product(range(-ell, ell + 1), ("polar", "axial")):
            yield f"mode -2 {ell} {m} {n} {family} {target.tolerance} {target.spins}"


def answer(judge: Path, folder: Path, request: str) -> list[Row]:
    kept = folder / (request.replace(" ", "_") + ".csv")
    if not kept.exists():
        run = subprocess.run([judge], input=request, stdout=subprocess.PIPE, text=True, check=True)
        kept.with_suffix(".part").write_text(run.stdout)
        kept.with_suffix(".part").rename(kept)
    return list(csv.DictReader(kept.read_text().splitlines(), COLUMNS))


def counts(rows: list[Row]) -> str:
    statuses = [row["status"] for row in rows]
    unchecked = sum(row["status"] != "failed" and row["true_error"] == "nan" for row in rows)
    cells = [len(rows), *map(statuses.count, ("converged", "inaccurate", "failed")),
             sum(row["wrong"] == "1" for row in rows), unchecked]
    return " | ".join(map(str, cells))


def print_ratios(groups: dict[str, list[Row]]) -> None:
    shares = (0.1, 0.5, 0.9, 0.99, 1)
    print("\n| Share of rows | " + " | ".join(f"{share:.0%}" for share in shares) + " |")
    print("| --- " * (len(shares) + 1) + "|")
    for name, rows in groups.items():
        ratios = sorted(float(row["true_error"]) / float(row["error"]) for row in rows
                        if not math.isnan(float(row["true_error"])))
        print(f"| {name} | " + " | ".join(
            f"{ratios[math.ceil(share * len(ratios)) - 1]:.2g}" for share in shares) + " |")


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/survey", description=__doc__)
    parser.add_argument("judge", type=Path, help=argparse.SUPPRESS)
    parser.add_argument("folder", type=Path, help="where the rows are kept")
    parser.add_argument("--every", type=int, default=1, metavar="N",
                        help="take every N-th mode of the table; 0 for none")
    parser.add_argument("--random", type=int, default=2000, metavar="N", help="random modes")
    parser.add_argument("--sweeps", type=int, default=200, metavar="N", help="random sweeps")
    options = parser.parse_args()
    options.folder.mkdir(parents=True, exist_ok=True)
    pool = ThreadPoolExecutor(len(os.sched_getaffinity(0)))

    def answers(requests: list[str]) -> list[list[Row]]:
        return list(pool.map(lambda line: answer(options.judge, options.folder, line), requests))

    print("| Modes | Spins | Tolerance | Rows | Converged | Inaccurate | Failed | Wrong | "
          "No oracle | Median and most CPU seconds a mode |\n" + "| --- " * 10 + "|")
    everything: list[Row] = []
    for target in TARGETS if options.every > 0 else []:
        tracks = answers(list(requests_of(target))[::options.every])
        rows = [row for track in tracks for row in track]
        seconds = [float(track[0]["seconds"]) for track in tracks]
        print(f"| {target.name} | {target.spins.replace(' ', ', ')} | {target.tolerance:g} | "
              f"{counts(rows)} | {statistics.median(seconds):.1f}, {max(seconds):.0f} |",
              flush=True)
        everything += rows
    groups: dict[str, list[Row]] = {}
    for name, request, count, size, tolerances in (
            ("Random", "random", options.random, RANDOM_BATCH, "1e-4 to 1e-12"),
            ("Interpolated", "sweeps", options.sweeps, SWEEP_BATCH, "1e-4 to 1e-10")):
        batches = answers([f"{request} {seed} {size} {RANDOM_HIGHEST_N} {RANDOM_HIGHEST_SPIN}"
                           for seed in range(math.ceil(count / size))])
        if rows := [row for batch in batches for row in batch]:
            seconds = [float(row["seconds"]) for row in rows]
            print(f"| {name} | to {RANDOM_HIGHEST_SPIN} | {tolerances} | {counts(rows)} | "
                  f"{statistics.median(seconds):.2f}, {max(seconds):.0f} |", flush=True)
            groups[name] = rows
            everything += rows
    print_ratios(groups)
    return 1 if any(row["wrong"] == "1" for row in everything) else 0


if __name__ == "__main__":
    raise SystemExit(main())
