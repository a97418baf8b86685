"""The automaton that may be hidden in a substitution of unequal lengths."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from apwen_sym.errors import GrowthError
from apwen_sym.sequences.tables import Rows
from apwen_sym.sequences.uniform import UniformForm, Words


@dataclass(frozen=True)
class Hidden:
    """The search for an automaton of h(lim σ^n(0)). It is made once, when it is first needed."""

    letters: tuple[str, ...]
    rules: Rows
    words: Words

    @property
    def form(self) -> UniformForm | None:
        """The minimal automaton, with a passage that the checker has replayed."""
        return None if isinstance(self._outcome, str) else self._outcome

    @property
    def obstacle(self) -> str | None:
        """Why there is no `form`."""
        return self._outcome if isinstance(self._outcome, str) else None

    @cached_property
    def _outcome(self) -> UniformForm | str:
        from apwen_sym.sequences.blocks import find_automaton

        try:
            return find_automaton(self.letters, self.rules, self.words)
        except GrowthError as error:
            return f"no automaton is known for the fixed point: {error}"
