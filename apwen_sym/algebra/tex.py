"""From a formula as we print it to the same formula for LaTeX's mathematics mode."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable

from apwen_sym.support.markup import latex_text

_RULES = (
    (r"([_^])\(((?:[^()]|\([^()]*\))*)\)", r"\1{\2}"),
    (r"([_^])([0-9]{2,})", r"\1{\2}"),
    (r"GF\(([0-9]+)\)", r"\\mathbb{F}_{\1}"),
    (r"sqrt\((-?[0-9]+)\)", r"\\sqrt{\1}"),
    (r"\bQ\b", r"\\mathbb{Q}"),
    (r"\bdet\b", r"\\det"),
    (" mod ", r" \\bmod "),
    (r"(?<![\w^])([0-9]+)/([0-9]+)", r"\\tfrac{\1}{\2}"),
    (r"\*(?=[0-9])", r" \\cdot "),
    (r"\*", " "),
    (r"\.\.\.", r"\\dots"),
    (">=", r"\\ge"),
    ("<=", r"\\le"),
)
# The Greek letters that TeX has a command for. The others look like Latin ones.
_COMMANDS = re.compile(
    "alpha|beta|epsilon|zeta|eta|iota|kappa|mu|nu|rho|tau|chi|[Gg]amma|[Dd]elta|[Tt]heta|[Ll]ambda"
    "|[Xx]i|[Pp]i|[Ss]igma|[Uu]psilon|[Pp]hi|[Pp]si|[Oo]mega"
)


def tex(formula: str) -> str:
    r"""A formula in our own letters.

    >>> print(tex("H_(n+1) >= 1/2*n^10"))
    H_{n+1} \ge \tfrac{1}{2} n^{10}
    """
    for pattern, replacement in _RULES:
        formula = re.sub(pattern, replacement, formula)
    return formula


def parametric_tex(formula: str, parameters: Iterable[str]) -> str:
    r"""A formula in the user's parameters. No two of them look the same.

    >>> print(parametric_tex("a1*a_1^2+Γ", ["a1", "a_1", "Γ"]))
    \mathit{a1} a_{1}^{2}+\Gamma
    """
    symbols: dict[str, str] = {}
    for name in sorted(parameters, key=lambda name: (name.isascii(), "_" not in name, name)):
        usual = _symbol(name)
        symbols[name] = _as_word(name) if usual in symbols.values() else usual
    text = re.sub(r"[^\W\d]\w*", lambda name: symbols[name[0]], formula)
    return re.sub(r"\^([0-9]+)", r"^{\1}", text).replace("*", " ")


def _symbol(name: str) -> str:
    stem = name.rstrip("_0123456789") or name
    index = name[len(stem) :].replace("_", "")
    stem = _greek_name(stem) or stem
    if _COMMANDS.fullmatch(stem):
        stem = f"\\{stem}"
    elif len(stem) > 1:
        stem = _as_word(stem)
    return f"{stem}_{{{index}}}" if index else stem


def _greek_name(text: str) -> str | None:
    if len(text) != 1 or (words := unicodedata.name(text, "").split())[:1] != ["GREEK"]:
        return None
    letter = words[-2 if words[-1] == "SYMBOL" else -1].lower().replace("lamda", "lambda")
    return letter.capitalize() if text.isupper() else letter


def greek(character: str) -> str | None:
    """The command for a Greek letter, if TeX has one."""
    name = _greek_name(character)
    return f"\\{name}" if name and _COMMANDS.fullmatch(name) else None


def _as_word(name: str) -> str:
    return rf"\mathit{{{latex_text(name)}}}"


def environment(name: str, body: str, comments: Iterable[str]) -> str:
    """The comments, each kept to one line, and then the environment unless its body is empty."""
    lines = [f"% {' '.join(comment.split())}" for comment in comments]
    return "\n".join([*lines, rf"\begin{{{name}}}", body, rf"\end{{{name}}}"] if body else lines)
