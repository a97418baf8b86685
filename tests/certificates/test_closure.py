import json
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from apwen_sym import (
    Automaton,
    CertificateError,
    MorphicSequence,
    check,
    check_certificate,
    read_sequence,
)
from apwen_sym.certificates.closure import replay_closure

TEXTS = [
    check("period-doubling").certificate,
    check("thue-morse", coding="+->++,-->--").certificate,
    check("0->011,1->100", alphabet="pm1").certificate,
    check(Automaton([[0, 1, 1], [1, 0, 0]], [1, -1], order="lsd")).certificate,
    check(Automaton([[2, 1], [3, 0], [2, 2], [3, 3]], [1, 0, 1, 0], order="lsd")).certificate,
]
JSON = st.recursive(
    st.integers(-2, 5)
    | st.booleans()
    | st.none()
    | st.floats()
    | st.sampled_from(["lsd", "msd", "01", "pm1"]),
    lambda inner: (
        st.lists(inner, max_size=5) | st.dictionaries(st.text(max_size=1), inner, max_size=1)
    ),
    max_leaves=8,
)


def test_the_claim_names_a_sequence_that_reads_back():
    claim = replay_closure(TEXTS[1])
    rules, coding = claim.removeprefix("the fixed point of ").split(" (")[0].split(" under ")
    assert read_sequence(rules, coding=coding).prefix(8) == [1, 1, -1, -1, -1, -1, 1, 1]
    assert "±1" in claim


@pytest.mark.parametrize("text", TEXTS)
def test_every_window_is_needed(text):
    assert "for all n" in replay_closure(text)
    data = json.loads(text)
    for window in data["windows"]:
        fewer = [other for other in data["windows"] if other != window]
        with pytest.raises(CertificateError, match="missing"):
            replay_closure(json.dumps(data | {"windows": fewer}))


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ({"version": 2}, "version"),
        ({"version": True}, "version"),
        ({"claim": "anything"}, "fields"),
        ({"words": [[1], [1]]}, "breaks the criterion"),
        ({"words": [[0], [0]]}, "first term is 0"),
        ({"words": [[1], [2]]}, "foreign"),
        ({"words": [[1], [0, 0]]}, "wrong length"),
        ({"rules": [[1, 0], [0, 0]]}, "own letter"),
        ({"rules": [[0, -1], [0, 0]]}, "no letter"),
        ({"base": 10**15}, "wrong length"),
        ({"order": "lsd"}, "leading zeros"),
    ],
)
def test_a_false_certificate_is_refused(change, complaint):
    with pytest.raises(CertificateError, match=complaint):
        replay_closure(json.dumps(json.loads(TEXTS[0]) | change))


@settings(max_examples=500)
@given(st.sampled_from(TEXTS), st.data())
def test_a_changed_certificate_is_refused_or_still_true(text, data):
    fields = json.loads(text)
    holder, key = fields, data.draw(st.sampled_from([*fields, *["rules", "words"] * 3]))
    while isinstance(holder[key], list) and data.draw(st.integers(0, 5)):
        holder, key = holder[key], data.draw(st.integers(0, len(holder[key]) - 1))
    holder[key] = data.draw(st.integers(-1, 3) | JSON)
    try:
        replay_closure(json.dumps(fields))
    except CertificateError:
        return
    rules, words = fields["rules"], fields["words"]
    if fields["order"] == "lsd":
        sequence = Automaton(rules, [word[0] for word in words], order="lsd")
    else:
        sequence = MorphicSequence(dict(enumerate(rules)), coding=dict(enumerate(words)))
    assert check(sequence.prefix(2000), alphabet=fields["alphabet"]).verdict == "bounded"


@given(st.sampled_from(TEXTS), st.integers(0, 250), st.integers(0, 5), st.text(max_size=3))
def test_damaged_text_gives_a_claim_or_our_error(text, place, cut, patch):
    with suppress(CertificateError):
        assert "for all n" in replay_closure(text[:place] + patch + text[place + cut :])


@pytest.mark.parametrize("text", ["", "[]", "[" * 10**5, TEXTS[0].replace("{", '{"base": 3,')])
def test_other_text_is_refused(text):
    with pytest.raises(CertificateError):
        replay_closure(text)


def test_the_format_is_told_in_any_encoding(tmp_path):
    for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be"):
        (tmp_path / "proof").write_bytes(TEXTS[0].encode(encoding))
        assert check_certificate(tmp_path / "proof").valid
    for text, reason in [
        ('{"terms": [1]}', "no format"),
        ('{"format": "apwen-x"}', "unknown"),
        ("\n", "empty"),
        (f"```json\n{TEXTS[0]}```", "before the opening brace"),
    ]:
        (tmp_path / "proof").write_text(text)
        assert reason in check_certificate(tmp_path / "proof").reason
