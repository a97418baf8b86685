"""The theorem on bases agrees with searches that do not use it, and false versions do not."""

import pytest

from apwen_sym import paper_registry
from apwen_sym.counting.count import count_is_zero
from apwen_sym.proofs.bases import automatic_bases
from apwen_sym.proofs.evidence import Level, Status


def test_it_is_run_by_its_id_and_is_not_the_papers(apwen):
    run = apwen("verify", "automatic-bases", "--level", "quick", "--json")
    [row] = run.json["statements"]
    assert (run.status, row["status"], row["in_coq"]) == (0, "bounded", True)
    assert "automatic-bases" not in paper_registry()


@pytest.mark.parametrize("base", [3, 6])
def test_a_wrong_answer_for_one_base_is_caught(base):
    evidence = automatic_bases(Level.QUICK, is_empty=lambda k: count_is_zero(k) != (k == base))
    assert evidence.status is Status.FAILED
    assert evidence.counterexample == {"alphabet, letters, k": ("01", 4, base)}
