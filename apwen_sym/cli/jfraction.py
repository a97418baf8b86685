"""apwen jfraction: the Jacobi continued fraction of a sequence, and the way back."""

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
    """Print the J-fraction v_0/(1 + u_1 x - v_1 x^2/(1 + u_2 x - ...)) of a sequence.

    N levels take 2N terms, and exist only if H_1, ..., H_N are not zero. Otherwise use hfraction.

    Examples:
      apwen jfraction thue-morse -n 12
      apwen jfraction period-doubling -n 8 --mod 2
      apwen jfraction 1,1,2,4,9,21 --json | apwen jfraction - --expand
    """
    from apwen_sym.algebra.printing import field_text
    from apwen_sym.api.hankel import jfraction
    from apwen_sym.reading.reader import Request

    chosen = choose_format(output, as_json)
    if expand:
        expand_fraction(sequence, chosen, n, modulus, start, coding, part)
        return
    refuse_bfile(chosen)
    request = Request(sequence, start, coding, part, modulus)
    with running(request, chosen is Format.JSON, timeout, "terms") as run:
        fraction = jfraction(request, size_for(request, n))
    show(
        run,
        chosen,
        fraction.to_json,
        lambda: {"j": range(1, len(fraction.u) + 1), "v_(j-1)": fraction.v, "u_j": fraction.u},
        heading=f"v_0/(1 + u_1 x - v_1 x^2/(1 + u_2 x - ...)) {field_text(fraction.modulus)}, "
        f"from {fraction.precision} terms",
    )
