"""Other programs read what the command writes. The oldest versions run these too."""

import base64
import re
import zlib
from datetime import datetime

import duckdb
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

NAME = "Quillon"
JOBS = {
    "filter": ["filter", "--column=t", "-v"],
    "replace": ["replace", "--with=X"],
    "tag": ["tag", "--column=t", "--spans"],
}


@pytest.fixture
def run(dictcli, tmp_path):
    # The others are words of the libraries' own metadata.
    (tmp_path / "names").write_text(f"{NAME}\nUnicode\nRange\nPyArrow\nItem\nElement\n")
    (tmp_path / "in").mkdir()
    return lambda command, *rest, **more: dictcli(command, "names", *rest, cwd=tmp_path, **more)


@pytest.fixture
def source(tmp_path, run):
    return tmp_path / "in/a.parquet"


@pytest.fixture
def written(run, tmp_path):
    def write(job, *flags):
        run(*JOBS.get(job, [job]), "in", *flags, "--output-dir=out")
        return tmp_path / "out/a.parquet"

    return write


def unpacked(path):
    """With each page of gzip unpacked, and Arrow's schema decoded."""
    raw = path.read_bytes()
    pages = [raw[start.start() :] for start in re.finditer(b"\x1f\x8b\x08", raw)]
    schema = (pq.read_metadata(path).metadata or {}).get(b"ARROW:schema", b"")
    return (
        raw
        + b"".join(zlib.decompressobj(31).decompress(p) for p in pages)
        + base64.b64decode(schema)
    )


def has_name(path):
    return NAME.encode() in unpacked(path)


READERS = {
    "polars": lambda path: pl.read_parquet(path.parent / "*.parquet").to_dicts(),
    "pyarrow": lambda path: pq.read_table(path.parent).to_pylist(),
    "pandas": lambda path: pd.read_parquet(path.parent).to_dict("records"),
    "duckdb": lambda path: duckdb.read_parquet(str(path)).df().to_dict("records"),
}


@pytest.mark.parametrize("reader", READERS)
@pytest.mark.parametrize("job", JOBS)
def test_each_reader_reads_each_job(source, written, job, reader):
    columns = {
        "t": ["a", f"to {NAME}", "c", "d"],
        "f": pa.array([0.0, -0.0, 1.5, -2.0], pa.float32()),
        "d": [0.5, 1.5, 2.5, 3.5],
        "at": [datetime(2020, 1, day) for day in range(1, 5)],
    }
    options = {"use_deprecated_int96_timestamps": True, "compression": "gzip"}
    pq.write_table(pa.table(columns), source, row_group_size=2, **options)
    expected = pa.table(columns).to_pylist()
    if job == "filter":
        del expected[1]
    elif job == "replace":
        expected[1]["t"] = "to X"
    path = written(job)
    rows = READERS[reader](path)
    if job == "tag":
        assert [row.pop("dict")["share"] for row in rows] == [0, 0.7, 0, 0]
    assert rows == expected
    assert (has_name(source), has_name(path)) == (True, job == "tag")


def test_statistics_of_floats_hide_no_row(source, written):
    nan = float("nan")
    numbers = [nan, nan, 1.0, 0.0, 0.0, 1.0, -0.0, -0.0, 1.0, nan, 2.0, 1.0]
    pq.write_table(pa.table({"t": ["a", "b", NAME] * 4, "d": numbers}), source, row_group_size=3)
    path = written("filter")
    groups = [pq.read_metadata(path).row_group(n).column(1).statistics for n in range(4)]
    bounds = [str((own.min, own.max)) if own.has_min_max else None for own in groups]
    assert bounds == [None, "(-0.0, 0.0)", "(-0.0, 0.0)", "(2.0, 2.0)"]
    assert pl.scan_parquet(path).filter(pl.col("d") == 0).collect().height == 4
    assert duckdb.sql(f"select count(*) from '{path}' where d = 0").fetchall() == [(4,)]


def unused(*values, ordered=False):
    return pa.DictionaryArray.from_arrays([0, 1], ["a", "b", *values], ordered=ordered)


def with_attrs(path):
    frame = pd.DataFrame({"t": ["a"]}, index=pd.Index([5], name=f"by {NAME}"))
    frame.attrs = {"author": NAME, NAME: [1]}
    frame.columns.name = NAME.upper()
    frame.to_parquet(path, compression=None)


def by_pyarrow(columns, **metadata):
    table = pa.table(columns).replace_schema_metadata(metadata)
    return lambda path: pq.write_table(table, path, compression="gzip")


def by_polars(values, dtype):
    series = pl.Series("t", values, dtype=dtype)
    return lambda path: series.to_frame().write_parquet(path, compression="uncompressed")


ENUM = pl.Enum(["a", NAME])
FIELD = pa.field("t", pa.string(), metadata={"by": NAME})
HIDING_PLACES = {
    "category": by_pyarrow({"t": unused(NAME)}),
    "ordered": by_pyarrow({"t": unused(NAME, ordered=True)}),
    "in a list": by_pyarrow({"t": pa.ListArray.from_arrays([0, 2], unused(NAME))}),
    "enum": by_polars(["a"], ENUM),
    "list of enum": by_polars([["a"]], pl.List(ENUM)),
    "struct of enum": by_polars([{"e": "a"}], pl.Struct({"e": ENUM})),
    "heading": by_pyarrow({NAME: [1], "x": ["a"], NAME.lower(): [{f"{NAME}_s": [2]}]}),
    "metadata": by_pyarrow({"t": ["a"]}, note=f"for {NAME}", **{NAME: f'{{"k": "\\n{NAME}"}}'}),
    "field": lambda path: pq.write_table(pa.table([["a"]], pa.schema([FIELD])), path),
    "pandas": with_attrs,
}
HIDING_PLACES["bytes"] = by_pyarrow({"t": ["a"]}, pickle=b"\x80\x04" + NAME.encode())
HIDING_PLACES["named categories"] = by_polars(["a"], pl.Categorical(pl.Categories(NAME)))
if hasattr(pl, "Map"):
    HIDING_PLACES["map of enum"] = by_polars([{"a": "a"}], pl.Map(ENUM, ENUM))


@pytest.mark.parametrize("place", HIDING_PLACES)
def test_a_name_that_no_row_has_is_found_and_redacted(run, source, place):
    HIDING_PLACES[place](source)
    # Polars refuses metadata that is no text.
    rows = [("a",)] if place == "bytes" else pl.read_parquet(source).rows()
    if not has_name(source):
        pytest.skip("this version leaves out a category that no row has")
    assert run("replace", "in", "--with=X", "--check", status=1).stdout.startswith(
        "in/a.parquet:0:"
    )
    run("replace", "in", "--with=X", "--in-place")
    assert NAME.lower().encode() not in unpacked(source).lower()
    run("replace", "in", "--with=X", "--check")
    assert len(pd.read_parquet(source)) == len(duckdb.read_parquet(str(source))) == len(rows)
    if place == "heading":
        assert pl.read_parquet(source).to_dicts() == [{"X-2": 1, "x": "a", "X-3": {"X_s": [2]}}]
    else:
        assert pl.read_parquet(source).rows() == rows


def test_a_filter_keeps_no_category_that_it_would_drop(source, written):
    levels = pd.Categorical(
        ["low", "high", NAME, "low"], ["low", NAME, "mid", "high"], ordered=True
    )
    pd.DataFrame({"t": levels}).to_parquet(source, row_group_size=2, compression="gzip")
    path = written("filter")
    kept = pd.read_parquet(path).t
    assert (kept.tolist(), kept.max(), has_name(path)) == (["low", "high", "low"], "high", False)
    by_polars(["a", NAME], ENUM)(source)
    assert (pl.read_parquet(written("filter")).rows(), has_name(path)) == ([("a",)], False)


@pytest.mark.parametrize(
    ("headings", "expected"),
    [
        ([0, 1], [0, 1, "dict"]),
        ([0.5, 2.0], [0.5, 2.0, "dict"]),
        (pd.to_datetime(["2020-01-01 10:00", "2021-01-01 10:00"]), None),
        (
            pd.MultiIndex.from_tuples([("a", "x"), ("b", "y")]),
            [("a", "x"), ("b", "y"), ("dict", "")],
        ),
        (pd.MultiIndex.from_tuples([(1, 3), (2, 4)]), [("1", 3), ("2", 4), ("dict", 0)]),
    ],
)
def test_pandas_reads_a_tag_beside_headings_that_are_no_strings(
    source, written, run, headings, expected
):
    frame = pd.DataFrame([[NAME, 1], ["x", 2]], columns=headings, index=["p", "q"])
    frame.to_parquet(source)
    run("tag", "in", "--column=1", "--output-dir=out")
    tagged = pd.read_parquet(source.parent.parent / "out/a.parquet")
    assert [tag["hits"] for tag in tagged.iloc[:, 2]] == [1, 0]
    assert tagged.iloc[:, :2].to_numpy().tolist() == frame.to_numpy().tolist()
    assert (tagged.index.tolist(), tagged.columns.nlevels) == (["p", "q"], frame.columns.nlevels)
    assert expected is None or tagged.columns.tolist() == expected


def test_pandas_reads_redacted_levels_of_headings(source, written):
    headings = pd.MultiIndex.from_tuples([("sum", NAME), ("sum", "Bob")])
    pd.DataFrame([[1, 2]], columns=headings).to_parquet(source)
    assert pd.read_parquet(written("replace")).columns.tolist() == [("sum", "X"), ("sum", "Bob")]


@pytest.mark.parametrize("job", JOBS)
def test_polars_keeps_its_integers_of_128_bits(source, written, job):
    wide = pl.Series([2**100, -1], dtype=pl.Int128)
    frame = pl.DataFrame({"n": [1, 2], "wide": wide, "t": pl.Series(["a", "a"], dtype=ENUM)})
    frame = frame.with_columns(nested=pl.concat_list("wide"), last=pl.col("n"))
    frame.write_parquet(source)
    after = pl.read_parquet(written(job)).select(frame.columns)
    assert after.drop("t").schema == frame.drop("t").schema
    assert after.rows() == frame.rows()


@pytest.mark.parametrize("job", JOBS)
def test_fastparquet_reads_its_categories_back(source, written, job):
    fastparquet = pytest.importorskip("fastparquet")
    texts = ["b", "a", NAME, "c", "a", "b"]
    frame = pd.DataFrame({"t": texts, "n": [3, 2, 1, 5, 2, 3]}).astype("category")
    fastparquet.write(source, frame, row_group_offsets=2)
    expected = {"filter": frame[frame.t != NAME], "tag": frame}.get(job)
    if expected is None:
        expected = frame.assign(t=[text.replace(NAME, "X") for text in texts])
    after = fastparquet.ParquetFile(written(job)).to_pandas()[["t", "n"]]
    assert after.to_dict("list") == expected.to_dict("list")
    assert set(map(str, after.dtypes)) == {"category"}


def test_a_summary_of_footers_goes_when_a_file_changes(run, tmp_path):
    table, footers = pa.table({"t": [NAME, "b"], "year": [1, 2]}), []
    pq.write_to_dataset(table, tmp_path / "in", ["year"], metadata_collector=footers)
    schema = table.select(["t"]).schema
    pq.write_metadata(schema, tmp_path / "in/_common_metadata")
    pq.write_metadata(schema, tmp_path / "in/_metadata", metadata_collector=footers)
    assert "1 summary file" in run("replace", "in", "--with=X", "--output-dir=out").stderr
    assert "removed 1 file" in run("replace", "in/year=1", "--with=X", "--in-place").stderr
    for folder in tmp_path / "in", tmp_path / "out":
        assert [path.name for path in folder.glob("_*")] == ["_common_metadata"]
        assert pq.read_table(folder)["t"].to_pylist() == ["X", "b"]


def test_fastparquet_keeps_a_dataset_with_a_name_among_its_columns(run, tmp_path):
    fastparquet = pytest.importorskip("fastparquet")
    frame = pd.DataFrame({"k": [1, 2], NAME: [NAME, "x"]})
    fastparquet.write(str(tmp_path / "in"), frame, file_scheme="hive", partition_on=["k"])
    run("replace", "in", "--with=X", "--in-place")
    assert not any(has_name(path) for path in (tmp_path / "in").rglob("*") if path.is_file())
    assert fastparquet.ParquetFile(str(tmp_path / "in")).to_pandas()["X"].tolist() == ["X", "x"]


def test_a_name_in_a_type_is_redacted(source, written):
    tensor = pa.fixed_shape_tensor(pa.int8(), [1], dim_names=[NAME])
    tensors = pa.ExtensionArray.from_storage(tensor, pa.array([[1]], pa.list_(pa.int8(), 1)))
    pq.write_table(pa.table({"t": tensors}), source)
    path = written("replace")
    assert (pq.read_table(path)["t"].type.dim_names, has_name(path)) == (["X"], False)
    structs = pd.arrays.ArrowExtensionArray(pa.array([{NAME: 1}]))
    pd.DataFrame({"s": structs}).to_parquet(source)
    assert (pd.read_parquet(written("replace")).s[0], has_name(path)) == ({"X": 1}, False)


@pytest.mark.parametrize("job", JOBS)
def test_metadata_that_is_no_text_is_kept(source, written, job):
    pickle = bytes(range(256))
    by_pyarrow({"t": ["a"]}, pickle=pickle)(source)
    assert pq.read_metadata(written(job)).metadata[b"pickle"] == pickle


def test_the_narrowest_and_the_widest_numbers_are_searched_as_they_print(run, source, tmp_path):
    numbers = ["1.5", "0.1", "0.3", "4356", "0.00001", "65504", str(2**100), "-7"]
    (tmp_path / "names").write_text("".join(f"{number}\n" for number in numbers))
    halves = pd.Series([*map(float, numbers[:6]), float("nan"), float("inf")], dtype="float16")
    pq.write_table(pa.table({"h": halves}), source)
    wide = pl.Series([[2**100, -7]], dtype=pl.List(pl.Int128))
    pl.DataFrame({"s": [{"a": 0, "b": "x"}], "w": wide}).write_parquet(tmp_path / "in/b.parquet")
    assert [row.split(":")[-1] for row in run("search", "in").stdout.splitlines()] == numbers
