"""The registry of the whole paper."""

from apwen_sym.proofs import bases, gap_theorem, hankel_curves, hankel_patterns, number_walls
from apwen_sym.proofs.coq.claims import claims
from apwen_sym.proofs.paper import (
    section1,
    section2,
    section3,
    section4,
    section5,
    section6,
    section7,
    section8,
)
from apwen_sym.proofs.registry import Registry

_COMMAND = "apwen verify {id} --level {level}{coq}"


def paper_registry() -> Registry:
    """A new registry of the paper's 40 statements, and four steps towards Conjecture 7.2.

    It extends a registry of the statements that patterns, walls, exponents and searches assume,
    which are not the paper's and so are run only when named.
    Building it runs no check.

    >>> paper_registry()["theorem-1.2"].depends_on
    ('theorem-6.1',)
    """
    others = Registry("Statements of apwen from other sources", command=_COMMAND)
    for subject in (hankel_patterns, hankel_curves, number_walls, gap_theorem, bases):
        subject.register(others)
    paper = Registry(
        "Checked statements of Guo, Han and Wu, “Criteria for apwenian sequences”",
        extends=others,
        command=_COMMAND,
    )
    for section in (section1, section2, section3, section4, section5, section6, section7, section8):
        section.register(paper)
    others._mark_shipped()
    paper._mark_shipped()
    paper._mark_in_coq(claims())
    return paper
