"""Draw a stored exhibit as SVG. Curves differ in marker and dash as well as colour, so a photocopy still reads."""

import io
import threading
import warnings
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

import matplotlib as mpl
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure
from pydantic import TypeAdapter

from experiments_app.plots.axes import draw_plot
from experiments_app.plots.exhibits import Axis, Plot, Sankey, measured, plot
from experiments_app.plots.sankey import draw_sankey

_STYLE: Any = {
    "font.family": "sans-serif",
    "font.sans-serif": ["Noto Sans", "DejaVu Sans"],
    "font.size": 10,
    "text.parse_math": False,  # a label is someone's text, not TeX
    "svg.fonttype": "none",  # text stays text
    "svg.hashsalt": "heatlab",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": "#444444",
    "axes.axisbelow": True,
    "grid.color": "#e2e2e2",
    "grid.linewidth": 0.6,
}
_READER: TypeAdapter[Plot | Sankey] = TypeAdapter(Plot | Sankey)
_drawing = threading.Lock()  # matplotlib's settings are global


def preload() -> None:
    """The first drawing finds and loads the fonts."""
    svg(asdict(plot("", Axis("x"), Axis("y"), [measured("y", [0.0, 1.0], [0.0, 1.0])])))


def svg(exhibit: Mapping[str, Any]) -> bytes:
    with _drawing, mpl.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # the viewer's fonts set the text
        figure = Figure(figsize=(4.9, 3.3), layout="constrained")
        FigureCanvasSVG(figure)
        shown = _READER.validate_python(exhibit)
        if isinstance(shown, Sankey):
            draw_sankey(figure, shown)
        else:
            draw_plot(figure, shown)
        drawn = io.BytesIO()
        figure.savefig(drawn, format="svg", metadata={"Date": None, "Creator": None})
    return drawn.getvalue()
