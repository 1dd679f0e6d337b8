"""What `Dictionary.missing` gives."""

from typing import NamedTuple


class Word(NamedTuple):
    """A word that no hit wholly covers. Its offsets count as a hit's do."""

    start: int
    end: int
    text: str | bytes
    suggestions: list[str]
