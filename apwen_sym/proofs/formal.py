"""What a proof really established, in the words of the system that checked it."""

from __future__ import annotations

from dataclasses import dataclass

from apwen_sym.support.wrapping import wrap

COQ, APWEN = "Coq", "apwen"
WIDTH, _MARGIN = 96, 12


@dataclass(frozen=True)
class Formal:
    """A goal that `system` accepted, with the hypotheses and definitions that give it meaning.

    `satisfiable` is True if the hypotheses were shown to have an example, False if they were
    shown to contradict each other, and None if neither was shown. `remark` says how. A
    `refutation` has the goal "false": its whole claim is that the hypotheses cannot hold.

    A theorem of Coq has its hypotheses inside its `goal`. One that `is_example` proves no part of
    the statement: it computes a value from the definitions, or meets a theorem's hypotheses.
    A result of the library has its goal in `latex` too.
    """

    system: str
    name: str
    goal: str
    hypotheses: tuple[str, ...] = ()
    definitions: tuple[str, ...] = ()
    unknowns: tuple[str, ...] = ()
    satisfiable: bool | None = None
    refutation: bool = False
    remark: str = ""
    is_example: bool = False
    latex: str | None = None

    @property
    def may_be_vacuous(self) -> bool:
        """Whether it has hypotheses that nothing is known to satisfy."""
        return bool(self.hypotheses) and self.satisfiable is None

    @property
    def title(self) -> str:
        """Its name, and what checked it."""
        return f"{self.name}, {'an example' if self.is_example else 'as'} checked by {self.system}"

    def lines(self, width: int = WIDTH) -> list[str]:
        """Z3's statement has one labelled part on each line. Other systems' are as printed."""
        if self.system == COQ:
            return self.goal.splitlines()
        if self.system == APWEN:
            subject = _wrapped("\n".join(self.definitions), width)
            return [*subject, *self.goal.splitlines(), *_wrapped(self.remark, width)]
        parts = [
            *([("unknowns", ", ".join(self.unknowns))] if self.unknowns else []),
            *(("definition", text) for text in self.definitions),
            *(("hypothesis", text) for text in self.hypotheses),
            ("goal", self.goal),
        ]
        lines = [
            f"{'' if number else label:{_MARGIN}}{line}"
            for label, text in parts
            for number, line in enumerate(_wrapped(text, width - _MARGIN))
        ]
        return [*lines, *_wrapped(self.remark, width)]


def _wrapped(text: str, width: int) -> list[str]:
    """The lines of the text. One that is too long is broken at spaces, and goes on indented."""
    return [piece for line in text.splitlines() for piece in wrap(line, width, rest="  ")]
