"""One request, read once, for Python and the command alike."""

import ast
import importlib
import inspect
import pkgutil
import warnings
from fractions import Fraction
from pathlib import Path

import pytest
import sympy

import apwen_sym
from apwen_sym import (
    Seq,
    check,
    definitions,
    hankel_determinants,
    hankel_pattern,
    hankel_valuations,
    hfraction,
    jfraction,
    linear_complexity,
    minimal_equation,
    pade,
    read_sequence,
    to_walnut,
)

MOTZKIN = [1, 1, 2, 4, 9, 21, 51, 127]
LAZY = {"conjugate", "signs_to_bits", "bits_to_signs", "extend_from_odd"}


def test_every_function_of_a_sequence_takes_the_options():
    taking = 0
    for name in set(apwen_sym.__all__) - LAZY:
        function = getattr(apwen_sym, name)
        if inspect.isfunction(function):
            parameters = inspect.signature(function).parameters
            if "sequence" in parameters:
                assert {"start", "coding", "slice", "timeout"} <= set(parameters), name
                taking += 1
    assert taking >= 14


@pytest.mark.parametrize(
    "answer",
    [
        lambda sequence, **options: hankel_determinants(sequence, 6, **options),
        lambda sequence, **options: hankel_valuations(sequence, 6, **options),
        lambda sequence, **options: jfraction(sequence, 4, modulus=101, **options),
        lambda sequence, **options: hfraction(sequence, 4, **options),
        lambda sequence, **options: pade(sequence, 2, 2, **options),
        lambda sequence, **options: linear_complexity(sequence, 12, modulus=3, **options),
    ],
)
def test_a_slice_is_that_of_the_terms(answer):
    odd = [int(sympy.catalan(2 * n + 1)) for n in range(40)]
    assert answer("catalan", slice="1::2") == answer(odd)


@pytest.mark.parametrize(
    ("line", "call"),
    [
        ("check", lambda: check("thue-morse", modulus=2)),
        ("terms", lambda: read_sequence("thue-morse", modulus=2)),
        ("equation", lambda: minimal_equation("thue-morse", 2)),
        ("hankel", lambda: hankel_determinants("thue-morse", 3, modulus=2)),
        ("pattern", lambda: hankel_pattern("thue-morse", 2)),
        ("complexity", lambda: linear_complexity("thue-morse", 3, modulus=2)),
        ("hfraction", lambda: hfraction("thue-morse", 1, modulus=2)),
        ("export --to walnut", lambda: to_walnut("thue-morse", modulus=2)),
    ],
)
def test_signs_modulo_two_are_doubted_everywhere(apwen, line, call):
    with pytest.warns(UserWarning, match="both signs are 1.*coding='1->0,-1->1'") as heard:
        call()
    assert [(x.filename, x.lineno) for x in heard] == [(__file__, call.__code__.co_firstlineno)]
    result = apwen(*line.split(), "thue-morse", "--mod", 2)
    assert (result.out + result.err).count("as bits, add --coding '1->0,-1->1'") == 1
    assert "both signs" in apwen(*line.split(), "thue-morse", "--mod", 2, "--json").json["notes"][0]


def test_signs_are_not_doubted_where_nothing_is_lost():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert hankel_determinants("thue-morse", 3, modulus=2, normalized=True) == [1, 1, 1]
        assert read_sequence("thue-morse", coding="1->0,-1->1", modulus=2).prefix(3) == [0, 1, 1]
    with pytest.warns(UserWarning, match="code onto 0 and 1"):
        read_sequence("a->ab,b->ba", coding="a->1,b->-1", modulus=2)
    with pytest.warns(UserWarning, match="both signs"):
        read_sequence("gf:1/(1+x)", modulus=2)


def test_the_advice_to_work_modulo_two_names_the_coding(apwen):
    assert "try the modulus 2 with --coding '1->0,-1->1'" in apwen("equation", "thue-morse").err
    assert "coding" not in apwen("equation", "paperfolding").err


def test_residues_taken_for_integers_are_mentioned_once(apwen):
    assert apwen("hankel", "algebraic:x*f^2+f+1").err.count("residues modulo 2") == 1


def test_letters_taken_for_parameters_are_doubted():
    with pytest.warns(UserWarning, match="taken for parameters: O"):
        hankel_determinants("1,O,1")


def test_terms_modulo_a_composite_number(apwen):
    assert apwen("terms", "motzkin", "--mod", 8, "-n", 8).out == "1,1,2,4,1,5,3,7\n"
    assert apwen("terms", "motzkin", "--mod", 8, "--at", 7, "--json").json["value"] == 127 % 8
    assert apwen("terms", "1/3,-1", "--mod", 8).out == "3,7\n"
    assert apwen("terms", "1/2,1", "--mod", 8).status == 2
    bfile = apwen("export", "motzkin", "--to", "bfile", "--mod", 6, "-n", 8).out
    assert bfile.split()[1::2] == [str(a % 6) for a in MOTZKIN]


def test_terms_that_a_slice_leaves_out_need_no_residue(apwen):
    series = "gf:1/(1-x^2)+x/2"
    assert apwen("terms", series, "--slice", "0::2", "--mod", 2, "-n", 3).out == "111\n"
    assert hankel_determinants(series, 2, slice="0::2", modulus=2) == [1, 0]
    assert apwen("terms", series, "--slice", "1::2", "--mod", 2).status == 2
    odd = read_sequence(lambda n: Fraction(1, n + 1), slice="0::2", modulus=2)
    assert odd.prefix(3) == [1, 1, 1]


@pytest.mark.parametrize("zeros", [1, 3, 20])
def test_a_negative_shift_puts_zeros_in_front(zeros):
    padded = [0] * zeros + MOTZKIN
    orders = range(1, (len(padded) + 1) // 2 + 1)
    expected = [sympy.Matrix(n, n, lambda i, j: padded[i + j]).det() for n in orders]
    assert hankel_determinants(MOTZKIN, shift=-zeros) == expected
    assert hankel_determinants("motzkin", 2, shift=-zeros) == expected[:2]


def test_a_power_of_the_catalan_series_shifted_back(apwen):
    result = apwen("hankel", "gf:((1-sqrt(1-4*x))/(2*x))^6", "--shift", -3, "-n", 8, "--json").json
    assert (result["determinants"], result["shift"]) == ([0, 0, 0, 1, 0, -1, -2, 0], -3)


def test_the_fraction_of_a_rational_series_ends(apwen):
    fraction = hfraction("gf:1/(1-2*x)", 20)
    assert (fraction.v, fraction.u) == ((1,), ((-2,),))
    assert "fraction ends here" in apwen("hfraction", "gf:1/(1-2*x)").out
    # A long run of zeros is no end.
    late = hfraction("gf:1/(1-2*x)+x^90", 20)
    assert late.approximant().terms(200) == [2**n + (n == 90) for n in range(200)]


def test_no_method_asks_the_class_of_a_sequence():
    def descendants(kind):
        return {kind.__name__}.union(*map(descendants, kind.__subclasses__()))

    # A class is known here only once its module is loaded.
    for module in pkgutil.iter_modules(definitions.__path__, "apwen_sym.definitions."):
        importlib.import_module(module.name)
    classes = descendants(Seq) - {"Seq"}
    assert {"Automaton", "FormulaSeries", "MorphicSequence", "Terms"} <= classes
    root = Path(apwen_sym.__file__).parent
    for folder in {path.name for path in root.iterdir()} - {"sequences"}:
        for path in (root / folder).rglob("*.py"):
            for node in ast.walk(ast.parse(path.read_text())):
                if isinstance(node, ast.Call) and ast.unparse(node.func) == "isinstance":
                    asked = {x.id for x in ast.walk(node.args[1]) if isinstance(x, ast.Name)}
                    assert not asked & classes, f"{path.name}, line {node.lineno}"
