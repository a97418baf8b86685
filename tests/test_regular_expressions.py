"""Before 3.11.5, Python loses its place when a group under *+, ++ or ?+ fails halfway.

Debian 12 has such a Python. An atomic group, as in (?>ab)*+, means the same and is not affected.
"""

import re
from pathlib import Path

import apwen_sym


def unsafe_groups(source):
    plain = re.sub(r"\[\^?\]?[^\]\n]*\]", "_", re.sub(r"\\.", "_", source))
    for end in re.finditer(r"\)(?:[*+?]|\{+[\d,]+\}+)\+", plain):
        start, depth = end.start(), 1
        while depth:
            start -= 1
            depth += (plain[start] == ")") - (plain[start] == "(")
        if not plain.startswith("(?>", start):
            yield plain[start : end.end()]


def test_every_possessive_group_is_atomic():
    assert list(unsafe_groups(r"(?:a(?>b\))*+)++ (?:[)]c)*")) == ["(?:a(?>b_)*+)++"]
    for path in Path(apwen_sym.__file__).parent.rglob("*.py"):
        assert list(unsafe_groups(path.read_text(encoding="utf-8"))) == [], path
