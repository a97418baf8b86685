"""Replaying a closure certificate: the proof that an automatic sequence is apwenian.

This checker deliberately shares no code with the search that writes the certificates, and needs
only the standard library. docs/certificates/sequences.md specifies the format.
"""

from __future__ import annotations

import string
from collections.abc import Iterator

from apwen_sym.certificates.loader import Budget, Data, checker, is_table, require
from apwen_sym.support.context import checkpoint

MAX_STEPS = 3 * 10**8
MAX_TRANSITIONS = 2 * 10**7

LETTERS = {"01": {0, 1}, "pm1": {1, -1}}

Table = list[list[int]]
Window = tuple[int, ...]


@checker("closure", "alphabet base order rules words windows")
def replay_closure(data: Data) -> str:
    """The claim that the certificate proves. It costs the number of windows times the base.

    >>> from apwen_sym import check
    >>> print(replay_closure(check("thue-morse").certificate))
    the fixed point of a->ab,b->ba under a->1,b->-1 (1,-1,...) obeys the ±1 criterion for all n
    """
    _require_form(data)
    delta, out = _automaton(data["rules"], data["words"], data["base"])
    verify_windows(delta, out, {tuple(w) for w in data["windows"]}, data["order"], data["alphabet"])
    kind = "0-1" if data["alphabet"] == "01" else "±1"
    first = ",".join(str(out[_state(delta, n, data["order"])]) for n in range(12))
    return f"{_describe(data)} ({first},...) obeys the {kind} criterion for all n"


def verify_windows(
    delta: Table, out: list[int], windows: set[Window], order: str, alphabet: str
) -> None:
    """By induction on the digits of n, the window of every n is in the set and obeys the rule."""
    if order == "msd":
        first: Window = tuple(_state(delta, n, order) for n in (0, 1, 0, 1, 2))
        require(delta[0][0] == 0, "the first state does not ignore leading zeros")
    else:
        first = (0, 0, 0, 1, 0, 1, 0, 2)
        require(all(out[row[0]] == out[q] for q, row in enumerate(delta)), "leading zeros matter")
    require(first in windows, "the window of n = 0 is missing")
    require(alphabet == "pm1" or out[0] == 1, "the first term is 0")
    Budget(MAX_STEPS).spend(len(windows) * len(delta[0]))
    for window in windows:
        checkpoint()
        require(len(window) == len(first), "a window has the wrong length")
        states, carries = (window, ()) if order == "msd" else (window[::2], window[1::2])
        require(all(0 <= q < len(delta) for q in states), "a window names no state")
        require(all(0 <= carry <= 2 for carry in carries), "a carry is not 0, 1 or 2")
        if order == "msd":
            a, b, _, c, d = (out[q] for q in window)
            following = _msd_following(delta, window)
        else:
            a, b, c, d = (
                out[_state(delta, x, order, q)] for q, x in zip(states, carries, strict=True)
            )
            following = _lsd_following(delta, window)
        holds = (a - c - d) % 2 == 0 if alphabet == "01" else (a + b - c - d) // 2 % 2 == 1
        require(holds, f"the window {list(window)} breaks the criterion")
        require(windows.issuperset(following), f"a window after {list(window)} is missing")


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
    for image, word in zip(rules, words, strict=True):
        require(all(0 <= b < len(rules) for b in image), "a rule names no letter")
        require(sum(len(words[b]) for b in image) == k * len(word), "a rule has the wrong length")
    Budget(MAX_TRANSITIONS).spend(k * len(out))
    delta = []
    for image, word in zip(rules, words, strict=True):
        block = [state for b in image for state in places[b]]
        delta += [block[k * r : k * r + k] for r in range(len(word))]
    return delta, out


def _require_form(data: Data) -> None:
    require(data["alphabet"] in ("01", "pm1"), "the alphabet is not 01 or pm1")
    require(data["order"] in ("msd", "lsd"), "the order is not msd or lsd")
    require(type(data["base"]) is int and data["base"] >= 2, "the base is not 2 or more")
    rules, words = data["rules"], data["words"]
    require(all(map(is_table, (rules, words, data["windows"]))), "a table is not of integers")
    require(len(rules) == len(words) > 0 and words[0] != [], "rules and words do not match")
    require(all(LETTERS[data["alphabet"]].issuperset(w) for w in words), "a letter is foreign")
    if data["order"] == "msd":
        require(rules[0][:1] == [0], "the first rule does not start with its own letter")
    else:
        require(all(len(word) == 1 for word in words), "a state has more than one output")


def _describe(data: Data) -> str:
    rules, words, names = data["rules"], data["words"], string.ascii_lowercase
    if len(rules) > len(names) or sum(map(len, rules + words)) > 200:
        return f"the {data['base']}-automatic sequence given by the file's {len(rules)} rules"
    if data["order"] == "lsd":
        return f"the sequence of the lsd automaton {rules} with outputs {[w[0] for w in words]}"
    images = ["".join(names[b] for b in image) or "ε" for image in rules]
    coded = [" ".join(map(str, word)) or "ε" for word in words]
    sigma, h = (",".join(map("{}->{}".format, names, side)) for side in (images, coded))
    return f"the fixed point of {sigma} under {h}"
