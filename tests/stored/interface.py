"""A record of the public interface: names, parameters, attributes, flags, statuses and JSON keys.

At a release, `python tests/stored/interface.py > tests/stored/interface-VERSION.json` keeps it.
"""

import contextlib
import dataclasses
import inspect
import io
import json
import shlex
import tempfile

import typer

import apwen_sym
from apwen_sym.cli import app

RUNS = [
    "check thue-morse --certificate closure.json",
    "check paperfolding",
    "check 1,0,1,1,1",
    "check algebraic:x*f^2+f+1",
    "check nothing-of-that-name",
    "terms thue-morse -n 4",
    "export thue-morse --to walnut",
    "export thue-morse --to bfile -n 4",
    "hankel thue-morse -n 4 --shift 1 --mod 3",
    "hankel thue-morse -n 4 --normalized",
    "hankel thue-morse -n 4 --valuations",
    "jfraction thue-morse -n 3",
    "hfraction rudin-shapiro -n 6",
    "pade thue-morse 2 3",
    "complexity period-doubling -n 12",
    "approximate thue-morse",
    "count 9 11",
    "list 9",
    "tau 9",
    "search --alphabet pm1 --lengths 3,3",
    "search --alphabet 01 --letters 3 --length 2",
    "search --alphabet pm1 --lengths 7,10",
    "words --alphabet pm1 --balanced",
    "census --letters 2 --length 2",
    "verify theorem-1.6 approximant-order --level quick --jobs 1",
    "certificate check",
    "certificate explain --alphabet 01 --lengths 3,7",
    "certificate export --to coq proof",
    "check catalan --mod 2 --certificate equation.json",
    "check 'gf:1/(1-x^2)' --mod 2",
    "check 'a->aba,b->c,c->b' --coding 'a->1,b->1,c->0'",
    "check period-doubling --slice 1::2",
    "terms motzkin --mod 7 --at 100000000000000000000",
    "terms 'G.f.: 1/(2-x)' -n 3",
    "export catalan --mod 3 --to walnut",
    "equation paperfolding --mod 2 --certificate christol.json",
    "equation catalan",
    "hankel '1,t,t^2+t' -n 2",
    "pattern paperfolding --mod 2 --at 1000 --certificate pattern.json",
    "pattern 'gf:1/(1-x-x^2)'",
    "pattern 'gf:1/sqrt(1-4*x)'",
    "pattern catalan",
    "pattern catalan --shift 3 --at 10",
    "pattern 'gf:(1-x^2-sqrt(1-6*x^2-4*x^3+x^4))/(2*x^2)'",
    "plot wall cantor wall.png --mod 3 -n 9",
    "plot automaton thue-morse automaton.svg",
    "search --alphabet pm1 --length 2 --certificate search.json",
    "verify somos-4 --level quick --jobs 1",
]

# Instances of the classes that functions return, whose attributes are promised too.
RESULTS = {
    "check_certificate": lambda: apwen_sym.check_certificate(),
    "check_identity": lambda: apwen_sym.check_identity("1/(1-x) = 1+x/(1-x)", 4),
    "explain_lengths": lambda: apwen_sym.explain_lengths("01", (3, 7)),
    "hankel_pattern": lambda: apwen_sym.hankel_pattern("catalan"),
    "minimal_equation": lambda: apwen_sym.minimal_equation("paperfolding", modulus=2),
    "linear_complexity": lambda: apwen_sym.linear_complexity("period-doubling", 8),
    "longest_words": lambda: apwen_sym.longest_words("01", avoid=["00", "111"]),
    "pade": lambda: apwen_sym.pade("thue-morse", 2, 3),
    "product_approximation": lambda: apwen_sym.product_approximation("thue-morse", 2, 3, 1),
    "take_census": lambda: apwen_sym.take_census(2, 2),
    "take_census().cells": lambda: apwen_sym.take_census(2, 2).cells[0],
}

_OPERATORS = {
    f"__{name}__"
    for name in ("add", "sub", "mul", "truediv", "pow", "neg", "call", "getitem", "iter", "len")
}


def parameters(function):
    """[name, kind, default] for each parameter. A default that is not plain is just "given"."""

    def default(value):
        if value is inspect.Parameter.empty:
            return "required"
        return repr(value) if type(value) in (int, bool, str, tuple, type(None)) else "given"

    try:
        listed = inspect.signature(function).parameters.values()
    except ValueError:
        return []
    return [[p.name, p.kind.name, default(p.default)] for p in listed]


def members(cls):
    """The public attributes that this project defines; for a method, its parameters."""
    ours = [base for base in cls.__mro__ if base.__module__.startswith("apwen_sym")]
    names = {name for base in ours for name in vars(base)}
    if dataclasses.is_dataclass(cls):
        names |= {field.name for field in dataclasses.fields(cls)}
    found = {name: getattr(cls, name, None) for name in sorted(names)}
    return {
        name: parameters(value) if inspect.isfunction(value) or inspect.ismethod(value) else None
        for name, value in found.items()
        if not name.startswith("_") or name in _OPERATORS
    }


def public_name(name):
    value = getattr(apwen_sym, name)
    if not inspect.isclass(value):
        return {"parameters": parameters(value)}
    known = {*apwen_sym.__all__, "ValueError", "Mapping", "str"}
    return {
        "parameters": parameters(value),
        "members": members(value),
        "bases": sorted(base.__name__ for base in value.__mro__ if base.__name__ in known),
    }


def commands(command=None, path="apwen"):
    """Each command's flags, with whether one takes a value, and its number of arguments."""
    command = command or typer.main.get_command(app.build())
    options = [p for p in command.params if p.param_type_name == "option"]
    found = {
        path: {
            "flags": {flag: not p.is_flag for p in options for flag in p.opts + p.secondary_opts},
            "required": sorted(p.opts[0] for p in options if p.required),
            "arguments": len(command.params) - len(options),
        }
    }
    for name, child in getattr(command, "commands", {}).items():
        found |= commands(child, f"{path} {name}")
    return found


def keys(data, path=""):
    """The path of every value in JSON data, with its type unless it is null."""
    if isinstance(data, dict):
        for key, value in data.items():
            yield f"{path}.{key}"
            yield from keys(value, f"{path}.{key}")
    elif isinstance(data, list):
        for value in data:
            yield from keys(value, f"{path}[]")
    elif data is not None:
        yield f"{path}: {type(data).__name__}"


def run(line):
    out = io.StringIO()
    with (
        tempfile.TemporaryDirectory() as folder,
        contextlib.chdir(folder),
        contextlib.redirect_stdout(out),
        contextlib.redirect_stderr(io.StringIO()),
    ):
        status = app.main([*shlex.split(line), "--json"])
    return {"status": status, "keys": sorted(set(keys(json.loads(out.getvalue() or "null"))))}


if __name__ == "__main__":
    record = {
        "names": {name: public_name(name) for name in apwen_sym.__all__},
        "results": {name: members(type(make())) for name, make in RESULTS.items()},
        "commands": commands(),
        "runs": {line: run(line) for line in RUNS},
    }
    parts = [
        f'"{part}": {{\n'
        + ",\n".join(f"{json.dumps(key)}: {json.dumps(x)}" for key, x in entries.items())
        + "\n}"
        for part, entries in record.items()
    ]
    print("{\n" + ",\n".join(parts) + "\n}")
