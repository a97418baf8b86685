"""The signs by which a text with no keyword shows that it is a formula, and not a list or rules.

They only decide which reader is asked. None of them takes anything out of the text.
"""

from __future__ import annotations

import re
from itertools import pairwise

_LONGEST = 10**5
# Most texts need none of these patterns, so they are compiled on first use.
_CAPTION = (
    r"(?i)(?:(?:empirical|conjectur\w+):? )?(?:(?:the )?(?:[oe]\.)?g\.f[.:]|expansion of "
    r"|(?:series )?reversion of |(?:ordinary |exponential )?generating function ?:)"
)
_DEFINING = r"[\^*/].*\bwhere .{1,12}(?:=|g\.f\.|generating function)"
_CREDIT = r" - _?[A-Z][^=^*/]{1,100}$"
_PROMPT = r"^(?:%\d+ ?=|(?:In|Out) ?\[\d+\] ?:?=?|sage:)"
_ONLY_IN_FORMULAS = (
    r"[Ss]qrt ?[(\[{]|√|\\sqrt|\\[dtc]?frac|/ ?\(|\) ?/|\) ?(?:\^|\*\*)"
    r"|\b(?:exp|log|sinh?|cosh?|tanh?|sech?|reversion)\(|\be\^[({x]"
    r"|\\(?:sum|prod|binom|exp|log|sin|cos|tan|sec)"
)
_LETTER = r"(?<![\\A-Za-z])[A-Za-z](?![A-Za-z])"
_OPERATION = r"(?:[^\W\d]|\)) ?(?:[-+*/^] ?[\w({\\]|[²³])|\d ?[-+*/] ?(?:\d* ?[^\W\d]|\()"
_INDEXED = r"(?:\b|(?<=\d))[^\W\d](?:\([^()]{0,4}n[^()]{0,5}\)|_n|_\{[^{}]{0,4}n[^{}]{0,5}\})"
_USES_N = r"\b\d*n(?:[-+*/^!)}]| [-+*/]|\W?mod)|(?:[\^*(]|\.\.)n\b|[Ss]um|[Pp]rod"
_FOR_TERMS = (
    rf"{_INDEXED} ?=[^,]*(?:{_USES_N})"
    rf"|{_INDEXED}(?=[^,=]*+=)[^-+,=]*+[-+][^,=]*?{_INDEXED}"
    rf"|^binomial\(|^n!$|^{_INDEXED} ?= ?-?\d+, ?{_INDEXED} ?="
)
_POLYNOMIAL = r"[-+*\d ()]*([xz])(?:[-+*^\d ()]|\1)*"


def is_formula(lines: list[str]) -> bool:
    """Whether the lines are one formula or equation, be it a faulty one."""
    if not lines or len(lines) > 100 or len(line := " ".join(lines)) > _LONGEST:
        return False
    if not re.search(r"[^\W\d]", line) or not _run_on(lines):
        return False
    if re.match(_CAPTION, line) or _defines(line) or re.search(_FOR_TERMS, line[:2000]):
        return True
    line = re.sub(_PROMPT, "", re.sub(_CREDIT, "", line)).rstrip("; ")
    if "=" in line and _is_equation(line):
        return True
    if re.search(r"[,;]|\.[A-Za-z]", line) or not re.search(_LETTER, line):
        return False
    return re.search(_ONLY_IN_FORMULAS, line) is not None


def may_pass_for_rules(lines: list[str]) -> bool:
    """Whether a formula has an arrow, as x |--> 1/(1-x) does, or two signs = as σ(0) = 01 would."""
    line = " ".join(lines[:100])[:_LONGEST]
    if re.fullmatch(r"[qtxz] ?->[^>,;]*(?:[/*]|sqrt)[^>,;]*;?", line):
        return True
    return line.count("=") > 1 and "->" not in line and is_formula(lines)


def joined_rules(lines: list[str], *, has_keyword: bool) -> str | None:
    """Rules for terms that stand on several lines, as one line. Each line must start a rule."""
    if not 1 < len(lines) <= 100 or len(whole := "\n".join(lines)) > _LONGEST:
        return None
    head = keyword[0] if has_keyword and (keyword := re.match(r"\w+\s*:\s*", whole)) else ""
    rules = whole[len(head) :].split("\n")
    if not all(re.match(r"[^\W\d][(_][^=]{1,20}=", rule) for rule in rules):
        return None
    joined = head + ", ".join([*(rule.rstrip(",;.") for rule in rules[:-1]), rules[-1]])
    return joined if re.search(_INDEXED if head else _FOR_TERMS, joined[:2000]) else None


def is_polynomial(line: str) -> bool:
    """Whether it is a bare polynomial, which could stand for a series or for a product."""
    found = len(line) <= _LONGEST and re.search(r"[xz](\^|\*\*)\d", line)
    return bool(found and re.fullmatch(_POLYNOMIAL, line))


def _defines(line: str) -> bool:
    return "where" in line and ">" not in line and re.search(_DEFINING, line[:2000]) is not None


def _is_equation(line: str) -> bool:
    """A label may hold mathematics too, but then a list or a word of bits follows it."""
    line = re.sub(r";[-\d/, ]*$|,? (?:with |and )?\w\(0\) ?=[-\d/ .]*$", "", line)
    right = line.rpartition("=")[2]
    if re.search(r"[,;]|\d\s+-?\d|^[-+\s]*$|^\s*[01]{3,}[ .]*$", right):
        return False
    if re.search(r"\\sum|\\prod|\b(?:[Ss]um|[Pp]rod(?:uct)?)_|[∑∏]", line):
        return True
    words = re.findall(r"[^\W\d_]+", re.sub(r"\\[A-Za-z]+|[Ss]qrt|P[hs]i|mod", " ", line))
    letters = set("".join(words))
    if any(len(word) > 3 for word in words) or not (len(letters) > 1 or letters & set("fqxz")):
        return False
    return re.search(_OPERATION, line) is not None


def _run_on(lines: list[str]) -> bool:
    """Whether each line goes on in the next. A formula may also be the title of a list."""
    if len(lines) > 1 and not (re.match(_CAPTION, lines[0]) or re.search(r"=|\\frac", lines[0])):
        return all(re.search(r"[*/^(]\n|\n[*/^)]", f"{a}\n{b}") for a, b in pairwise(lines))
    lone = len(lines) == 2 and re.fullmatch(r"[-+] ?\d+\.?", lines[1]) is not None
    return lone or all(
        re.search(r"[*/^(=]$|[\w)] ?[-+]$", a)
        or re.match(r"[*/^)=]|where\b|- _", b)
        or (b[0] in "+-(" and "," not in b[:20] and re.search(r"[^\W\d]", b))
        for a, b in pairwise(lines)
    )
