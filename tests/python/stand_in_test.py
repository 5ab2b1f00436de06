"""carillon.qnm, against Leaver's method and, where it is installed, the qnm package."""
import importlib.util
import math
import os
import pickle
import random
import subprocess
import sys
import unittest
from typing import Any
from unittest import mock

import numpy as np

import carillon
from carillon import qnm
from carillon.qnm import _setting
from helpers import CHECKOUT, HAYWARD, Case, child_command, leaver, teukolsky

SHORT: dict[str, Any] = {"s": 0, "l": 1, "m": 1, "n": 0, "a_max": 0.2}


def spherical_harmonic(s: int, l: int, m: int, chi: float) -> float:
    """Goldberg's sum, without a factor that is the same for every l."""
    half = math.acos(chi) / 2
    size = math.sqrt(math.factorial(l + m) * math.factorial(l - m) * (2 * l + 1)
                     / (math.factorial(l + s) * math.factorial(l - s)))
    return size * math.sin(half)**(2 * l) * sum(
        math.comb(l - s, r) * math.comb(l + s, r + s - m) * (-1)**(l - r - s)
        / math.tan(half)**(2 * r + s - m) for r in range(max(0, m - s), l - s + 1))


class StandInCase(Case):
    def setUp(self) -> None:
        super().setUp()
        self.enter(qnm.use_theory())

    def forbid_solving(self) -> Any:
        return mock.patch.object(_setting.Source, "solve", side_effect=AssertionError("solved"))


class KerrTest(StandInCase):
    def test_the_example_of_qnms_readme(self) -> None:
        qnm.download_data()
        omega, A, C = qnm.modes_cache(s=-2, l=2, m=2, n=0)(a=0.68)
        self.assert_near(omega, 0.52397510429008 - 0.08151262363120j, 1e-9)
        self.assert_near(A, 2.956335795 + 0.178052174j, 1e-8)
        self.assert_near(C[:3], [0.99768306, 0.06712958 - 0.01045375j, 0.00341466 - 0.00108021j],
                         2e-8)
        self.assertEqual(qnm.angular.ells(-2, 2, 20).tolist(), [*range(2, 21)])
        self.assertEqual((len(C), C[0].imag), (19, 0))
        self.assertIs(qnm.cached.KerrSeqCache()(-2, 2, 2, 0), qnm.modes_cache(-2, 2, 2, 0))
        self.assertFalse(self.cache.exists())

    def test_each_spin_weight_solves_teukolskys_equations(self) -> None:
        chi = [-0.6, 0.1, 0.8]
        for s, l, m, n, a in ((-2, 3, -2, 1, 0.61), (-1, 1, 1, 0, 0.83), (-1, 2, 0, 1, 0.4),
                              (0, 0, 0, 0, 0.9), (0, 3, -1, 0, 0.7), (-2, 4, 1, 0, 0)):
            with self.subTest(s=s, l=l, m=m):
                omega, A, C = qnm.modes_cache(s, l, m, n)(a)
                wanted = teukolsky(s, l, m, n, a, *chi)
                self.assert_near([omega, A], wanted[:2], 1e-8)
                self.assert_near(np.linalg.norm(C), 1, 1e-14)
                ratios = [C @ [spherical_harmonic(s, int(each), m, x)
                               for each in qnm.angular.ells(s, m, 20)] / value
                          for x, value in zip(chi, wanted[2:])]
                self.assert_near(np.divide(ratios, ratios[0]), np.ones(3), 1e-7)

    def test_a_whole_sequence_and_its_interpolation(self) -> None:
        seq = qnm.modes_cache(0, 2, 2, 0)
        stored = seq(0.123, store=True)
        self.assertEqual((seq.a[0], seq.a[-1], seq.l_max), (0, 0.99, 20))
        self.assertTrue(230 < len(seq.a) < 280 and (np.diff(seq.a) > 0).all())
        self.assertEqual({len(seq.omega), len(seq.A), len(seq.C)}, {len(seq.a)})
        self.assertEqual(seq.omega[seq.a.index(0.123)], stored[0])
        self.assertLess(abs(np.diff(seq.C, axis=0)).max(), 1e-3)
        self.assertLess(seq.interp_error(), 1e-8)
        chance = random.Random(2)
        with self.forbid_solving():
            for a in [0, 0.001, 0.8, 0.8003, 0.9899, 0.99, *(chance.random() for _ in range(12))]:
                omega, A, C = seq(a=a, interp_only=True)
                wanted = teukolsky(0, 2, 2, 0, a)
                self.assert_near(omega, wanted[0], seq.interp_error(a))
                self.assert_near(A, wanted[1], 1e-8)
                self.assert_near(C, seq(a, store=True)[2], 1e-9)
        self.assertTrue((np.diff(seq.a) > 0).all())
        self.assertEqual(pickle.loads(pickle.dumps(seq))(0.5, interp_only=True)[0],
                         seq(0.5, interp_only=True)[0])

    def test_past_the_end_it_solves_and_does_not_extrapolate(self) -> None:
        seq = qnm.spinsequence.KerrSpinSeq(**SHORT, tol=1e-10)
        seq.do_find_sequence()
        self.assertEqual(seq.a[-1], 0.2)
        self.assert_near(seq(0.9, interp_only=True)[0], leaver(1, 1, 0, 0.9, s=0), 1e-8)
        self.assertTrue(math.isnan(seq.interp_error(0.9)))

    def test_a_missed_tolerance_warns(self) -> None:
        qnm.use_theory(solver={"radial_degree": 8})
        seq = qnm.spinsequence.KerrSpinSeq(**SHORT)
        for interp_only in (False, True):
            with self.assertWarnsRegex(carillon.AccuracyWarning, "is inaccurate"):
                omega = seq(0.1, interp_only=interp_only)[0]
        self.assert_near(omega, leaver(1, 1, 0, 0.1, s=0), seq.interp_error(0.1))

    def test_many_single_calls_turn_into_the_sequence(self) -> None:
        seq = qnm.spinsequence.KerrSpinSeq(**SHORT)
        for a in np.linspace(0, 0.2, 10):
            seq(a)[2][:] = 0
        with self.forbid_solving():
            self.assert_near(seq(0.17)[0], leaver(1, 1, 0, 0.17, s=0), 1e-8)
            self.assert_near(np.linalg.norm(seq(0.2)[2]), 1, 1e-14)

    def test_bad_arguments_are_value_errors_that_name_them(self) -> None:
        for label, reason in (((2, 2, 2, 0), "s=2 "), ((-2, 1, 1, 0), "l=1 must be >= l_min=2"),
                              ((0, 2, 3, 0), "l_min=3"), ((-2, 2, 2, -1), "n=-1"),
                              ((-2, 21, 2, 0), "l_max"), ((-2, 2, 2, 99), "99")):
            with self.subTest(reason), self.assertRaisesRegex(ValueError, reason):
                qnm.modes_cache(*label)
        spins: list[Any] = [1, 1.0, -0.1, math.nan, "0.5", np.array([0.1, 0.2]), None]
        for a in spins:
            for interp_only in (False, True):
                with self.subTest(a), self.assertRaisesRegex(ValueError, r"range \[0,1\)"):
                    qnm.modes_cache(-2, 2, 2, 0)(a, interp_only=interp_only)
        with self.assertRaisesRegex(ValueError, "omega_guess"):
            qnm.spinsequence.KerrSpinSeq(omega_guess=0.35 - 0.27j)
        with self.assertRaisesRegex(carillon.SolveError, "algebraically special"):
            qnm.modes_cache(-2, 2, 2, 8)(0.1)

    @unittest.skipUnless(importlib.util.find_spec("qnm"), "needs the qnm package")
    def test_a_sample_agrees_with_the_qnm_package(self) -> None:
        done = subprocess.run([sys.executable, "-B", CHECKOUT / "scripts/accuracy/versus_qnm.py",
                               "--every", "29", "--highest-n", "3"], capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)


class OtherTheoriesTest(StandInCase):
    def test_later_calls_answer_for_the_theory_and_earlier_sequences_do_not(self) -> None:
        kerr = qnm.modes_cache(-2, 2, 2, 0)
        with qnm.use_theory("kerr_newman", charge=0.5):
            # From the tests of the Black Hole Perturbation Toolkit.
            self.assert_near(qnm.modes_cache(-2, 2, 2, 0)(0.6)[0], 0.5361271297 - 0.0811783720j,
                             1e-6)
            self.assert_near(qnm.modes_cache(-1, 1, 0, 0)(0)[0], 0.2706902309 - 0.0950930956j, 1e-6)
            self.assert_near(kerr(0.6)[0], leaver(2, 2, 0, 0.6), 1e-8)
            with self.assertRaisesRegex(ValueError, "no one family for s=0"):
                qnm.modes_cache(0, 2, 2, 0)
        self.assertIs(qnm.modes_cache(-2, 2, 2, 0), kerr)

    def test_a_family_answers_only_for_its_spin_weight(self) -> None:
        qnm.use_theory("kerr_newman", family="axial")
        self.assertEqual([qnm.modes_cache(s, 2, 2, 0).family for s in (-2, -1)],
                         ["axial", "em_axial"])
        qnm.use_theory("scalar_coupled", family="scalar")
        self.assertEqual([qnm.modes_cache(s, 2, 2, 0).family for s in (-2, 0)], ["polar", "scalar"])
        qnm.use_theory("massive_fields", family="proca_polar", field_mass=0.1)
        self.assertEqual([qnm.modes_cache(s, 2, 2, 0).family for s in (-1, 0)],
                         ["proca_polar", "scalar"])

    def test_stand_in_answers_every_import_unless_it_comes_too_late(self) -> None:
        self.child("""
            import carillon
            carillon.qnm.stand_in()
            import qnm.angular
            from qnm.spinsequence import KerrSpinSeq
            qnm.use_theory("kerr_newman")
            assert KerrSpinSeq().theory == "kerr_newman" and qnm.angular is carillon.qnm.angular""")
        with mock.patch.dict(sys.modules, qnm=math), self.assertRaisesRegex(ImportError, "already"):
            qnm.stand_in()

    def test_a_refused_theory_changes_nothing(self) -> None:
        cases: list[tuple[Any, dict[str, Any], str]] = [
            (HAYWARD, {}, 'no parameter "spin"'), ("kerr_newman", {"chrage": 0.1}, '"charge"'),
            ("kerr_newman", {"charge": [0, 0.1]}, "one number"), ("gr_kerr", {"spin": 0.1}, "`a`"),
            ("gr_kerr", {"family": "scalar"}, "polar, axial"), (None, {"charge": 0.1}, "theory")]
        for theory, keywords, reason in cases:
            with self.subTest(reason), self.assertRaisesRegex(ValueError, reason):
                qnm.use_theory(theory, **keywords)
        self.assertEqual(qnm.modes_cache(-2, 2, 2, 0).theory, "gr_kerr")

    def test_a_sequence_ends_where_the_hole_does(self) -> None:
        qnm.use_theory("kerr_newman", charge=0.95, tolerance=1e-2)
        seq = qnm.spinsequence.KerrSpinSeq(s=-1, l=1, m=0, n=0)
        self.assert_near(seq(0.1, interp_only=True)[0], seq(0.1, resolve_if_found=True)[0], 1e-2)
        with self.assertWarnsRegex(carillon.CarillonWarning, "ends at spin 0.3.*charge"):
            self.assertLess(seq.a[-1], math.sqrt(1 - 0.95**2))
        with self.assertRaisesRegex(carillon.Error, "charge"):
            seq(0.5, interp_only=True)


class CacheTest(StandInCase):
    def value(self) -> complex:
        return qnm.spinsequence.KerrSpinSeq(**SHORT)(0.15, interp_only=True)[0]

    def test_it_is_used_and_keyed_by_theory_parameters_and_version(self) -> None:
        massless = self.value()
        with self.forbid_solving():
            self.assertEqual(self.value(), massless)
            with mock.patch.dict(qnm._disk._SOLVER, version="0.9"):
                self.assertRaisesRegex(AssertionError, "solved", self.value)
        with qnm.use_theory("scalar_coupled", scalar_mass=0.2, tolerance=1e-8):
            self.assertGreater(abs(self.value() - massless), 0.01)
        file = self.folder / "theory.toml"
        for mass in ("0", "0.04"):
            file.write_text(f'name = "t"\nfields.Phi = "scalar"\nlagrangian = '
                            f'"R - nabla(Phi)[a] * nabla(Phi)[a] - {mass} * Phi^2"')
            with qnm.use_theory(file, tolerance=1e-3):
                self.assertEqual(abs(self.value() - massless) < 1e-3, mass == "0")

    def test_damage_is_a_miss(self) -> None:
        right = self.value()
        [file] = (self.cache / "qnm").iterdir()
        sound = file.read_bytes()
        qnm.spinsequence.KerrSpinSeq(**{**SHORT, "m": 0}).do_find_sequence()
        [other] = set((self.cache / "qnm").iterdir()) - {file}
        for damaged in (b"", sound[:900], sound.replace(b"0.30", b"0.31"), other.read_bytes()):
            self.assertNotEqual(damaged, sound)
            file.write_bytes(damaged)
            self.assertEqual(self.value(), right)
            self.assertEqual(file.read_bytes(), sound)

    def test_a_cache_that_cannot_be_written_is_done_without(self) -> None:
        # Unlike permissions, this stops root too.
        self.cache.write_text("a file, where the folder should be")
        self.assert_near(self.value(), leaver(1, 1, 0, 0.15, s=0), 1e-8)

    def test_processes_share_the_users_cache_folder(self) -> None:
        del os.environ["CARILLON_CACHE_DIR"]
        os.environ["XDG_CACHE_HOME"] = str(self.cache)
        command = child_command(f"""
            from carillon import qnm
            print(qnm.spinsequence.KerrSpinSeq(**{SHORT})(0.15, interp_only=True)[0])""")
        children = [subprocess.Popen(command, stdout=subprocess.PIPE, text=True) for _ in range(3)]
        self.assert_near([complex(child.communicate()[0]) for child in children],
                         [leaver(1, 1, 0, 0.15, s=0)] * 3, 1e-8)
        self.assertEqual(len(list((self.cache / "carillon/qnm").iterdir())), 1)
