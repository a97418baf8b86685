"""apwen sfraction: the Stieltjes continued fraction of a sequence, and the way back."""

from __future__ import annotations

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
    """Print the S-fraction c_0/(1 - c_1 x/(1 - c_2 x/(1 - ...))) of a sequence.

    N levels take N + 1 terms, and c_0 is the first. Where there is no such fraction, use hfraction.

    Examples:
      apwen sfraction 1,1,2,6,24,120
      apwen sfraction catalan -n 8
      apwen sfraction 1,1,3,15,105 --json | apwen sfraction - --expand
    """
    from apwen_sym.algebra.printing import field_text
    from apwen_sym.api.hankel import sfraction
    from apwen_sym.reading.reader import Request

    chosen = choose_format(output, as_json)
    if expand:
        expand_fraction(sequence, chosen, n, modulus, start, coding, part)
        return
    refuse_bfile(chosen)
    request = Request(sequence, start, coding, part, modulus)
    with running(request, chosen is Format.JSON, timeout, "terms") as run:
        fraction = sfraction(request, size_for(request, n))
    show(
        run,
        chosen,
        fraction.to_json,
        lambda: {"j": range(fraction.precision), "c_j": [fraction.c0, *fraction.c]},
        heading=f"c_0/(1 - c_1 x/(1 - c_2 x/(1 - ...))) {field_text(fraction.modulus)}, "
        f"from {fraction.precision} terms",
    )
