"""Text is understood or refused, never dropped: each token and each key is accounted for."""

import io
import json
import random
import tracemalloc
import warnings

import pytest
import sympy

from apwen_sym import InputError, check, hankel_determinants, hankel_pattern, read_sequence
from apwen_sym.reading import long_table

POINTER = f"version https://git-lfs.github.com/spec/v1\noid sha256:{'4d7a' * 16}\nsize 305960\n"


def outcome(source):
    """The terms and the warnings, or None and the error."""
    with warnings.catch_warnings(record=True) as heard:
        warnings.simplefilter("always")
        try:
            sequence = read_sequence(source)
        except InputError as error:
            return None, str(error)
    return sequence, "\n".join(str(x.message) for x in heard)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (POINTER, "pointer of Git LFS"),
        ("/annex/objects/SHA256E-s305960--4d7a.txt", "git-annex"),
        ("error code: 1010", "error message"),
        ("Error 1020\n", "error message"),
        ("404: Not Found", "error message"),
        ("403 Forbidden", "error message"),
        ("<!DOCTYPE html>\n<title>Wait</title>\n1011", "web page"),
        ("lgf:1,1,2,5,15", "'lgf:' is no keyword"),
        ("moments:1,1,2", "'moments:' is no keyword"),
        ("period: 1, 0, 1", "'period:' is no keyword"),
        ("hfraction:\n1,1,2,2", "'hfraction:' is no keyword"),
        ("2^n + n\n1,3,6,11", "line 1.*mathematics"),
        ("# A000045\n0 1", "two terms, or an index"),
        ("[1] 1, 1, 2\n[2] 1, 2, 7", "several rows"),
        ('{"substitution": "a->ab,b->a", "Coding": "a->1,b->0"}', "'Coding'.*write \"coding\""),
        ('{"terms": [1, 0, 1], "slice": "1::2"}', "'slice' would be ignored"),
        ('{"terms": [1, 0], "determinants": [1]}', "'determinants' would be ignored"),
        ('{"terms": [1, 0], "length": 3}', "2 terms"),
        ("%S A000001 1,2,\n3,4\n%O A000001 0", "outside a field"),
    ],
)
def test_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        read_sequence(text.encode())
    assert outcome(text)[0] is None


@pytest.mark.parametrize("text", ["egf:1,1,2,5,15", "sfraction:1,1,2,2", "x*f^2 + f + 1 = 0"])
def test_a_keyword_or_an_equation_is_no_label(text):
    sequence, _ = outcome(text)
    assert sequence is None or sequence.prefix(4) not in ([1, 1, 2, 5], [1, 1, 2, 2])
    assert sequence is None or sequence.length != 1


@pytest.mark.parametrize(
    ("text", "terms", "doubt"),
    [
        ("- 1\n- 1\n- 2\n- 5", [1, 1, 2, 5], "bullet"),
        ("---\nterms:\n  - 1\n  - -1\n  - 2", [1, -1, 2], "bullet"),
        ("* 1\n* 1\n* 2", [1, 1, 2], ""),
        ("− 1\n− 2", [-1, -2], "joined"),
        ("5\n1\n1\n2\n5\n14", [5, 1, 1, 2, 5, 14], "counts the others"),
        ("6\n2 1 3 4 7 11", [2, 1, 3, 4, 7, 11], "number of terms"),
        ("6\n2, 1, 3,\n4, 7, 11", [2, 1, 3, 4, 7, 11], "number of terms"),
        ("5\n10111", [1, 0, 1, 1, 1], "number of terms"),
        ("# A357271 (b-file synthesized from sequence entry)\n1 7\n", [7], ""),
        ("%S A000001 1,2,3\n%K A000001 dead", [1, 2, 3], "dead"),
        ("%S A000001 1,2,3\n%N A000001 dead ends\n%K A000001 nonn", [1, 2, 3], ""),
        ("A000001\n1, 2, 3\nOFFSET\n0,2\nKEYWORD\ndead", [1, 2, 3], "dead"),
        ('{"data": "1,2", "offset": "0,2", "keyword": "dead"}', [1, 2], "dead"),
        ("[2] 1, 1, 2, 7, 30, ...", [1, 1, 2, 7, 30], ""),
        (" [1] 1 1 2 5\n [5] 14 42", [1, 1, 2, 5, 14, 42], ""),
        ("Catalan numbers mod 3\n1,1,2,2", [1, 1, 2, 2], "line 1.*not applied"),
        ("Coefficients of the e.g.f.: 1, 1, 2", [1, 1, 2], "not applied"),
        ("H_n/2^(n-1) = 1, -1, 1", [1, -1, 1], "not applied"),
        ("n,2^n\n0,1\n1,2\n2,4", [1, 2, 4], "not applied"),
        ("n,a,rule\n0,1,x^2\n1,2,x^3\n2,4,y", [1, 2, 4], "column 'rule'"),
        ("a(3) = 5", [5], "just one number"),
        ("Thue-Morse, 2024-05-01: table of n, a(n) for n = 0..2\n0 1\n1 -1\n2 -1", [1, -1, -1], ""),
        ("The period-doubling 0-1 sequence\n(c_n)_{n>=0} = 1, 0, 1", [1, 0, 1], ""),
        ('{"terms": [0, 1, 1], "coding": "0->1,1->-1", "name": "t"}', [1, -1, -1], ""),
        ('{"terms": [1, 5, -1], "modulus": 3}', [1, 2, 2], ""),
        ('{"terms": ["1", "5"], "modulus": "3"}', [1, 2], ""),
        ('{"terms": [1, 5], "modulus": 8}', [1, 5], "not prime"),
    ],
)
def test_read_with_or_without_a_doubt(apwen, tmp_path, text, terms, doubt):
    (path := tmp_path / "saved.txt").write_text(text)
    for source in (text, path):
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            if doubt:
                with pytest.raises(UserWarning, match=doubt):
                    read_sequence(source)
            else:
                read_sequence(source)
        sequence, heard = outcome(source)
        assert list(sequence) == terms
    printed = apwen("check", path, "--coding", ",".join(f"{x}->1" for x in set(terms))).out
    assert "modulus" in text or all(x.partition(": ")[2] in printed for x in heard.splitlines())


FORMULAS = ["x^2", "2*n+1", "(mod 3)", "a(n-1)+a(n-2)", "sqrt(1-4*x)", "n!", "f=1+x*f", "1/(1-x)"]
VALID = [
    "1, 1, 2, 5, 14, 42",
    "c = [ 1, 1, 2, 5, 14, 42 ]",
    "First terms : 1 1 2 5 14 42",
    "My table \n 1, 1, 2, \n 5, 14, 42",
    "0 1 \n 1 1 \n 2 2 \n 3 5 \n 4 14 \n 5 42 \n",
    "n, a, note \n 0, 1, seen \n 1, 1, seen \n 2, 2, new \n 3, 5, new",
    "terms: \n * 1 \n * 1 \n * 2",
    "[2] 1, 1, 2, 7",
    '{ "terms": [ 1, 1, 2, 5 ] }',
]


@pytest.mark.parametrize("valid", VALID)
def test_spliced_mathematics_is_never_dropped(valid):
    generator, words = random.Random(valid), valid.split(" ")
    assert outcome(valid)[1] == ""
    for _ in range(150):
        formula, place = generator.choice(FORMULAS), generator.randint(0, len(words))
        piece = generator.choice(["{}", "{},", "{}:", "{} =", "\n{}\n", "where {}"]).format(formula)
        text = " ".join([*words[:place], piece, *words[place:]])
        sequence, said = outcome(generator.choice([text, text.encode()]))
        # It is refused, or named in a warning, or its letters are in the sequence.
        if sequence is not None and formula not in said:
            assert getattr(sequence, "parameters", None) or str in map(type, sequence[:99]), text


@pytest.mark.parametrize(
    "valid",
    [
        {"terms": [1, 0, 1]},
        {"determinants": [1, 0, 1]},
        {"substitution": "1->10,0->11"},
        {"data": "1,0,1", "offset": "0,1"},
        {"results": [{"data": "1,0,1", "offset": "0,1"}]},
    ],
)
@pytest.mark.parametrize("key", ["mod", "Modulus", "scale", "slice", "egf", "base"])
def test_a_spliced_key_is_never_dropped(valid, key):
    assert read_sequence(json.dumps(valid)).prefix(3) == [1, 0, 1]
    with pytest.raises(InputError, match=f"'{key}' would be ignored"):
        read_sequence(json.dumps(valid | {key: 2}))


@pytest.mark.parametrize(
    ("first", "then", "key", "expected"),
    [
        ("terms catalan --mod 3 -n 7", "hankel", "determinants", [1, 1, 1, 1]),
        ("terms catalan --mod 3 -n 7", "hankel", "modulus", 3),
        ("terms catalan --mod 3 -n 7", "jfraction", "modulus", 3),
        ("terms catalan --mod 3 -n 7", "pattern", "modulus", 3),
        ("terms catalan --mod 8 -n 7", "hankel", "determinants", [1, 1, 1, 1]),
        ("terms catalan --mod 8 -n 7", "terms --mod 4", "terms", [1, 1, 2, 1, 2, 2, 0]),
        ("terms catalan --mod 8 -n 7", "terms", "modulus", 8),
        ("hankel thue-morse -n 3 --mod 5 --shift 0", "terms", "terms", [1, 3, 4]),
        ("hankel 1,t,t^2+t,t^3+3t^2+t,t^4+6t^3+7t^2+t", "hankel", "parameters", ["t"]),
        ("equation cantor --mod 3", "terms -n 7", "terms", [1, 0, 1, 0, 0, 0, 1]),
        ("equation catalan", "terms -n 5", "terms", [1, 1, 2, 5, 14]),
        ("export thue-morse --to walnut", "check", "verdict", "proved"),
        ("export thue-morse --to bfile -n 1", "terms", "terms", [1]),
        ("jfraction catalan -n 2 --mod 3", "jfraction --expand", "modulus", 3),
    ],
)
def test_our_json_reads_back_as_what_it_says(apwen, tmp_path, first, then, key, expected):
    (path := tmp_path / "answer.json").write_text(apwen(*first.split(), "--json").out)
    assert apwen(*then.split(), path, "--json").json[key] == expected


@pytest.mark.parametrize(
    ("first", "then"),
    [
        ("terms catalan --mod 3", "hankel --mod 5"),
        ("terms catalan --mod 3", "hankel --valuations"),
        ("terms catalan --mod 2", "hankel --normalized"),
        ("pattern catalan", "terms"),
        ("complexity catalan", "terms"),
    ],
)
def test_our_json_is_not_read_as_something_else(apwen, tmp_path, first, then):
    (path := tmp_path / "answer.json").write_text(apwen(*first.split(), "--json").out)
    assert apwen(*then.split(), path).status == 2


def test_a_coding_in_json_is_applied():
    assert check('{"terms":[0,1,1,0,1],"coding":"0->1,1->-1"}').verdict == "bounded"


def test_the_fibonacci_word_is_not_taken_for_the_numbers(apwen):
    with pytest.warns(UserWarning, match="Fibonacci word") as heard:
        assert hankel_determinants("fibonacci", 2) == [1, 1]
    assert read_sequence(str(heard[0].message).split("'")[-2]).prefix(6) == [0, 1, 1, 2, 3, 5]
    assert "gf:x/(1-x-x^2)" in apwen("hankel", "fibonacci").err
    assert "Fibonacci word" not in apwen("check", "fibonacci").out


def test_a_limiting_word(apwen):
    word = "0"
    for _ in range(6):
        word = "".join({"0": "11", "1": "001"}[letter] for letter in word)
    result = apwen("terms", "0->11,1->001", "--start", 0, "-n", 40)
    assert (result.out.strip(), "its power 2" in result.err) == (word[:40], True)
    with pytest.raises(InputError, match="not prolongable"):
        read_sequence("0->11,1->10", start=0)


def test_a_pattern_with_a_negative_shift():
    pattern = hankel_pattern("catalan", shift=-2)
    terms = [0, 0, *map(sympy.catalan, range(16))]
    expected = [sympy.Matrix(n, n, lambda i, j: terms[i + j]).det() for n in range(1, 9)]
    assert (pattern.verdict, [pattern.at(n) for n in range(1, 9)]) == ("proved", expected)
    assert "shift -2" in pattern.notes[0]


def test_an_entry_of_the_oeis_in_sage():
    # The real class fetches its entry from the network.
    members = {
        "__module__": "sage.databases.oeis",
        "first_terms": lambda self: (1, 1, 2, 5),
        "offsets": lambda self: (0, 3),
        "keywords": lambda self: ("core", "nonn"),
        "__call__": lambda self, n: 1 / 0,
    }
    sequence = read_sequence(type("OEISSequence", (), members)())
    assert (list(sequence), sequence.offset) == ([1, 1, 2, 5], 0)


LAYOUTS = [
    ("n,a", "{n},{a}"),
    ("a;note;n", "{a};seen;{n}"),
    ('"","n","d"', '"{n}","{n}","{a}"'),
    ("My terms", "{a}"),
    ("# b-file", "{n}\t{a}"),
]


def table(header, row, values):
    return [header, *(row.format(n=n, a=a) for n, a in enumerate(values, 3))]


@pytest.mark.parametrize(("header", "row"), LAYOUTS)
def test_a_long_table_reads_as_a_short_one_does(monkeypatch, header, row):
    generator = random.Random(row)
    monkeypatch.setattr(long_table, "_BLOCK", 300)
    for slip in [None, "", "7", "x^2", "-", "# so", "1 # so", "1,2,3,4", '"', row.format(n=1, a=1)]:
        lines = table(header, row, [generator.randint(-9, 99) for _ in range(300)])
        if slip is not None:
            lines[generator.randrange(210, 300)] = slip
        found = []
        for least in (250, 10**9):
            monkeypatch.setattr(long_table, "MIN_LINES", least)
            sequence, said = outcome("\n".join(lines).encode())
            found.append((sequence, sequence and sequence.offset, said))
        assert found[0] == found[1]
        assert slip is not None or found[0][0].length == 300


@pytest.mark.parametrize(("header", "row"), LAYOUTS[:3])
def test_a_long_table_takes_little_memory(monkeypatch, header, row):
    monkeypatch.setattr(long_table, "_BLOCK", 4096)
    values = [(-1) ** n.bit_count() for n in range(20_000)]
    text = "\n".join(table(header, row, values))
    read_sequence(text[: text.index("\n", 50_000)])
    source = io.StringIO(text)
    tracemalloc.start()
    sequence = read_sequence(source)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert list(sequence) == values
    assert peak < 100 * len(values)


@pytest.mark.parametrize(
    ("arguments", "remark"),
    [
        (["0->01,1->10,2->22"], "the letter 2, so its rule is not used"),
        (["a->ab,b->bc,c->cc", "--start", "c"], "the letters a, b, so their rules are not used"),
        (["a->ab,b->bc,c->cc"], None),
    ],
)
def test_a_rule_that_is_never_used_is_named(apwen, arguments, remark):
    remarks = apwen("terms", *arguments, "--json").json.get("reading", {}).get("remarks")
    assert remarks == (remark and [f"the fixed point never reaches {remark}"])
