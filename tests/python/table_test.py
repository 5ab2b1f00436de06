"""run, spectrum, background and load, and the tables that they return."""
import csv
import json
import pickle
import random
import shutil
import subprocess
from typing import Any

import numpy as np

import carillon
from helpers import BUILD, CHECKOUT, HAYWARD, RELEASE_1, Case, leaver

SWEEP: dict[str, Any] = {"theory": "gr_kerr", "parameters": {"spin": np.linspace(0, 0.4, 5)},
                         "modes": {"l": 2, "m": np.array([-2, 2]), "family": "polar"},
                         "solver": {"tolerance": 1e-6}}


class RunTest(Case):
    def assert_same(self, found: carillon.Table, wanted: carillon.Table) -> None:
        self.assertEqual((found.columns, found.command, found.theory),
                         (wanted.columns, wanted.command, wanted.theory))
        for name in wanted.columns:
            np.testing.assert_array_equal(found[name], wanted[name], name)
            self.assertEqual(found[name].dtype.kind, wanted[name].dtype.kind, name)

    def test_a_file_gives_the_programs_rows_and_columns(self) -> None:
        file = CHECKOUT / "examples/kerr.toml"
        rows = carillon.run(file, overrides={"parameters.spin": np.array([0.2, 0.1])})
        for form in ("csv", "json"):
            with open(self.folder / f"printed.{form}", "w") as printed:
                subprocess.run([BUILD / "bin/carillon", "run", file, "--format", form, "--set",
                                "parameters.spin=[0.2, 0.1]"], check=True, stdout=printed)
            self.assert_same(carillon.load(self.folder / f"printed.{form}"), rows)
        self.assert_near(rows["omega"], [leaver(2, 2, 0, spin) for spin in rows["spin"]], 1e-8)

    def test_rows_are_chosen_by_value_mask_and_number(self) -> None:
        rows = carillon.run(SWEEP)
        [row] = rows.where(m=-2, spin=0.3)
        self.assert_near(row["omega"], leaver(2, -2, 0, 0.3), row["error"])
        self.assertEqual(rows[-1]["spin"], 0.4)
        self.assert_same(rows[rows["m"] > 0], rows[5:])
        self.assertEqual(len(rows.where(spin=[0, 0.1], family="polar")), 4)
        self.assertIn("0 rows", repr(rows.where(m=1)))
        with self.assertRaisesRegex(KeyError, "there are: theory, l"):
            rows.where(spn=0)
        with self.assertRaisesRegex(carillon.InputError, "expected a number"):
            rows.where(spin="0.3")
        frame = rows.to_pandas()
        self.assertEqual(list(frame.columns), rows.columns)
        self.assert_near(frame["omega"].to_numpy(), rows["omega"], 0)

    def test_a_failed_row_is_nan_and_warns(self) -> None:
        with self.assertWarnsRegex(carillon.CarillonWarning, r"\(2, 2, 8\) .* failed"):
            rows = carillon.run({"theory": "gr_kerr", "fields": {"r": 3},
                                 "modes": {"l": 2, "m": 2, "n": [8, 0], "family": "axial"}})
        self.assertEqual(rows["status"].tolist(), ["failed", "converged"])
        self.assertEqual(np.isnan(rows["omega"]).tolist(), [True, False])
        self.assertEqual([each is None for each in rows[::-1].fields], [False, True])

    def test_a_folder_holds_what_the_call_returned_and_resumes(self) -> None:
        request = {**SWEEP, "modes": {"l": 2, "m": 2, "family": "polar"}, "fit": {},
                   "fields": {"height": [1, 2], "chi": [0, 0.3, 0.6]},
                   "solver": {"tolerance": 1e-5},
                   "diagnostics": {"orders": [4, 6], "rank": False, "map_points": 3}}
        unstored = carillon.run(request)
        fit = unstored.fit(m=2)
        self.assert_near(fit([0.05, 0.33]), [leaver(2, 2, 0, a) for a in (0.05, 0.33)], fit.error)
        with self.assertRaisesRegex(ValueError, "only from spin = 0.0 to 0.4"):
            fit([0.2, 0.41])
        with self.assertRaisesRegex(LookupError, "0 fits match"):
            unstored.fit(m=1)
        out = self.folder / "out"
        for rows in (carillon.run(request, out=out), carillon.run(request, out=out),
                     pickle.loads(pickle.dumps(carillon.load(out)[:]))):
            self.assert_same(rows, unstored)
            self.assert_same(rows.diagnostics, unstored.diagnostics)  # type: ignore[arg-type]
            self.assertEqual(rows.fit()(0.25), fit(0.25))
            if (out / "modes.h5").exists():
                found: Any = rows.fields[3]
                wanted: Any = unstored.fields[3]
                self.assert_near(found["psi_4"], wanted["psi_4"], 1e-12)
                self.assert_near(found.errors["h_tt"], wanted.errors["h_tt"], 1e-12)
        with self.assertRaisesRegex(carillon.InputError, "another configuration"):
            carillon.run(SWEEP, out=out)

    def test_a_theory_in_a_dict_resumes_only_unedited(self) -> None:
        out = self.folder / "out"
        rows = carillon.background({"theory": HAYWARD}, out=out)
        self.assert_near(rows["area"], [16 * np.pi], 1e-9)
        self.assert_same(carillon.background({"theory": HAYWARD}, out=out), rows)
        with self.assertRaisesRegex(carillon.InputError, "another configuration or theory"):
            carillon.background({"theory": {**HAYWARD, "definitions": {"f": "1 - 2/r"}}}, out=out)

    def test_a_spectrum_finds_the_mode_and_is_drawn_as_points(self) -> None:
        rows = carillon.spectrum({
            "theory": HAYWARD, "spectrum": {"m": 2, "family": "scalar", "re_omega": (0.4, 0.55),
                                            "im_omega": (-0.15, -0.05)}})
        self.assert_near(rows["omega"], [leaver(2, 2, 0, 0, s=0)], 1e-8)
        [line] = rows.plot().lines
        self.assertEqual((line.get_linestyle(), *line.get_xdata()), ("None", *rows["re_omega"]))

    def test_each_mode_and_each_value_of_another_parameter_has_its_curve(self) -> None:
        rows = carillon.run({**SWEEP, "parameters": {"spin": [0.2, 0, 0.1]}})
        lines = rows.plot().lines
        self.assertEqual([line.get_label() for line in lines], ["m = -2", "m = 2"])
        self.assert_near(lines[1].get_ydata(), rows["im_omega"][[4, 5, 3]], 0)
        holes = carillon.background({"theory": "kerr_newman",
                                     "parameters": {"spin": [0, 0.3, 0.6], "charge": [0, 0.5]}})
        ax = holes.plot(y="area")
        self.assertEqual(ax.get_xlabel(), "spin")
        self.assertEqual(ax.lines[0].get_label(), "charge = 0")
        self.assert_near(ax.lines[0].get_ydata()[2], 8 * np.pi * 1.8, 1e-9)
        for chi, drawn in ((0, "lines"), ([-1, 0, 1], "collections")):
            ax = carillon.mode("gr_kerr", 2, 2, fields={"r": [1, 3, 5], "chi": chi}).fields.plot()
            ax.figure.canvas.draw()
            self.assertTrue(getattr(ax, drawn))


class LoadTest(Case):
    def edited(self, old: str, new: str) -> carillon.Table:
        text = (RELEASE_1 / "finished/modes.csv").read_text()
        (self.folder / "modes.csv").write_bytes(text.replace(old, new).encode())
        return carillon.load(self.folder)

    def test_the_folders_of_release_1_open(self) -> None:
        rows = carillon.load(RELEASE_1 / "finished")
        self.assert_near(rows["omega"], [leaver(2, 2, 0, a) for a in rows["spin"]], rows["error"])
        self.assertEqual(list(rows.fields), [None] * 4)
        self.assertEqual(carillon.load(RELEASE_1 / "spectrum")["leading_l"].tolist(), [2, 2])
        holes = carillon.load(str(RELEASE_1 / "background"))
        self.assertEqual((holes.command, holes[1]["coupling"]), ("background", "linear"))
        with self.assertRaisesRegex(carillon.StoreError, "has not finished"):
            carillon.load(RELEASE_1 / "killed")

    def test_no_plugin_is_needed(self) -> None:
        self.assertEqual(self.edited("gr_kerr", "long_gone").theory, "long_gone")

    def test_text_stays_text_and_doubtful_digits_are_hidden(self) -> None:
        rows = self.edited("converged,", "converged,\"'=<b>a,\n$x$\"")
        self.assertEqual(rows[0]["message"], "=<b>a,\n$x$")
        self.assertIn("<td>=&lt;b&gt;a,?$x$</td>", rows._repr_html_())
        self.assertIn(" 0.3736717 ", repr(rows))

    def test_damage_is_named(self) -> None:
        for old, new, reason in (("0.37367168411354085", "n/a", "modes.csv:2: re_omega: 'n/a'"),
                                 (",0.3,", ',"0,3",', "modes.csv:3: spin: '0,3'"),
                                 (",polar,0.3,", ",0.3,", "modes.csv:3: the row has 10 cells"),
                                 (",converged", ",Converged.", "modes.csv:2: .* not a status"),
                                 (",", ";", "modes.csv:1: this is not the header")):
            with self.subTest(reason), self.assertRaisesRegex(carillon.StoreError, reason):
                self.edited(old, new)
        self.edited("\n", "\r\n")
        manifest = json.loads((RELEASE_1 / "finished/run.json").read_text())
        (self.folder / "run.json").write_text(json.dumps({**manifest, "format_version": 2}))
        with self.assertRaisesRegex(carillon.StoreError, "later release"):
            carillon.load(self.folder)

    def test_a_file_cut_anywhere_gives_right_rows_or_an_error(self) -> None:
        shutil.copytree(RELEASE_1 / "finished", self.folder / "cut")
        path = self.folder / "cut/modes.csv"
        text = path.read_text()
        wanted = [float(row["im_omega"]) for row in csv.DictReader(text.splitlines())]
        refused = 0
        for length in random.Random(3).sample(range(len(text)), 150):
            path.write_text(text[:length])
            try:
                rows = carillon.load(path.parent)
                self.assertEqual(rows["im_omega"].tolist(), wanted[:len(rows)])
            except carillon.StoreError:
                refused += 1
        self.assertGreater(refused, 100)
