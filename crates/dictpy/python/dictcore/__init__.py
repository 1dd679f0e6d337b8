"""Finds every word and phrase of a dictionary in any amount of text.

>>> places = Dictionary.from_terms({"New York": "city"})
>>> places.find("Off to NEW YORK")
[Hit(start=7, end=15, id=0, term='New York', labels=['city'])]
"""

import importlib
from types import ModuleType

from dictcore._native import Dictionary, Hit, Term, __version__
from dictcore._word import Word

__all__ = ["Dictionary", "Hit", "Term", "Word", "__version__"]


def __getattr__(name: str) -> ModuleType:
    """Each of these modules needs an extra, so it is imported on first use."""
    if name in ("duckdb", "spacy", "spark"):
        return importlib.import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
