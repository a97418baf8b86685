from itertools import islice, product

import pytest

from apwen_sym import Alphabet, LimitError, count_type_two, list_type_two
from apwen_sym.counting.listing import list_images
from apwen_sym.criteria.terms import first_failure


def looks_apwenian(v):
    d = [a * b * c for a in v[:3] for b in v for c in v]
    return first_failure(d, Alphabet.SIGNS) is None


@pytest.mark.parametrize("p", range(2, 12))
def test_against_every_image(p):
    images = [(1, *rest) for rest in product((1, -1), repeat=p - 1)]
    assert sorted(s[1] for s in list_type_two(p)) == sorted(filter(looks_apwenian, images))


def test_as_many_as_counted():
    for p in range(2, 70):
        images = list(list_images(p))
        assert len(images) == len(set(images)) == count_type_two(p).count


def test_remark_5_5():
    assert list(list_images(9)) == ["++---+--+", "++-++---+", "+---++-++", "+--+---++"]


def test_is_lazy():
    first = list(islice(list_type_two(65537), 2))
    assert first[0] != first[1]
    assert first_failure(first[1].fixed_point().array(10**6), Alphabet.SIGNS) is None


def test_long_images():
    assert list(list_images(7 * 10**30 + 7)) == []
    with pytest.raises(LimitError):
        list_images(10**18 + 9)
