"""Replaying a closure certificate: the proof that an automatic sequence is apwenian.

This checker deliberately shares no code with the search that writes the certificates, and needs
only the standard library. docs/deciding.md specifies the format.
"""

from __future__ import annotations

import json
import re
import string
from collections.abc import Iterator
from typing import Any

from apwen_sym.errors import CertificateError

MAX_STEPS = 3 * 10**8
MAX_TRANSITIONS = 2 * 10**7

_FIELDS = {"format", "version", "alphabet", "base", "order", "rules", "words", "windows"}
_LETTERS = {"01": {0, 1}, "pm1": {1, -1}}

Table = list[list[int]]
Window = tuple[int, ...]


def replay_closure(text: str) -> str:
    """The claim that the certificate proves. It costs the number of windows times the base.

    >>> from apwen_sym import check
    >>> print(replay_closure(check("thue-morse").certificate))
    the fixed point of a->ab,b->ba under a->1,b->-1 (1,-1,...) obeys the ±1 criterion for all n
    """
    data = _load(text)
    delta, out = _automaton(data["rules"], data["words"], data["base"])
    _verify(delta, out, {tuple(w) for w in data["windows"]}, data["order"], data["alphabet"])
    kind = "0-1" if data["alphabet"] == "01" else "±1"
    first = ",".join(str(out[_state(delta, n, data["order"])]) for n in range(12))
    return f"{_describe(data)} ({first},...) obeys the {kind} criterion for all n"


def _require(condition: bool, complaint: str) -> None:
    if not condition:
        raise CertificateError(f"the closure certificate is not valid: {complaint}")


def _verify(delta: Table, out: list[int], windows: set[Window], order: str, alphabet: str) -> None:
    """By induction on the digits of n, the window of every n is in the set and obeys the rule."""
    if order == "msd":
        first: Window = tuple(_state(delta, n, order) for n in (0, 1, 0, 1, 2))
        _require(delta[0][0] == 0, "the first state does not ignore leading zeros")
    else:
        first = (0, 0, 0, 1, 0, 1, 0, 2)
        _require(all(out[row[0]] == out[q] for q, row in enumerate(delta)), "leading zeros matter")
    _require(first in windows, "the window of n = 0 is missing")
    _require(alphabet == "pm1" or out[0] == 1, "the first term is 0")
    _require(len(windows) * len(delta[0]) <= MAX_STEPS, f"it needs over {MAX_STEPS:,} steps")
    for window in windows:
        _require(len(window) == len(first), "a window has the wrong length")
        states, carries = (window, ()) if order == "msd" else (window[::2], window[1::2])
        _require(all(0 <= q < len(delta) for q in states), "a window names no state")
        _require(all(0 <= carry <= 2 for carry in carries), "a carry is not 0, 1 or 2")
        if order == "msd":
            a, b, _, c, d = (out[q] for q in window)
            following = _msd_following(delta, window)
        else:
            a, b, c, d = (
                out[_state(delta, x, order, q)] for q, x in zip(states, carries, strict=True)
            )
            following = _lsd_following(delta, window)
        holds = (a - c - d) % 2 == 0 if alphabet == "01" else (a + b - c - d) // 2 % 2 == 1
        _require(holds, f"the window {list(window)} breaks the criterion")
        _require(windows.issuperset(following), f"a window after {list(window)} is missing")


def _msd_following(delta: Table, window: Window) -> Iterator[Window]:
    """From the states at n, n + 1 and 2n to 2n + 2, those for kn + j in place of n."""
    near = [r for q in window[:2] for r in delta[q]]
    far = [r for q in window[2:] for r in delta[q]]
    for j in range(len(delta[0])):
        yield near[j], near[j + 1], far[2 * j], far[2 * j + 1], far[2 * j + 2]


def _lsd_following(delta: Table, window: Window) -> Iterator[Window]:
    """One more digit j of n, added in the four sums n, n + 1, 2n + 1 and 2n + 2."""
    k = len(delta[0])
    for j in range(k):
        sums = (j + window[1], j + window[3], 2 * j + window[5], 2 * j + window[7])
        yield tuple(x for i, s in enumerate(sums) for x in (delta[window[2 * i]][s % k], s // k))


def _state(delta: Table, n: int, order: str, start: int = 0) -> int:
    if n == 0:
        return start
    rest, digit = divmod(n, len(delta[0]))
    if order == "msd":
        return delta[_state(delta, rest, order, start)][digit]
    return _state(delta, rest, order, delta[start][digit])


def _automaton(rules: Table, words: Table, k: int) -> tuple[Table, list[int]]:
    """One state for each place in a word. Cut in blocks of k, h(σ(a)) gives the rows for h(a)."""
    places: list[range] = []
    out: list[int] = []
    for word in words:
        places.append(range(len(out), len(out) + len(word)))
        out += word
    _require(k * len(out) <= MAX_TRANSITIONS, f"it has over {MAX_TRANSITIONS:,} transitions")
    delta = []
    for image, word in zip(rules, words, strict=True):
        _require(all(0 <= b < len(rules) for b in image), "a rule names no letter")
        _require(sum(len(words[b]) for b in image) == k * len(word), "a rule has the wrong length")
        block = [state for b in image for state in places[b]]
        delta += [block[k * r : k * r + k] for r in range(len(word))]
    return delta, out


def _load(text: str) -> dict[str, Any]:
    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        _require(len(dict(pairs)) == len(pairs), "a field is given twice")
        return dict(pairs)

    def is_table(rows: Any) -> bool:
        return type(rows) is list and all(
            type(row) is list and all(type(x) is int for x in row) for row in rows
        )

    _require(not re.search(r"[0-9]{19}", text), "a number is out of range")
    try:
        data: dict[str, Any] = json.loads(text, object_pairs_hook=unique)
    except (ValueError, RecursionError):
        data = {}
    _require(type(data) is dict and data.get("format") == "apwen-closure", "it is not our JSON")
    version = data.get("version")
    _require(type(version) is int and version == 1, "its version is not 1; try a newer apwen")
    _require(set(data) == _FIELDS, f"its fields must be {', '.join(sorted(_FIELDS))}")
    _require(data["alphabet"] in ("01", "pm1"), "the alphabet is not 01 or pm1")
    _require(data["order"] in ("msd", "lsd"), "the order is not msd or lsd")
    _require(type(data["base"]) is int and data["base"] >= 2, "the base is not 2 or more")
    rules, words = data["rules"], data["words"]
    _require(all(map(is_table, (rules, words, data["windows"]))), "a table is not of integers")
    _require(len(rules) == len(words) > 0 and words[0] != [], "rules and words do not match")
    _require(all(_LETTERS[data["alphabet"]].issuperset(w) for w in words), "a letter is foreign")
    if data["order"] == "msd":
        _require(rules[0][:1] == [0], "the first rule does not start with its own letter")
    else:
        _require(all(len(word) == 1 for word in words), "a state has more than one output")
    return data


def _describe(data: dict[str, Any]) -> str:
    rules, words, names = data["rules"], data["words"], string.ascii_lowercase
    if len(rules) > len(names) or sum(map(len, rules + words)) > 200:
        return f"the {data['base']}-automatic sequence given by the file's {len(rules)} rules"
    if data["order"] == "lsd":
        return f"the sequence of the lsd automaton {rules} with outputs {[w[0] for w in words]}"
    images = ["".join(names[b] for b in image) or "ε" for image in rules]
    coded = [" ".join(map(str, word)) or "ε" for word in words]
    sigma, h = (",".join(map("{}->{}".format, names, side)) for side in (images, coded))
    return f"the fixed point of {sigma} under {h}"
