"""pandas and Polars, nulls, and columns of lists."""

import subprocess
import sys

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from dictcore import Dictionary

METHODS = ["find", "extract", "count", "contains", "replace", "mask"]
TEXTS = ["é New York", None, "home", "東京 zürich"]
LISTS = [["é New York", None, "home"], None, [], ["東京 zürich"]]


def plain(answer):
    """Lists, dicts and `None`, whatever it came as."""
    if hasattr(answer, "_asdict"):
        return answer._asdict()
    if isinstance(answer, pa.Array | pa.ChunkedArray):
        answer.validate(full=True)
        return answer.to_pylist()
    if isinstance(answer, list | np.ndarray | pd.Series | pl.Series):
        return [plain(item) for item in (answer if isinstance(answer, list) else listed(answer))]
    return None if answer is pd.NA else answer


def listed(column):
    return column.to_list() if isinstance(column, pl.Series) else column.tolist()


def one_by_one(dictionary, method, texts):
    if isinstance(texts, list):
        return [one_by_one(dictionary, method, text) for text in texts]
    return None if texts is None else plain(getattr(dictionary, method)(texts))


def batch(dictionary, method, texts):
    return getattr(dictionary, f"{method}_batch")(texts)


@pytest.mark.parametrize("null", [float("nan"), np.float32("nan"), pd.NA, pd.NaT])
def test_any_null_in_any_iterable(places, null):
    for make in list, iter, lambda texts: np.array(texts, object):
        assert places.count_batch(make(["東京", null])) == [1, None]
        assert places.totals(make(["東京", null])) == {"東京": 1}
    with pytest.raises(TypeError, match=r"texts\[1\].*found float"):
        places.count_batch([null, 1.5])


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("texts", "dtype"),
    [
        *((TEXTS, dtype) for dtype in (None, object, "string", "string[pyarrow]", "category")),
        (TEXTS, pd.ArrowDtype(pa.string())),
        (["\udcff New York", None], object),
        (["\udcff New York", None], "string[python]"),
        (["é New York", "é New York".encode(), None], object),
        (["é New York".encode(), None], object),
        *(([None, None], dtype) for dtype in (object, float, "Int64", "string", "category")),
        ([], float),
        (LISTS, object),
        ([["\udcff 東京"], "東京", None], object),
        ([["é 東京", "é 東京".encode()]], object),
    ],
)
def test_a_pandas_series_gives_a_series(places, method, texts, dtype):
    index = list(range(len(texts), 0, -1))
    series = pd.Series(texts, index=index, name="t", dtype=dtype)
    if dtype is object:
        series[series.isna()] = np.nan
    result = batch(places, method, series)
    assert (type(result), result.name, list(result.index)) == (pd.Series, "t", index)
    assert plain(result) == one_by_one(places, method, texts)


def test_a_pandas_mask_leaves_nulls_out(places):
    for last in "home", "\udcff":
        frame = pd.DataFrame({"t": pd.Series(["東京", None, last], dtype=object)})
        assert list(frame[places.contains_batch(frame["t"])].index) == [0]
        assert list(frame[~places.contains_batch(frame["t"])].index) == [2]


def test_pandas_can_go_on_with_what_was_extracted(places, tmp_path):
    terms = places.extract_batch(pd.Series(["東京 zürich", "home"], name="terms"))
    assert (terms.explode().dropna().tolist(), terms.str.len().tolist()) == (
        ["東京", "Zürich"],
        [2, 0],
    )
    terms.to_frame().to_parquet(tmp_path / "terms.parquet")
    assert plain(pd.read_parquet(tmp_path / "terms.parquet")["terms"]) == terms.tolist()


def test_pandas_without_pyarrow():
    script = """
import sys
sys.modules["pyarrow"] = None
import dictcore, pandas
counts = dictcore.Dictionary.from_terms(["a"]).count_batch(pandas.Series(["a a", None]))
print(counts.dtype, counts.fillna(-1).tolist())
"""
    ran = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert ran.stdout == "Int64 [2, -1]\n"


def test_a_whole_frame_is_refused(places):
    for frame in pd.DataFrame({"東京": ["a"]}), pl.DataFrame({"東京": ["a"]}):
        with pytest.raises(TypeError, match="pick one column"):
            places.count_batch(frame)
    with pytest.raises(TypeError, match="Int64"):
        places.count_batch(pd.Series([7]))


@pytest.mark.parametrize("method", METHODS)
def test_a_list_of_texts_gets_a_list_of_answers(places, method):
    many = LISTS * 5000
    expected = one_by_one(places, method, LISTS) * 5000
    whole = pa.array([["Zürich"], *many], pa.large_list(pa.string()))
    for column in (
        many,
        whole[1:],
        pa.chunked_array([many[:3], many[3:]], pa.list_(pa.string())),
        pl.Series(many),
        pl.Series(many, dtype=pl.List(pl.Categorical)),
        pd.Series([None if row is None else np.array(row, object) for row in many]),
    ):
        assert plain(batch(places, method, column)) == expected
    assert plain(batch(places, method, pl.Series([[None], []]))) == [[None], []]


def test_texts_under_a_null_list_are_not_counted(places):
    items, hidden = pa.array(["東京", "Zürich", "home"]), pa.array([False, True, False])
    column = pa.ListArray.from_arrays([0, 1, 2, 3], items, mask=hidden)
    assert places.totals(column) == {"東京": 1}
    pairs = pa.array([["a", "b"], ["東京", "c"], None, ["d", "東京"]], pa.list_(pa.string(), 2))
    assert places.count_batch(pairs[1:]).to_pylist() == [[1, 0], None, [0, 1]]
    with pytest.raises(TypeError, match=r"texts\[1\]\[2\].*found list"):
        places.count_batch(["a", ["b", "c", ["d"]]])


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("texts", [TEXTS, LISTS, [b"\xff new york", None]])
def test_a_polars_expression_gives_an_expression(places, method, texts):
    expression = batch(places, method, pl.col("t"))
    frame, expected = pl.DataFrame({"t": texts}), one_by_one(places, method, texts)
    query = frame.lazy().select(expression)
    for result in frame.select(expression), query.collect(engine="streaming"):
        assert result["t"].to_list() == expected
        assert result.schema == query.collect_schema()
    assert frame.clear().select(expression).schema == query.collect_schema()


def test_a_streamed_query_equals_an_eager_one(places, tmp_path):
    frame = pl.DataFrame({"t": TEXTS * 20_000}).with_row_index()
    frame.write_parquet(tmp_path / "in.parquet", row_group_size=5000)
    safe = places.replace_batch(pl.col("t"), template="<{label}>", fuzzy=1)
    query = pl.scan_parquet(tmp_path / "in.parquet").filter(places.contains_batch(pl.col("t")))
    query.with_columns(safe).sink_parquet(tmp_path / "out.parquet")
    kept = pl.read_parquet(tmp_path / "out.parquet")
    assert kept["t"].to_list() == ["é <city>", "<city> <city>"] * 20_000
    groups = frame.group_by(pl.col("index") % 4).agg(places.count_batch(pl.col("t")).sum())
    assert groups.sort("index")["t"].to_list() == [20_000, 0, 0, 40_000]


def test_a_wrong_expression_fails_at_once(places):
    with pytest.raises(ValueError, match="no label"):
        Dictionary.from_terms(["bare"]).replace_batch(pl.col("t"))
    with pytest.raises(Exception, match="found Int64; pick one column, and cast it"):
        pl.DataFrame({"t": [7]}).select(places.count_batch(pl.col("t")))
    with pytest.raises(TypeError, match="totals.*Series"):
        places.totals(pl.col("t"))


def test_lists_of_categories_and_views_of_lists(places):
    rows = [["x", None, "東京"], None, [], ["Zürich"]] * 6000
    expected = [[0, None, 1], None, [], [1]] * 6000
    of_categories = pa.list_(pa.dictionary(pa.int8(), pa.string()))
    for of in of_categories, pa.list_view(pa.string()), pa.large_list_view(pa.large_string()):
        assert places.count_batch(pa.array(rows, of)).to_pylist() == expected
        assert places.mask_batch(pa.array(rows, of)[3:5]).to_pylist() == [
            ["******"],
            ["x", None, "**"],
        ]
    shared = pa.ListViewArray.from_arrays([1, 0, 1], [2, 2, 1], ["x", "東京", "y"])
    assert places.count_batch(shared).to_pylist() == [[1, 0], [0, 1], [1]]
    assert places.count_batch(pa.array([[None]], of_categories)).to_pylist() == [[None]]


def test_a_string_passes_its_invalid_bytes_through(places):
    texts = pa.array([b"\xff Z\xc3\xbcrich \xc3", None]).view(pa.string())
    masked = places.mask_batch(texts)
    assert (masked.type, masked.view(pa.binary()).to_pylist()) == (
        texts.type,
        [b"\xff ****** \xc3", None],
    )


@pytest.mark.skipif(not hasattr(pa, "json_"), reason="PyArrow has had the type since version 19")
def test_a_column_of_json_is_searched_by_its_values():
    words = Dictionary.from_terms({"Ann Lée": 'a "b"', "Lée": "c", "7": "seven"})
    texts = [r'{"Lée": "é,\nAnn L\u00e9e", "n": [7, 17]}', None, '["Ann", "Lée"]', "Lée {"]
    column = pa.array(texts, pa.json_())
    assert words.count_batch(column).to_pylist() == [2, None, 1, 1]
    assert words.contains_batch(pa.array(['{"7": null}'], pa.json_())).to_pylist() == [False]
    hits = words.find_batch(column, overlapping=True)[0].as_py()
    assert [texts[0][hit["start"] : hit["end"]] for hit in hits] == [
        r"Ann L\u00e9e",
        r"L\u00e9e",
        "7",
    ]

    by_label = [r'{"Lée": "é,\na \"b\"", "n": ["seven", 17]}', None, '["Ann", "c"]', "c {"]
    for replaced in words.replace_batch(column), words.replace_batch(column, lambda hit: hit.label):
        assert (replaced.type, replaced.to_pylist()) == (pa.json_(), by_label)
    redacted = [r'{"Lée": "é,\nX", "n": ["X", 17]}', None, '["X", "X"]', "X {"]
    assert words.replace_batch(column, "X").to_pylist() == redacted
    in_lists = words.replace_batch(pa.ListArray.from_arrays([0, 4], column), "X")
    assert (in_lists.type.value_type, in_lists.to_pylist()) == (pa.json_(), [redacted])

    series = pd.Series(pd.arrays.ArrowExtensionArray(column))
    assert words.extract_batch(series).tolist()[0] == ["Ann Lée", "7"]
    assert words.replace_batch(series, "X").tolist()[0] == redacted[0]
