"""Accounting for the keys of a JSON object: each is used, or known to be decoration, or refused."""

from __future__ import annotations

from collections.abc import Collection, Mapping

from apwen_sym.errors import InputError
from apwen_sym.support.integers import excerpt

# Keys that describe a sequence or its origin. The last ones are in what our commands print.
_DESCRIPTIONS = (
    "$schema author comment comments created date description id label license link name note "
    "oeis reference references source title url certificate notes reading reason verdict"
)


def account_for(data: Mapping[str, object], used: Collection[str], idle: str = "") -> None:
    """Refuse any key that is not `used`, a description, or among the words of `idle`."""
    known = {*_DESCRIPTIONS.split(), *idle.split()}
    if unused := [key for key in data if key not in used and key.lower() not in known]:
        meant = [key for key in used if key.lower() == unused[0].lower().strip()]
        mend = f'write "{meant[0]}"' if meant else f"remove it, as only {', '.join(used)} are read"
        raise InputError(f"the key {excerpt(unused[0])} would be ignored; {mend}")
