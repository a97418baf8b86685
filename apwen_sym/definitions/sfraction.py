"""`sfraction:`, the series 1/(1 - c_1·x/(1 - c_2·x/(1 - ...)))."""

from __future__ import annotations

import re
from dataclasses import replace

from apwen_sym.definitions.levels import series_of
from apwen_sym.definitions.table import Setting
from apwen_sym.errors import InputError
from apwen_sym.sequences.base import Seq, Terms
from apwen_sym.syntax.definition import Definition, of_rules
from apwen_sym.syntax.indexed import Rule, read_rules

# Two levels of an S-fraction make one of its J-fraction.
_CONTRACTION = "v(0)=1, v(n)=c(2n-1)*c(2n), u(1)=-c(1), u(n)=-c(2n-2)-c(2n-1), c(0)=0"


def parse(text: str) -> Definition:
    """A list gives c_1, c_2, ... and leaves the rest open."""
    if listed := not re.search(r"=|n", text):
        text = f"c(n)=0;0,{text.strip('[]() ').removesuffix('...').rstrip(', ')}"
    rules = read_rules(text, "c")
    names = {rule.name for rule in rules.rules}
    if "c" not in names or names & {"u", "v"}:
        raise InputError("an S-fraction needs a rule for c, as in 'sfraction:c(n)=ceiling(n/2)'")
    if not listed and re.search(r";[^=n]+$", text):
        raise InputError("an S-fraction starts at c(1); state its first levels as in c(1)=2")
    return replace(of_rules(rules, ("c",)), kind="levels" if listed else "rules")


def build(definition: Definition, setting: Setting) -> Seq:
    assert definition.rules is not None
    implied: list[Rule] = [rule for rule in read_rules(_CONTRACTION).rules if rule.name != "c"]
    rules = replace(definition.rules, rules=(*definition.rules.rules, *implied))
    series = series_of("sfraction", rules, setting)
    if definition.kind == "rules":
        return series
    count = len(series.system.stated["c"])
    setting.remark(f"the list is c(1) to c({count - 1}), which determine {count} terms")
    return Terms(series.array(count))
