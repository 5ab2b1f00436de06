"""The look of the figures: Okabe and Ito's colours, and markers that differ in shape."""
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Iterator

from matplotlib.figure import Figure

from runs import Array

Axes = Any
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7")
MARKERS = "osDp"


@contextmanager
def panels(path: Path, rows: int = 1, columns: int = 1) -> Iterator[list[Axes]]:
    """The panels of a figure, which is saved as SVG at the end of the block."""
    figure = Figure(figsize=(5.2 * columns, 3.9 * rows), layout="constrained")
    axes = list(figure.subplots(rows, columns, squeeze=False).flat)
    yield axes
    for panel in axes:
        if panel.get_legend_handles_labels()[0]:
            panel.legend(fontsize="small")
    figure.savefig(path.with_suffix(".svg"), metadata={"Date": None})


def draw(panel: Axes, x: Any, curves: dict[str, Array], x_label: str, y_label: str,
         logarithmic: bool = True) -> None:
    for k, (name, y) in enumerate(curves.items()):
        panel.plot(x[name] if isinstance(x, dict) else x, y, label=name, color=COLOURS[k],
                   marker=MARKERS[k], fillstyle="none", linewidth=1)
    panel.set(xlabel=x_label, ylabel=y_label)
    if logarithmic:
        panel.set_yscale("log", nonpositive="mask")
    panel.grid(color="0.9")
