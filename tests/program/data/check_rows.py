"""check_rows.py DIR: every row of modes.csv is whole in modes.h5, whichever process solved it."""
import csv
import sys
from pathlib import Path

import h5py

folder = Path(sys.argv[1])
rows = list(csv.DictReader((folder / "modes.csv").read_text().splitlines()))
with h5py.File(folder / "modes.h5") as file:
    assert len(file["rows"]) == len(rows) > 0
    for index, row in enumerate(rows):
        stored = file[f"rows/{index}"]
        assert all(str(stored.attrs[name]) == row[name] for name in ("l", "m", "n", "family"))
        assert stored["parameters"].attrs["spin"] == float(row["spin"])
        last_iterate = stored[f"solves/{len(stored['solves']) - 1}/omega"][-1]
        assert last_iterate == complex(float(row["re_omega"]), float(row["im_omega"]))
        leading = stored["coefficients"]["h1" if row["family"] == "polar" else "h5"]
        assert int(row["l"]) in leading.attrs["l"] and abs(leading[:]).max() > 0
assert f"{len(rows)} rows: {len(rows)} converged" in (folder / "report.html").read_text()
