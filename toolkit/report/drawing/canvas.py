"""The style and the file formats that all figures share."""

from __future__ import annotations

import contextlib
import io
import warnings
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from toolkit.support.extras import import_extra

if TYPE_CHECKING:
    from matplotlib.figure import Figure

matplotlib = import_extra("matplotlib", "plot", "drawing")

# After Okabe and Ito: they stay apart for colour-blind readers.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#333333", "#8c6d31")

_STYLE = {
    "text.parse_math": False,  # a label such as $x$ is text
    "text.usetex": False,
    "axes.formatter.use_mathtext": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "toolkit",
    "pdf.fonttype": 42,
    "font.size": 9,
    "axes.titlesize": 10,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "legend.frameon": False,
    "lines.linewidth": 1.4,
    "lines.markersize": 4.5,
}
_UNDATED: dict[str, Any] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}


@contextlib.contextmanager
def house_style() -> Iterator[None]:
    """Figures are to be both built and rendered within this block."""
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        yield


def render(figure: Figure, kind: str) -> bytes:
    content = io.BytesIO()
    figure.savefig(content, format=kind, dpi=160, metadata=_UNDATED.get(kind))
    return content.getvalue()


def inline(svg: bytes) -> str:
    """An SVG file as an element of a page."""
    return svg[svg.index(b"<svg") :].decode()
