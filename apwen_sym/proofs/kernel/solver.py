"""Writing a step as an SMT-LIB script, and having Z3 refute that very text."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

import z3

from apwen_sym.proofs.evidence import Obligation
from apwen_sym.proofs.kernel.facts import Instance, Sentence, StepError
from apwen_sym.proofs.kernel.terms import Sort, Symbol, Term, combine, readable
from apwen_sym.support.integers import parse_integer
from apwen_sym.support.solvers import configured, new_context

# Only a backstop, for searches that do not count their effort: the real limit ignores the clock.
BACKSTOP_MILLISECONDS = 600_000


def script(
    claim: Sentence,
    premises: Sequence[Instance],
    *,
    earlier: Sequence[tuple[Term, ...]] = (),
    values: Mapping[Symbol, Sentence] | None = None,
) -> str:
    """A script that is unsatisfiable only if the claim follows from the premises.

    The claim is also granted at each tuple of `earlier` whose first entry is below its first
    variable. The symbols in `values` are replaced by those values throughout.
    """
    values = values or {}
    facts = dict.fromkeys(premise.fact for premise in premises)
    variables = [variable() for variable in claim.variables]
    asserted = [_call(f"fact.{p.fact.name}", p.arguments) for p in premises]
    asserted += [(at[0] < variables[0]).implies(_call("claim", at)) for at in earlier]
    asserted.append(~_call("claim", variables))
    parts: list[Sentence | Term] = [claim, *facts, *values.values(), *asserted]
    unknowns = frozenset().union(*(part.symbols for part in parts)).difference(values)
    lines = [
        # Under QF_UFNIA, cvc5 leaves out the reasoning that settles parities.
        "(set-logic ALL)",
        *map(_declare, sorted(unknowns, key=lambda symbol: symbol.name)),
        *(_define(symbol.text, value.variables, value.body) for symbol, value in values.items()),
        *(_define(f"fact.{fact.name}", fact.variables, _on_naturals(fact)) for fact in facts),
        _define("claim", claim.variables, _on_naturals(claim)),
        *(f"(assert {assertion.text})" for assertion in asserted),
        "(check-sat)\n",
    ]
    return "\n".join(lines)


def refute(obligation: Obligation, effort: int) -> None:
    """Return only if Z3 answers `unsat` within `effort` of its resource units."""
    # A context of its own makes the answer independent of every query that came before.
    solver = _solver(new_context(), effort)
    solver.from_string(obligation.smtlib)
    answer = solver.check()
    if answer == z3.unsat:
        return
    if answer == z3.sat:
        raise StepError(
            f"{obligation.name} does not follow from the instances given; "
            "see the countermodel, then mend the claim or add an instance",
            _countermodel(solver.model()),
        )
    raise StepError(f"Z3 could not decide {obligation.name}; split the step or raise the effort")


def contradiction(
    claim: Sentence, premises: Sequence[Instance], effort: int
) -> list[Instance] | None:
    """Some of the premises, from which the claim follows; or None if Z3 does not find that."""
    context = new_context()
    *granted, denied = z3.parse_smt2_string(script(claim, premises), ctx=context)
    solver = _solver(context, effort)
    solver.set("core.minimize", True)
    switches = [z3.Bool(f"premise-{number}", context) for number in range(len(granted))]
    solver.add(denied, *map(z3.Implies, switches, granted))
    if solver.check(*switches) != z3.unsat:
        return None
    core = {switch.decl().name() for switch in solver.unsat_core()}
    return [premise for number, premise in enumerate(premises) if f"premise-{number}" in core]


def _solver(context: z3.Context, effort: int) -> z3.Solver:
    return configured(z3.SimpleSolver(ctx=context), rlimit=effort, timeout=BACKSTOP_MILLISECONDS)


def _call(head: str, arguments: Iterable[Term]) -> Term:
    return combine(head, Sort.FORMULA, *arguments)


def _on_naturals(sentence: Sentence) -> Term:
    if not sentence.variables:
        return sentence.body
    return _call("=>", [*(variable() >= 0 for variable in sentence.variables), sentence.body])


def _declare(symbol: Symbol) -> str:
    return f"(declare-fun {symbol.text} ({' '.join(['Int'] * symbol.arity)}) {symbol.sort})"


def _define(head: str, variables: Iterable[Symbol], body: Term) -> str:
    parameters = " ".join(f"({variable.text} Int)" for variable in variables)
    return f"(define-fun {head} ({parameters}) {body.sort} {body.text})"


def _countermodel(model: z3.ModelRef) -> dict[str, object]:
    """Our own symbols' values: an integer or a bool for a constant, a table for a function."""
    found: dict[str, object] = {}
    for declared in sorted(model.decls(), key=lambda declared: declared.name()):
        if not declared.name().startswith("$"):
            continue
        name, value = readable(declared.name()), model[declared]
        # A variable may bear the name of one of the theory's constants.
        name += "'" if name in found else ""
        if declared.arity():
            found[name] = " ".join(str(value).split())
        else:
            found[name] = (
                z3.is_true(value) if z3.is_bool(value) else parse_integer(value.as_string())
            )
    return found
