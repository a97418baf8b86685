"""Proved walls, against published theorems, determinants far from the origin, and Walnut."""

import functools
import pickle
import random

import pytest

import apwen_sym as ap
from apwen_sym.proofs.number_walls import frame_theorem
from apwen_sym.walls import prove
from apwen_sym.walls.tiling import Tiling

PAGODA = (
    "a->ab,b->cd,c->ef,d->cg,e->ah,f->ij,g->cg,h->cd,i->ek,j->il,k->ij,l->il",
    "a->2,b->0,c->1,d->2,e->2,f->1,g->0,h->2,i->1,j->0,k->0,l->1",
)
# The rules, the coding and the prime; the base and the largest window.
CASES = {
    "paperfolding-3": ("paperfolding", None, 3, 2, 3),
    "pagoda-3": (*PAGODA, 3, 2, 1),
    "thue-morse-2": ("0->01,1->10", None, 2, 2, "unbounded"),
    "paperfolding-2": ("paperfolding", None, 2, 2, "unbounded"),
    "pagoda-2": (*PAGODA, 2, 2, "unbounded"),
    "rueppel-2": ("rueppel", None, 2, 2, "unbounded"),
    "rudin-shapiro-2": ("rudin-shapiro", "1->0,-1->1", 2, 2, "unbounded"),
    "base-4": ("1->1101,0->0000", None, 2, 4, "unbounded"),
    "cantor-3": ("cantor", None, 3, 3, "unbounded"),
}


@functools.cache
def wall_of(name):
    rules, coding, p, *_ = CASES[name]
    return ap.number_wall(rules, p, coding=coding)


def assert_agrees(wall, sequence, orders, shifts):
    for shift in shifts:
        far = sequence[shift:].prefix(2 * orders)
        expected = ap.hankel_determinants(far, orders, modulus=wall.modulus)
        assert [wall.at(n, shift) for n in range(1, orders + 1)] == expected, shift


@pytest.mark.parametrize("name", CASES)
def test_each_wall_of_the_manual_is_proved(name):
    rules, coding, _, base, largest = CASES[name]
    wall = wall_of(name)
    assert (wall.verdict, wall.base, wall.largest_window) == ("proved", base, largest)
    assert wall.assumes == ("frame-theorem",)
    assert ("Littlewood" in str(wall)) == (largest != "unbounded")
    sequence = ap.read_sequence(rules, coding=coding)
    assert_agrees(wall, sequence, 3000, [0, 1, 1234])
    assert_agrees(wall, sequence, 60, [10**100 + 7])


def test_far_orders_agree_with_a_proved_period():
    pattern, rng = ap.hankel_pattern("paperfolding", 2, shift=3), random.Random(1)
    for n in (rng.randrange(10**100) for _ in range(30)):
        assert wall_of("paperfolding-2").at(n, 3) == pattern.at(n)


@pytest.mark.parametrize("name", ["paperfolding-3", "pagoda-3"])
def test_the_first_windows_do_not_depend_on_the_table(name):
    rules, coding, p, *_ = CASES[name]
    seen = ap.number_wall(rules, p, coding=coding, work=0)
    assert (seen.verdict, seen.windows) == ("bounded", wall_of(name).windows)
    assert [wall_of("paperfolding-3").at(n, 1) == 0 for n in range(64, 69)] == [0, 1, 1, 1, 0]


def test_the_first_windows_may_lie_beyond_the_table():
    options = {"modulus": 3, "slice": "3::"}
    wall = ap.number_wall("paperfolding", orders=1, shifts=1, **options)
    assert wall.verdict == "proved"
    assert wall.windows == ap.number_wall("paperfolding", work=0, **options).windows


LSD_DOUBLING = "lsd_2\n0 1\n0 -> 2\n1 -> 1\n1 0\n0 -> 3\n1 -> 0\n2 1\n* -> 2\n3 0\n* -> 3\n"


@pytest.mark.parametrize(
    ("sequence", "options", "base"),
    [
        (LSD_DOUBLING, {"modulus": 2}, 2),
        ("0->01,1->10", {"modulus": 2, "start": "1"}, 2),
        ("0->01,1->10", {"modulus": 2, "slice": "5::"}, 2),
        ("period-doubling", {"modulus": 2, "slice": "1::2"}, 2),
        ("rueppel", {"modulus": 2, "coding": "1->10,0->00"}, 2),
        ("0->0110,1->1001", {"modulus": 2}, 4),
        ("catalan", {"modulus": 2}, 2),
        ("algebraic:x*f^2+f+1", {}, 2),
        ("gf:1/(1-x-x^2)", {"modulus": 3}, 3),
        ("1->12,2->12", {"modulus": 7}, 2),
        ("0->00", {"modulus": 5}, 2),
    ],
)
def test_a_proof_is_about_the_sequence_as_it_was_given(sequence, options, base):
    wall = ap.number_wall(sequence, orders=4, shifts=4, **options)
    assert (wall.verdict, wall.base) == ("proved", base)
    assert_agrees(wall, ap.read_sequence(sequence, **options), 300, [0, 1, 2, 777])


def test_signs_modulo_2_are_doubted():
    with pytest.warns(UserWarning, match="both signs are 1"):
        wall = ap.number_wall("thue-morse", 2)
    assert "begins 1, 1, 1, 1," in " ".join(str(wall).split())
    assert "both signs are 1" in wall.notes[0]


@pytest.mark.parametrize(
    ("sequence", "options", "reason"),
    [
        ("paperfolding", {"modulus": 3, "slice": slice(3000)}, "finitely many terms"),
        (lambda n: n.bit_count(), {"modulus": 2}, "no automaton"),
        ("1->10,0->1", {"modulus": 2}, "no automaton"),
        ("paperfolding", {"modulus": 5, "work": 10**6}, "tiles of side 8 in base 2 had not closed"),
        ("cantor", {"modulus": 2, "work": 10**6}, "in base 3 had not closed"),
        ("paperfolding", {"modulus": 101}, "primes below 100"),
    ],
)
def test_without_a_proof_the_wall_is_bounded(sequence, options, reason):
    wall = ap.number_wall(sequence, orders=20, shifts=30, **options)
    assert (wall.verdict, wall.certificate, wall.base, wall.finite) == (
        "bounded",
        None,
        None,
        False,
    )
    assert reason in wall.reason
    assert "heorem." not in str(wall) + wall.latex()
    assert type(wall.largest_window) is int
    with pytest.raises(ap.PrecisionError, match="first 20 orders and 30 shifts"):
        wall.at(21, 0)
    with pytest.raises(ap.InputError, match="only a proved wall"):
        ap.to_walnut(wall)


def test_tiles_that_the_checker_rejects_prove_nothing(monkeypatch):
    def spoilt(self):
        tiling = close(self)
        cells = tiling.cells.copy()
        cells[-1, -1, -1] ^= 2
        return Tiling(tiling.p, tiling.transitions, tiling.outputs, cells, tiling.images)

    close = prove.Search.close
    monkeypatch.setattr(prove.Search, "close", spoilt)
    assert ap.number_wall("rueppel", 2).verdict == "bounded"


def test_a_time_out_keeps_what_was_seen_and_claims_no_more():
    def slow(done, total):
        if total is None:
            raise ap.TimeLimitError("the time-out was reached")

    wall = ap.number_wall("rueppel", 2, orders=9, shifts=9, progress=slow)
    assert (wall.verdict, wall.certificate, wall.orders) == ("undecided", None, 9)
    assert "first windows, for the first 9 orders" in str(wall)
    wall = ap.number_wall("rueppel", 2, timeout=1e-9)
    assert (wall.verdict, wall.largest_window, wall.windows) == ("undecided", None, ())


def test_the_result_in_python():
    wall = wall_of("cantor-3")
    assert pickle.loads(pickle.dumps(wall)).to_json() == wall.to_json()
    assert wall._repr_html_().count("<rect") == 32 * 64
    assert r"\mathbb{F}_{3}" in wall.latex()
    with pytest.raises(TypeError, match="not true or false"):
        bool(wall)
    with pytest.raises(ap.InputError, match="starts at shift 0"):
        wall.at(3, -1)


def test_walnut_answers_questions_on_a_wall(walnut):
    files = {"T": ap.to_walnut(wall_of("thue-morse-2")), "C": ap.to_walnut(wall_of("cantor-3"))}
    values = " & ".join(
        f"C[{n}][{s}]=@{h}"
        for s in (0, 2)
        for n, h in enumerate(ap.hankel_determinants("cantor", 8, modulus=3, shift=s), 1)
    )
    answers = walnut(
        files,
        [
            'eval first "An T[n][0]=@1";',
            'eval terms "As (T[1][2*s]=T[1][s] & T[1][2*s+1]!=T[1][s])";',
            'eval never "?msd_3 An C[n][0]!=@0";',
            'eval period "?msd_3 An n>0 => C[n+4][0]=C[n][0]";',
            f'eval values "?msd_3 {values}";',
        ],
    )
    names = ("first", "terms", "never", "period", "values")
    assert [answers[name] for name in names] == ["false", "true", "true", "true", "true"]


def test_the_check_of_the_frame_theorem_can_fail():
    assert frame_theorem(ap.Level.QUICK).status is ap.Status.CITED
    assert frame_theorem(ap.Level.QUICK, sign=lambda k: 1).status is ap.Status.FAILED
    wrong_parity = frame_theorem(ap.Level.QUICK, sign=lambda k: (-1) ** k if k < 3 else 1)
    assert wrong_parity.status is ap.Status.FAILED
