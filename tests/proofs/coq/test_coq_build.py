import shutil

import pytest

from apwen_sym.certificates.conjecture import checker
from apwen_sym.proofs.coq.export import export_development

CLOSED = "Closed under the global context"


@pytest.fixture(scope="module")
def built(tmp_path_factory, make):
    """The folder of the shipped development, and the outcome of building it."""
    folder = tmp_path_factory.mktemp("coq")
    export_development(folder)
    return folder, make(folder)


@pytest.fixture
def rebuild(built, tmp_path, make):
    """Check the theorems from other lines of certificate, reusing the compiled theories."""

    def run(lines):
        (tmp_path / "certificate").write_text("".join(f"{line}\n" for line in lines))
        export_development(tmp_path / "other", tmp_path / "certificate")
        folder = shutil.copytree(built[0], tmp_path / "build")
        shutil.copy(tmp_path / "other" / "Certificate.v", folder)
        (folder / "Certificate.vo").unlink()
        return make(folder, "Theorems.vo")

    return run


@pytest.fixture
def lines():
    return checker.decode(checker.SHIPPED.read_bytes()).splitlines()


def find(lines, case, keyword):
    """Where the first line with this keyword is, in the tree of a case."""
    start = lines.index(f"case {case}")
    return next(i for i in range(start, len(lines)) if lines[i].startswith(keyword))


def test_the_build_passes_without_warnings(built):
    assert (built[1].returncode, built[1].stderr) == (0, "")


@pytest.mark.parametrize(
    "statement",
    [
        "conjecture_for_bits : forall (sigma : Z -> list Z) (c : nat -> Z), on_letters 0 1 c ->"
        " length (sigma 0) <> length (sigma 1) -> fixed_point sigma c -> ~ bit_criterion c",
        "conjecture_for_signs : forall (sigma : Z -> list Z) (d : nat -> Z), on_letters (-1) 1 d ->"
        " length (sigma (-1)) <> length (sigma 1) -> fixed_point sigma d -> ~ sign_criterion d",
        "fixed_point (fun c : Z => [1; 1 - c]) period_doubling /\\ bit_criterion period_doubling",
        "fixed_point (fun d : Z => [d; - d]) thue_morse /\\ sign_criterion thue_morse",
        "fixed_point fibonacci_rule fibonacci",
    ],
    ids=["bits", "signs", "period-doubling", "thue-morse", "fibonacci"],
)
def test_each_theorem_is_closed(built, statement):
    assert f"{statement} {CLOSED}" in " ".join(built[1].stdout.split())


def drop_an_equation(lines):
    at = find(lines, "bits a>b", "leaf")
    lines[at : at + 2] = [f"leaf {int(lines[at].split()[1]) - 1}"]


def move_a_boundary(lines):
    at = find(lines, "bits a<b", "split")
    *slope, constant = lines[at].split()
    lines[at] = " ".join([*slope, str(int(constant) + 1000)])


def name_a_wrong_block(lines):
    at = find(lines, "signs a>b", "block")
    _, index, *form = lines[at].split()
    lines[at] = " ".join(["block", str(int(index) + 1), *form])


@pytest.mark.parametrize("corrupt", [drop_an_equation, move_a_boundary, name_a_wrong_block])
def test_coq_rejects_a_corrupted_certificate(rebuild, lines, corrupt):
    corrupt(lines)
    outcome = rebuild(lines)
    assert outcome.returncode != 0
    assert "Theorems.v" in outcome.stderr
    assert 'Unable to unify "true" with "false"' in outcome.stderr


def test_coq_accepts_another_valid_certificate(rebuild, lines):
    at = find(lines, "signs a<b", "leaf")
    lines[at : at + 1] = [f"leaf {int(lines[at].split()[1]) + 600}", *["prefix 0"] * 600]
    outcome = rebuild(lines)
    assert (outcome.returncode, outcome.stderr) == (0, "")
