"""Long texts, big columns, endless iterables and Ctrl-C."""

import itertools
import random
import signal
import string
import sys
import tracemalloc

import polars as pl
import pyarrow as pa
import pytest
from dictcore import Dictionary


def test_a_long_text_has_the_hits_of_its_parts():
    """It is searched in pieces, which a fuzzy search does with the shortest texts."""
    places = Dictionary.from_terms({"New York": "city", "York City": "club"})
    part, times = "é New Yrok City, and some more words. ", 30_000
    text = part * times
    [hit] = places.find(part, fuzzy=1)
    starts = [hit.start + len(part) * time for time in range(times)]
    assert [hit.start for hit in places.find(text, fuzzy=1)] == starts
    assert places.count_batch([part, text, None, part], fuzzy=1) == [1, times, None, 1]
    assert places.totals([text], fuzzy=1) == {"New York": times}
    assert places.mask(text, fuzzy=1) == places.mask(part, fuzzy=1) * times
    clean = "nothing here " * 50_000
    assert places.contains_batch([clean, clean + part], fuzzy=1) == [False, True]


def test_a_chain_of_hits_of_any_length_is_one_union():
    chain = "hello " * 400_000 + "hello"
    pairs = Dictionary.from_terms(["hello hello"])
    assert pairs.replace(f"a {chain}.", template="<{text}>", fuzzy=1) == f"a <{chain}>."


def test_totals_holds_only_a_part_of_a_generator(places):
    texts = ("Zürich".encode().ljust(1 << 20) for _ in range(100))
    tracemalloc.start()
    try:
        assert places.totals(texts) == {"Zürich": 100}
        assert tracemalloc.get_traced_memory()[1] < 20 << 20
    finally:
        tracemalloc.stop()
    with pytest.raises(TypeError, match=r"texts\[40\]"):
        places.totals(itertools.chain(itertools.repeat("a" * (1 << 20), 40), [7]))


class Alarm(Exception):
    pass


@pytest.mark.skipif(sys.platform == "win32", reason="it has no timer that sends a signal")
@pytest.mark.parametrize("threads", [1, 2])
def test_a_signal_stops_a_batch(threads):
    """Each call has 200 GB to go through, or no end."""
    words = Dictionary.from_terms(["".join(word) for word in itertools.permutations("abcdefg")])
    letters = "".join(random.Random(19).choices(string.ascii_lowercase[:8] + " ", k=4 << 20))
    short, long = [letters[:100_000]] * 2_000_000, [letters] * 50_000

    def ring(*_):
        raise Alarm

    calls = [
        lambda: words.count_batch(short, fuzzy=1, threads=threads),
        lambda: words.mask_batch(long, fuzzy=1, threads=threads),
        lambda: words.count_batch(
            pa.chunked_array([pa.array([letters])] * 50_000), fuzzy=1, threads=threads
        ),
        lambda: words.totals(itertools.repeat("abc"), threads=threads),
        lambda: Dictionary.from_terms(itertools.repeat("")),
    ]
    before = signal.signal(signal.SIGALRM, ring)
    try:
        for call in calls:
            signal.setitimer(signal.ITIMER_REAL, 0.5)
            with pytest.raises(Alarm):
                call()
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)
    assert words.count_batch(["abcdefg"] * 100_000, threads=threads) == [1] * 100_000


@pytest.mark.parametrize("column", [pa.array, pl.Series])
def test_a_column_of_many_megabytes(places, column):
    """Its result fills several blocks of memory, and one text is too long for a block."""
    numbers = [str(number).rjust(1000) for number in range(50_000)]
    numbers[30_000] *= 20_000
    masked = places.mask_batch(column([f"東京 {number}" for number in numbers]), threads=2)
    assert pa.array(masked).to_pylist() == [f"** {number}" for number in numbers]
