"""Writing the certificate of a complete search. docs/certificates/searches.md specifies it."""

from __future__ import annotations

import json
from collections.abc import Sequence
from functools import cached_property

from apwen_sym.certificates.search import claim
from apwen_sym.certificates.search import trees as checker
from apwen_sym.errors import CertificateError, GrowthError, LimitError
from apwen_sym.search import constraints
from apwen_sym.search.distinct import Distinct, canonical
from apwen_sym.search.family import Family
from apwen_sym.search.judge import Judge
from apwen_sym.search.problem import Candidate, Constraint, Deadline, Problem
from apwen_sym.search.results import Found
from apwen_sym.search.trees import MAX_SUBSTITUTIONS, TOO_MANY, Grower
from apwen_sym.sequences.automaton import Automaton
from apwen_sym.sequences.morphic import MorphicSequence
from apwen_sym.support.progress import Progress
from apwen_sym.verdict import Alphabet

FORMAT = "apwen-search"
MAX_LETTERS = 6
MAX_PLACES = 2 * 10**6
MAX_STEPS = 10**6


def certify(
    family: Family,
    rules: tuple[Constraint, ...],
    found: Sequence[Found],
    deadline: Deadline,
    progress: Progress,
    most_steps: int | None = None,
) -> str:
    """The text, already replayed. Past a limit or the deadline, LimitError or Stopped."""
    problems = [problem._replace(constraints=rules) for problem in _problems(family)]
    most_steps = most_steps or MAX_STEPS
    listing, trees, count = _Listing(found, deadline), {}, 0
    for done, problem in enumerate(problems):
        progress(done, len(problems))
        steps = []
        for step in Grower(problem, listing.settle).steps():
            deadline.check()
            steps.append(step)
            if (count := count + 1) > most_steps:
                raise LimitError(f"the trees would need over {most_steps:,} steps")
        trees[",".join(map(str, problem.lengths))] = " ".join(steps)
    text = _text(family, rules, listing, trees)
    try:
        checker.replay(text)
    except GrowthError:
        raise LimitError("its replay would need more work than the checker's limit") from None
    except CertificateError as error:
        raise AssertionError(f"our own certificate was rejected: {error}") from error
    progress(len(problems), len(problems))
    return text


def _problems(family: Family) -> list[Problem]:
    """Every choice of lengths, those that Conjecture 7.2 answers included."""
    if len(family.letters) > MAX_LETTERS:
        raise LimitError(f"a certificate covers at most {MAX_LETTERS} letters")
    if max(span[-1] for span in family.spans) > claim.MAX_LENGTH:
        raise LimitError(f"a certificate covers lengths up to {claim.MAX_LENGTH:,}")
    if family.count() > claim.MAX_TREES:
        raise LimitError(f"a certificate covers at most {claim.MAX_TREES:,} choices of lengths")
    problems = family.problems()
    if sum(sum(problem.lengths) for problem in problems) > MAX_PLACES:
        raise LimitError(f"the lengths of all the choices add up to over {MAX_PLACES:,}")
    return problems


class _Listing:
    """The search's sequences, and after them any that it left out on a million terms' evidence."""

    def __init__(self, found: Sequence[Found], deadline: Deadline) -> None:
        self.entries: list[tuple[Candidate, bool]] = []
        self.passages: dict[Candidate, dict[str, object]] = {}
        self._found, self._judge, self._settled = found, Judge(deadline), 0
        self._numbers: dict[object, int] = {}
        if len(found) > MAX_SUBSTITUTIONS:
            raise LimitError(TOO_MANY)
        for each in found:
            deadline.check()
            self._enter(each.sequence, each.verdict == "proved")

    def settle(self, problem: Problem, candidate: Candidate) -> str:
        self._judge.deadline.check()
        self._settled += 1
        if self._settled > MAX_SUBSTITUTIONS:
            raise LimitError(TOO_MANY)
        sequence, number = problem.sequence(candidate), self._numbers.get(candidate)
        if number is None and problem.is_constant:
            number = self._numbers.get(canonical(Automaton.of(sequence)))
        if number is None:
            solution, failure = self._judge.rule(problem, candidate)
            if solution is None:
                return f"fails:{failure}"
            before = len(self.entries)
            number = self._enter(sequence, solution.proved)
            if number == before and self._known.add(sequence, solution.proved):
                raise AssertionError(f"the search, or its ledger, missed {sequence!r}")
        return f"is:{number}"

    @cached_property
    def _known(self) -> Distinct:
        distinct = Distinct()
        for each in self._found:
            distinct.add(each.sequence, each.verdict == "proved")
        return distinct

    def _enter(self, sequence: MorphicSequence, proved: bool) -> int:
        candidate = _numbered(sequence)
        nameless = candidate.nameless()
        key = canonical(Automaton.of(sequence)) if proved else nameless
        if proved and (form := sequence.as_automaton()) and form.passage:
            fields = form.passage_fields()
            del fields["letters"], fields["words"]
            self.passages[nameless] = fields | {"coding": [w[0] for w in form.passage.words]}
        if key not in self._numbers:
            self._numbers[key] = len(self.entries)
            self.entries.append((candidate, proved))
        return self._numbers.setdefault(candidate, self._numbers[key])


def _numbered(sequence: MorphicSequence) -> Candidate:
    letters = list(sequence.substitution)
    images = tuple(tuple(map(letters.index, sequence.substitution[a])) for a in letters)
    return Candidate(images, tuple(int(sequence.images[a] != (1,)) for a in letters))


def _text(
    family: Family,
    rules: Sequence[Constraint],
    listing: _Listing,
    trees: dict[str, str],
) -> str:
    def dump(value: object) -> str:
        return json.dumps(value, separators=(",", ":"))

    values = family.alphabet.letters
    signs = family.letters == Alphabet.SIGNS.letters
    question = {
        "format": FORMAT,
        # A file that needs nothing of version 2 stays open to an earlier checker.
        "version": 2 if listing.passages else 1,
        "alphabet": family.alphabet.value,
        "letters": ["+", "-"] if signs else list(map(str, family.letters)),
        "fewest": family.fewest,
        "coding": None if family.codes is None else [values[bit] for bit in family.codes],
        "lengths": [[s[0], s[-1], s.step if len(s) > 1 else 1] for s in family.spans],
        "constant": family.equal,
        "unequal": family.unequal,
        "constraints": [_constraint(rule, values) for rule in rules],
    }
    sequences = [
        dump({"rules": images, "coding": [values[bit] for bit in codes], "proved": proved})
        for (images, codes), proved in listing.entries
    ]
    lines = [f'"{key}": {dump(value)}' for key, value in question.items()]
    lines.append('"sequences": [' + ",".join(f"\n{entry}" for entry in sequences) + "]")
    if passages := [f"\n{dump(passage)}" for passage in listing.passages.values()]:
        lines.append('"passages": [' + ",".join(passages) + "]")
    lines.append('"trees": {' + ",".join(f'\n"{key}": "{x}"' for key, x in trees.items()) + "}")
    return "{\n" + ",\n".join(lines) + "\n}\n"


def _constraint(rule: Constraint, values: Sequence[int]) -> list[object]:
    match rule:
        case constraints.TypeTwo():
            return ["type-two"]
        case constraints.Palindromic():
            return ["palindromic"]
        case constraints.Primitive():
            return ["primitive"]
        case constraints.Prefix(word):
            return ["prefix", [values[bit] for bit in word]]
        case constraints.Avoid(word):
            return ["avoid", [values[bit] for bit in word]]
        case constraints.Pattern(letter, image):
            return ["image", letter, image]
        case constraints.Count(letter, value, least, most):
            return [
                "count",
                letter,
                value,
                *(min(k, claim.MAX_LENGTH + 1) for k in (least, most)),
            ]
    raise AssertionError(f"{type(rule).__name__} has no form in a certificate")
