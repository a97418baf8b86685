"""A quick way through a faultless OEIS b-file. Any other is read as a table of terms."""

from __future__ import annotations

import re

from apwen_sym.reading.text import Text
from apwen_sym.sequences.base import Terms
from apwen_sym.support.arrays import np
from apwen_sym.support.integers import parse_integer

# The line "0 1" alone could be two terms, so a b-file of one line is written under this comment.
CAPTION = "# n a(n)\n"

_COMMENTS = r"(?>[ \t]*+(?:#.*+)?\n)*+"
_ONE_LINE = re.compile(rf"({_COMMENTS})[ \t]*+(-?[0-9]++)[ \t]++(-?[0-9]++)\s*+")
# Our caption, and those of the OEIS.
_SAYS_BFILE = r"(?i)\bb-?file|\bb\d{6}\b|\bn,? +a\(n\)"
_PLAIN = re.compile(r"(?>#.*+\n|\n)*+((?>-?[0-9]{1,18}+ -?[0-9]{1,18}+\n){3,}+)\n*+")


def recognise(text: Text) -> Terms | None:
    """The terms of a b-file whose numbers all fit in 64 bits."""
    if (match := _ONE_LINE.fullmatch(text.whole)) and re.search(_SAYS_BFILE, match[1]):
        return Terms([parse_integer(match[3])], offset=parse_integer(match[2]))
    if not (match := _PLAIN.fullmatch(text.whole)):
        return None
    indices, terms = np.fromstring(match[1], np.int64, sep=" ").reshape(-1, 2).T
    return Terms(terms.tolist(), offset=int(indices[0])) if (np.diff(indices) == 1).all() else None
