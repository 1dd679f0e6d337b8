"""Documents of some pages, beside flashtext and the automata."""

import gc
from collections.abc import Callable, Sized

import ahocorasick
import ahocorasick_rs
from dictcore import Dictionary
from flashtext import KeywordProcessor
from measuring import best_times, terms_of

DOCUMENT = 10_000
DOCUMENTS = 1_000

# Gives the number of hits in the documents.
Engine = Callable[[], int]


def word_characters(documents: list[str]) -> frozenset[str]:
    return frozenset(c for c in set("".join(documents)) if c.isalnum() or c == "_")


def peers(terms: list[str], documents: list[str]) -> dict[str, Engine]:
    """Lower-casing, and the padding that spares a check for the edges, are outside the timing."""
    lowered = [f" {document.lower()} " for document in documents]
    word = word_characters(lowered)

    processor = KeywordProcessor(case_sensitive=True)
    processor.add_keywords_from_list(terms)

    automaton = ahocorasick.Automaton(ahocorasick.STORE_LENGTH)
    for term in terms:
        automaton.add_word(term)
    automaton.make_automaton()

    def pyahocorasick(text: str) -> list[tuple[int, int]]:
        return [
            (last, length)
            for last, length in automaton.iter(text)
            if text[last + 1] not in word and text[last - length] not in word
        ]

    def rust(kind: ahocorasick_rs.Implementation) -> Callable[[str], list[tuple[int, int, int]]]:
        find = ahocorasick_rs.AhoCorasick(terms, implementation=kind).find_matches_as_indexes
        return lambda text: [
            match
            for match in find(text, overlapping=True)
            if text[match[2]] not in word and text[match[1] - 1] not in word
        ]

    finders: dict[str, Callable[[str], Sized]] = {
        "flashtext": lambda text: processor.extract_keywords(text, span_info=True),
        "pyahocorasick": pyahocorasick,
        "ahocorasick_rs, DFA": rust(ahocorasick_rs.Implementation.DFA),
        "ahocorasick_rs, NFA": rust(ahocorasick_rs.Implementation.ContiguousNFA),
    }

    def engine(find: Callable[[str], Sized]) -> Engine:
        return lambda: sum(len(find(text)) for text in lowered)

    return {name: engine(find) for name, find in finders.items()}


def race(workload: str, documents: list[str]) -> None:
    terms = terms_of(workload)
    dictionary = Dictionary.from_terms(terms)
    engines: dict[str, Engine] = {
        "`find`": lambda: sum(len(dictionary.find(text)) for text in documents),
        "`extract`": lambda: sum(len(dictionary.extract(text)) for text in documents),
        "`count_batch`, one thread": lambda: sum(dictionary.count_batch(documents, threads=1)),
        "`count_batch`": lambda: sum(dictionary.count_batch(documents)),
        **peers(terms, documents),
    }
    # Collections would otherwise walk flashtext's trie in everybody's time.
    gc.freeze()
    best, hits = best_times(engines), {name: engine() for name, engine in engines.items()}
    automaton = min(seconds for name, seconds in best.items() if "ahocorasick" in name)
    megabytes = sum(len(text.encode()) for text in documents) / 1e6
    for name, seconds in best.items():
        ratios = f"{best['flashtext'] / seconds:.1f} | {automaton / seconds:.2f}"
        print(f"| `{workload}` | {name} | {megabytes / seconds:,.1f} | {ratios} | {hits[name]:,} |")


def race_for_strings(documents: list[str]) -> None:
    """With substrings both sides give the same list. With whole words ours has fewer to make."""
    terms = terms_of("common")
    substrings = Dictionary.from_terms(terms, case_sensitive=True, boundary="none")
    finders: dict[str, Callable[[str], list[str]]] = {
        "`extract`, substrings": substrings.extract,
        "`extract`, whole words": Dictionary.from_terms(terms).extract,
    }
    kinds = ahocorasick_rs.Implementation
    for name, kind in ("DFA", kinds.DFA), ("NFA", kinds.ContiguousNFA):
        longest = ahocorasick_rs.MatchKind.LeftmostLongest
        peer = ahocorasick_rs.AhoCorasick(terms, longest, store_patterns=True, implementation=kind)
        finders[f"ahocorasick_rs, {name}"] = peer.find_matches_as_strings
        if any(
            peer.find_matches_as_strings(text) != substrings.extract(text) for text in documents
        ):
            raise AssertionError(f"the {name} finds other strings")

    def engine(find: Callable[[str], list[str]]) -> Engine:
        return lambda: sum(len(find(text)) for text in documents)

    engines = {name: engine(find) for name, find in finders.items()}
    best = best_times(engines)
    fastest = min(seconds for name, seconds in best.items() if "ahocorasick" in name)
    print("\n| on `common` | ms | × the faster automaton | strings |")
    print("| --- | --- | --- | --- |")
    for name, seconds in best.items():
        print(f"| {name} | {seconds * 1e3:.1f} | {fastest / seconds:.2f} | {engines[name]():,} |")


def run(text: str) -> None:
    starts = range(0, len(text), len(text) // DOCUMENTS)[:DOCUMENTS]
    documents = [text[start : start + DOCUMENT] for start in starts]
    print("\n| workload | engine | MB/s | × flashtext | × fastest automaton | hits |")
    print("| --- | --- | --- | --- | --- | --- |")
    for workload in "common", "phrases":
        race(workload, documents)
    race_for_strings(documents)
