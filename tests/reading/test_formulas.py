import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from apwen_sym import AlgebraicSeries, InputError, Terms, hankel_determinants
from apwen_sym import read_sequence as read

CATALAN = [1, 1, 2, 5, 14, 42]


@pytest.mark.parametrize(
    "text",
    [
        "catalan",
        "gf:(1-sqrt(1-4*x))/(2*x)",
        "(1-sqrt(1-4x))/(2x)",
        "GF: 2/(1+(1-4*t)**(1/2))",
        "G.f.: (1 - sqrt(1 - 4*x)) / (2*x).",
        "gf:G.f.: A(x) = (1 − √(1 − 4x))/(2x).",
        "G.f. A(x) = (1-sqrt(1-4*x))/(2*x). - _A. Contributor_, Jan 01 2005",
        "O.g.f.: 2/(1+sqrt(1-4*z)).",
        "Expansion of (1-sqrt(1-4*q))/(2*q) in powers of q.",
        "C(x) = (1-sqrt(1-4x))/(2x)",
        "gf:(1 - Sqrt[1 - 4 x])/(2 x)",
        r"gf:$C(z) = \frac{1-\sqrt{1-4z}}{2z}$.",
        r"\dfrac{1-\sqrt{1-4x}}{2x}",
        r"gf:\[ \sum_{n=0}^\infty C_n x^n = \frac1{2x}\left(1-\sqrt[2]{1-4x}\right), \]",
        r"gf:\frac{2}{1+\bigl(1-4\,x\bigr)^{\frac12}}",
        "gf:(1-sqrt(1-4x))\n/(2x)",
        "G.f. A(x) satisfies: A(x) = 1 + x*A(x)^2.",
        "gf:A(x) = 1/(1 - x*A(x))",
        "G.f. A=A(x) satisfies A = 1 + x*A^2, with A(0)=1. - _A. Contributor_, Jan 01 2005",
        "G.f.: 2/(1+sqrt(1-4*x)) - A. Contributor, Jan 1 2005",
        "2/(1+sqrt(1-4*x)). - _A. Contributor_, Jan 01 2005",
        "G.f.: 2/(1+sqrt(1-4*x)). [From _A. Contributor_, Jan 01 2005] (End)",
        "Generating function: 2/(1+sqrt[1-4x])",
        "G.f.: 1+xc(x)^2, c(x) the g.f. of A000108. - _A. Contributor_, Jan 01 2005",
        "Expansion of g.f. 1/(1-x*C), where C = 2/(1+(1-4*x)^(1/2)) is g.f. for Catalan numbers.",
        "A(x) = 1/(1-x*c(x)), where c(t) = (1-r)/(2t) and r = sqrt(1-4t)",
        "G.f.: 1+(x/(1-x))*m(x/(1-x)) where m(x) is the g.f. of the Motzkin numbers A001006;",
        "equation:f = 1 + f^2 u where u = x",
        "equation:f²(x) x = f(x) - 1",
        "equation:x*f^2-f+1",
        "f = 1/(1-x*f)",
        "equation:A[x] == 1 + x A[x]^2",
        r"equation:f{\left(x \right)} = x f^{2}{\left(x \right)} + 1",
        r"gf:c{\left(2x \right)} where c(x) = 2/(1+sqrt(1-2x))",
        "equation: x y^2 - y + 1 = 0; 1, 1, 2",
        "equation:C(z) = 1 + zC(z)²; C(0) = 1",
        "equation:u = 1 + t u^2",
        "equation:Eq(f(x), x*f(x)**2 + 1)",
        r"equation:$F(x) = \frac{1}{1 - xF(x)}$",
    ],
)
def test_spellings(text, tmp_path):
    assert read(text).prefix(6) == CATALAN
    (tmp_path / "saved.txt").write_text(f"# Catalan\r\n{text}\r\n", encoding="utf-8-sig")
    assert read(tmp_path / "saved.txt").prefix(6) == CATALAN


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("gf:(1-sqrt(1-4x))/2x", "ambiguous"),
        ("gf:1/(1-x)(1-2x)", "ambiguous"),
        ("gf:(1-4x)^-1/2", r"write \^\(-1/2\)"),
        ("gf:1/(1-x-x2)", r"write x\^2"),
        ("gf:1/(1-x2)", r"write x\^2"),
        ("gf:(1-4x)^0.5", "whole numbers"),
        ("gf:exp(1+x)", "starts with 0"),
        ("gf:ln(2-x)", "starts with 1"),
        (r"gf:\prod_n (1-x^n)", "where it starts"),
        ("gf:1/(1-x*c(x))", "looks like a function"),
        ("gf:1/(1-x*c(x^2+x))", "looks like a function"),
        ("gf:1/(1-x*c(1-sqrt(1-x)))", "looks like a function"),
        ("gf:x*C, where c = 1/(1-x)", "does not use it"),
        ("gf:c, where c = x and c = 1", "twice"),
        ("gf:g^2 where g = 1+x*g^3 is the g.f. of A001764.", "in terms of itself"),
        ("gf:c(x) where c(x) is the g.f. of A001764.", "cannot use"),
        ("gf:c(x) where c(x) = g.f. of A001764.", "cannot use"),
        ("gf:c(x) where c(x) is the g.f. of A000108 shifted left.", "cannot use"),
        ("gf:c(x) where c(x) = x^2 g.f. of A000108", "cannot use"),
        ("gf:c(x) where c(x) = 1/(1-x), the g.f. of A000012, minus 1", "cannot use"),
        ("gf:c(x)*x where c(x) = 1)+(x", "cannot use"),
        ("gf:c(x^2) where c(x) = d(2x), d(t) = 1/(1-x*t)", "another meaning"),
        ("gf:c(x^2) where c(t) = 1/(1-t) and t = 2x", "another meaning"),
        ("gf:1/(1-z*C) where C is the g.f. of A000108", "not clear"),
        (r"gf:c\frac{x}{1-x} where c(x) = 1+x", "ambiguous"),
        ("equation:f = 1+x*c(x^2) where c(x) = f^2", "holds the series"),
        ("Expansion of 1/(1-x) in powers of y", "not written in powers"),
        ("gf:c^2(x) where c(x) = 1/(1-x)", "ambiguous"),
        ("gf:C(1+x) where C = 1/(1-x)", "ambiguous"),
        ("gf:1/2C where C = 1/(1-x)", "ambiguous"),
        ("gf:" + "c(" * 20 + "x" + ")" * 20 + " where c(x) = x+x^2+x^3", "limit"),
        ("G.f.: x*A000108(x)", "cannot read A000108"),
        ("gf:a(n)=1/(1-n)", "n-th term"),
        ("gf:xA(x) = 1/(1-x)-1", "may be a product"),
        ("equation:f^{-1}(x)=1-x", "reversion"),
        ("equation:f^(2)(x)=1-x;1", "derivative"),
        ("equation:f=1+x*f^1/2", "ambiguous"),
        ("gf:[x^2](1/(1-x))", "one coefficient"),
        ("gf:½+x", "cannot read ½"),
        ("gf:1e3*x", "cannot read 1e3"),
        ("gf:x*f^2-f+1", "equation:"),
        ("gf:1/(1-x) = 1+x/(1+x)", "one formula"),
        ("gf:1/(1-a*b)", "which is the variable"),
        ("gf:A(z) = 1/(1-x)", "function of z"),
        ("gf:", "ends too soon"),
        (r"gf:\frac{1}{1-x", "cannot read"),
        ("1-x-x^2", "gf: .* product:"),
        ("equation:y = 1 + t u y^2", "roles are not clear"),
        ("equation:f = 1 + x g(x) f^2", "looks like a function"),
        ("equation:a = 1 + b a^2", "not clear"),
        ("gf:a(n) = 2*a(n-1)", "recurrence"),
        ("equation:A(x) = 1 + x*A(1-x)", "cannot use A"),
        ("equation:x^2 = 1", "does not hold f"),
        ("equation:f = 1 + x f^2 (mod 3)", "--mod 3"),
        ("product:1+2x", "base=2"),
        ("product:1+x;2", "base=2"),
        ("product:1+x, base=2", "semicolon"),
        ("product:2+x;base=2", r"P\(0\) = 1"),
        ("product:1+x;base=1", "at least 2"),
        ("thue-mors", "no file or sequence"),
        ("data/(old)/b.txt", "no file or sequence"),
    ],
)
def test_slips_are_refused_with_their_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


@pytest.mark.parametrize("text", ["1/2", "1/2, 1/3", "a,b,a", "G.f.: 1/(1-x)\n1,1,1,1"])
def test_terms_stay_terms(text):
    assert isinstance(read(text), Terms)


def test_parts_are_composed():
    # A101602 and A071264.
    where = "where c(x) is the g.f. of A000108"
    assert read(f"G.f.: c(3x)^4, {where}").prefix(6) == [1, 12, 126, 1296, 13365, 138996]
    series = read("(1+x*C^4)*C^3, where C = (1-sqrt(1-4x))/(2x)")
    assert series.prefix(7) == [1, 4, 16, 63, 244, 934, 3549]
    assert read(str(series)) == series
    assert read(f"gf:c(x(1-x)) {where}").prefix(9) == [1] * 9
    assert read(f"gf:c(x*c(x)*(1-x*c(x))) {where}").prefix(6) == CATALAN


def test_the_stated_variable_is_taken():
    x = sympy.Symbol("x")
    assert hankel_determinants("Expansion of x+y in powers of y", 2) == [x, -1]


def test_a_part_after_the_series_is_a_factor():
    assert read("equation:f = 1 + x f c where c = x^2").prefix(7) == [1, 0, 0, 1, 0, 0, 1]


def test_a_sympy_formula_in_n_is_refused():
    with pytest.raises(InputError, match="n-th term"):
        read((sympy.Symbol("n") + 1) ** 2)


def test_a_stated_modulus():
    assert read("equation:f ≡ 1 + x f^2 (mod 3)", modulus=3).prefix(6) == [1, 1, 2, 2, 2, 0]


def test_answers_say_how_a_series_was_read(apwen):
    residues = apwen("hankel", "algebraic:x*f^2-f+1", "-n", 3, "--json")
    assert residues.json["determinants"] == [1, -1, -1]
    for command in ("hankel", "terms", "check"):
        outcome = apwen(command, "algebraic:x*f^2-f+1")
        assert "residues modulo 2" in outcome.out + outcome.err
    assert "base 3" in apwen("terms", "product:1+x+x^2").err
    assert apwen("terms", "product:1+x+x^2;base=2", "-n", 7).out == "1,1,2,1,3,2,3\n"
    assert read("product:1,2,1;base=2") == read("product:(1+x)^2;base=2")
    assert read("product:1-x-x^2;base=3") == read("product:+--")


x, y, f = sympy.symbols("x y f")
A = sympy.Function("A")


@pytest.mark.parametrize(
    "source",
    [
        (1 - sympy.sqrt(1 - 4 * y)) / (2 * y),
        sympy.Eq(y, 1 + x * y**2),
        sympy.Eq(A(y), 1 / (1 - y * A(y))),
        x * A(x) ** 2 - A(x) + 1,
        sympy.Poly(x * y**2 - y + 1),
        sympy.Eq(A(x), (1 - sympy.sqrt(1 - 4 * x)) / (2 * x)),
    ],
    ids=str,
)
def test_sympy(source):
    assert read(source).prefix(6) == CATALAN
    assert read(source, modulus=3).prefix(6) == [a % 3 for a in CATALAN]


def test_a_sympy_equation_in_x_and_f_is_over_gf2_unless_told():
    equation = sympy.Eq(f, 1 + x * f**2)
    with pytest.warns(UserWarning, match=r"over GF\(2\)"):
        assert read(equation) == AlgebraicSeries("x*f^2+f+1")
    assert read(equation, modulus=5).prefix(6) == [a % 5 for a in CATALAN]
    assert read(f"equation:{equation}").prefix(6) == CATALAN
    with pytest.raises(InputError, match="several things"):
        read(x * y**2 - y + 1)


PIECES = [
    *"xxxff1112++--**//^^(()){}=;,t0 ",
    "sqrt(",
    r"\frac",
    "f(x^2)",
    "(1-4x)",
    "^(1/2)",
    "A(x)",
]


@settings(max_examples=400)
@given(
    keyword=st.sampled_from(["gf:", "equation:", "product:", ""]),
    text=st.lists(st.sampled_from(PIECES), max_size=9).map("".join),
    modulus=st.sampled_from([None, 2, 3]),
)
def test_any_text_gives_terms_or_one_line_of_ours(keyword, text, modulus):
    try:
        message = str(read(f"{keyword}{text}+1", modulus=modulus).prefix(1))
    except InputError as error:
        message = str(error)
    assert len(message.splitlines()) == 1
