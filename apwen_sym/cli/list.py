"""`apwen list`."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from itertools import islice
from typing import Annotated

import typer

from apwen_sym.cli.common import JsonFlag
from apwen_sym.cli.streams import warn
from apwen_sym.support.integers import as_integer


def command(
    length: Annotated[str, typer.Argument(metavar="P", help="The length, at least 2.")],
    limit: Annotated[
        int | None, typer.Option("--limit", metavar="N", help="Stop after N of them.")
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """List the apwenian type II substitutions of length P, by their images of +1.

    Each line is a SEQ for the other commands. There can be very many: see 'apwen count'.

    Examples:
      apwen list 9
      apwen list 65537 --limit 3 --json
    """
    from apwen_sym.counting.lengths import parse_length
    from apwen_sym.counting.listing import list_images

    if limit is not None:
        as_integer(limit, "--limit", least=0, limit=sys.maxsize)
    p = parse_length(length)
    images = list_images(p)
    if as_json:
        _stream_json(p, images, limit)
        return
    shown = False
    for image in islice(images, limit):
        print(f"product:{image}")
        shown = True
    if not shown and limit != 0:
        warn(f"No type II substitution of length {p} is apwenian.")


def _stream_json(p: int, images: Iterator[str], limit: int | None) -> None:
    """The list may be too long to hold, so it is written as it is made."""
    print(f'{{"p": {p}, "substitutions": [', end="")
    for i, image in enumerate(islice(images, limit)):
        print(f'{", " * (i > 0)}"{image}"', end="")
    print(f'], "complete": {"false" if next(images, None) else "true"}}}')
