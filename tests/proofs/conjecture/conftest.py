import pytest

from apwen_sym.certificates.conjecture import checker


@pytest.fixture(scope="session")
def text():
    return checker.decode(checker.SHIPPED.read_bytes())


@pytest.fixture(scope="session")
def leaves(text):
    return checker.check(text.encode())
