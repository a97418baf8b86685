"""`sfraction:`, the series 1/(1 - c_1·x/(1 - c_2·x/(1 - ...)))."""

from __future__ import annotations

import re
from dataclasses import replace

from apwen_sym.definitions.levels import series_of
from apwen_sym.definitions.table import Setting
from apwen_sym.errors import InputError
from apwen_sym.sequences.base import Seq, Terms
from apwen_sym.syntax.definition import Definition, of_rules
from apwen_sym.syntax.indexed import read_rules

# Two levels of an S-fraction make one of its J-fraction.
_CONTRACTION = "v(0)=1, v(n)=c(2n-1)*c(2n), u(1)=-c(1), u(n)=-c(2n-2)-c(2n-1), c(n)=0"


def parse(text: str) -> Definition:
    """A list gives c_1, c_2, ... and leaves the rest open."""
    if listed := not re.search(r"=|n", text):
        if "," not in text:
            raise InputError("give a rule, as in 'sfraction:c(n)=1', or a list of several levels")
        cells = text.strip("[] ").removesuffix("...").rstrip(", ").split(",")
        text = "c(n)=0," + ",".join(f"c({n})={cell}" for n, cell in enumerate(cells, 1))
    rules = read_rules(text, "c")
    names = {rule.name for rule in rules.rules}
    if "c" not in names or names & {"u", "v"}:
        raise InputError("an S-fraction needs a rule for c, as in 'sfraction:c(n)=ceiling(n/2)'")
    if not listed and re.search(r";[^=n]+$", text):
        raise InputError("an S-fraction starts at c(1); state its first levels as in c(1)=2")
    return replace(of_rules(rules, ("c",)), kind="levels" if listed else "rules")


def build(definition: Definition, setting: Setting) -> Seq:
    assert definition.rules is not None
    implied = [rule for rule in read_rules(_CONTRACTION).rules if rule.name != "c"]
    rules = replace(definition.rules, rules=(*definition.rules.rules, *implied))
    series = series_of("sfraction", rules, setting)
    if 0 in series.system.stated["c"] and series.system.value("c", 0) != 1:
        setting.doubt("c(0) is no level of the fraction, whose first term is 1; check the indices")
    if definition.kind == "rules":
        return series
    count = len(series.system.stated["c"]) + 1
    setting.remark(f"the list is c(1) to c({count - 1}), which determine {count} terms")
    return Terms(series.array(count))
