"""Measures the Python package beside its peers, and prints tables for docs/performance.md.

First fetch the workloads: cargo run --release -p dictbench -- fetch
"""

import gc
import multiprocessing
import time
from collections.abc import Callable, Sized
from multiprocessing.synchronize import Barrier
from pathlib import Path
from queue import Queue

import ahocorasick
import ahocorasick_rs
from dictcore import Dictionary
from flashtext import KeywordProcessor

WORKLOADS = Path(__file__).parents[3] / "workloads"
DOCUMENT = 10_000
DOCUMENTS = 1_000
ROUNDS = 5
WORKERS = 8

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
    terms = (WORKLOADS / f"{workload}.list").read_text("utf-8").splitlines()
    dictionary = Dictionary.from_terms(terms)
    engines: dict[str, Engine] = {
        "`find`": lambda: sum(len(dictionary.find(text)) for text in documents),
        "`count_batch`, one thread": lambda: sum(dictionary.count_batch(documents, threads=1)),
        "`count_batch`": lambda: sum(dictionary.count_batch(documents)),
        **peers(terms, documents),
    }
    # Collections would otherwise walk flashtext's trie in everybody's time.
    gc.freeze()
    best, hits = dict.fromkeys(engines, float("inf")), {}
    for _ in range(ROUNDS):
        for name, engine in engines.items():
            start = time.perf_counter()
            hits[name] = engine()
            best[name] = min(best[name], time.perf_counter() - start)
    automaton = min(seconds for name, seconds in best.items() if "ahocorasick" in name)
    megabytes = sum(len(text.encode()) for text in documents) / 1e6
    for name, seconds in best.items():
        ratios = f"{best['flashtext'] / seconds:.1f} | {automaton / seconds:.2f}"
        print(f"| `{workload}` | {name} | {megabytes / seconds:,.1f} | {ratios} | {hits[name]:,} |")


def proportional_set_size() -> int:
    lines = Path("/proc/self/smaps_rollup").read_text().splitlines()
    return 1024 * next(int(line.split()[1]) for line in lines if line.startswith("Pss:"))


def worker(index: Path, copy: bool, together: Barrier, growth: Queue[int]) -> None:
    Dictionary.from_terms(["warm"]).count("warm up")
    together.wait()
    before = proportional_set_size()
    together.wait()
    dictionary = Dictionary.open(index, copy=copy)
    dictionary.count("the memory of eight workers")
    together.wait()
    growth.put(proportional_set_size() - before)
    together.wait()


def sharing() -> None:
    index = WORKLOADS / "large.ptn"
    Dictionary.from_file(index.with_suffix(".list")).save(index)
    size = index.stat().st_size + index.with_suffix(".lens").stat().st_size
    print(f"\n| {WORKERS} workers open `large` | growth of their total PSS, MB | × the index |")
    print("| --- | --- | --- |")
    spawn = multiprocessing.get_context("spawn")
    for copy in False, True:
        together, growth = spawn.Barrier(WORKERS), spawn.Queue()
        arguments = (index, copy, together, growth)
        workers = [spawn.Process(target=worker, args=arguments) for _ in range(WORKERS)]
        for process in workers:
            process.start()
        total = sum(growth.get() for _ in workers)
        for process in workers:
            process.join()
        print(f"| `copy={copy}` | {total / 1e6:.1f} | {total / size:.2f} |")


def main() -> None:
    text = (WORKLOADS / "english.txt").read_text("utf-8", errors="replace")
    starts = range(0, len(text), len(text) // DOCUMENTS)[:DOCUMENTS]
    documents = [text[start : start + DOCUMENT] for start in starts]
    print("| workload | engine | MB/s | × flashtext | × fastest automaton | hits |")
    print("| --- | --- | --- | --- | --- | --- |")
    for workload in "common", "phrases":
        race(workload, documents)
    sharing()


if __name__ == "__main__":
    main()
