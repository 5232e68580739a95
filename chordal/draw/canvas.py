"""What all pictures share: the figure, its colors, its text and its file."""

from __future__ import annotations

import io
import math
import os
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.text import Text

from chordal.core.errors import InputError, brief
from chordal.core.files import PathLike, replacing
from chordal.core.graph import in_stable_order

# Okabe and Ito's colors, which stay apart under the common kinds of color blindness.
PALETTE = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#F0E442")
BLUE, RED = PALETTE[0], PALETTE[5]
INK, GREY, PALE = "#222222", "#A0A0A0", "#E4E4E4"

# The formats, and the metadata to leave out so that equal pictures are equal files.
_METADATA: dict[str, dict[str, Any]] = {
    "png": {},
    "svg": {"Date": None},
    "pdf": {"CreationDate": None},
}
_DPI = 110


class Picture(Figure):
    """A figure that a notebook shows without pyplot."""

    def _repr_png_(self) -> bytes:
        return _render(self, "png")


def check_picture_path(path: PathLike | None) -> None:
    """Refuse a path that no picture can be saved to, before any work is done."""
    if path is None:
        return
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"expected the path of a picture, not {type(path).__name__}")
    if _format(path) not in _METADATA:
        name = brief(os.fspath(path))
        raise InputError(f"a picture's name must end in .png, .svg or .pdf, unlike {name}")
    if not os.path.isdir(Path(path).parent):  # noqa: PTH112, Path.is_dir raises on long names
        raise InputError(f"cannot write {os.fspath(path)}: its folder does not exist")


def panels(title: str, widths: Sequence[float], height: float) -> tuple[Figure, list[Axes]]:
    """A figure with a row of panels, of about these sizes in inches."""
    width = max(sum(widths) + 0.3, 0.095 * len(title) + 0.4)
    figure = Picture(figsize=(width, height + 0.65), layout="constrained")
    figure.suptitle(title, fontsize=11, fontweight="bold")
    row = list(figure.subplots(1, len(widths), width_ratios=widths, squeeze=False)[0])
    for axes in row:
        axes.spines[["top", "right"]].set_visible(False)
        axes.tick_params(labelsize=9)
    return figure, row


def legend(figure: Figure, entries: Sequence[tuple[Artist, str]], inches: float = 1.5) -> None:
    """A key under the panels, in columns of about that width. The figure grows to make room."""
    if entries:
        columns = max(int(figure.get_figwidth() / inches), 1)
        figure.set_figheight(figure.get_figheight() + 0.22 * math.ceil(len(entries) / columns))
        handles, texts = zip(*entries, strict=True)
        figure.legend(
            handles, texts, loc="outside lower center", ncols=columns, frameon=False, fontsize=9
        )


def finish(figure: Figure, path: PathLike | None) -> Figure:
    """Keep all text from being read as mathematics or TeX, then save if asked to."""
    for text in figure.findobj(Text):
        if "$" in text.get_text():
            text.set_parse_math(False)
        text.set_usetex(False)
    if path is not None:
        content = _render(figure, _format(path))
        with replacing(path) as stream:
            stream.write(content)
    return figure


def caption(label: object, width: int = 22) -> str:
    """A label as one short line of printable text. The middle goes, as ends tell labels apart."""
    if isinstance(label, frozenset):
        text = "{" + ", ".join(caption(item) for item in in_stable_order(label)[:width]) + "}"
    elif isinstance(label, tuple):
        text = "(" + ", ".join(caption(item) for item in label[:width]) + ")"
    else:
        text = (brief(label) if type(label) is int else str(label)) or '""'
    if not text.isprintable():
        text = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)
    return text if len(text) <= width else f"{text[: width // 2]}…{text[1 - width // 2 :]}"


def amount(number: int) -> str:
    """A 64-bit amount in a few characters: 950, 12.5k, 1G."""
    if number < 10_000:
        return str(number)
    rounded = float(f"{number:.3g}")
    thousands = (len(str(int(rounded))) - 1) // 3
    return f"{rounded / 1000**thousands:g}{'kMGTPE'[thousands - 1]}"


def ink_on(color: str) -> str:
    """The color of text that can be read on that background."""
    red, green, blue = to_rgb(color)
    return "white" if 0.3 * red + 0.59 * green + 0.11 * blue < 0.5 else INK


def _format(path: PathLike) -> str:
    return Path(path).suffix[1:].lower()


def _render(figure: Figure, format: str) -> bytes:
    content = io.BytesIO()
    with (
        matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "chordal"}),
        warnings.catch_warnings(record=True) as caught,
    ):
        warnings.simplefilter("always", UserWarning)
        figure.savefig(content, format=format, dpi=_DPI, metadata=_METADATA[format])
    # matplotlib warns once for every character that the font lacks.
    others = [note for note in caught if "missing from" not in str(note.message)]
    for note in others:
        warnings.warn(note.message, stacklevel=2)
    if len(others) < len(caught) and format != "svg":
        warnings.warn("the font lacks characters of some labels; SVG keeps them", stacklevel=2)
    return content.getvalue()
