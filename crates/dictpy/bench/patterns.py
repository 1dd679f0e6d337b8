"""Patterns beside Presidio's recognizers for the same kinds: precision, recall and speed."""

from collections import Counter
from collections.abc import Callable

import tldextract
from dictcore import Dictionary
from labelled import REGIONS, examples
from measuring import WORKLOADS, best_times
from presidio_analyzer import EntityRecognizer
from presidio_analyzer import predefined_recognizers as theirs

EACH = 2000
# Presidio takes seconds for this much, in documents of a page.
SAMPLE = 1_000_000
PAGE = 40

# Each hit's kind, start and end.
Finder = Callable[[str], list[tuple[str, int, int]]]


def presidio(regions: tuple[str, ...]) -> Finder:
    """Only its patterns. As its anonymizer does, this drops a hit inside another."""
    # With the list of suffixes that it ships, and not one that it downloads.
    vars(tldextract)["extract"] = tldextract.TLDExtract(suffix_list_urls=())
    recognizers: dict[str, EntityRecognizer] = {
        "email": theirs.EmailRecognizer(),
        "card": theirs.CreditCardRecognizer(),
        "iban": theirs.IbanRecognizer(),
        "ip": theirs.IpRecognizer(),
        "url": theirs.UrlRecognizer(),
        "phone": theirs.PhoneRecognizer(supported_regions=regions),
    }

    def find(text: str) -> list[tuple[str, int, int]]:
        hits = [
            (kind, hit.start, hit.end)
            for kind, recognizer in recognizers.items()
            for hit in recognizer.analyze(text, recognizer.supported_entities, None)
        ]
        kept: list[tuple[str, int, int]] = []
        for hit in sorted(hits, key=lambda hit: (hit[1], -hit[2])):
            if not kept or hit[2] > kept[-1][2]:
                kept.append(hit)
        return kept

    return find


def ours(regions: tuple[str, ...]) -> Finder:
    nothing = Dictionary.from_terms([])
    return lambda text: [
        (hit.label, hit.start, hit.end) for hit in nothing.find(text, find="all", region=regions)
    ]


def accuracy() -> None:
    """A hit is right if it overlaps a value of its kind. A value is found if one covers it."""
    labelled = examples(EACH)
    tallies = []
    for find in ours(REGIONS), presidio(REGIONS):
        hits, right, found = Counter[str](), Counter[str](), Counter[str]()
        for text, kind, start, end in labelled:
            all_hits = find(text)
            own = [(a, b) for label, a, b in all_hits if label == kind and a < end and start < b]
            hits.update(label for label, _, _ in all_hits)
            right[kind] += len(own)
            found[kind] += any(a <= start and end <= b for a, b in own)
        tallies.append((hits, right, found))
    print("\n| kind | our precision | Presidio's | our recall | Presidio's |")
    print("| --- | --- | --- | --- | --- |")
    for kind in "email", "phone", "card", "iban", "ip", "url":
        precisions = [right[kind] / hits[kind] for hits, right, _ in tallies]
        recalls = [found[kind] / EACH for _, _, found in tallies]
        print(
            f"| `{kind}` | " + " | ".join(f"{share:.3f}" for share in precisions + recalls) + " |"
        )


def speed() -> None:
    print("\n| text | our MB/s | Presidio's | × Presidio |")
    print("| --- | --- | --- | --- |")
    finders = {"ours": ours(("US",)), "theirs": presidio(("US",))}
    for name, file in ("English", "english.txt"), ("the log", "server.log"):
        with (WORKLOADS / file).open(encoding="utf-8") as text:
            lines = text.readlines(SAMPLE)
        pages = ["".join(lines[start : start + PAGE]) for start in range(0, len(lines), PAGE)]

        def engine(find: Finder, pages: list[str] = pages) -> Callable[[], object]:
            return lambda: [find(page) for page in pages]

        best = best_times({side: engine(find) for side, find in finders.items()})
        own, other = (sum(map(len, pages)) / 1e6 / best[side] for side in finders)
        print(f"| {name} | {own:,.0f} | {other:.2f} | {own / other:,.0f} |")


def run() -> None:
    accuracy()
    speed()
