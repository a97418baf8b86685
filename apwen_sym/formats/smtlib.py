"""Turning what Z3 prints into standard SMT-LIB, or saying why that cannot be done."""

from __future__ import annotations

import re
from collections.abc import Collection
from functools import cache, reduce
from typing import NamedTuple

from apwen_sym.errors import InputError

_TOKEN = re.compile(r'"(?:[^"]|"")*"|\|[^|]*\||[()]|[^\s()]+')
_LITERAL = re.compile(r'(?:bv)?[0-9]+|[0-9]+\.[0-9]+|#[xb][0-9a-fA-F]+|:\S+|".*"', re.DOTALL)
# The commands, and the theories of SMT-LIB 2.7.
_STANDARD = """
    assert declare-fun declare-sort declare-datatypes define-funs-rec
    _ ! as let forall exists is par
    Bool true false not => and or xor = distinct ite
    Int Real + - * / div mod abs <= < >= > to_real to_int is_int divisible
    Array select store
    BitVec concat extract repeat zero_extend sign_extend rotate_left rotate_right
    bvnot bvand bvor bvxor bvnand bvnor bvxnor bvcomp bvneg bvadd bvsub bvmul bvudiv bvurem bvsdiv
    bvsrem bvsmod bvshl bvlshr bvashr bvult bvule bvugt bvuge bvslt bvsle bvsgt bvsge
    ubv_to_int sbv_to_int int_to_bv bvnego bvuaddo bvsaddo bvumulo bvsmulo bvusubo bvssubo bvsdivo
    FloatingPoint RoundingMode fp to_fp to_fp_unsigned +zero -zero +oo -oo NaN
    roundNearestTiesToEven roundNearestTiesToAway roundTowardPositive roundTowardNegative
    roundTowardZero fp.abs fp.neg fp.add fp.sub fp.mul fp.div fp.fma fp.sqrt fp.rem fp.min fp.max
    fp.roundToIntegral fp.leq fp.lt fp.geq fp.gt fp.eq fp.isNormal fp.isSubnormal fp.isZero
    fp.isInfinite fp.isNaN fp.isNegative fp.isPositive fp.to_ubv fp.to_sbv fp.to_real
    String RegLan str.++ str.len str.< str.<= str.at str.substr str.prefixof str.suffixof
    str.contains str.indexof str.replace str.to_int str.from_int str.to_code str.from_code
    str.to_re str.in_re re.none re.all re.allchar re.++ re.union re.inter re.* re.+ re.opt
    re.range re.comp re.diff re.loop
"""
_RENAMED = {f"bv{op}_i": f"bv{op}" for op in ("udiv", "urem", "sdiv", "srem", "smod")}
_RENAMED |= {"bv2int": "ubv_to_int", "bv2nat": "ubv_to_int", "int2bv": "int_to_bv"}
_OF_NOTHING = {"and": "true", "or": "false"}
_COUNTS = {"at-most": "<=", "at-least": ">=", "pble": "<=", "pbge": ">=", "pbeq": "="}
_GREATEST_POWER = 16


class _Term(NamedTuple):
    """A term as it will be written, its parts' texts, and the operators in it that are Z3's own."""

    text: str
    parts: tuple[str, ...] = ()
    foreign: frozenset[str] = frozenset()


def standardise(text: str, ours: Collection[str]) -> str:
    """Declarations and assertions without Z3's extensions. `ours` are declared elsewhere."""
    known = {*_STANDARD.split(), *ours}
    # Z3 nests a `let` for each shared term, too deeply for recursion.
    stack: list[list[_Term]] = [[]]
    for token in _TOKEN.findall(text):
        if token == "(":
            stack.append([])
        elif token == ")":
            parts = stack.pop()
            known.update(_introduced(parts))
            stack[-1].append(_joined(parts))
        else:
            token = _OF_NOTHING.get(token, token) if stack[-1] else token
            token = _RENAMED.get(token, token)
            plain = token in known or _LITERAL.fullmatch(token)
            stack[-1].append(_Term(token, (), frozenset([] if plain else [token])))
    if foreign := sorted({name for command in stack[0] for name in command.foreign} - known):
        raise InputError(
            f"a `where` formula uses {', '.join(foreign[:5])}, which is Z3's own and has no form "
            "in standard SMT-LIB; say it with other operators, or run the search instead"
        )
    return "\n".join(command.text for command in stack[0])


def _introduced(parts: list[_Term]) -> list[str]:
    """The names that this list declares or binds."""
    head = parts[0].text if len(parts) > 1 else ""
    if head in ("declare-fun", "declare-sort"):
        return [parts[1].text]
    if head in ("let", "forall", "exists"):
        return [_TOKEN.findall(pair, 1, 500)[0] for pair in parts[1].parts]
    if head in ("declare-datatypes", "define-funs-rec"):
        # The bodies of functions, which come last, are checked like any term.
        named = parts[1:] if head == "declare-datatypes" else parts[1:2]
        return [name for part in named for name in part.foreign]
    return []


def _joined(parts: list[_Term]) -> _Term:
    texts = [part.text for part in parts]
    if parts and (text := _rewritten(parts[0], texts[1:])) is not None:
        return _Term(text, (), frozenset().union(*(part.foreign for part in parts[1:])))
    if texts[:1] == ["!"]:
        # Patterns and weights are only hints to Z3.
        return parts[1]
    foreign = frozenset().union(*(part.foreign for part in parts))
    return _Term(f"({' '.join(texts)})", tuple(texts), foreign)


def _rewritten(head: _Term, arguments: list[str]) -> str | None:
    """The standard form of an application that has one and needs it."""
    match head.parts or head.text, arguments:
        case "and" | "or" | "+" | "*", [only]:
            return only
        case "_", [name, "0"] if name not in _COUNTS and name not in _STANDARD.split():
            # Z3 prints a recursive function with an index.
            return name
        case "_", ["is", constructor] if constructor.startswith("("):
            return f"(_ is {_TOKEN.findall(constructor)[1]})"
        case "distinct", [_]:
            return "true"
        case "concat", [_, _, _, *_]:
            return reduce("(concat {} {})".format, arguments)
        case "^" | "**", [base, power] if re.fullmatch(r"[1-9][0-9]?(\.0)?", power):
            if (times := int(float(power))) <= _GREATEST_POWER:
                product = base if times == 1 else f"(* {' '.join([base] * times)})"
                return f"(to_real {product})" if "." not in power and _is_real() else product
        case ("_", kind, bound, *weights), _ if kind in _COUNTS:
            pairs = zip(arguments, weights or ["1"] * len(arguments), strict=True)
            total = " ".join(f"(ite {formula} {_number(weight)} 0)" for formula, weight in pairs)
            return f"({_COUNTS[kind]} (+ 0 {total}) {_number(bound)})"
    return None


@cache
def _is_real() -> bool:
    """Whether a power of an integer is a real number, as it is to the older versions of Z3."""
    import z3

    return bool((z3.IntVal(2, z3.Context()) ** 2).is_real())


def _number(text: str) -> str:
    return f"(- {text[1:]})" if text.startswith("-") else text
