"""`apwen tau`."""

from __future__ import annotations

from math import lcm
from pathlib import Path
from typing import Annotated

import typer

from apwen_sym.cli.common import JsonFlag, emit


def command(
    length: Annotated[str, typer.Argument(metavar="P", help="An odd length, at least 3.")],
    plot: Annotated[
        Path | None, typer.Option("--plot", metavar="FILE", help="Also draw the cycles there.")
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Print the cycles of τ, the permutation j -> 2j + 1 mod P of 0, ..., P - 2.

    Examples:
      apwen tau 9
      apwen tau 51 --plot tau.svg
    """
    from apwen_sym.counting.count import Count
    from apwen_sym.counting.lengths import parse_length
    from apwen_sym.counting.tau import tau_cycles

    p = parse_length(length)
    cycles = tau_cycles(p)
    if plot is not None:
        from apwen_sym.formats.canvas import save
        from apwen_sym.formats.plots import draw_cycles

        save(draw_cycles(cycles), plot)
    mu, odd = lcm(*map(len, cycles)), sum(len(cycle) % 2 for cycle in cycles)
    count = Count(p, None if odd else len(cycles))
    lines = [f"({' '.join(map(str, cycle))})" for cycle in cycles]
    lines.append(f"cycles: {len(cycles)}, of odd length: {odd}, μ({p}) = {mu}, N_{p} = {count}")
    emit(as_json, {**count.to_json(), "mu": mu, "cycles": cycles}, "\n".join(lines), prose=True)
