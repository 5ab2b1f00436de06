"""Runs the program, or qnm, as a cold process, and measures it."""
import csv
import os
import pathlib
import shutil
import subprocess
import tempfile
import time
from typing import NamedTuple, Sequence

CHECKOUT = pathlib.Path(__file__).resolve().parent.parent
BUILD = CHECKOUT / "build"
PROGRAM = BUILD / "bin/carillon"
FUNDAMENTAL = '[[modes]]\nl = 2\nm = 2\nfamily = "polar"\n'

# It follows the mode from zero spin and then solves at each spin, as Carillon does. Its cache of
# finished sequences is not used.
QNM = """
import sys, numpy, qnm
highest, count = float(sys.argv[1]), int(sys.argv[2])
sequence = qnm.spinsequence.KerrSpinSeq(a_max=highest, s=-2, l=2, m=2, n=0)
sequence.do_find_sequence()
for spin in numpy.linspace(highest, 0, count):
    sequence(a=spin)
"""

# This machine alone, by shared memory.
LOCAL_MPI = ["OMPI_MCA_plm=isolated", "OMPI_MCA_pml=ob1", "OMPI_MCA_btl=self,vader",
             "OMPI_MCA_oob_tcp_if_include=lo"]
NOBODY = 65534


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    cpu_seconds: float
    output: str

    def rows(self) -> list[dict[str, str]]:
        return list(csv.DictReader(self.output.splitlines()))


def cost_of(command: Sequence[object], repeats: int, statuses: Sequence[int] = (0,)) -> Cost:
    """The best of a few cold processes. One that ends with another status raises."""
    words = [str(word) for word in command]
    costs = []
    for _ in range(repeats):
        with tempfile.TemporaryFile("w+") as output:
            start = time.perf_counter()
            process = subprocess.Popen(words, stdout=output, stderr=subprocess.DEVNULL)
            _, status, usage = os.wait4(process.pid, 0)
            seconds = time.perf_counter() - start
            process.returncode = os.waitstatus_to_exitcode(status)
            if process.returncode not in statuses:
                raise subprocess.CalledProcessError(process.returncode, words)
            output.seek(0)
            costs.append(Cost(seconds, usage.ru_maxrss / 1000, usage.ru_utime + usage.ru_stime,
                              output.read()))
    return min(costs)


def input_text(parameters: str, tolerance: float, theory: str = "gr_kerr",
               modes: str = FUNDAMENTAL) -> str:
    return (f'theory = "{theory}"\n[parameters]\n{parameters}\n{modes}'
            f"[solver]\ntolerance = {tolerance}\n")


def run(text: str, repeats: int = 1, options: Sequence[str] = (), command: str = "run") -> Cost:
    """Rows that do not converge are allowed, and show in the output."""
    with tempfile.NamedTemporaryFile("w", suffix=".toml") as file:
        file.write(text)
        file.flush()
        return cost_of([PROGRAM, command, file.name, "--format", "csv", *options], repeats, (0, 1))


def run_on_ranks(text: str, ranks: int) -> Cost | None:
    """With one thread each. None without MPI."""
    if not (BUILD / "lib/carillon/mpi.module").exists() or not shutil.which("mpirun"):
        return None
    # Open MPI does not run as root, so root runs it as nobody, on a copy that nobody can read.
    with tempfile.TemporaryDirectory() as name:
        folder = pathlib.Path(name)
        shutil.copytree(BUILD / "lib/carillon", folder / "lib/carillon")
        (folder / "bin").mkdir()
        shutil.copy(PROGRAM, folder / "bin")
        (folder / "job.toml").write_text(text)
        user = []
        if os.geteuid() == 0:
            for path in (folder, *folder.rglob("*")):
                os.chown(path, NOBODY, NOBODY)
            user = ["setpriv", f"--reuid={NOBODY}", f"--regid={NOBODY}", "--clear-groups"]
        return cost_of([*user, "env", "-C", folder, f"HOME={folder}", f"TMPDIR={folder}",
                        *LOCAL_MPI, "mpirun", "--oversubscribe", "--bind-to", "none", "-n", ranks,
                        "bin/carillon", "run", "job.toml", "--threads", 1], 1)


def run_qnm(python: str, highest_spin: float, spins: int) -> Cost | None:
    """None if that Python lacks it. Its first run compiles it, so the second is the one kept."""
    try:
        return cost_of([python, "-c", QNM, highest_spin, spins], 2)
    except (OSError, subprocess.CalledProcessError):
        return None
