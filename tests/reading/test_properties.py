"""What is printed reads back, and no change of layout alters a term in silence."""

import io
import random
import subprocess
import sys
import textwrap
from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from apwen_sym import (
    AlgebraicSeries,
    Automaton,
    InputError,
    MorphicSequence,
    Series,
    Terms,
    read_sequence,
)
from apwen_sym.formats.columns import write_csv, write_latex, write_table
from apwen_sym.reading.reader import read

NUMBERS = st.integers(-(10**9), 10**9) | st.fractions(max_denominator=99, min_value=-9, max_value=9)
LISTS = st.one_of(
    st.lists(terms, min_size=3, max_size=19)
    for terms in (st.sampled_from([0, 1]), st.sampled_from([1, -1]), st.integers(-99, 999), NUMBERS)
)
TITLES = [
    "My sequence",
    "Table 3",
    "Terms of A010060, computed in 2024",
    "The first terms are:",
    "# n = 0..20",
    "c =",
]
LABELS = ["c = ", "First terms: ", "%4 = ", "the terms of my sequence are as follows ", "(d_n) = "]


def reads_as(text, values):
    """Whether the text is read, in which case it is read right."""
    try:
        sequence, account = read(io.StringIO(text))
    except InputError:
        return False
    assert list(sequence) == values, text
    assert (account.to_json()["length"], account.first) == (len(values), values[:8])
    return True


@settings(max_examples=60)
@given(LISTS)
def test_terms_read_back_from_every_way_of_printing_them(values):
    terms, x = Terms(values), sympy.Symbol("x")
    columns = {"n": range(len(values)), "a_n": list(terms)}
    texts = [
        str(terms),
        repr(terms),
        repr(values),
        repr(tuple(values)),
        sympy.latex(sympy.Tuple(*values)),
    ]
    texts += [write(columns) for write in (write_table, write_csv, write_latex)]
    if sum(map(bool, values)) <= 12:
        texts += [show(Series(values, modulus=None)) for show in (str, repr)]
    if all(type(term) is int for term in terms):
        array = np.array(list(terms))
        texts += [str(array), repr(array), repr(list(array))]
    if len(values) < 6:
        series = sum(sympy.Rational(a) * x**i for i, a in enumerate(values)) + sympy.O(
            x ** len(values)
        )
        texts += [str(series), sympy.latex(series), sympy.mathematica_code(sympy.Tuple(*values))]
    for text in texts:
        assert read_sequence(text) == terms, text


@given(st.integers(1, 4), st.integers(2, 3), st.randoms())
def test_infinite_sequences_read_back(size, base, generator):
    rows = [[q, *(generator.randrange(size) for _ in range(1, base))] for q in range(size)]
    outputs = [generator.randint(-2, 12) for _ in rows]
    coding = {q: [x] for q, x in enumerate(outputs)}
    for sequence in (
        Automaton(rows, outputs, order=generator.choice(["msd", "lsd"])),
        MorphicSequence(dict(enumerate(rows)), start=size - 1, coding=coding),
    ):
        assert read_sequence(repr(sequence)).prefix(50) == sequence.prefix(50)


def test_series_slices_and_residues_read_back():
    for sequence in (
        AlgebraicSeries("f^2+f+x", [0]),
        Terms([1, 5, Fraction(1, 2)] * 4, modulus=3),
        read_sequence("stern"),
        read_sequence("catalan", modulus=3),
        read_sequence("motzkin", slice="2::3"),
        read_sequence("thue-morse", slice="1::3"),
    ):
        again = read_sequence(repr(sequence))
        assert (again.prefix(12), again.modulus) == (sequence.prefix(12), sequence.modulus)


def test_an_abridged_series_reads_as_far_as_it_is_shown():
    assert list(read_sequence(repr(Series([1, 2] * 20, modulus=3)))) == [1, 2] * 6


def dressed(values, generator, *, inside_numbers):
    """The list respaced, wrapped and titled at random."""
    minus = generator.choice(["-", "−", "− "])
    separator = generator.choice(
        [",", ", ", " , ", "; ", ",\u00a0", ",\t"] + [" ", "  "] * (not inside_numbers)
    )
    text = separator.join(str(value).replace("-", minus) for value in values)
    text += generator.choice(["", "", separator + "…", separator + r"\ldots"])
    text = generator.choice(["{}", "{}", "[{}]", "({})", "{{{}}}"]).format(text)
    if generator.random() < 0.3:
        text = generator.choice(LABELS) + text
    width = generator.randint(20, 60)
    if inside_numbers:
        lines = [text[i : i + width] for i in range(0, len(text), width)]
    else:
        lines = textwrap.wrap(text, width, break_long_words=False, break_on_hyphens=False)
    titles = generator.sample(TITLES, generator.choice([0, 0, 1, 2]))
    return generator.choice(["\n", "\r\n", " \n\n"]).join(titles + lines)


@pytest.mark.parametrize("inside_numbers", [False, True])
def test_a_list_in_any_dress_reads_as_the_clean_one_or_is_refused(inside_numbers):
    generator, accepted = random.Random(12), 0
    kinds = [(0, 1), (-1, 1), (-99, 999), (100, 999), (-(10**7), 10**7)]
    for _ in range(1500):
        low, high = generator.choice(kinds)
        values = [generator.randint(low, high) for _ in range(generator.randint(9, 40))]
        text = dressed(values, generator, inside_numbers=inside_numbers)
        accepted += reads_as(text, values)
    assert accepted > (300 if inside_numbers else 1000)


FUZZ = r"""
import contextlib, io, random, resource, sys, time, warnings
from apwen_sym import InputError, Morphism, read_sequence

warnings.simplefilter("ignore")
read_sequence("catalan").prefix(2)
resource.setrlimit(resource.RLIMIT_CPU, (120, 120))
if sys.platform == "linux":
    used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
    resource.setrlimit(resource.RLIMIT_AS, (used + 2**30,) * 2)
PIECES = [
    *"01+-−,;.:=/*^#$&~%'\"[]{}()\\ \t\naxσ…→", "1\u0304",
    "->", "-->", " 7→", "...", "- ", "1,", "1 ", "+ ...", "<gf:", " over Q>", "[1::2]", "\\\n",
    r"\bar{1}", r"\to ", r"\frac{1}{2}", r"\mathtt{", r"\begin{array}{",
    r"\\", r"\,", "σ(1)=",
    "O(x^3)", "+x^2", "1e9", ".000", "[-1]", "(list; ",
    "\nOFFSET\n", " and ", " coding ", "proved ",
    "msd2\n", "characteristic:", "array([", "Substitution(", "Terms([", "First terms: ",
]
generator = random.Random(int(sys.argv[1]))
for case in range(int(sys.argv[2])):
    pieces = generator.choices(PIECES, k=generator.randint(1, 9))
    if case % 40 == 0:
        # A pattern that takes quadratic time on a long run of one piece would pass the cap.
        pieces[generator.randrange(len(pieces))] *= 20_000
    text, start = "".join(pieces), time.process_time()
    try:
        with contextlib.suppress(InputError):
            read_sequence(io.StringIO(text))
        with contextlib.suppress(InputError):
            Morphism(text)
        assert time.process_time() - start < 5, "too slow"
    except BaseException as error:
        print(repr(error)[:200], ascii([piece[:20] for piece in pieces]))
"""


@pytest.mark.skipif(sys.platform == "win32", reason="the caps need the module resource")
def test_fuzzing_under_a_cap_on_time_and_memory():
    done = subprocess.run(
        [sys.executable, "-c", FUZZ, "1", "1500"], capture_output=True, text=True, timeout=600
    )
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")
