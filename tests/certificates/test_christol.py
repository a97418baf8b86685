import json

import pytest
from flint import nmod_poly

from apwen_sym import Automaton, CertificateError, minimal_equation
from apwen_sym.certificates.christol import replay


def obeys(rows, terms, p):
    f = nmod_poly(terms, p)
    return sum(nmod_poly(row, p) * f**j for j, row in enumerate(rows)).truncate(len(terms)) == 0


@pytest.mark.parametrize(
    ("source", "p"), [("paperfolding", 2), ("cantor", 3), ("0->0110,1->1001", 2)]
)
def test_a_changed_certificate_is_refused_or_still_true(source, p):
    text, refused = minimal_equation(source, p).certificate, 0
    data = json.loads(text)
    tables = [(row, p) for row in [*data["polynomial"], data["outputs"]]]
    for row, bound in tables + [(row, len(data["outputs"])) for row in data["transitions"]]:
        for i, kept in enumerate(row):
            for row[i] in set(range(bound + 1)) - {kept}:
                try:
                    replay(json.dumps(data))
                except CertificateError:
                    refused += 1
                else:
                    changed = Automaton(data["transitions"], data["outputs"], order="lsd")
                    assert obeys(data["polynomial"], changed.prefix(200), p)
            row[i] = kept
    assert refused > 20
    for spoilt in [text[:-5], "[]", text.replace('"version": 1', '"version": 2')]:
        with pytest.raises(CertificateError):
            replay(spoilt)
