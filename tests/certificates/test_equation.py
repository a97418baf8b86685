import json
import random

import pytest

from apwen_sym import AlgebraicSeries, CertificateError, bits_to_signs, check
from apwen_sym.certificates.equation import replay

SOURCES = [
    "algebraic:x*f^2+f+1",
    "algebraic:x(1+x)f^2+(1+x)f+1",
    bits_to_signs("algebraic:x*f^2+f+1", first=(-1, 1)),
    bits_to_signs("algebraic:x^2*f^2+(1+x)*f+1"),
]


@pytest.mark.parametrize("name", ["catalan", "motzkin", "gf:(1-sqrt(1-4x))/(2x)"])
def test_a_series_over_the_rationals_is_proved_modulo_2(apwen, tmp_path, name):
    run = apwen("check", name, "--mod", 2, "--certificate", tmp_path / "proof", "--json")
    assert (run.status, run.json["verdict"], run.json["method"]) == (0, "proved", "equation")
    assert apwen("certificate", "check", tmp_path / "proof").status == 0


def test_without_a_modulus_whole_terms_get_the_mend(apwen):
    run = apwen("check", "catalan")
    assert (run.status, "reduce them modulo 2" in run.err) == (2, True)


def test_without_a_proof_an_older_file_is_not_passed_off(apwen, tmp_path):
    (tmp_path / "proof").write_text("older")
    run = apwen("check", "paperfolding", "--certificate", tmp_path / "proof")
    assert (run.status, (tmp_path / "proof").read_text()) == (1, "older")
    assert "an older one" in run.err


def test_another_modulus_is_not_taken_for_a_claim_modulo_that():
    assert "modulo 3, read as integers" in str(check("period-doubling", modulus=3))


@pytest.mark.parametrize("source", SOURCES, ids=range(len(SOURCES)))
def test_a_changed_certificate_is_refused_or_still_true(source):
    text, rng, refused = check(source).certificate, random.Random(8), 0
    for _ in range(300):
        data = json.loads(text)
        for _ in range(rng.randint(1, 2)):
            match rng.choice(["polynomial", "cofactor", "terms", "cut", "alphabet"]):
                case "terms":
                    data["terms"][rng.randrange(len(data["terms"]))] ^= 1
                case "cut":
                    del data["terms"][rng.randint(1, 11) :]
                case "alphabet":
                    data["alphabet"] = {"01": "pm1", "pm1": "01"}[data["alphabet"]]
                case field:
                    row = rng.choice(data[field])
                    row[:] = set(row) ^ {rng.randrange(6)}
        try:
            replay(json.dumps(data))
        except CertificateError:
            refused += 1
            continue
        monomials = [f"x^{i}*f^{j}" for j, row in enumerate(data["polynomial"]) for i in row]
        terms = AlgebraicSeries("+".join(monomials), data["terms"]).prefix(500)
        assert check(terms, alphabet=data["alphabet"]).verdict == "bounded"
    assert 200 < refused < 300


@pytest.mark.parametrize(
    "change",
    [
        {"polynomial": [], "cofactor": []},
        {"polynomial": [[0], [], [0]], "cofactor": []},
        {"terms": []},
        {"terms": [True]},
        {"version": 2},
        {"polynomial": [[0], [0], [1, 1, 1]]},
        {"polynomial": [[0], [0], [10**30]]},
        {"extra": 1},
    ],
)
def test_degenerate_certificates_are_refused(change):
    with pytest.raises(CertificateError):
        replay(json.dumps(json.loads(check(SOURCES[0]).certificate) | change))
