"""What the tests of the Python package share. ctest sets CARILLON_BUILD and PYTHONPATH."""
import os
import pathlib
import subprocess
import sys
import tempfile
import textwrap
import unittest
import warnings
from typing import Any
from unittest import mock

import numpy as np

CHECKOUT = pathlib.Path(__file__).resolve().parents[2]
BUILD = pathlib.Path(os.environ.get("CARILLON_BUILD", CHECKOUT / "build"))
RELEASE_1 = CHECKOUT / "tests/run/data/release_1"
# Seconds of CPU, after which a child counts as hung.
CHILD_LIMIT = 40

HAYWARD: dict[str, Any] = {
    "name": "hayward",
    "fixed_metric": "-f * dt^2 + dr^2 / f\n + r^2 * (dtheta^2 + sin(theta)^2 * dphi^2)",
    "parameters": {"p": {"default": 0}},
    "definitions": {"f": "1 - 2 * r^2 / (r^3 + p)"}}


def teukolsky(s: int, l: int, m: int, n: int, spin: float, *chi: float) -> list[complex]:
    """By Leaver's method: omega, A, and the spheroidal harmonic at each chi."""
    printed = subprocess.run([BUILD / "tests/python_oracle", *map(str, (s, l, m, n, spin, *chi))],
                             check=True, stdout=subprocess.PIPE, text=True).stdout
    return [complex(line) for line in printed.split()]


def leaver(l: int, m: int, n: int, spin: float, s: int = -2) -> complex:
    return teukolsky(s, l, m, n, spin)[0]


def child_command(code: str) -> list[str]:
    return ["prlimit", f"--cpu={CHILD_LIMIT}", sys.executable, "-B", "-c", textwrap.dedent(code)]


class Case(unittest.TestCase):
    """Each test has an empty folder and an empty cache, and fails on an unexpected warning."""

    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = pathlib.Path(scratch.name)
        self.cache = self.folder / "cache"
        self.enter(mock.patch.dict(os.environ, CARILLON_CACHE_DIR=str(self.cache),
                                   CARILLON_PLUGIN_PATH="", MPLBACKEND="agg"))
        self.enter(warnings.catch_warnings())
        warnings.simplefilter("error", UserWarning)
        warnings.simplefilter("error", RuntimeWarning)

    def enter(self, context: Any) -> Any:
        self.addCleanup(context.__exit__, None, None, None)
        return context.__enter__()

    def assert_near(self, found: Any, wanted: Any, tolerance: Any) -> None:
        self.assertEqual(np.shape(found), np.shape(wanted))
        self.assertTrue(np.all(abs(np.subtract(found, wanted)) <= tolerance),
                        f"{found} is not within {tolerance} of {wanted}")

    def child(self, code: str) -> "subprocess.CompletedProcess[str]":
        """Runs the code in a new Python, in the test's folder, and requires success."""
        done = subprocess.run(child_command(code), cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done
