"""check_archive.py DIR INPUT: reads modes.h5 as docs/reference/files.md describes it."""
import csv
import sys
from math import factorial
from pathlib import Path

import h5py
import numpy as np
from numpy.polynomial.chebyshev import chebval

folder = Path(sys.argv[1])
file = h5py.File(folder / "modes.h5")
assert (file.attrs["format"], file.attrs["format_version"]) == ("carillon.modes", 1)
assert file.attrs["theory"] == "gr_kerr" and file.attrs["carillon_version"].count(".") == 2
assert file["input/text"][()] == Path(sys.argv[2]).read_bytes()
assert list(file["input/overrides"].asstr()) == ["solver.tolerance=1e-7"]

for name, group in (("modes.csv", "table"), ("diagnostics.csv", "diagnostics")):
    rows = list(csv.DictReader(open(folder / name)))
    assert list(rows[0]) == list(file[group].attrs["columns"])
    for column, data in file[group].items():
        texts = [row[column] for row in rows]
        if data.dtype.kind == "O":
            assert list(data.asstr()) == texts
        else:
            np.testing.assert_array_equal(data[:], [float(text or "nan") for text in texts])

assert len(file["rows"]) == 4
for index in range(4):
    row = file[f"rows/{index}"]
    omega = row.attrs["omega"]
    spin = row["parameters"].attrs["spin"]
    assert omega == file["table/re_omega"][index] + 1j * file["table/im_omega"][index]
    assert row.attrs["family"] == file["table/family"].asstr()[index]
    assert spin == file["table/spin"][index]
    assert row[f"solves/{len(row['solves']) - 1}/omega"][-1] == omega
    assert row["diagnostics/map/residual"].shape == (5, 5)

    r, chi = row["fields/r"][:], row["fields/chi"][:]
    np.testing.assert_allclose(r - (1 + np.sqrt(1 - spin**2)), [0.5, 1, 7], rtol=1e-12)
    assert row["fields/values/psi_4"].shape == (3, 2) and row["fields/errors/psi_4"].shape == (3,)

    # The run is on the real axis, so along one radius the documented sum of the coefficients is
    # the field, but for a factor.
    name = "h1" if row.attrs["family"] == "polar" else "h5"
    scale = row["coefficients"].attrs["scale"]
    series = row["coefficients"][name]
    total = np.zeros(2, complex)
    for degree, coefficients in zip(series.attrs["l"], series):
        norm = np.sqrt((degree + 0.5) * factorial(degree - 2) / factorial(degree + 2))
        legendre = norm * (1 - chi**2) * np.polynomial.Legendre.basis(degree).deriv(2)(chi)
        total += chebval((scale - 7) / (scale + 7), coefficients) * legendre
    field = row["fields/values"][name][2]
    np.testing.assert_allclose(total[0] / total[1], field[0] / field[1], rtol=1e-4)
