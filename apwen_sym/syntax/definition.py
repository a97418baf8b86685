"""From the text that defines a series to plain data: a formula, an equation or a product."""

from __future__ import annotations

import re
from collections.abc import Collection
from dataclasses import dataclass, replace

from apwen_sym.errors import InputError
from apwen_sym.support.integers import excerpt, parse_integer
from apwen_sym.syntax.indexed import Rules, read_rules
from apwen_sym.syntax.lexer import LETTER, NAME, OPENINGS, Token, lost_power, spaced, up_to_dots
from apwen_sym.syntax.rewriting import (
    difference,
    format_formula,
    mapped,
    names_of,
    nodes,
    substituted,
)
from apwen_sym.syntax.roles import (
    choose_unknown,
    choose_variable,
    question_parameters,
    refuse_loose_indices,
)
from apwen_sym.syntax.statement import Head, Statement, composed, head_of
from apwen_sym.syntax.tree import Call, Exponential, Node, Product, Sum, raised
from apwen_sym.syntax.weights import weights_of

MAX_LENGTH = 10**5

_INDEX = r"(?:\d+ (?:\* )?)?[nkmij](?: [-+] \d+)?"
_AT = rf"(?:[(\[] {_INDEX} [)\]]|_ [nkmij]|_ \{{ {_INDEX} \}})"
_EARLIER = r"\b[a-hl-z] (?:[(\[]|_ \{) n [-+] \d+ [)\]}]"
_TERM = rf"(?:^|[,;.:] |(?:and|with|\d) ){LETTER} {_AT} =|^(?!.*\b[xz]\b)(?=.*=).*{_EARLIER}"
_FOR_TERMS = (
    "this is a formula or a recurrence for the n-th term, not a generating function; put term: "
    "or recurrence: before it"
)


@dataclass(frozen=True)
class Definition:
    """What a text defines. Its `kind` says what `tree` is:

    - "formula": the series in `variable`, or with "exponential" the sum of a_n·x^n/n!;
    - "equation": what is 0 at the series `unknown`, which starts with the list in `first_terms`;
    - "product": the factor P(x) of a product in `base`, if the text gives one. With "signs" there
      is no tree, and `text` lists the coefficients of P as in +--;
    - "rules": nothing, as `rules` define the terms or the levels of a fraction.

    Each of the `others` is a further side of a chain, and must define the same series. `text`
    reads back as `tree`. `modulus` is the one that the text states.
    """

    kind: str
    tree: Node
    text: str
    variable: str = "x"
    unknown: str | None = None
    parameters: tuple[str, ...] = ()
    others: tuple[Node, ...] = ()
    first_terms: str = ""
    modulus: int | None = None
    base: int | None = None
    remarks: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()
    rules: Rules | None = None


def of_rules(rules: Rules, wanted: Collection[str] = ()) -> Definition:
    """The definition of the `wanted` sequences, by default of the first."""
    if unused := rules.unused(wanted or [rules.name]):
        raise InputError(f"the text defines {min(unused)} but does not use it; check the names")
    return Definition(
        "rules", 0, rules.text, "n", remarks=rules.remarks, doubts=rules.doubts, rules=rules
    )


def read_formula(text: str, *, declared: bool = True) -> Definition:
    """A formula, or an equation if it is one. Unless it is `declared` a series, n is an index.

    >>> read_formula("G.f.: x*c(x^2), where c(t) = 1/(1-t).").text
    'x*1/(1-x^2)'
    >>> read_formula("G.f. A(z) satisfies A(z) = 1 + z*A(z)^2.").unknown
    'A'
    """
    statement = Statement(text, limit=MAX_LENGTH)
    outline = spaced(t for t in statement.tokens if t.kind not in (*OPENINGS, "credit", "label"))
    if "satisfies" in statement.openings:
        return _equation(_with_clauses(statement))
    if "recurrence" in statement.openings or re.search(_TERM, outline):
        return _for_terms(text, declared or "caption" in statement.openings)
    statement.read_clauses()
    heads, sides = _heads(statement)
    if _is_equation(statement, heads, sides, declared):
        _refuse_dots(statement)
        return _equation(statement)
    found = _formula(statement, heads, sides)
    if found.variable in "nkmij" and not (declared or heads or found.parameters):
        return _for_terms(text, "caption" in statement.openings)
    return found


def _for_terms(text: str, declared: bool) -> Definition:
    if declared:
        raise InputError(_FOR_TERMS)
    return of_rules(read_rules(text))


def read_equation(text: str) -> Definition:
    """An equation in one series and its variable. A single side is equal to 0."""
    return _equation(_with_clauses(Statement(text, limit=MAX_LENGTH)))


def read_polynomial_equation(text: str) -> Definition:
    """The same, in x and f, and with a doubt for each reading that is unlikely."""
    found = _equation(_with_clauses(Statement(text, ("x", "f"))), lenient=True)
    if found.others:
        raise InputError("the equation has more than two sides; use at most one =")
    if found.parameters:
        raise InputError(f"the equation holds {found.parameters[0]}; write it in x and f alone")
    tree = substituted(found.tree, {found.variable: "x", found.unknown or "f": "f"})
    return replace(found, tree=tree, text=format_formula(tree), variable="x", unknown="f")


def read_product(text: str) -> Definition:
    """A polynomial or the list of its coefficients, and after a semicolon perhaps the base."""
    if re.search(r",\s*b(ase)?\s*=|\sbase", text.partition(";")[0]):
        raise InputError("put a semicolon before the base, as in 'product:1+x;base=2'")
    statement = Statement(text)
    option = re.fullmatch(r"(?:(?:base|b)\s*[=:]?\s*(-?[0-9]+)\.?)?", statement.rest, re.IGNORECASE)
    if not option:
        raise InputError(
            f"cannot read {excerpt(statement.rest)}; give the base as in 'product:1+x;base=2'"
        )
    base, factor = parse_integer(option[1]) if option[1] else None, text.partition(";")[0].strip()
    if base is not None and re.fullmatch(r"[\[(]?-?\d+(?:\s*,\s*-?\d+)*[\])]?", factor):
        listed = enumerate(map(parse_integer, re.findall(r"-?\d+", factor)))
        tree = Sum(tuple(Product((c, raised("x", k))) for k, c in listed))
        return Definition("product", tree, factor, base=base)
    if not re.search(r"[^-+1,\s\[\]()]", factor):
        return Definition("signs", 0, factor, base=base)
    statement.rest = ""
    _with_clauses(statement)
    if len(statement.sides) > 1 or statement.openings or statement.modulus is not None:
        raise InputError("after product: give the polynomial alone, as in 'product:1+x;base=2'")
    found = _formula(statement, [], statement.sides, lenient=True)
    return replace(found, kind="product", base=base)


def _with_clauses(statement: Statement) -> Statement:
    _refuse_dots(statement)
    statement.read_clauses()
    return statement


def _refuse_dots(statement: Statement) -> None:
    if any(token.text == "..." for side in statement.sides for token in side):
        raise InputError("cannot read dots here; write every term out, or give the first terms")


def _heads(statement: Statement) -> tuple[list[Head], list[list[Token]]]:
    """The sides that only name the series, and the others."""
    heads: list[Head] = []
    sides: list[list[Token]] = []
    for place, side in enumerate(statement.sides):
        head = head_of(side) if len(statement.sides) > 1 else None
        # A later x or c(x) is mathematics, unless another side follows it.
        last = place == len(statement.sides) - 1
        if head and not (last and (not sides or not head.variable or statement.has_parts)):
            heads.append(head)
        else:
            sides.append(side)
    return heads, sides


def _is_equation(
    statement: Statement, heads: list[Head], sides: list[list[Token]], declared: bool
) -> bool:
    if len(statement.sides) < 2 or spaced(sides[0][:1]) == "sum":
        return False
    each = [set(statement.names(side)) for side in sides]
    names = set().union(*each)
    for name, _ in heads:
        # So are xf = f - 1 and x = f - f^2.
        product = len(name) == 2 and name[1] in names - {"x", "z"}
        if name in names or product or (name, names) == ("x", {"f"}):
            return True
    if heads or names <= {"x", "z"}:
        return False
    bare = not declared and "caption" not in statement.openings
    return "f" in names or any(own != names for own in each) or (bare and len(names) == 2)


def _formula(
    statement: Statement, heads: list[Head], sides: list[list[Token]], *, lenient: bool = False
) -> Definition:
    if statement.rest or statement.initial:
        raise InputError("after gf: give one formula; for an equation put equation: before it")
    for name, _ in heads:
        if not re.fullmatch(rf"{NAME}|._.+|(?i:o?gf)", name):
            raise InputError(f"the left side {name} may be a product; solve for the series alone")
    weights = weights_of(statement, sides[0]) if len(sides) > 1 else None
    sides = sides[1:] if weights else sides
    closed = [up_to_dots(side) if "..." in spaced(side) else (side, False) for side in sides]
    given = list(map(_with_exp, statement.trees([side for side, _ in closed])))
    names = list(dict.fromkeys(name for tree in given for name in names_of(tree)))
    stated = [head.variable for head in heads] + [weights.variable if weights else None]
    variable = _variable(names, set(filter(None, stated)), statement.variable)
    parameters = tuple(sorted(set(names) - {variable}))
    refuse_loose_indices(names, given)
    if "e" in names and any(
        isinstance(n, Call) and n.name == "exp" for t in given for n in nodes(t)
    ):
        raise InputError("e beside exp may be Euler's number, which is irrational; rename it")
    doubts = question_parameters(parameters, statement.parser.applied)
    doubts += ["the levels after the first dots were not used" for _, cut in closed if cut]
    doubts += [weights.doubt] if weights and weights.doubt else []
    tree, *others = map(weights.removed, given) if weights else given
    text = statement.source[sides[0][0].start : sides[0][-1].end].replace("**", "^")
    plain = re.fullmatch(r"[ -\[\]-}]*" if re.search("[mt]_{", text) else r"[ -\[\]-z]*", text)
    if statement.has_parts or tree is not given[0] or not plain:
        text = format_formula(tree)
    if parameters and (heads or variable != "x"):
        text = f"{heads[0].name if heads else 'gf'}({variable}) = {text}"
    exponential = "exponential" in statement.openings or (weights and weights.exponential)
    kind = "exponential" if exponential else "formula"
    found = Definition(kind, tree, text, variable, None, parameters, tuple(others))
    return _noted(replace(found, doubts=tuple(doubts)), statement, lenient)


def _with_exp(tree: Node) -> Node:
    """A parameter cannot have the exponent x, so in e^x the letter is Euler's number."""
    tree = mapped(tree, _with_exp)
    if isinstance(tree, Exponential) and tree.base == "e":
        return Call("exp", (tree.exponent,))
    return tree


def _variable(names: list[str], on_the_left: Collection[str], stated: str | None) -> str:
    if len(on_the_left) > 1:
        raise InputError(f"the sides are functions of {' and '.join(sorted(on_the_left))}; use one")
    if stated and ((names and stated not in names) or set(on_the_left) - {stated}):
        raise InputError(f"the formula is not written in powers of {stated}; check its letters")
    variable = stated or choose_variable(names, min(on_the_left, default=None))
    if variable[-1].isdigit():
        raise lost_power(variable)
    return variable


def _equation(statement: Statement, *, lenient: bool = False) -> Definition:
    if "recurrence" in statement.openings:
        raise InputError(_FOR_TERMS)
    if "exponential" in statement.openings:
        raise InputError(
            "that is an equation of an exponential generating function; give the terms"
        )
    sides = statement.sides
    names = list(dict.fromkeys(name for side in sides for name in statement.names(side)))
    outline = " = ".join(spaced(statement.named(side)) for side in sides)
    if re.search(r"\b(?:sum|product)\b", outline):
        raise InputError("cannot read a sum or a product over an index in an equation")
    applied = re.findall(rf"({NAME}) (?:\{{ )?[(\[] (?:- )?({NAME}) [)\]^]", outline)
    unknown, variable = choose_unknown(names, applied)
    if statement.variable not in (None, variable):
        raise InputError(f"the equation is not written in powers of {statement.variable}")
    left, *right = (composed(t, [unknown], variable) for t in statement.trees(sides, [unknown]))
    tree, *others = [difference(left, side) for side in right] or [left]
    parameters = tuple(sorted(set(names) - {unknown, variable}))
    found = Definition(
        "equation", tree, format_formula(tree, variable), variable, unknown, parameters
    )
    first_terms, doubts = _first_terms(statement, unknown)
    doubts += question_parameters(parameters, statement.parser.applied)
    subject = statement.openings.get("satisfies", "").partition("satisfies")[0]
    if subject and unknown not in subject:
        doubts.append(f"the equation was solved for {unknown}, and not for {subject.strip()}")
    if re.fullmatch(r"\D\d+", variable):
        doubts.append(f"{variable} was read as the variable, and not as a power")
    if (unknown, variable) != ("f", "x"):
        statement.remarks.append(f"the series is {unknown}, in powers of {variable}")
    found = replace(found, others=tuple(others), first_terms=first_terms, doubts=tuple(doubts))
    return _noted(found, statement, lenient)


def _first_terms(statement: Statement, unknown: str) -> tuple[str, list[str]]:
    """The list without its label, and any doubt about that."""
    if statement.initial and statement.rest:
        raise InputError("the first terms are given twice; keep those after the semicolon")
    rest = "{}(0)={}".format(*statement.initial) if statement.initial else statement.rest
    label = re.match(rf"(?:({NAME})\(0\)|{LETTER}+(?: {LETTER}+)*)\s*[:=]\s*|", rest)
    terms = rest[label.end() if label else 0 :].removesuffix(".")
    if re.search("[=:#]", terms) or (rest and not terms):
        raise InputError(f"cannot read {excerpt(rest)}; give the first terms as in ';1,1,2'")
    if label and label[0] and (label[1] or label[0].strip(" =:")) not in (unknown, "first terms"):
        return terms, [f"{excerpt(rest)} was read as the first terms of {unknown}"]
    return terms, []


def _noted(found: Definition, statement: Statement, lenient: bool) -> Definition:
    """`found` with what the statement says beside its mathematics."""
    slips = statement.parser.slips
    if slips and not lenient:
        raise InputError(slips[0])
    remarks = statement.remarks
    if "empirical" in statement.openings:
        remarks.append("its source gives the formula as empirical; the answer is about the formula")
    doubts = (*found.doubts, *slips, *statement.parser.doubts)
    return replace(found, modulus=statement.modulus, remarks=tuple(remarks), doubts=doubts)
