import random
import sys
import threading
import time

import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

WORDS = ["New", "York", "City", "東京", "zürich", "🚀", "\n"]
METHODS = ["find", "count", "contains", "replace", "mask"]


@pytest.fixture(scope="module")
def texts():
    draw = random.Random(8)
    return [
        None if number % 7 == 0 else " ".join(draw.choices(WORDS, k=draw.randrange(30)))
        for number in range(6000)
    ]


def one_by_one(dictionary, method, texts):
    return [None if text is None else getattr(dictionary, method)(text) for text in texts]


def as_arrow_gives_it(result):
    fields = ["start", "end", "id", "term", "labels"]
    if isinstance(result, list):
        return [{field: getattr(hit, field) for field in fields} for hit in result]
    return result


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("threads", [1, 3, None])
def test_a_list(places, texts, method, threads):
    mixed = [*texts, "東京 東京".encode()]
    batch = getattr(places, f"{method}_batch")
    assert batch(mixed, threads=threads) == one_by_one(places, method, mixed)
    assert batch([]) == []


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("kind", [pa.string(), pa.large_string(), pa.string_view(), pa.binary()])
def test_arrow_arrays_sliced_and_chunked(places, texts, method, kind):
    whole = pa.array(texts, kind)
    for array in whole[3:], whole[:0], pa.chunked_array([whole[5:99], whole[:0], whole[7:]]):
        result = getattr(places, f"{method}_batch")(array)
        assert isinstance(result, pa.ChunkedArray) == isinstance(array, pa.ChunkedArray)
        result.validate(full=True)
        expected = one_by_one(places, method, array.to_pylist())
        assert result.to_pylist() == list(map(as_arrow_gives_it, expected))


def test_pandas_and_polars_get_their_own_series(places):
    texts = ["to New York", None, "home"]
    for dtype in object, "string":
        counts = places.count_batch(pd.Series(texts, index=[7, 8, 9], name="t", dtype=dtype))
        assert (counts.name, counts.fillna(-1).to_dict()) == ("t", {7: 1, 8: -1, 9: 0})
    frame = pl.DataFrame({"t": texts})
    assert frame.with_columns(places.replace_batch(frame["t"]))["t"][0] == "to city"
    assert places.find_batch(frame["t"])[0][0]["labels"] == ["city", "state"]


def test_categories_and_columns_of_nulls(places):
    texts = ["to New York", None, "home"]
    for column in (
        pd.Series(texts, dtype="category"),
        pl.Series(texts, dtype=pl.Categorical),
        pa.array(texts).dictionary_encode(),
    ):
        assert pa.array(places.count_batch(column)).to_pylist() == [1, None, 0]
    assert places.count_batch(pl.Series([None, None])).to_list() == [None, None]


def test_any_producer_of_capsules(places):
    class Producer:
        def __arrow_c_array__(self, requested_schema=None):
            return pa.array(["東京", None]).__arrow_c_array__()

    assert pa.array(places.count_batch(Producer())).to_pylist() == [1, None]
    assert places.mask_batch(pa.nulls(2)).to_pylist() == [None, None]


def test_totals(places, texts):
    terms = [hit.term for hits in places.find_batch(texts) for hit in hits or []]
    totals = places.totals(pa.array(texts), threads=3)
    assert totals == {term: terms.count(term) for term in set(terms)}
    assert list(totals.values()) == sorted(totals.values(), reverse=True)
    assert places.totals(["new york", "東京"], by="label") == {"city": 2, "state": 1}


def test_other_threads_run_meanwhile(places):
    """With switching off, the other thread can only run if the call releases the GIL."""
    texts, ticks, done = ["New York " * 500_000] * 8, [0], threading.Event()

    def tick():
        while not done.is_set():
            ticks[0] += 1
            time.sleep(0.0001)

    interval, thread = sys.getswitchinterval(), threading.Thread(target=tick)
    sys.setswitchinterval(1000)
    try:
        thread.start()
        before = ticks[0]
        any(places.count_batch(texts, threads=1) and ticks[0] > before for _ in range(20))
        assert ticks[0] > before
    finally:
        done.set()
        sys.setswitchinterval(interval)
        thread.join()


@pytest.mark.parametrize(
    ("texts", "options", "kind", "words"),
    [
        ("one text", {}, TypeError, "one text"),
        (["a", 7], {}, TypeError, r"texts\[1\].*found int"),
        (pa.array([7]), {}, TypeError, "Int64"),
        (pa.table({"t": ["a"]}), {}, TypeError, "one column"),
        (["a"], {"threads": 0}, ValueError, "threads"),
    ],
)
def test_a_wrong_batch(places, texts, options, kind, words):
    with pytest.raises(kind, match=words):
        places.count_batch(texts, **options)
