"""`jfraction:`, the series v_0/(1 + u_1·x - v_1·x²/(1 + u_2·x - ...))."""

from __future__ import annotations

from apwen_sym.definitions.levels import series_of
from apwen_sym.definitions.table import Setting
from apwen_sym.errors import InputError
from apwen_sym.sequences.base import Seq
from apwen_sym.syntax.definition import Definition, of_rules
from apwen_sym.syntax.indexed import read_rules

_EXAMPLE = "'jfraction:u(n)=-n,v(n)=n,v(0)=1'"


def parse(text: str) -> Definition:
    rules = read_rules(text) if "=" in text else None
    if rules is None or not {"u", "v"} <= {rule.name for rule in rules.rules}:
        raise InputError(f"a J-fraction needs rules for both u and v, as in {_EXAMPLE}")
    return of_rules(rules, ("u", "v"))


def build(definition: Definition, setting: Setting) -> Seq:
    assert definition.rules is not None
    series = series_of("jfraction", definition.rules, setting)
    if not (first := series.system.value("v", 0)):
        raise InputError(f"v(0) is 0, so the whole fraction is; state v(0), as in {_EXAMPLE}")
    if first != 1 and 0 not in series.system.stated["v"]:
        setting.doubt("the first term v(0) was taken from the rule for v; state it to be sure")
    if 0 in series.system.stated["u"]:
        setting.doubt("u(0) is no level of the fraction, which starts at u(1); check the indices")
    return series
