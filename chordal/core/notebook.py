"""How a result shows itself in a notebook."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from html import escape
from itertools import islice

_ROWS = 10
_CELL_WIDTH = 100


def html_summary(
    title: str,
    facts: Mapping[str, object],
    header: Sequence[str] = (),
    rows: Iterable[Sequence[object]] = (),
    total: int | None = None,
    shown: int = _ROWS,
) -> str:
    """A title, a line of facts and the first rows of a table, with every value as plain text.

    ``rows`` is read no further than needed. ``total`` is their number, if known.
    """
    line = " &middot; ".join(f"{_text(name)}: {_fact(value)}" for name, value in facts.items())
    parts = [f"<p><strong>{_text(title)}</strong><br/>{line}</p>"]
    if first := list(islice(rows, shown + 1)):
        body = "".join(_row("td", row) for row in first[:shown])
        parts.append(f"<table><thead>{_row('th', header)}</thead><tbody>{body}</tbody></table>")
    if len(first) > shown:
        parts.append(f"<p>first {shown}{f' of {total:,}' if total else ''} rows</p>")
    # These classes keep MathJax 2 and 3 from typesetting a label that has dollar signs.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def _row(tag: str, cells: Sequence[object]) -> str:
    return "<tr>" + "".join(f"<{tag}>{_text(cell)}</{tag}>" for cell in cells) + "</tr>"


def _fact(value: object) -> str:
    return f"{value:,}" if type(value) in (int, float) else _text(value)


def _text(value: object) -> str:
    text = str(value).encode("utf-8", "backslashreplace").decode()
    return escape(text if len(text) <= _CELL_WIDTH else text[: _CELL_WIDTH - 3] + "...")
