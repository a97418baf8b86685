from hypothesis import given
from hypothesis import strategies as st

from apwen_sym import Automaton, MorphicSequence, Substitution
from apwen_sym.search.distinct import Distinct, canonical


@st.composite
def automata(draw):
    size, base = draw(st.integers(1, 4)), draw(st.sampled_from([2, 3, 4]))
    row = st.lists(st.integers(0, size - 1), min_size=base, max_size=base)
    rows = draw(st.lists(row, min_size=size, max_size=size))
    rows[0][0] = 0
    return Automaton(rows, draw(st.lists(st.integers(0, 1), min_size=size, max_size=size)))


@given(automata(), st.integers(2, 3))
def test_a_power_has_the_same_canonical_automaton(automaton, exponent):
    power = Substitution(dict(enumerate(automaton.transitions))) ** exponent
    key = canonical(Automaton(power.values(), automaton.outputs))
    assert key == canonical(automaton)
    assert key.base in (2, 3)
    assert key.prefix(500) == automaton.prefix(500)


def test_a_late_difference_is_seen():
    def one_at(power, base):
        """1 at the multiples of base^power, and 0 elsewhere."""
        rules = {i: [min(i + 1, power)] + [0] * (base - 1) for i in range(power + 1)}
        coding = {i: [int(i == power)] for i in rules}
        return MorphicSequence(rules, start=power, coding=coding)

    distinct = Distinct()
    news = [distinct.add(one_at(*case), True) for case in [(40, 2), (41, 2), (20, 4), (21, 4)]]
    assert news == [True, True, False, True]


def test_a_bounded_twin_of_a_proved_sequence_is_not_new():
    proved = MorphicSequence("a->ab,b->cb,c->cc", coding="a->1,b->1,c->0")
    twin = MorphicSequence("a->abcb,b->ccb,c->cccc", coding="a->1,b->1,c->0")
    same = MorphicSequence("a->abc,b->bc,c->cc", coding="a->1,b->1,c->0")
    assert same.prefix(100) == proved.prefix(100) != twin.prefix(100)
    for order in [(proved, True), (same, False)], [(same, False), (proved, True)]:
        distinct = Distinct()
        assert [distinct.add(*pair) for pair in [*order, (twin, False)]] == [True, False, True]
