"""Finds every word and phrase of a dictionary in any amount of text.

>>> places = Dictionary.from_terms({"New York": "city"})
>>> places.find("Off to NEW YORK")
[Hit(start=7, end=15, id=0, term='New York', labels=['city'])]
"""

from dictcore._native import Dictionary, Hit, Term, __version__

__all__ = ["Dictionary", "Hit", "Term", "__version__"]
