"""The search for the certificate. Nothing here is trusted: the checker judges what it writes."""

from __future__ import annotations

import lzma
from collections.abc import Iterator
from dataclasses import replace
from math import ceil, floor

from apwen_sym.errors import ProofError
from apwen_sym.proofs.conjecture.elimination import Contradiction, Setting, refute
from apwen_sym.proofs.conjecture.plane import Form, Region, U, V
from apwen_sym.support.progress import Progress, silent

_A_SHORTER, _A_LONGER = Form(-1, 1, -1), Form(1, -1, -1)
_CASES = {
    "signs a<b": (False, _A_SHORTER),
    "signs a>b": (False, _A_LONGER),
    "bits a<b": (True, _A_SHORTER),
    "bits a>b": (True, _A_LONGER),
}

# These were tuned for the size of the certificate.
_NARROW = 3  # A region of this breadth is at once taken line by line, or point by point.
_PATIENCE = 11  # So is any strip or bounded region, once the prefix has this many letters.
_PARITY_AFTER = 11
_LONGEST_PREFIX = 31


def build(*, progress: Progress = silent) -> bytes:
    """A certificate, compressed. Its text is the same on every run."""
    lines = ["apwen-conjecture 1"]
    for done, (name, (bits, order)) in enumerate(_CASES.items()):
        progress(done, len(_CASES))
        lines += [f"case {name}", *prove(Setting(bits), Region([U, V, order]))]
    progress(len(_CASES), len(_CASES))
    return lzma.compress("".join(f"{line}\n" for line in lines).encode("ascii"))


def prove(setting: Setting, region: Region) -> Iterator[str]:
    """The lines of a tree that refutes the prefix throughout the region, or else ProofError."""
    if region.least is None:
        yield from _prove_empty(region)
    elif contradiction := _contradiction(setting, region):
        yield from _carve(setting, region, contradiction)
    elif variable := _variable_to_halve(setting, region):
        yield f"parity {variable}"
        for e in (0, 1):
            b, a = (length.substituted(variable, e) for length in setting.lengths)
            forms = (form.substituted(variable, e) for form in region.forms)
            yield from prove(replace(setting, lengths=(b, a)), Region(forms))
    elif len(setting.prefix) < _LONGEST_PREFIX:
        yield "branch"
        for letter in (0, 1):
            yield from prove(_extended(setting, letter), region)
    else:
        lengths = ",".join(str(length.at(region.samples[0])) for length in setting.lengths[::-1])
        prefix = "".join(map(str, setting.prefix))
        raise ProofError(f"at lengths {lengths} nothing refutes the prefix {prefix}")


def _contradiction(setting: Setting, region: Region) -> Contradiction | None:
    found = refute(setting, region.samples, by_value=False)
    if found or region.breadth is None:
        return found
    if region.breadth <= _NARROW or len(setting.prefix) >= _PATIENCE:
        return refute(setting, region.samples, by_value=True)
    return None


def _carve(setting: Setting, region: Region, contradiction: Contradiction) -> Iterator[str]:
    """Cut the region down to where the contradiction holds, and prove each offcut afresh."""
    cuts = [form.tightened() for form in contradiction.conditions if not region.forces(form)]
    if not cuts:
        yield f"leaf {len(contradiction.lines)}"
        yield from contradiction.lines
        return
    edges = [form for form in Region(region.forms + cuts).forms if form in cuts]
    cut = max(edges, key=lambda form: sum(form.at(point) < 0 for point in region.samples))
    yield f"split {cut}"
    yield from _carve(setting, region & cut, contradiction)
    yield from prove(setting, region & cut.opposite())


def _variable_to_halve(setting: Setting, region: Region) -> str | None:
    """On bits with b far above a, some prefixes need positions that hold a/2 or b/2."""
    if not setting.bits or len(setting.prefix) < _PARITY_AFTER:
        return None
    if not region.rays or region.rays[0][1] <= 3 * region.rays[0][0]:
        return None
    if setting.lengths[0] == V:
        return "v"
    return "u" if setting.lengths[1] == U and region.span(U) is None else None


def _extended(setting: Setting, letter: int) -> Setting:
    word, n = (*setting.prefix, letter), len(setting.prefix) // 2
    forced = word[n] ^ letter if setting.bits else 1 ^ word[n] ^ word[n + 1] ^ letter
    return replace(setting, prefix=(*word, forced))


def _prove_empty(region: Region) -> Iterator[str]:
    """Slice a region with no integer point until each piece lies between two lattice lines."""
    if not region.corners:
        yield f"empty {region.forms[-1]}"
        return
    choices = []
    for direction in (U, V, *(Form(p, q, 0).tightened() for p, q, _ in region.forms)):
        if span := region.span(direction):
            first, last = ceil(span[0]), floor(span[1])
            if first > last or span[0] < span[1]:
                choices.append((last - first, direction, first, span[0]))
    spread, (p, q, _), first, lowest = min(choices)
    if spread < 0:
        yield f"empty {Form(p, q, -first)}"
        return
    cut = Form(p, q, -first if lowest < first else -first - 1)
    yield f"split {cut}"
    yield from _prove_empty(region & cut)
    yield from _prove_empty(region & cut.opposite())
