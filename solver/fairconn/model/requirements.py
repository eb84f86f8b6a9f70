"""Fairness requirements and objectives, and their names."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum
from typing import TypeVar

from fairconn.model.errors import InputError
from fairconn.model.numbers import Number, exact

Choice = TypeVar("Choice", bound=StrEnum)


class Notion(StrEnum):
    EF = "ef"
    EF1_OUTER = "ef1-outer"
    EFX = "efx"
    EFX_PLUS = "efx+"
    PROP = "prop"
    IPS = "ips"
    MMS = "mms"
    GMMS = "gmms"
    PO = "po"


ENVY_NOTIONS = frozenset({Notion.EF, Notion.EF1_OUTER, Notion.EFX, Notion.EFX_PLUS})
SHARE_NOTIONS = frozenset({Notion.MMS, Notion.GMMS})


class Objective(StrEnum):
    UTILITARIAN = "utilitarian"
    EGALITARIAN = "egalitarian"
    LEXIMIN = "leximin"
    NASH = "nash"
    MMS_RATIO = "mms-ratio"
    GMMS_RATIO = "gmms-ratio"

    @property
    def share(self) -> Notion | None:
        """The share that the objective measures utilities against."""
        return {Objective.MMS_RATIO: Notion.MMS, Objective.GMMS_RATIO: Notion.GMMS}.get(self)


@dataclass(frozen=True)
class Requirement:
    notion: Notion
    up_to: int = 0
    """The k of EFk."""
    fraction: Number = 1
    """The part of a maximin share that is asked for."""

    def __str__(self) -> str:
        if self.up_to:
            return f"ef{self.up_to}"
        return str(self.notion) if self.fraction == 1 else f"{self.notion}:{self.fraction}"


Require = str | Requirement | Iterable[str | Requirement] | None
"""Requirements as callers may give them."""


def parse_requirements(require: Require) -> tuple[Requirement, ...]:
    """Each requirement once, in the order given. A string may hold several, between commas."""
    if require is None:
        return ()
    items = [require] if isinstance(require, str) or not isinstance(require, Iterable) else require
    parsed: list[Requirement] = []
    for item in items:
        if isinstance(item, Requirement):
            parsed.append(item)
        elif isinstance(item, str):
            parsed.extend(_parse(text.strip()) for text in item.split(",") if text.strip())
        else:
            raise InputError(f"a requirement is a string such as 'ef1', not {item!r}")
    return tuple(dict.fromkeys(parsed))


def _parse(text: str) -> Requirement:
    name, colon, fraction = (part.strip() for part in text.lower().partition(":"))
    if name in SHARE_NOTIONS and colon:
        return Requirement(Notion(name), fraction=exact(fraction, f"requirement {text!r}"))
    if not colon and name in tuple(Notion):
        return Requirement(Notion(name))
    if not colon and re.fullmatch("ef[0-9]{1,9}", name):
        return Requirement(Notion.EF, up_to=int(name[2:]))
    raise InputError(
        f"unknown requirement {text!r}; choose from ef, ef1, ef2, ..., ef1-outer, efx, efx+, "
        "prop, ips, mms, gmms (either with a fraction, as in mms:3/4) and po"
    )


def parse_choice(choices: type[Choice], text: object, what: str) -> Choice:
    """The member of `choices` that `text` names, in any letter case."""
    try:
        return choices(str(text).strip().lower())
    except ValueError:
        raise InputError(f"unknown {what} {text!r}; choose from {', '.join(choices)}") from None
