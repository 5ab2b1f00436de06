"""The package as a guest in someone's process."""
import concurrent.futures
import textwrap

import carillon
from helpers import Case, leaver

# Sends Ctrl-C once the solver has used this much CPU. That needs the interpreter's lock, which the
# solver must therefore have released.
INTERRUPTER = """
import os, signal, threading, time, carillon

def interrupt_after(seconds):
    def wait():
        end = time.process_time() + seconds
        while time.process_time() < end:
            time.sleep(0.01)
        os.kill(os.getpid(), signal.SIGINT)
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=wait, daemon=True).start()
"""


class MannersTest(Case):
    def test_ctrl_c_ends_a_solve_that_would_outlast_the_cap_on_cpu(self) -> None:
        script = INTERRUPTER + textwrap.dedent("""
            request = {"theory": "gr_kerr", "parameters": {"spin": 0.5},
                       "modes": {"l": 2, "m": 2, "family": "polar"},
                       "solver": {"radial_degree": 100, "angular_width": 34},
                       "spectrum": {"m": 2, "re_omega": [0.3, 3], "im_omega": [-1, 0]}}
            interrupt_after(0.5)
            try:
                carillon.COMMAND(request, out="COMMAND")
            except KeyboardInterrupt:
                print("interrupted")
            print(carillon.mode("gr_kerr", 2, 2).status)""")
        for command in ("run", "spectrum"):
            done = self.child(script.replace("COMMAND", command))
            self.assertEqual(done.stdout.split(), ["interrupted", "converged"])
            # The header alone: a row that was cut short is not kept as a failure.
            self.assertEqual((self.folder / command / "checkpoint.bin").stat().st_size, 36)

    def test_only_long_work_prints_and_only_a_bar(self) -> None:
        done = self.child("""
            import sys, carillon
            carillon._job.BAR_DELAY = carillon._job.POLL = 0.001
            for progress in (None, False, True):
                carillon.mode("gr_kerr", 2, 2, spin=[0.7, 0.8, 0.9], progress=progress)
                print("|", end="", file=sys.stderr, flush=True)""")
        self.assertEqual(done.stdout, "")
        self.assertRegex(done.stderr, r"^\|\|\s*solving")
        self.assertRegex(done.stderr, "[0-3]/3")

    def test_blas_keeps_its_threads(self) -> None:
        self.child("""
            import numpy, threadpoolctl, carillon
            for wanted in (2, 1, 3):
                threadpoolctl.threadpool_limits(wanted, "blas")
                carillon.mode("gr_kerr", 2, 2, spin=0.1, fields={"r": 3})
                found = [pool["num_threads"] for pool in threadpoolctl.threadpool_info()
                         if pool["user_api"] == "blas"]
                assert set(found) == {wanted}, found""")

    def test_threads_may_call_at_once(self) -> None:
        with concurrent.futures.ThreadPoolExecutor(4) as pool:
            found = pool.map(lambda m: carillon.mode("gr_kerr", 2, m, spin=0.3).omega, range(-2, 3))
        self.assert_near(list(found), [leaver(2, m, 0, 0.3) for m in range(-2, 3)], 1e-8)

    def test_a_forked_child_solves(self) -> None:
        self.child("""
            import multiprocessing, carillon
            def solve(spin):
                return carillon.mode("gr_kerr", 2, 2, spin=spin, threads=2).omega
            here = solve(0.4)
            with multiprocessing.get_context("fork").Pool(2) as pool:
                assert pool.map_async(solve, [0.4, 0.4]).get(300) == [here, here]
            assert solve(0.4) == here""")

    def test_the_optional_packages_are_not_imported_and_are_named_when_missing(self) -> None:
        done = self.child("""
            import sys
            sys.modules.update(dict.fromkeys(["pandas", "matplotlib", "h5py", "scipy", "tqdm"]))
            import carillon
            rows = carillon.mode("gr_kerr", 2, 2, progress=True).table
            for call in (rows.to_pandas, rows.plot):
                try:
                    call()
                except ImportError as error:
                    print(error)""")
        self.assertRegex(done.stdout, "needs the package pandas.*\n.*needs the package matplotlib")
