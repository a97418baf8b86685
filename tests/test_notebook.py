"""How results show in Jupyter."""

import html
import re
from pathlib import Path

import nbformat
import pytest
from IPython.core.formatters import DisplayFormatter
from nbclient import NotebookClient

import apwen_sym as ap

ROOT = Path(__file__).resolve().parents[1]
RICH = {"text/html", "text/latex", "text/markdown", "image/png"}
LONGEST_REPR = 800
MARKUP = r"<script>$\alpha$&amp;"
LONG = "+" + "-+" * 2000

# Each is large, so that a dump of its fields would be long.
RESULTS = {
    "terms": lambda: ap.Terms(range(5000)),
    "substitution": lambda: ap.Substitution("a->ab,b->a") ** 15,
    "fixed point": lambda: ap.read_sequence(f"product:{LONG}"),
    "automaton": lambda: ap.Automaton.of(ap.read_sequence("catalan", modulus=13)),
    "slice": lambda: ap.read_sequence("thue-morse")[10**500 :: 3],
    "residues": lambda: ap.read_sequence("stern").residues(3),
    "conjugate": lambda: ap.conjugate(f"product:{LONG}"),
    "bits of signs": lambda: ap.signs_to_bits(f"product:{LONG}"),
    "extension": lambda: ap.extend_from_odd("fibonacci"),
    "formula": lambda: ap.read_sequence(
        "gf:1/(1" + "".join(f"-x^{i}" for i in range(1, 150)) + ")"
    ),
    "algebraic": lambda: ap.read_sequence("algebraic:x*f^2+f+1"),
    "parameters": lambda: ap.read_sequence("gf:1/(1-t*x-x^2)"),
    "function": lambda: ap.read_sequence(lambda n: n * n),
    "series": lambda: ap.Series(range(5000)),
    "proved": lambda: ap.check("thue-morse"),
    "refuted": lambda: ap.check("paperfolding"),
    "bounded": lambda: ap.check(ap.named_sequence("thue-morse").prefix(5000)),
    "pattern": lambda: ap.hankel_pattern("equation:-1+(1-x^4)*f+(x^5-x)*f^2", 11),
    "pattern with a note": lambda: ap.hankel_pattern("gf:(1-sqrt(1-4*t*x))/(2*t*x)"),
    "exponent": lambda: ap.irrationality_exponent("stern"),
    "equation": lambda: ap.minimal_equation("paperfolding", 2),
    "J-fraction": lambda: ap.jfraction("thue-morse", 300),
    "H-fraction": lambda: ap.hfraction("rudin-shapiro", 100),
    "Padé": lambda: ap.pade("thue-morse", 99, 100),
    "complexity": lambda: ap.linear_complexity("paperfolding", 2000, modulus=2),
    "search": lambda: ap.search_substitutions("pm1", lengths=(15, 15)).run(),
    "words": lambda: ap.longest_words("01", avoid=["00", "11"]),
    "report": lambda: ap.verify(["theorem-1.1", "theorem-6.1"], level="quick", jobs=1),
}


def shown(result):
    """What Jupyter would be sent, by media type."""
    return DisplayFormatter().format(result)[0]


def test_the_example_notebook(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    for name in ("IPYTHONDIR", "JUPYTER_DATA_DIR"):
        # Settings and kernels of whoever runs the tests must play no part.
        monkeypatch.setenv(name, str(tmp_path))
    notebook = nbformat.read(ROOT / "docs" / "examples" / "tour.ipynb", as_version=4)
    nbformat.validate(notebook)
    NotebookClient(notebook, timeout=300, resources={"metadata": {"path": tmp_path}}).execute()
    texts = []
    for cell in [cell for cell in notebook.cells if cell.cell_type == "code"][1:]:
        (output,) = cell.outputs
        texts.append(output.data["text/plain"])
        assert len(texts[-1].splitlines()) <= 20, cell.source
        assert ("image/png" in output.data) == ("ap.plot" in cell.source)
        assert RICH & set(output.data) or texts[-1].startswith("["), cell.source
    assert sum("proved" in text for text in texts) == 6
    assert sum("refuted" in text for text in texts) == 1


@pytest.mark.parametrize("name", RESULTS)
def test_a_short_repr_and_a_rich_display(name):
    result = RESULTS[name]()
    assert len(repr(result)) <= LONGEST_REPR
    assert " object at 0x" not in repr(result)
    data = shown(result)
    assert RICH & set(data)
    assert max(map(len, data.values())) < 20_000


def report_with_markup():
    lemmas = ap.Registry(MARKUP)
    lemmas.add("a", MARKUP, check=lambda level: ap.for_all([MARKUP], str.isdigit, bound=MARKUP))
    return ap.verify(registry=lemmas, jobs=1)


def function_with_markup():
    def term(n):
        return n % 2

    term.__name__ = term.__qualname__ = MARKUP
    return ap.read_sequence(term)


class WithNotes(ap.Terms):
    notes = (MARKUP,)


@pytest.mark.parametrize(
    "make",
    [
        lambda: WithNotes([1, 0, 1]),
        lambda: ap.check(WithNotes([1, 0, 1])),
        function_with_markup,
        report_with_markup,
        lambda: report_with_markup()["a"],
    ],
    ids=["sequence", "verdict", "function", "report", "result"],
)
def test_users_text_stays_text(make):
    data = shown(make())
    assert RICH & set(data) == {"text/html"}
    page = data["text/html"]
    assert "<script" not in page
    assert MARKUP in html.unescape(page)
    # Outside these classes, a notebook would typeset what stands between the dollar signs.
    assert re.match(r'<\w+ class="tex2jax_ignore mathjax_ignore"', page)


def test_a_pattern_does_not_typeset_users_text():
    data = shown(ap.hankel_pattern(WithNotes(ap.named_sequence("catalan").prefix(30))))
    assert MARKUP in data.pop("text/plain")
    theorem, grounds = data.pop("text/markdown").split('<div class="tex2jax_ignore mathjax_ignore"')
    assert not data
    assert "script" not in theorem
    assert "<script" not in grounds
    assert MARKUP in html.unescape(grounds)


def test_a_letter_cannot_hold_markup():
    with pytest.raises(ap.InputError, match="not a letter"):
        ap.Substitution({MARKUP: [MARKUP, "b"], "b": ["b", MARKUP]})
