import pytest

from apwen_sym import InputError, read_sequence


@pytest.mark.parametrize(
    "text",
    [
        "the terms are 1, 1,\n2, 5",
        "the terms are 1, 1\n2, 5",
        "the terms are 1,\n2, 5",
        "we have 1, 1,\n2, 5,\n3, 14",
    ],
)
def test_a_title_that_runs_into_the_terms_is_no_header(text):
    with pytest.raises(InputError, match="may be a title or hold the first terms"):
        read_sequence(text)


def test_a_title_that_ends_in_two_numbers_is_doubted():
    with pytest.warns(UserWarning, match="may end in terms"):
        assert read_sequence("determinants of 1, 1\n0,5\n1,14").prefix(2) == [5, 14]


def test_a_title_that_a_spreadsheet_padded_is_skipped(recwarn):
    assert read_sequence("Table 1,\n0,1\n1,5").prefix(2) == [1, 5]
    assert not recwarn
