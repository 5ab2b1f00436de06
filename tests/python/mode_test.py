"""carillon.mode, and the ways to give a theory."""
import pickle
import random
import shutil
from typing import Any

import numpy as np

import carillon
from helpers import BUILD, CHECKOUT, HAYWARD, Case, leaver


class ModeTest(Case):
    def test_one_point_gives_plain_numbers(self) -> None:
        mode = carillon.mode("gr_kerr", l=3, m=-1, n=1, family="axial", spin=0.43, tolerance=1e-9)
        self.assertEqual(list(map(type, (mode.omega, mode.error, mode.l))), [complex, float, int])
        self.assert_near(mode.omega, leaver(3, -1, 1, 0.43), mode.error)
        self.assertLessEqual(mode.error, 1e-9)
        self.assertEqual((mode.status, mode.family, mode.kind, mode.parameters, mode.fields),
                         ("converged", "axial", "quasinormal", {"spin": 0.43}, None))
        self.assertEqual(pickle.loads(pickle.dumps(mode)).omega, mode.omega)
        self.assertFalse(hasattr(mode, "shift"))

    def test_arrays_broadcast_and_each_entry_gets_its_own_point(self) -> None:
        spins = np.array([0.3, 0.0, 0.3, 0.1])
        masses = np.array([[0.0], [0.2]])
        mode = carillon.mode("scalar_coupled", 1, 1, family="scalar", scalar_mass=masses,
                             spin=spins, tolerance=1e-7)
        self.assert_near(mode.omega[0], [leaver(1, 1, 0, spin, s=0) for spin in spins], 1e-7)
        # From a one-dimensional solver.
        self.assert_near(mode.omega[1, 1], 0.310957 - 0.086593j, 1e-6)
        self.assert_near(mode.spin, np.broadcast_to(spins, (2, 4)), 0)
        self.assertEqual((mode.status.shape, len(mode.table)), ((2, 4), 6))

    def test_any_mixture_of_shapes_keeps_entries_with_their_points(self) -> None:
        chance = random.Random(5)
        for _ in range(8):
            values: dict[str, Any] = {
                name: np.array(chance.choices([0, 0.05, 0.1], k=int(np.prod(shape)))).reshape(shape)
                for name in chance.sample(["spin", "scalar_mass"], 2)
                for shape in [chance.choice([(), (1,), (3,), (2, 1), (2, 3)])]}
            mode = carillon.mode("scalar_coupled", 2, 0, family="scalar", tolerance=1e-3, **values)
            for name, wanted in zip(values, np.broadcast_arrays(*values.values())):
                self.assert_near(mode.parameters[name], wanted, 0)

    def test_a_long_array_is_interpolated_and_keeps_its_fields(self) -> None:
        spins = np.random.RandomState(4).uniform(0, 0.5, 40)
        mode = carillon.mode("scalar_coupled", 1, 1, family="scalar", spin=spins, tolerance=1e-5,
                             fields={"r": 3})
        self.assertTrue(mode.interpolated.any())
        self.assert_near(mode.omega, [leaver(1, 1, 0, spin, s=0) for spin in spins], mode.error)
        self.assert_near([each.horizon_radius for each in mode.fields], 1 + np.sqrt(1 - spins**2),
                         1e-9)

    def test_shift_units_and_fields(self) -> None:
        mode = carillon.mode("scalar_coupled", 2, 2, family="axial", shift="chern_simons",
                             units={"solar_masses": 62}, fields={"r": [1, 3, 10], "chi": [0, 0.5]})
        # From the axial equations of Molina et al., arXiv:1004.4007.
        self.assert_near(mode.shift, -0.24614 - 0.12560j, 2e-5)
        self.assert_near(mode.frequency_hz, mode.omega.real / (2 * np.pi * 62 * 4.925491e-6), 1e-4)
        psi_4 = mode.fields["psi_4"]
        self.assertEqual((psi_4.shape, mode.fields.horizon_radius), ((3, 2), 2))
        self.assertTrue(np.isnan(psi_4[0]).all())
        # On a hole at rest the angular part is (1 + chi)^2.
        self.assert_near(psi_4[1:, 1] / psi_4[1:, 0], [2.25, 2.25], 1e-6)

    def test_kinds(self) -> None:
        mirror = carillon.mode("gr_kerr", 2, -2, kind="mirror", spin=0.4)
        self.assert_near(mirror.omega, -leaver(2, 2, 0, 0.4).conjugate(), 1e-8)
        bound = carillon.mode("massive_fields", 1, 1, kind="bound", spin=0.99, field_mass=0.421)
        # From a one-dimensional solver.
        self.assert_near(bound.omega.imag, 1.5043e-7, 2e-10)
        self.assertLess(bound.im_error, 1e-9)
        self.assertEqual((mirror.kind, bound.kind), ("mirror", "bound"))
        self.assertIn("bound", repr(bound))

    def test_a_failure_raises_with_its_reason(self) -> None:
        with self.assertRaisesRegex(carillon.SolveError, r"\(2, 2, 8\).*algebraically special"):
            carillon.mode("gr_kerr", 2, 2, 8)

    def test_a_missed_tolerance_warns_at_the_callers_line(self) -> None:
        with self.assertWarnsRegex(carillon.AccuracyWarning, "resolution is fixed") as caught:
            mode = carillon.mode("gr_kerr", 2, 2, solver={"radial_degree": 8})
        self.assertEqual((caught.filename, mode.status), (__file__, "inaccurate"))
        self.assert_near(mode.omega, leaver(2, 2, 0, 0), mode.error)

    def test_bad_requests_are_refused_with_the_key_and_the_cure(self) -> None:
        endless: dict[str, Any] = {}
        endless["x"] = endless
        cases: list[tuple[dict[str, Any], str]] = [
            ({"spn": 0.1}, '^parameters.spn: unknown key "spn"; did you mean "spin"'),
            ({"spin": [0.1, 1.5]}, "^parameters.spin: .*1.5"),
            ({"spin": np.nan}, "not a finite number"),
            ({"spin": "0.7"}, "expected a number"),
            ({"spin": True}, "expected a number"),
            ({"spin": 0.1j}, "parameters.spin"),
            ({"spin": []}, "empty"),
            ({"spin": [0.1, None]}, "parameters.spin: .*NoneType"),
            ({"spin": [[0.1], [0.2, 0.3]]}, "not an array of numbers"),
            ({"spin": np.ma.array([0.1, 0.2], mask=[0, 1])}, "plain array"),
            ({"spin": [0.1, 0.2], "charge": [0, 0.1, 0.2]}, r"spin \(2,\), charge \(3,\)"),
            ({"spin": [0.1, 0.9], "charge": [0.1, 0.9]}, "charge"),
            ({"spin": 0.1, "parameters": {"spin": 0.2}}, "twice"),
            ({"tolerance": 1e-3, "solver": {"tolerance": 1e-4}}, "twice"),
            ({"family": ["polar", "axial"]}, "one label"),
            ({"family": 'polar"\nn = 1'}, "string"),
            ({"solver": endless}, "nested too deeply"),
            ({"threads": 0}, "from 1 to 64")]
        for keywords, reason in cases:
            with self.subTest(reason), self.assertRaisesRegex(carillon.InputError, reason):
                carillon.mode("kerr_newman", 2, 2, **keywords)


class TheoryTest(Case):
    def test_a_dict_a_file_and_a_pickle_are_one_theory(self) -> None:
        sources: list[Any] = [HAYWARD, CHECKOUT / "examples/theories/hayward.toml",
                              pickle.loads(pickle.dumps(carillon.Theory(HAYWARD)))]
        found = [carillon.mode(source, 2, 0, family="scalar", p=[0, 0.5]).omega
                 for source in sources]
        self.assert_near(found[0][0], leaver(2, 0, 0, 0, s=0), 1e-8)
        self.assertGreater(abs(found[0][1] - found[0][0]), 1e-3)
        self.assert_near(found[1:], [found[0]] * 2, 2e-8)

    def test_a_parameter_may_have_a_name_that_is_taken(self) -> None:
        theory = {**HAYWARD, "parameters": {"lambda": {"default": 0}, "omega": {"default": 0}},
                  "definitions": {"f": "1 - 2 * r^2 / (r^3 + lambda + omega)"}}
        mode = carillon.mode(theory, 2, 0, family="scalar", lambda_=0.2, omega=0.3)
        self.assertEqual(mode.parameters, {"lambda": 0.2, "omega": 0.3})
        self.assert_near(mode.omega, carillon.mode(HAYWARD, 2, 0, family="scalar", p=0.5).omega,
                         2e-8)
        self.assertEqual(len(mode.table.where(lambda_=0.2, omega_=0.3)), 1)

    def test_a_mistake_in_a_dict_is_named(self) -> None:
        with self.assertRaisesRegex(carillon.InputError, '^unknown name "q"'):
            carillon.Theory({**HAYWARD, "definitions": {"f": "1 - q / r"}})
        with self.assertRaisesRegex(carillon.InputError, 'did you mean "gr_kerr"'):
            carillon.Theory("gr_ker")

    def test_theories_describes_the_stock_and_warns_of_what_does_not_load(self) -> None:
        (self.folder / "broken.so").write_text("not a library")
        done = self.child("""
            import os, carillon
            os.environ["CARILLON_PLUGIN_PATH"] = "."
            assert "broken" not in carillon.theories()""")
        self.assertRegex(done.stderr, "CarillonWarning: .*broken.so")
        theory = carillon.theories()["scalar_coupled"]
        self.assertEqual(theory.parameters["spin"].range, (-1, 1))
        self.assertIn("gaussian", theory.parameters["coupling"].choices)
        self.assertEqual(theory.families["scalar"].lowest_l, 0)
        self.assertIn("scalar_charge", theory.quantities)

    def test_a_rebuilt_plugin_is_not_taken_for_the_one_in_memory(self) -> None:
        path = self.folder / "own.so"
        shutil.copy(BUILD / "lib/carillon/gr_kerr.so", path)
        held = carillon.Theory(path)
        path.unlink()
        shutil.copy(BUILD / "lib/carillon/kerr_newman.so", path)
        with self.assertRaisesRegex(carillon.InputError, "restart Python"):
            carillon.Theory(path)
        with self.assertRaisesRegex(carillon.InputError, "restart Python"):
            carillon.background({"theory": held}, out=self.folder / "out")
        self.assertEqual(carillon.mode(held, 2, 2).theory, "gr_kerr")

    def test_check_is_true_only_for_a_sound_theory(self) -> None:
        checks = carillon.check(HAYWARD, p=0.3)
        self.assertTrue(checks)
        self.assertIn("p = 0.3", checks["point"])
        with self.assertWarnsRegex(carillon.CarillonWarning, "only a declaration"):
            self.assertFalse(carillon.check(BUILD / "tests/plugins/declared_only.so"))
