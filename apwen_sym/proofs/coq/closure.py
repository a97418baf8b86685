"""The Coq files for one automatic sequence, written from its closure or morphic certificate.

Nothing here is trusted. Sequence.v is to be read, and Coq checks the rest against it.
"""

from __future__ import annotations

import json
import operator
import textwrap
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from apwen_sym.certificates import morphic
from apwen_sym.certificates.closure import replay_closure
from apwen_sym.certificates.loader import Budget
from apwen_sym.errors import InputError, LimitError

MAX_NUMBERS = 250_000
MAX_STEPS = 10**7
MAX_LSD_WORK = 2 * 10**8
FIRST_TERMS = 24
# Coq overflows its stack on a list literal of some thousands of items.
_ITEMS_PER_LITERAL = 250

_IMPORTS = """\
From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect ssralg ssrZ.
From ApwenPaper Require Import Definitions{more}.
"""
_MEANING = {
    "msd": "Row a of [rules] is the image sigma(a) of the letter a = 0, 1, ..., and row a of "
    "[words] is its image h(a). The sequence is h(lim sigma^t(0)).",
    "lsd": "An automaton starts in state 0 and reads n in base {base}, the least significant digit "
    "first. Row q of [rules] lists the states that follow q, and that of [words] holds its output.",
}
_SEQUENCE = """\
{comment}

{imports}
Definition rules : seq (seq N) :=
{rules}%num.

Definition words : seq (seq Z) :=
{words}%Z.

Definition sequence : nat -> Z := {term} rules words.
"""
_WINDOWS = """\
(** The windows of the certificate. Only the proof uses them, so they need not be read. *)

{imports}
Definition windows : seq (seq N) :=
{windows}%num.
"""
_PASSAGE = """
(** The automaton, and the passage to it from the rules. *)

Definition table : seq (seq N) :=
{table}%num.

Definition outputs : seq (seq Z) :=
{outputs}%Z.

Definition cuts : seq (seq N) :=
{cuts}%num.

Definition finer : seq (seq N) :=
{finer}%num.

Definition proof : passage := Passage {power}
  {recurrence}%Z
  {facts}
{lengths}%Z
{values}%Z
  {lively}%num.
"""
_RESULT = """\
(** The sequence of Sequence.v is apwenian. *)

{imports}
Lemma valid : {order}_valid {alphabet} (N.to_nat {base}) {tables}.
Proof. vm_compute. reflexivity. Qed.
{limit}
Theorem first_terms : mkseq sequence {count} =
  ltac:(let w := eval vm_compute in (mkseq {fast} {count}) in exact w).
Proof. {rewrite}vm_compute. reflexivity. Qed.

Theorem is_apwenian : {letters} sequence /\\ apwenian_{letters} sequence.
Proof. exact ({order}_sound valid). Qed.

Theorem determinants : forall n, 1 <= n ->
  {conclusion}.
Proof. exact (@{lemma} sequence is_apwenian). Qed.
"""
_LIMIT = """
Theorem is_the_limit : forall t, exists2 n, t < n &
  substitute (row_of words) (iter t (substitute (row_of rules)) [:: N0]) = mkseq sequence n.
Proof. exact ({order}_limit valid). Qed.
"""
_ALPHABETS = {
    "01": {
        "alphabet": "Bits",
        "letters": "bits",
        "conclusion": "Z.odd (hankel sequence n)",
        "lemma": "apwenian_odd",
    },
    "pm1": {
        "alphabet": "Signs",
        "letters": "signs",
        "conclusion": "exists2 q, Z.odd q & hankel sequence n = (2 ^ Z.of_nat (n - 1) * q)%Z",
        "lemma": "apwenian_odd_multiple",
    },
}
_REPORT = """\
(** What the build prints: each theorem, and the axioms on which they depend. *)

{imports}Unset Printing Implicit Defensive.
Set Printing Width 100.
Set Printing Depth 1000.

Open Scope Z_scope.
Check first_terms.
Close Scope Z_scope.
{checks}

Definition everything := (first_terms, {names}).
Print Assumptions everything.
"""


def sequence_modules(certificate: str, hidden: bool = False) -> dict[str, str]:
    """The text of each module that depends on the certificate. An invalid one is an error.

    `hidden` says that it is a morphic certificate, whose modules need Passage.v.

    >>> from apwen_sym import check
    >>> print(sequence_modules(check("period-doubling").certificate)["Sequence"])
    (** ...
    Definition sequence : nat -> Z := morphic rules words.
    """
    # A malformed file has no size, and the replay says what is wrong with it.
    with suppress(json.JSONDecodeError, RecursionError, LookupError, TypeError):
        _refuse_if_large(json.loads(certificate, parse_int=lambda digits: int(digits[:19])))
    (morphic.replay if hidden else replay_closure)(certificate)
    data = json.loads(certificate)
    order, base = (
        ("hidden", len(data["transitions"][0])) if hidden else (data["order"], data["base"])
    )
    theorems = [*(["is_the_limit"] if order != "lsd" else []), "is_apwenian", "determinants"]
    meaning = _MEANING["lsd" if order == "lsd" else "msd"].format(base=base)
    if data["alphabet"] == "pm1":
        meaning += " If it was given as bits, 0 was read as 1 and 1 as -1."
    comment = f"(** The sequence that the theorems speak of. {meaning} *)"
    windows = _WINDOWS.format(
        imports=_IMPORTS.format(more=" Passage" if hidden else ""), windows=_table(data["windows"])
    )
    return {
        "Sequence": _SEQUENCE.format(
            comment=textwrap.fill(comment, 100, subsequent_indent="    "),
            imports=_IMPORTS.format(more=""),
            rules=_table(data["rules"]),
            words=_table(data["words"]),
            term=f"lsd_automatic (N.to_nat {base})" if order == "lsd" else "morphic",
        ),
        "Windows": windows + (_passage(data) if hidden else ""),
        "Result": _result(order, base, data["alphabet"]),
        "Report": _REPORT.format(
            imports=_IMPORTS.format(more=" Sequence Result"),
            checks="\n".join(f"Check {name}." for name in theorems),
            names=", ".join(theorems),
        ),
    }


def _result(order: str, base: int, alphabet: str) -> str:
    """`order` starts the names of the checker and its theorems: msd, lsd or hidden."""
    lsd, hidden = order == "lsd", order == "hidden"
    automaton, tables = "rules words", "rules words windows"
    if hidden:
        automaton, tables = "table outputs", "rules cuts finer table windows words outputs proof"
    return _RESULT.format(
        imports=_IMPORTS.format(more=f" Closure{' Passage' if hidden else ''} Sequence Windows"),
        order=order,
        base=base,
        tables=tables,
        limit="" if lsd else _LIMIT.format(order=order),
        count=FIRST_TERMS,
        fast="sequence" if lsd else f"(msd_term (N.to_nat {base}) {automaton})",
        rewrite="" if lsd else f"apply: etrans (eq_mkseq ({order}_terms valid) _) _. ",
        **_ALPHABETS[alphabet],
    )


def _passage(data: dict[str, Any]) -> str:
    rules, words = data["rules"], data["words"]
    found = morphic.verify_passage(rules, words, data, Budget(morphic.MAX_WORK).spend)
    finer = data.get("finer", rules)
    facts = [
        f"Fact {a} {_row(states)}%num {_row(begin)}%Z {_row(size)}%Z {_row(children)}%num"
        for a, states, begin, size, children in data["facts"]
    ]
    return _PASSAGE.format(
        table=_table(data["transitions"]),
        outputs=_table([[value] for value in data["outputs"]]),
        cuts=_table(data.get("cuts", [[a] for a in range(len(rules))])),
        finer=_table(finer),
        power=data["power"],
        recurrence=_row(data["recurrence"]),
        facts=_literal(facts, ";\n      "),
        lengths=_table(found.lengths),
        values=_table([[value] if letter is None else [] for letter, value in found.symbols]),
        lively=_row(_lively(finer, words)),
    )


def _lively(rules: list[list[int]], words: list[list[int]]) -> list[int]:
    """Letters that show in the sequence, and have such a letter in their image."""
    lively = [a for a, word in enumerate(words) if word]
    for _ in rules:
        lively = [a for a in lively if not {*rules[a]}.isdisjoint(lively)]
    if not words[0] or {*rules[0][1:]}.isdisjoint(lively):
        raise InputError(
            "the coding erases too much for Coq, which reads term n from h(σ^n(0)); run "
            "`apwen export SEQ --to walnut -o automaton.txt`, and certify that automaton instead"
        )
    return lively


def _refuse_if_large(data: dict[str, Any]) -> None:
    rows = [*data["rules"], *data["words"], *data["windows"]]
    rows += [row for name in ("transitions", "cuts", "finer") for row in data.get(name, ())]
    rows += [row for fact in data.get("facts", ()) for row in fact[1:]]
    base = len(data["transitions"][0]) if "transitions" in data else operator.index(data["base"])
    numbers, steps = sum(map(len, rows)), len(data["windows"]) * base
    sizes = [("count of numbers", numbers, MAX_NUMBERS), ("windows × base", steps, MAX_STEPS)]
    if data.get("order") == "lsd":
        # That checker adds its digits in unary.
        sizes.append(("windows × base²", steps * base, MAX_LSD_WORK))
    for name, size, limit in sizes:
        if size > limit:
            raise LimitError(
                f"the certificate is too large for Coq: its {name} is {size:,}, and the limit is "
                f"{limit:,}; replay it with: apwen certificate check"
            )


def _table(rows: Sequence[Sequence[int]]) -> str:
    literal = _literal(list(map(_row, rows)), ";\n    ")
    return "\n".join(
        textwrap.fill(line, 96, initial_indent="  ", subsequent_indent=" " * 10)
        for line in literal.splitlines()
    )


def _row(numbers: Sequence[int]) -> str:
    return _literal(list(map(str, numbers)), "; ")


def _literal(items: list[str], separator: str) -> str:
    parts = [
        f"[:: {separator.join(items[first : first + _ITEMS_PER_LITERAL])}]"
        for first in range(0, len(items), _ITEMS_PER_LITERAL)
    ]
    return f"({' ++ '.join(parts)})" if len(parts) > 1 else parts[0] if parts else "[::]"
