"""draw_tracks.py MODES.csv OUT.svg: the README's picture, from examples/gauss_bonnet.toml."""
import csv
import sys

import matplotlib
from matplotlib.figure import Figure

# Okabe and Ito's colours, which colour-blind readers can tell apart.
COLOURS = {"polar": "#0072b2", "axial": "#d55e00"}


def main(source: str, target: str) -> None:
    tracks: dict[tuple[float, str], dict[float, complex]] = {}
    with open(source, newline="") as file:
        for row in csv.DictReader(file):
            if row["status"] == "converged":
                track = tracks.setdefault((float(row["gauss_bonnet"]), row["family"]), {})
                track[float(row["spin"])] = complex(float(row["re_omega"]), float(row["im_omega"]))
    kerr = tracks[0.0, "polar"]
    strongest = max(coupling for coupling, _ in tracks)

    figure = Figure(figsize=(7.5, 4), layout="constrained")
    axes = figure.subplots()

    def draw(points: list[complex], style: str, colour: str, label: str = "") -> None:
        axes.plot([z.real for z in points], [z.imag for z in points], style, color=colour,
                  label=label, markersize=3, linewidth=1.2)

    draw(list(kerr.values()), "o-", "black", "general relativity")
    for (coupling, family), track in sorted(tracks.items()):
        if coupling > 0:
            draw(list(track.values()), "o-" if coupling == strongest else "o--", COLOURS[family],
                 f"{family}, α = {coupling:g} M²")
    for spin in (min(kerr), max(kerr)):
        axes.annotate(f"a = {spin:g}", (kerr[spin].real, kerr[spin].imag), xytext=(0, 8),
                      textcoords="offset points", ha="center", fontsize=8)
    axes.set(xlabel="Re Mω", ylabel="Im Mω",
             title="The (2, 2, 0) mode in scalar-Gauss-Bonnet gravity")
    axes.legend(frameon=False)
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "carillon"}):
        figure.savefig(target, metadata={"Date": None, "Creator": None})


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
