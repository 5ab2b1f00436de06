"""Puts a table of reference figures through the program, and says how each row fares.

    scripts/python scripts/compare.py TABLE.csv [--tolerance 1e-6]

A table of Kerr's frequencies has the columns s, l, m, n, a, re_omega and im_omega; its rows with
s = -2 are solved in both families. A table of Gauss-Bonnet shifts has l, m, n, family, spin,
re_shift, im_shift, re_stated_error and im_stated_error.
"""
import argparse
import collections
import csv
import io
import math
import pathlib
import subprocess
import sys
import tempfile

PROGRAM = pathlib.Path(__file__).resolve().parent.parent / "build/bin/carillon"

Row = dict[str, str]
Label = tuple[int, int, int, str]


def label_of(row: Row, family: str) -> Label:
    if family not in ("polar", "axial", "scalar"):
        raise ValueError(f"unknown family {family!r}")
    return int(row["l"]), int(row["m"]), int(row["n"]), family


def complex_of(row: Row, name: str) -> complex:
    return complex(float(row["re_" + name]), float(row["im_" + name]))


def solve(theory: str, wanted: list[tuple[Label, float]],
          settings: str) -> dict[tuple[Label, float], Row]:
    """Runs every label at every spin."""
    text = f'theory = "{theory}"\n{settings}\n'
    text += f"[parameters]\nspin = {sorted({spin for _, spin in wanted})}\n"
    for ell, m, n, family in dict.fromkeys(label for label, _ in wanted):
        text += f'[[modes]]\nl = {ell}\nm = {m}\nn = {n}\nfamily = "{family}"\n'
    with tempfile.NamedTemporaryFile("w", suffix=".toml") as file:
        file.write(text)
        file.flush()
        run = subprocess.run([str(PROGRAM), "run", file.name, "--format", "csv"],
                             stdout=subprocess.PIPE, text=True, check=False)
    if run.returncode > 1 or run.returncode < 0:
        sys.exit(2)
    return {(label_of(row, row["family"]), float(row["spin"])): row
            for row in csv.DictReader(io.StringIO(run.stdout))}


def reference_error(n: int, spin: float) -> float:
    """Of a continued-fraction solver in double precision."""
    if n == 0 or spin <= 0.95:
        return 2e-11
    return 1e-10 if spin <= 0.99 else 1e-8


def compare_frequencies(table: list[Row], tolerance: float) -> int:
    truths = {(label_of(row, family), float(row["a"])): complex_of(row, "omega")
              for row in table if int(row["s"]) == -2 for family in ("polar", "axial")}
    results = solve("gr_kerr", list(truths), f"[solver]\ntolerance = {tolerance}")
    counts: dict[int, collections.Counter[str]] = collections.defaultdict(collections.Counter)
    closest = 0.0
    for (label, spin), truth in truths.items():
        row = results[label, spin]
        verdict = row["status"]
        if verdict != "failed":
            allowed = float(row["error"]) + reference_error(label[2], spin)
            share = abs(complex_of(row, "omega") - truth) / allowed
            closest = max(closest, share)
            if not share <= 1:
                verdict = "wrong"
                print(f"wrong: {label} at spin {spin}, by {share:.1f} times its error")
        counts[label[2]][verdict] += 1

    verdicts = ("converged", "inaccurate", "failed", "wrong")
    total = sum(counts.values(), collections.Counter[str]())
    print("| n | " + " | ".join(verdicts) + " |\n" + "| --- " * 5 + "|")
    for name, count in [*sorted(counts.items()), ("all", total)]:
        print(f"| {name} | " + " | ".join(str(count[verdict]) for verdict in verdicts) + " |")
    print(f"\nThe largest true error is {closest:.2f} of the stated one.")
    return 1 if total["wrong"] else 0


def compare_shifts(table: list[Row], tolerance: float) -> int:
    wanted = [(label_of(row, row["family"]), float(row["spin"])) for row in table]
    results = solve("scalar_coupled", wanted, '[solver]\ntolerance = 1e-6\n[shift]\n'
                    f'parameter = "gauss_bonnet"\ntolerance = {tolerance}')
    print("| l m | Family | Spin | Carillon | Error | Published | Stated error | Difference |")
    print("| --- " * 8 + "|")
    failures = 0
    for published, (label, spin) in zip(table, wanted):
        row = results[label, spin]
        start = f"| {label[0]} {label[1]} | {label[3]} | {spin:g} |"
        if row["status"] == "failed":
            failures += 1
            print(start, "failed | | | | |")
            continue
        ours, theirs = complex_of(row, "shift"), complex_of(published, "shift")
        stated = math.hypot(*(float(published[part + "_stated_error"]) for part in ("re", "im")))
        print(start, f"{ours:.6f} | {float(row['shift_error']):.0e} | {theirs:.6f} | {stated:.0e} |"
              f" {abs(ours - theirs):.0e} |".replace("j", "i"))
    return 1 if failures else 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("table", type=pathlib.Path)
    parser.add_argument("--tolerance", type=float, help="1e-6 on frequencies, 1e-5 on shifts")
    arguments = parser.parse_args()
    try:
        with arguments.table.open(newline="", encoding="utf-8-sig") as file:
            table = list(csv.DictReader(file))
        if "re_shift" in table[0]:
            return compare_shifts(table, arguments.tolerance or 1e-5)
        return compare_frequencies(table, arguments.tolerance or 1e-6)
    except (OSError, ValueError, LookupError) as error:
        parser.error(f"{arguments.table}: {error!r}; --help lists the columns")


if __name__ == "__main__":
    sys.exit(main())
