"""Numbered columns of exact numbers, as an aligned table, as CSV or for LaTeX."""

from __future__ import annotations

import csv
import io
from collections.abc import Mapping, Sequence

from apwen_sym.algebra.numbers import Number
from apwen_sym.algebra.printing import number_text
from apwen_sym.algebra.tex import tex
from apwen_sym.support.wrapping import screen_width

Columns = Mapping[str, Sequence[Number | str]]

# Longer cells stick out: padding every row to match them would swamp the table.
_WIDEST = 40


def write_table(columns: Columns) -> str:
    """A line of titles, then one line for each row, aligned to the right.

    Columns for which the terminal has no room follow below, with the first column again.

    >>> print(write_table({"n": [1, 2], "H_n": [1, -2]}))
    n  H_n
    1    1
    2   -2
    """
    blocks: list[list[list[str]]] = [[]]
    room, used = screen_width(), 0
    for cells in _cells(columns):
        width = max(map(len, cells))
        if room is not None and len(blocks[-1]) > 1 and used + width > room:
            index = blocks[0][0]
            blocks.append([index])
            used = len(index[0]) + 2
        blocks[-1].append([cell.rjust(min(width, _WIDEST)) for cell in cells])
        used += width + 2
    return "\n\n".join("\n".join(map("  ".join, zip(*block, strict=True))) for block in blocks)


def write_csv(columns: Columns) -> str:
    """The same as comma-separated values, with rationals as p/q.

    >>> print(write_csv({"n": [1, 2], "H_n": [1, -2]}))
    n,H_n
    1,1
    2,-2
    """
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(zip(*_cells(columns), strict=True))
    return text.getvalue().removesuffix("\n")


def write_latex(columns: Columns) -> str:
    r"""The same as a `tabular`, which needs no package. Cells that are text are LaTeX already.

    >>> print(write_latex({"n": [1], "H_n/2^(n-1) mod 3": [1]}))
    \begin{tabular}{rr}
    $n$ & $H_n/2^{n-1} \bmod 3$ \\
    \hline
    $1$ & $1$ \\
    \end{tabular}
    """
    cells = [
        [f"${cell if isinstance(cell, str) else number_text(cell, latex=True)}$" for cell in column]
        for column in columns.values()
    ]
    head, *rows = (
        " & ".join(row) + r" \\" for row in [map(_latex_title, columns), *zip(*cells, strict=True)]
    )
    opening = rf"\begin{{tabular}}{{{'r' * len(columns)}}}"
    return "\n".join([opening, head, r"\hline", *rows, r"\end{tabular}"])


def _latex_title(title: str) -> str:
    if title.isalpha() and len(title) > 1:
        return title
    return f"${tex(title)}$"


def _cells(columns: Columns) -> list[list[str]]:
    return [
        [title, *(cell if isinstance(cell, str) else number_text(cell) for cell in column)]
        for title, column in columns.items()
    ]
