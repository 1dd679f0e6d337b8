"""A column of short texts, beside Polars' own methods. Both find substrings, and heed case."""

import random
import re

import polars as pl
from dictcore import Dictionary
from measuring import best_times, terms_of

ROWS = 1_000_000
SHORTEST, LONGEST = 20, 200


def race(title: str, frame: pl.DataFrame, ours: pl.Expr, theirs: pl.Expr) -> None:
    if not frame.select(ours).equals(frame.select(theirs)):
        raise AssertionError(f"{title}: the results differ")
    best = best_times(
        {
            "ours": lambda: frame.select(ours),
            "theirs": lambda: frame.select(theirs),
            "ours streamed": lambda: frame.lazy().select(ours).collect(engine="streaming"),
            "theirs streamed": lambda: frame.lazy().select(theirs).collect(engine="streaming"),
        }
    )
    eager = best["theirs"] / best["ours"]
    streamed = best["theirs streamed"] / best["ours streamed"]
    print(f"| {title} | {best['ours'] * 1e3:.1f} | {eager:.2f} | {streamed:.2f} |", flush=True)


def overlaps_itself(term: str) -> bool:
    return any(term.startswith(term[at:]) for at in range(1, len(term)))


def run(text: str) -> None:
    # With single spaces and no escapes, both sides have the same hits.
    text = " ".join(re.sub(r"[\\&%<]", " ", text).split())
    draw = random.Random(1)
    starts = (draw.randrange(len(text) - LONGEST) for _ in range(ROWS))
    frame = pl.DataFrame({"t": [text[at : at + draw.randint(SHORTEST, LONGEST)] for at in starts]})
    column = pl.col("t")
    print(f"\n| list | Polars {pl.__version__} | ours, ms | × its speed, eager | streaming |")
    print("| --- | --- | --- | --- | --- |")
    for workload in "ten", "rare", "common", "phrases":
        # Of the terms at one place, Polars takes the first that it was given.
        terms = sorted(terms_of(workload), key=len, reverse=True)
        ours = Dictionary.from_terms(terms, case_sensitive=True, boundary="none")
        # Hits that overlap and have one label are replaced as one, which Polars does not do.
        labels = {term: f"#{at}" for at, term in enumerate(terms) if not overlaps_itself(term)}
        labelled = Dictionary.from_terms(labels, case_sensitive=True, boundary="none")
        theirs = column.str
        for method, pair in {
            "contains_any": (ours.contains_batch(column), theirs.contains_any(terms)),
            "extract_many": (ours.extract_batch(column), theirs.extract_many(terms, leftmost=True)),
            "replace_many": (
                labelled.replace_batch(column),
                theirs.replace_many(labels, leftmost=True),
            ),
        }.items():
            race(f"`{workload}` | `{method}`", frame, *pair)
