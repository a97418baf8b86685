"""HTML, LaTeX and JSON for people to read, in which users' text stays text."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping, Sequence

_LATEX = str.maketrans(
    {character: "\\" + character for character in "#$%&_{}"}
    | {
        "\\": r"\textbackslash{}",
        "^": r"\textasciicircum{}",
        "~": r"\textasciitilde{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        "\n": " ",
    }
)
_HTML = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "\n": "<br>"})
# Notebooks typeset whatever stands between dollar signs, except inside these classes.
_NO_MATHEMATICS = 'class="tex2jax_ignore mathjax_ignore"'
# In a font of fixed width the signs of a word can be counted, and words line up.
_CELL = "text-align:left;vertical-align:top;font-family:monospace"


def latex_text(text: object) -> str:
    r"""`text` for LaTeX's text mode, with every special character disarmed.

    >>> print(latex_text("50% of a_n"))
    50\% of a\_n
    """
    return str(text).translate(_LATEX)


def one_field_a_line(fields: Mapping[str, object]) -> str:
    """A JSON object that is compact, yet easy to look through."""
    lines = [f'"{key}": {json.dumps(x, separators=(",", ":"))}' for key, x in fields.items()]
    return "{\n" + ",\n".join(lines) + "\n}\n"


def html_table(
    rows: Iterable[Iterable[object]], *, header: Sequence[object] = (), caption: str = ""
) -> str:
    """A table whose cells, header and caption are all shown as plain text.

    >>> "&lt;b&gt;" in html_table([["<b>"]])
    True
    """

    def cell(tag: str, text: str) -> str:
        # A name such as theorem-1.1 must not be broken at its hyphen.
        style = _CELL if " " in text else f"{_CELL};white-space:nowrap"
        return f'<{tag} style="{style}">{text.translate(_HTML)}</{tag}>'

    def line(tag: str, cells: Iterable[object]) -> str:
        return f"<tr>{''.join(cell(tag, str(text)) for text in cells)}</tr>"

    # A <caption> would be squeezed to the width of the table.
    above = f"<p>{caption.translate(_HTML)}</p>" if caption else ""
    head = f"<thead>{line('th', header)}</thead>" if header else ""
    body = f"<tbody>{''.join(line('td', row) for row in rows)}</tbody>"
    return f'<div {_NO_MATHEMATICS}>{above}<table style="margin-left:0">{head}{body}</table></div>'
