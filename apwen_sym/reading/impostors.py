"""Texts that hold numbers but no sequence: what a failed download or a bare clone leaves."""

from __future__ import annotations

import re

from apwen_sym.errors import InputError
from apwen_sym.reading.decoration import keyword_of
from apwen_sym.reading.text import Text
from apwen_sym.support.integers import excerpt

_STATUS = r"(?:bad request|unauthorized|forbidden|not found|too many requests|bad gateway|service)"
_AGAIN = "as a failed download leaves; fetch the file again"
# How such a text starts, and what it is.
_KINDS = (
    (
        r"version https?://\S*(?:git-lfs|hawser)\S*\s",
        "a pointer of Git LFS and not the file itself; fetch that with 'git lfs pull'",
    ),
    (
        r"[./]*(?:git/)?annex/objects/",
        "a pointer of git-annex and not the file itself; fetch that with 'git annex get'",
    ),
    (r"<(?:!doctype|html|head|\?xml)\b", f"a web page, {_AGAIN}, or copy just the terms"),
    (
        rf"(?:http/[\d.]+ )?[45]\d\d\W+{_STATUS}|(?:\w+ )?error\b[^\n,]{{0,30}}\d+\s*\Z",
        f"an error message, {_AGAIN}",
    ),
)


def refuse(text: Text) -> None:
    """Say what the text is, if it is one of these."""
    head = text.given[:300].lstrip()
    for start, what in _KINDS:
        if re.match(start, head, re.IGNORECASE):
            raise InputError(f"this is {what}")


def refuse_keyword(text: Text) -> None:
    """A keyword that no notation has claimed must not be skipped as a label."""
    first = text.body[:200].partition("\n")[0]
    # With letters after it, the line is a formula or a rule, and is accounted for as one.
    if (keyword := keyword_of(first)) and not re.search(r"[^\W\d]|>", first[len(keyword) :]):
        raise InputError(
            f"{excerpt(keyword + ':')} is no keyword that is known here, and may change what the "
            "numbers mean; give the terms themselves without it, or a formula after gf:"
        )
