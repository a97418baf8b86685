import shutil
import subprocess

import pytest

import apwen_sym as ap
from apwen_sym.formats.latex_prose import prose
from apwen_sym.proofs.paper.statements import paper_registry

HOSTILE = r"[x] \end{quote} \input{none} 100% $x$ a_b^c & #1 ~ +->+-- ``q'' σ₂ ≥ ℕ Padé 中"


def test_any_text_becomes_one_line_of_ascii():
    line = prose("".join(map(chr, [*range(0x2400), *range(0x1D400, 0x1D800)])))
    assert (line.isascii(), line.isprintable()) == (True, True)


def test_the_paper_needs_no_character_codes():
    paper = paper_registry()
    assert [id for id in paper.graph() if "[U+" in prose(paper.find(id).wording)] == []


@pytest.fixture(scope="module")
def appendix(tmp_path_factory):
    def theorem():
        theory = ap.Theory("squares")
        return theory.prove(theory.goal("g", lambda n: n * n >= n))

    lemmas = ap.Registry(HOSTILE, command=HOSTILE)
    symbols = " ".join(c for c in map(chr, range(0x2800)) if "U+" not in prose(c))
    lemmas.add("a_1", HOSTILE, proof=lambda: ap.hankel_pattern("equation:f=1+alpha*x*f^2+ℓ*x*f"))
    lemmas.add("b", symbols, proof=lambda: ap.all_of(theorem(), ap.check("thue-morse")))
    lemmas.add("c", "W.", check=lambda _: ap.for_all([HOSTILE], str.isdigit, bound=HOSTILE))
    lemmas.add("d", "W.", proof=lambda: ap.minimal_equation("paperfolding", 2))
    path = tmp_path_factory.mktemp("paper") / "appendix.tex"
    ap.write_report(ap.verify(registry=lemmas, jobs=1), path)
    return path


def test_the_appendix_has_statuses_theorems_and_certificates(appendix):
    text = appendix.read_text(encoding="ascii")
    assert r"\subsection*{a\_1: proved, with assumptions}" in text
    assert r"\subsection*{b: proved, with assumptions}" in text
    assert r"\subsection*{c: failed}" in text
    assert r"{\alpha}" in text
    assert r"\input" not in text
    assert ap.check_certificate(appendix.with_name("appendix-certificates") / "b-1.json")


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_it_compiles(appendix):
    head = r"\documentclass{article}\usepackage{amsmath,amssymb}\begin{document}\appendix"
    appendix.with_name("paper.tex").write_text(rf"{head}\input{{appendix}}\end{{document}}")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "paper.tex"]
    done = subprocess.run(command, cwd=appendix.parent, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout
