"""Damaged certificates are rejected."""

import contextlib
import lzma
import random
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from apwen_sym.certificates.conjecture import checker
from apwen_sym.certificates.conjecture.checker import Rejected

START = ["apwen-conjecture 1", "case signs a<b"]


def check(lines):
    return checker.check("".join(f"{line}\n" for line in lines).encode())


def accepts(state, equations):
    body = "".join(" ".join([rule, *map(str, numbers)]) + "\n" for rule, numbers in equations)
    try:
        checker.check_leaf(checker.Reader(body), state, len(equations))
    except Rejected:
        return False
    return True


def test_every_leaf_needs_every_equation(leaves):
    for _, state, equations in leaves:
        assert accepts(state, equations) == bool(equations)
        for i in range(len(equations)):
            assert not accepts(state, equations[:i] + equations[i + 1 :])


def test_a_leaf_said_twice_adds_up_to_nothing(leaves):
    assert not any(accepts(leaf.state, leaf.equations * 2) for leaf in leaves)


def test_a_wrong_block_in_any_leaf(leaves):
    rng = random.Random(1)
    for _, state, equations in leaves:
        if blocks := [k for k, (rule, _) in enumerate(equations) if rule == "block"]:
            k = rng.choice(blocks)
            i, *position = equations[k][1]
            wrong = ("block", (i + rng.choice([-1, 1]), *position))
            assert not accepts(state, (*equations[:k], wrong, *equations[k + 1 :]))


def test_a_changed_prefix_letter_under_any_leaf(leaves):
    for _, state, equations in leaves:
        if blocks := [numbers[0] for rule, numbers in equations if rule == "block"]:
            prefix = list(state.prefix)
            prefix[max(blocks)] ^= 1
            assert not accepts(replace(state, prefix=tuple(prefix)), equations)


def test_exchanged_letters_at_a_branch(lines):
    first = lines.index("branch", 3) + 1
    assert (lines[first], lines[first + 6]) == ("leaf 5", "leaf 6")
    lines[first : first + 13] = lines[first + 6 : first + 13] + lines[first : first + 6]
    with pytest.raises(Rejected, match=r"force|add up"):
        check(lines)


def test_a_dropped_leaf(lines, leaves):
    for leaf in random.Random(2).sample(leaves, 12):
        with pytest.raises(Rejected):
            check(lines[: leaf.line - 1] + lines[leaf.line + len(leaf.equations) :])


@pytest.mark.parametrize("tip", ["leaf 0", "leaf -1", "empty 0 0 0", "empty 1 0 0", "empty 0 0 -1"])
def test_a_leaf_passed_off_as_needless(lines, leaves, tip):
    leaf = leaves[0]
    lines[leaf.line - 1 : leaf.line + len(leaf.equations)] = [tip]
    with pytest.raises(Rejected, match=f"line {leaf.line}:"):
        check(lines)


@pytest.mark.parametrize("case", range(4))
def test_a_dropped_case(lines, case):
    starts = [i for i, line in enumerate(lines) if line.startswith("case")] + [len(lines)]
    with pytest.raises(Rejected, match=r"expected 'case|ends too soon"):
        check(lines[: starts[case]] + lines[starts[case + 1] :])


def test_a_moved_boundary(lines):
    # The prover cuts along a leaf's own condition, so the first side has no room to grow.
    splits = [i for i in range(len(lines) - 1) if lines[i][:5] + lines[i + 1][:4] == "splitleaf"]
    for i in random.Random(3).sample(splits, 30):
        head, _, constant = lines[i].rpartition(" ")
        with pytest.raises(Rejected, match="does not force"):
            check([*lines[:i], f"{head} {int(constant) + 1}", *lines[i + 1 :]])


@pytest.mark.parametrize("case", checker.CASES, ids=lambda case: case.name)
def test_a_tree_claimed_for_equal_lengths(text, case):
    with pytest.raises(Rejected, match="expected 'case"):
        checker.check(text.replace(case.name, f"{case.alphabet} a=b").encode())
    tree = checker.Reader(text.partition(f"case {case.name}\n")[2])
    diagonal = ((1, 0, -2), (0, 1, -2), (1, -1, 0), (-1, 1, 0))
    with pytest.raises(Rejected, match="does not force"):
        list(checker.check_tree(tree, checker.State(case.alphabet, diagonal)))


@pytest.mark.parametrize(
    ("damage", "reason"),
    [
        (lambda data: b"", "ends too soon"),
        (lambda data: data[:-1], "no line feed"),
        (lambda data: data + b"branch\n", "follows the last tree"),
        (lambda data: data.replace(b"conjecture 1", b"conjecture 2"), "expected 'apwen"),
        (lambda data: data.replace(b"leaf 5", b"leaf 05", 1), "expected a keyword"),
        (lambda data: data.replace(b"leaf 5", b"leaf " + b"9" * 5000, 1), "six digits"),
        (lambda data: data.replace(b"leaf 5", "leaf ５".encode(), 1), "ASCII"),
        (lambda data: data * 10, "larger than"),
        (lambda data: lzma.compress(data, preset=0)[:-1], "cut short"),
        (lambda data: lzma.compress(data, preset=0) + b"\0", "something follows"),
        (lambda data: lzma.compress(data, preset=0).replace(b"YZ", b"ZY"), "cannot be read"),
        (lambda data: lzma.compress(bytes(10**7), preset=0), "larger than"),
    ],
)
def test_malformed_files(text, damage, reason):
    with pytest.raises(Rejected, match=reason):
        checker.check(damage(text.encode()))


@pytest.mark.parametrize("node", ["branch", "parity u", "split 1 0 0"])
def test_endless_trees(node):
    with pytest.raises(Rejected, match="too deep"):
        check(START + [node] * 5000)


def test_running_out_of_memory_leaves_the_check_unfinished(text, monkeypatch):
    def exhausted(*_):
        raise MemoryError

    monkeypatch.setattr(checker, "equation", exhausted)
    with pytest.raises(checker.Unfinished, match="out of memory"):
        checker.check(text.encode())


@given(st.binary(max_size=200), st.sampled_from([b"", b"\xfd7zXZ\0", b"apwen-conjecture 1\n"]))
def test_fuzzed_bytes(data, start):
    with pytest.raises(Rejected):
        checker.check(start + data)


ARITIES = {"branch": 0, "parity u": 0, "parity v": 0, "split": 3, "empty": 3, "leaf": 1}
ARITIES |= {"criterion": 3, "prefix": 1, "block": 4, "equal": 7, "erased": 1}
items = st.builds(
    lambda word, numbers: " ".join([word, *map(str, numbers[: ARITIES[word]])]),
    st.sampled_from(list(ARITIES)),
    st.lists(st.integers(-3, 5), min_size=7, max_size=7),
)


@given(st.lists(items, max_size=12))
def test_fuzzed_trees(body):
    with pytest.raises(Rejected):
        check(START + body)


@settings(max_examples=40)
@given(st.integers(0, 7000), st.integers(0, 2), st.one_of(items, st.text(max_size=9)))
def test_fuzzed_edits_end_in_a_verdict(text, where, removed, line):
    lines = text.splitlines()
    lines[where : where + removed] = [line]
    # An edit may leave the proof intact, but any other exception fails the test.
    with contextlib.suppress(Rejected):
        assert len(check(lines)) == 490


def test_the_file_runs_alone_on_the_standard_library(tmp_path, text):
    source = Path(checker.__file__).read_text(encoding="utf-8")
    assert len(source.splitlines()) <= 300
    (tmp_path / "checker.py").write_text(source, encoding="utf-8")
    (tmp_path / "certificate.xz").write_bytes(checker.SHIPPED.read_bytes())
    (tmp_path / "half.txt").write_text(text[: len(text) // 2])

    def run(*arguments):
        command = [sys.executable, "-I", "-S", "-O", "checker.py", *arguments]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        return done.returncode, done.stdout.partition(":")[0]

    assert run() == (0, "valid")
    assert run("half.txt") == (1, "invalid")
    assert run("absent") == run("a", "b") == (2, "")
