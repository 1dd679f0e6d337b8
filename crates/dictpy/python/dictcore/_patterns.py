"""The keywords that every search takes for patterns, for type checkers."""

import re
from collections.abc import Iterable
from typing import TypedDict


class Patterns(TypedDict, total=False):
    find: str | Iterable[str] | None
    region: str | Iterable[str] | None
    regex: str | re.Pattern[str] | Iterable[str | re.Pattern[str]] | None
