"""apwen hfraction: Han's Hankel continued fraction of a sequence, and the way back."""

from __future__ import annotations

from itertools import accumulate

from apwen_sym.cli.common import (
    CodingOption,
    JsonFlag,
    SeqArgument,
    SliceOption,
    StartOption,
    TimeoutOption,
)
from apwen_sym.cli.numeric import (
    ExpandFlag,
    Format,
    FormatOption,
    LevelsOption,
    ModulusOption,
    choose_format,
    expand_fraction,
    refuse_bfile,
    show,
    size_for,
)
from apwen_sym.cli.running import running
from apwen_sym.cli.streams import say


def command(
    sequence: SeqArgument,
    n: LevelsOption = None,
    modulus: ModulusOption = None,
    expand: ExpandFlag = False,
    output: FormatOption = None,
    start: StartOption = None,
    coding: CodingOption = None,
    part: SliceOption = None,
    timeout: TimeoutOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Print the H-fraction of a sequence, which exists even where determinants vanish.

    It is v_0 x^k_0/(1 + u_1(x) x - v_1 x^(k_0+k_1+2)/(1 + u_2(x) x - ...)). Level j belongs to the
    j-th non-zero Hankel determinant, whose order is shown.

    Examples:
      apwen hfraction paperfolding -n 8
      apwen hfraction 0,1,1,2,3,5,8,13
      apwen hfraction rudin-shapiro -n 5 --json | apwen hfraction - --expand
    """
    from apwen_sym.algebra.coercion import coerce
    from apwen_sym.algebra.printing import field_text, polynomial_text
    from apwen_sym.api.hankel import hfraction
    from apwen_sym.reading.reader import Request

    chosen = choose_format(output, as_json)
    if expand:
        expand_fraction(sequence, chosen, n, modulus, start, coding, part)
        return
    refuse_bfile(chosen)
    request = Request(sequence, start, coding, part, modulus)
    with running(request, chosen is Format.JSON, timeout, "terms") as run:
        fraction = hfraction(request, levels := size_for(request, n))
    show(
        run,
        chosen,
        fraction.to_json,
        lambda: {
            "j": range(1, len(fraction.u) + 1),
            "order": list(accumulate(map(len, fraction.u))),
            "k_(j-1)": fraction.k,
            "v_(j-1)": fraction.v,
            "u_j(x)": [
                polynomial_text(entry, latex=chosen is Format.LATEX) for entry in fraction.u
            ],
        },
        heading="v_0 x^k_0/(1 + u_1(x) x - v_1 x^(k_0+k_1+2)/(1 + u_2(x) x - ...)) "
        f"{field_text(fraction.modulus)}, from {fraction.precision} terms",
    )
    source = request.read().sequence
    if chosen is Format.TABLE and len(fraction.u) < (levels or 0):
        say("the series is rational, and its fraction ends here")
    if chosen is Format.TABLE and n is None and (source.length or 0) > fraction.precision:
        _, terms = coerce(source.array(source.length or 0).tolist(), fraction.modulus)
        if fraction.approximant().terms(len(terms)) == terms:
            say(f"the fraction that stops here gives all {len(terms)} terms")
        else:
            say("the remaining terms do not determine the next level in full")
