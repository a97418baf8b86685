"""Every format, through the one loader: damaged files, limits and time-outs."""

import ast
import json
import lzma
import random
import re
import sys
from pathlib import Path

import pytest

from apwen_sym import certificates, check_certificate, hankel_pattern
from apwen_sym.certificates import christol, closure, equation
from apwen_sym.certificates.formats import CHECKERS, format_of
from apwen_sym.certificates.pattern import claims
from apwen_sym.certificates.search import trees
from apwen_sym.errors import TimeLimitError
from apwen_sym.support.context import within

FOLDER = Path(__file__).parents[1] / "stored"
STORED = sorted(path for path in FOLDER.glob("*.json") if format_of(path.read_bytes()) in CHECKERS)
each_stored = pytest.mark.parametrize("path", STORED, ids=lambda path: path.stem)


def stored(name):
    return json.loads((FOLDER / f"{name}.json").read_text(encoding="utf-8"))


@pytest.fixture
def outcome(tmp_path):
    def check(content):
        text = content if isinstance(content, str) else json.dumps(content)
        (tmp_path / "proof").write_text(text, encoding="utf-8")
        return check_certificate(tmp_path / "proof")

    return check


@pytest.fixture
def low_limits(monkeypatch):
    """So that a test need not wait some seconds for each."""
    monkeypatch.setattr(claims, "BASE_WORK", 10**5)
    monkeypatch.setattr(trees, "MAX_WORK", 10**6)
    monkeypatch.setattr(equation, "MAX_WORK", 2**30)
    monkeypatch.setattr(christol, "MAX_PRODUCTS", 10**5)


def slots(data):
    """Each list or object, with each of its keys."""
    for key in data if isinstance(data, dict) else range(len(data)):
        yield data, key
        if isinstance(data[key], dict | list):
            yield from slots(data[key])


def test_a_file_of_each_format_is_stored():
    assert {format_of(path.read_bytes()) for path in STORED} == set(CHECKERS)


@each_stored
def test_a_value_that_no_field_takes_is_not_valid(path, outcome):
    rng = random.Random(path.name)
    for _ in range(60):
        data = stored(path.stem)
        holder, key = rng.choice(
            list(slots(data)) if rng.random() < 0.6 else [(data, k) for k in data]
        )
        holder[key] = rng.choice([1.0, float("nan"), "? ?", {"": []}, [[[{}]]], [0.5], [{}]])
        assert str(outcome(data)).startswith("invalid: "), data


@each_stored
def test_other_changes_get_an_answer_and_no_exception(path, outcome, low_limits):
    rng, refused = random.Random(path.name), 0
    others = [
        None,
        True,
        -1,
        0,
        2,
        900_000,
        10**40,
        -(10**4000),
        "9" * 5000,
        "1/3",
        "",
        [],
        [[]],
        {},
    ]
    for _ in range(60):
        data = stored(path.stem)
        holder, key = rng.choice(list(slots(data)))
        if rng.random() < 0.2:
            del holder[key]
        else:
            holder[key] = rng.choice([*others, [holder[key]] * 2])
        refused += not outcome(data)
    assert refused > 40


@each_stored
def test_the_loader_is_strict(path, outcome):
    text = json.dumps(stored(path.stem))
    for spoilt, reason in [
        (text[:-1] + ', "version": 1}', "given twice"),
        (text[:-1] + ', "remark": 1}', "fields must be"),
        (re.sub(r'"version": \d', '"version": true', text), "version is not 1"),
        (text + "{}", "not our JSON"),
        (text[:-1] + ', "deep": ' + "[" * 10**5, "not our JSON"),
    ]:
        assert reason in outcome(spoilt).reason


def test_a_long_integer_is_refused_where_python_would_read_it(outcome):
    before = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)
    try:
        text = json.dumps(stored("closure-1-msd"))
        assert outcome(text).valid
        assert "out of range" in outcome(text.replace('"base": ', '"base": ' + "9" * 5000)).reason
    finally:
        sys.set_int_max_str_digits(before)


def test_a_row_written_twice_is_found_out_early(outcome):
    data = json.loads(hankel_pattern("gf:((1-sqrt(1-4*x))/(2*x))^10").certificate)
    data["equation"][2] *= 2
    assert "the formula is wrong for H_" in outcome(data).reason


@pytest.mark.parametrize("key", ["order", "length", "degree"])
@pytest.mark.parametrize("path", sorted(FOLDER.glob("pattern-*")), ids=lambda path: path.stem)
def test_a_long_walk_meets_a_refusal_or_the_limit(path, key, outcome, low_limits):
    data = stored(path.stem)
    data["proof"][key] = 900_000 if key != "degree" else 9000
    assert not outcome(data)


@pytest.mark.parametrize(
    "question", [("equation:1+(1+x^16)*f+x*(1+x^16)*f^2", 2), ("gf:1/(1-x-x^3)", None, 3000)]
)
def test_a_short_file_may_state_a_long_cycle_or_shift(question, outcome, low_limits, monkeypatch):
    text = hankel_pattern(*question).certificate
    monkeypatch.setattr(claims, "WORK_PER_SQUARE", 0)
    assert outcome(text).valid


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("pattern-1-modular", {"modulus": "9" * 10**5}),
        ("pattern-1-somos", {"shift": 10**4}),
        ("pattern-1-somos", {"terms": ["9" * 10**6]}),
        ("equation-1", {"polynomial": [[2**21 - 1]] * 4096}),
        ("equation-1", {"polynomial": [[0]] * 4096, "terms": [1] * 30_000}),
        ("closure-1-msd", {"base": 5000, "rules": [[0] * 5000], "words": [[1] * 5000]}),
        ("christol-1", {"polynomial": [[0] * 2000, [0] * 1999 + [1]]}),
    ],
    ids=range(7),
)
def test_much_work_is_undecided(name, change, outcome, low_limits):
    result = outcome(stored(name) | change)
    assert (result.valid, result.undecided) == (False, True)
    assert str(result) == "undecided: the replay needs more work than the checker's limit"


def test_the_checker_of_the_conjecture_has_a_limit_too(apwen, tmp_path):
    lines = ["apwen-conjecture 1", "case signs a<b", *["split 1 0 0"] * 37, "leaf 60000"]
    text = "\n".join([*lines, *["criterion 0 0 0"] * 60_000, ""])
    (tmp_path / "proof").write_bytes(lzma.compress(text.encode(), preset=0))
    run = apwen("certificate", "check", tmp_path / "proof", "--json")
    assert (run.status, run.json["valid"], run.json["undecided"]) == (3, False, True)


@pytest.mark.parametrize("path", [*STORED, FOLDER / "conjecture-1.xz"], ids=lambda path: path.stem)
def test_a_time_out_reaches_every_checker(path, apwen):
    run = apwen("certificate", "check", path, "--timeout", 1e-9)
    assert (run.status, run.out.startswith("undecided: the time-out")) == (3, True)
    with pytest.raises(TimeLimitError), within(1e-9):
        check_certificate(path)


def test_a_fault_in_a_checker_is_no_refusal(monkeypatch):
    monkeypatch.setattr(closure, "verify_windows", None)
    with pytest.raises(TypeError):
        check_certificate(FOLDER / "closure-1-msd.json")


def test_the_checkers_need_no_library():
    """The import contract can forbid only the libraries that it names."""
    files = Path(certificates.__file__).parent.rglob("*.py")
    nodes = [node for file in files for node in ast.walk(ast.parse(file.read_bytes()))]
    names = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    names |= {x.name for node in nodes if isinstance(node, ast.Import) for x in node.names}
    assert {name.split(".")[0] for name in names} - sys.stdlib_module_names == {"apwen_sym"}
