"""apwen hankel --shift A..B: a table with one column for each shift."""

from __future__ import annotations

from typing import Any

from apwen_sym.algebra.numbers import is_prime
from apwen_sym.algebra.printing import numbers_json
from apwen_sym.api.hankel import as_shift, determinants_of
from apwen_sym.api.wall import wall_table
from apwen_sym.cli.numeric import Format, show
from apwen_sym.cli.running import Run
from apwen_sym.errors import LimitError
from apwen_sym.formats.columns import Columns
from apwen_sym.formats.oeis import write_bfile
from apwen_sym.hankel.determinants import terms_for_order, valuations
from apwen_sym.reading.reader import Given
from apwen_sym.support.context import report, within
from apwen_sym.walls.frames import MAX_PRIME

MAX_DETERMINANTS = 10**7
# The frame rules pay once there is a shift for so many orders.
_ORDERS_PER_SHIFT = 64
_TITLES = {"determinants": "H_n", "normalized": "H_n/2^(n-1)", "valuations": "the valuation of H_n"}

ShiftRow = dict[str, Any]


def rows_for(
    given: Given, n: int | None, shifts: range, normalized: bool, with_valuations: bool
) -> list[ShiftRow]:
    """For each shift its determinants, and what else was asked of them."""
    count = as_shift(shifts[-1]) + 1 - as_shift(shifts[0])
    p, length = given.modulus, given.sequence.length
    if count * (n or (length or 0) // 2 or 1) > MAX_DETERMINANTS:
        raise LimitError(f"a table is limited to {MAX_DETERMINANTS:,} determinants; ask for less")
    if n and p and not normalized and 0 < n <= count * _ORDERS_PER_SHIFT:
        enough = length is None or length >= shifts[-1] + terms_for_order(n)
        if enough and p <= MAX_PRIME and is_prime(p) and not given.sequence.parameters:
            columns = wall_table(given.sequence, p, n, shifts).T.tolist()
            return [{"shift": k, "determinants": h} for k, h in zip(shifts, columns, strict=True)]
    rows: list[ShiftRow] = []
    for shift in shifts:
        with within(progress=lambda done, total: None):
            values, quotients = determinants_of(given, n, shift, normalized=normalized)
        rows.append({"shift": shift, "determinants": values})
        if quotients is not None:
            rows[-1]["normalized"] = quotients
        if with_valuations:
            rows[-1]["valuations"] = valuations(values)
        report(len(rows), count)
    return rows


def show_rows(run: Run, chosen: Format, rows: list[ShiftRow], modulus: int | None) -> None:
    """JSON has all that was asked for. The other formats have room for the last quantity only."""
    key = list(rows[0])[-1]
    what = _TITLES[key] + ("" if modulus is None else f" modulo {modulus}")
    infinity, blank = (r"\infty", "{}") if chosen is Format.LATEX else ("inf", "")
    lists = [[infinity if x is None else x for x in row[key]] for row in rows]
    orders = max(map(len, lists))
    if chosen is Format.BFILE:
        text = write_bfile([x for values in lists for x in values], offset=1)
        first, last = rows[0]["shift"], rows[-1]["shift"]
        print(f"# {what} from n = 1, for one shift after another from {first} to {last}")
        print(text, end="")
        run.tell()
        return

    def data() -> dict[str, object]:
        exact = ("determinants", "normalized")
        shown = [{k: numbers_json(x) if k in exact else x for k, x in row.items()} for row in rows]
        return {"rows": shown, "modulus": modulus}

    def columns() -> Columns:
        padded = (values + [blank] * (orders - len(values)) for values in lists)
        titles = (f"k={row['shift']}" for row in rows)
        return {"n": range(1, orders + 1), **dict(zip(titles, padded, strict=True))}

    show(run, chosen, data, columns, heading=f"{what}, with the shift k")
