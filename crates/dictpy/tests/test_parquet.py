"""The command's Parquet, against PyArrow and Polars."""

import json
import random
import uuid
from datetime import datetime
from decimal import Decimal

import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

MESSAGE = pa.struct([("role", pa.string()), ("text", pa.string()), ("n", pa.int8())])
SCHEMA = pa.schema(
    [
        pa.field("id", pa.uint64(), nullable=False, metadata={"PARQUET:field_id": "3"}),
        pa.field("body", pa.large_string(), metadata={"about": "the text"}),
        ("messages", pa.list_(MESSAGE)),
        ("kind", pa.dictionary(pa.int8(), pa.string())),
        ("at", pa.timestamp("ms", "Europe/Lisbon")),
        ("price", pa.decimal128(20, 2)),
        ("flag", pa.bool_()),
        ("vector", pa.list_(pa.float32(), 2)),
        ("notes", pa.map_(pa.string(), pa.string())),
        ("nothing", pa.null()),
    ],
    metadata={"source": "a test"},
)
SEARCHED = ["--column=BODY", "--column=messages.text"]


def rows(count=3000):
    draw = random.Random(1)

    def maybe(value):
        return value if draw.random() < 0.8 else None

    def text():
        return maybe(" ".join(draw.choices(["Ann", "é", "x", "y", "z"], k=draw.randrange(4))))

    def message():
        return maybe({"role": "Ann", "text": text(), "n": maybe(1)})

    return [
        {
            "id": 2**63 + number,
            "body": text(),
            "messages": maybe([message() for _ in range(draw.randrange(3))]),
            "kind": maybe(draw.choice(["Ann", "b"])),
            "at": maybe(datetime(2020, 1, 1 + number % 28)),
            "price": maybe(Decimal(number) / 100),
            "flag": maybe(number % 3 == 0),
            "vector": [0.5, number],
            "notes": maybe([("Ann", text())]),
            "nothing": None,
        }
        for number in range(count)
    ]


def places(row):
    """The dicts and keys of a row's searched texts."""
    messages = [(message, "text") for message in row["messages"] or [] if message]
    return [(holder, key) for holder, key in [(row, "body"), *messages] if holder[key]]


def hits(row):
    return sum(holder[key].count("Ann") for holder, key in places(row))


def redacted(row):
    for holder, key in places(row):
        holder[key] = holder[key].replace("Ann", "person")
    return row


def codecs(path):
    group = pq.read_metadata(path).row_group(0)
    return {group.column(number).compression for number in range(group.num_columns)}


@pytest.fixture
def run(dictcli, tmp_path):
    (tmp_path / "names").write_text("Ann\tperson\n")
    (tmp_path / "in").mkdir()
    return lambda command, *rest, **more: dictcli(command, "names", *rest, cwd=tmp_path, **more)


def by_pyarrow(**options):
    return lambda table, path: pq.write_table(table, path, row_group_size=1100, **options)


def by_polars(codec):
    return lambda table, path: pl.from_arrow(table).write_parquet(path, compression=codec)


DELTAS = {"body": "DELTA_BYTE_ARRAY", "messages.list.element.text": "DELTA_LENGTH_BYTE_ARRAY"}
WRITERS = {
    **{
        f"pyarrow-{codec}": by_pyarrow(compression=codec)
        for codec in ["none", "snappy", "gzip", "zstd", "lz4", "brotli"]
    },
    **{
        f"polars-{codec}": by_polars(codec)
        for codec in ["uncompressed", "snappy", "gzip", "zstd", "lz4", "brotli"]
    },
    "old": by_pyarrow(use_deprecated_int96_timestamps=True, use_compliant_nested_type=False),
    "small-pages": by_pyarrow(data_page_size=64, write_batch_size=7, write_page_checksum=True),
    "deltas": by_pyarrow(use_dictionary=False, column_encoding=DELTAS),
    "deltas-2": by_pyarrow(use_dictionary=False, column_encoding=DELTAS, data_page_version="2.0"),
}


@pytest.mark.parametrize("writer", WRITERS)
def test_each_job_keeps_the_schema_the_metadata_and_the_codec(run, tmp_path, writer):
    source = tmp_path / "in/a.parquet"
    WRITERS[writer](pa.Table.from_pylist(rows(), SCHEMA), source)
    table = pq.read_table(source)
    before = table.to_pylist()

    def written(folder, added=()):
        path = tmp_path / folder / "a.parquet"
        after = pq.read_table(path)
        assert after.drop_columns(list(added)).schema.equals(table.schema, check_metadata=True)
        assert codecs(path) == codecs(source)
        assert pl.read_parquet(path).drop(added).schema == pl.read_parquet(source).schema
        return after.to_pylist()

    assert run("search", "in", "-c", *SEARCHED).stdout.endswith(f":{sum(map(hits, before))}\n")
    run("replace", "in", *SEARCHED, "--output-dir=safe")
    assert written("safe") == [redacted(row) for row in table.to_pylist()]

    run("filter", "in", *SEARCHED, "-v", "--output-dir=kept", "--rejected-dir=rest")
    assert written("kept") == [row for row in before if not hits(row)]
    assert written("rest") == [row for row in before if hits(row)]

    run("filter", "in", *SEARCHED, "--tag=why", "--output-dir=some")
    assert [row["why"]["hits"] for row in written("some", ["why"])] == [
        *filter(None, map(hits, before))
    ]
    run("tag", "in", *SEARCHED, "--spans", "--output-dir=tagged")
    tagged = written("tagged", ["dict"])
    tags = [row.pop("dict") for row in tagged]
    assert tagged == before
    for row, tag in zip(before, tags, strict=True):
        count, characters = hits(row), sum(len(holder[key]) for holder, key in places(row))
        assert (tag["hits"], tag["share"]) == (count, 3 * count / max(characters, 1))
        assert (tag["terms"], tag["labels"]) == (
            ([("Ann", count)], [("person", count)]) if count else ([], [])
        )
        assert len(tag["spans"]) == count
        for span in tag["spans"]:
            _, _, place = span["field"].rstrip("]").partition("[")
            text = row["messages"][int(place)]["text"] if place else row["body"]
            assert text[span["start"] : span["end"]] == span["term"]


def test_rows_have_their_numbers_ids_and_fields(run, tmp_path):
    key = uuid.UUID(int=0xABC << 100)
    columns = {
        "n": pa.array([-1, None, -3], pa.int32()),
        "big": pa.array([0, 0, 2**32 - 1], pa.uint32()),
        "key": pa.array([key.bytes] * 3, pa.uuid()),
        "s": [{"a": "x"}, {"a": "Ann"}, None],
        "m": pa.array([[("Ann", "x")], [], [("k", "é Ann")]], pa.map_(pa.string(), pa.string())),
    }
    pq.write_table(pa.table(columns), tmp_path / "in/a", row_group_size=2)

    def found(name):
        lines = run("search", "in", "--json-field=.", "--id", name, "--format=jsonl").stdout
        keys = ["line", "record", "field", "column"]
        return [tuple(json.loads(line)[key] for key in keys) for line in lines.splitlines()]

    assert found("n") == [(2, None, "s.a", 1), (3, -3, "m", 3)]
    assert [found(name)[1][1] for name in ["big", "key", "s.a"]] == [2**32 - 1, str(key), None]


def test_nothing_of_a_name_stays_in_a_dictionary_statistics_or_metadata(run, tmp_path):
    unused = pa.DictionaryArray.from_arrays([0, 0], ["x", "Ann"])
    pq.write_table(pa.table({"a": unused, "b": ["Ann", "x"]}), tmp_path / "in/a", compression=None)
    frame = pl.DataFrame({"e": pl.Series(["Ann", "x"], dtype=pl.Enum(["Ann", "x"]))})
    frame.write_parquet(tmp_path / "in/b", compression="uncompressed")
    pq.write_table(pa.table({"a": ["x"]}), tmp_path / "in/clean")
    assert (
        "2 files written, 1 skipped" in run("replace", "in", "--json-field=.", "--in-place").stderr
    )
    assert not any(b"Ann" in path.read_bytes() for path in (tmp_path / "in").iterdir())
    assert "Ann" not in str(pq.read_schema(tmp_path / "in/b").field("e").metadata)
    assert pl.read_parquet(tmp_path / "in/b")["e"].to_list() == ["person", "x"]


@pytest.mark.parametrize("count", [3, 50_000])
def test_ordered_categories_keep_their_order(run, tmp_path, count):
    order = ["low", "unused", "Ann too", "Ann", "high"]
    levels = pd.Categorical((["high", None, "Ann", "low"] * count)[:count], order, ordered=True)
    frame = pd.DataFrame({"t": ["x", "x", "Ann"] * (count // 3) + ["x"] * (count % 3), "p": levels})
    frame.to_parquet(tmp_path / "in/a", row_group_size=45_000)
    run("filter", "in", "--column=t", "-v", "--output-dir=kept")
    kept = frame[frame.t == "x"].reset_index(drop=True)
    pd.testing.assert_frame_equal(pd.read_parquet(tmp_path / "kept/a"), kept)
    assert pl.read_parquet(tmp_path / "kept/a")["p"].null_count() == kept.p.isna().sum()
    run("replace", "in", "--column=p", "--output-dir=safe")
    safe = frame.assign(p=levels.rename_categories(lambda name: name.replace("Ann", "person")))
    pd.testing.assert_frame_equal(pd.read_parquet(tmp_path / "safe/a"), safe)


def test_a_column_of_json_is_decoded_and_stays_json(run, tmp_path):
    (tmp_path / "names").write_text('Ann\tsay "x"\n7\tseven\n')
    texts = [r' {"Ann": "Hi,\nAnn", "n": [7, "\u0041nn"]} ', None, ' "Ann" ', "Ann {", "1"]
    columns = {"j": pa.array(texts, pa.json_()), "image": [{"bytes": b"Ann"}] * 5}
    pq.write_table(pa.table(columns), tmp_path / "in/a")
    run("replace", "in", "--column=j", "--output-dir=out")
    assert pq.read_table(tmp_path / "out/a")["j"].to_pylist() == [
        r' {"Ann": "Hi,\nsay \"x\"", "n": ["seven", "say \"x\""]} ',
        None,
        r' "say \"x\"" ',
        'say "x" {',
        "1",
    ]
    assert run("search", "in/a", "--column=image", "-c").stdout == "5\n"


def test_with_no_field_every_column_is_searched_and_replaced(run, tmp_path):
    picture = b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR Ann " + bytes(500)
    columns = {
        "t": [r"Hi,\nAnn"],
        "raw": [b"to Ann"],
        "m": pa.array([[("Ann", "x"), ("person", "y")]], pa.map_(pa.string(), pa.string())),
        "j": pa.array(['{"Ann": 1}'], pa.json_()),
        "picture": [picture],
        "n": [7],
    }
    pq.write_table(pa.table(columns), tmp_path / "in/a")
    ran = run("search", "in", "--format=jsonl")
    fields = [json.loads(line)["field"] for line in ran.stdout.splitlines()]
    assert (fields, "picture" in ran.stderr) == (["t", "raw", "m", "j"], True)
    run("replace", "in", "--output-dir=corrected")
    (row,) = pq.read_table(tmp_path / "corrected/a").to_pylist()
    assert (row["m"][0][0], row["j"]) == ("Ann", '{"Ann": 1}')
    run("replace", "in", "--output-dir=out", "--with=person")
    (row,) = pq.read_table(tmp_path / "out/a").to_pylist()
    assert sorted(key for key, _ in row.pop("m")) == ["person", "person-2"]
    assert row == {
        "t": r"Hi,\nperson",
        "raw": b"to person",
        "j": '{"person": 1}',
        "picture": picture,
        "n": 7,
    }


@pytest.mark.parametrize("value", [4711, 4711.5, Decimal("4711.00"), b"\xff\0 4711 \xfe"])
def test_a_hit_where_no_text_fits_is_found_and_stops_the_copy(run, tmp_path, value):
    (tmp_path / "names").write_text("4711\tid\n")
    pq.write_table(pa.table({"t": ["x"], "account": [value]}), tmp_path / "in/a")
    assert run("search", "in/a", "-c").stdout == "1\n"
    assert "account" in run("replace", "in", "--output-dir=out", status=2).stderr
    assert not list(tmp_path.glob("out/*"))


def test_a_row_group_without_changes_is_not_cut(run, tmp_path):
    pq.write_table(pa.table({"t": pa.repeat("x", 1 << 20)}), tmp_path / "in/a")
    run("replace", "in", "--column=t", "--output-dir=out")
    assert pq.read_metadata(tmp_path / "out/a").num_row_groups == 1


def test_a_huge_row_group_is_written_in_parts(run, tmp_path):
    texts = [f"{number} Ann " + "x" * 5000 for number in range(8000)]
    lists = [[number] * (number % 3) for number in range(8000)]
    pq.write_table(pa.table({"l": lists, "t": texts}), tmp_path / "in/a")
    run("replace", "in", "--column=t", "--output-dir=out")
    assert pq.read_metadata(tmp_path / "out/a").num_row_groups == 2
    expected = {"l": lists, "t": [text.replace("Ann", "person") for text in texts]}
    assert pq.read_table(tmp_path / "out/a").to_pydict() == expected


def test_files_without_rows_or_without_a_kept_one(run, tmp_path):
    pq.write_table(SCHEMA.empty_table(), tmp_path / "in/empty")
    pq.write_table(pa.table({"body": ["x"]}), tmp_path / "in/clean")
    pq.write_table(pa.table({"body": [None]}), tmp_path / "in/nulls")
    run("filter", "in", "--column=body", "--output-dir=out", status=1)
    for path in (tmp_path / "in").iterdir():
        assert pq.read_table(tmp_path / "out" / path.name).equals(pq.read_table(path).slice(0, 0))


def test_a_search_reads_only_its_columns_and_a_copy_checks_them_all(run, tmp_path):
    path = tmp_path / "in/a"
    table = pa.table({"other": ["sound"], "t": ["Ann"]})
    pq.write_table(table, path, write_page_checksum=True, compression=None)
    path.write_bytes(path.read_bytes().replace(b"sound", b"wrong"))
    assert run("search", "in/a", "--column=t", "-c").stdout == "1\n"
    ran = run("tag", "in/a", "--column=t", "--output-dir=out", status=2)
    assert "in/a: line 1: this Parquet file is damaged" in ran.stderr


def test_each_refusal_says_what_to_do(run, tmp_path):
    table = pa.table({"n": [1], "body": ["Ann"], "raw": [b"Ann"], "dict": [1.5]})
    pq.write_table(table, tmp_path / "in/a.parquet", write_page_checksum=True, compression=None)
    for arguments, words in [
        (["search", "--column=bdoy"], 'no column "bdoy"'),
        (["search", "--json-field=body", "--json-field=cc"], "--optional-fields"),
        (["search", "--column=body", "--id=dict"], "as an id is"),
        (["filter", "--column=body"], "--output-dir"),
        (["filter", "--column=body", "--output-dir=out", "--rejected=rest"], "--rejected-dir"),
        (["tag", "--column=body", "--output-dir=out"], '"dict" already'),
    ]:
        ran = run(*arguments, "in/a.parquet", status=2)
        assert (ran.stdout, "in/a.parquet: " in ran.stderr, words in ran.stderr) == ("", True, True)
    run("search", "in", "--json-field=body", "--json-field=cc", "--optional-fields")
    assert run("filter", "in/a.parquet", "--column=raw", "-c").stdout == "1\n"

    sound = (tmp_path / "in/a.parquet").read_bytes()
    at = sound.rindex(b"\x03\0\0\0Ann") + 4
    for damaged in [b"", sound[:-1], sound[:at] + b"B" + sound[at + 1 :]]:
        (tmp_path / "in/a.parquet").write_bytes(damaged)
        ran = run("replace", "in", "--column=body", "--output-dir=out", status=2)
        assert "in/a.parquet: " in ran.stderr and "damaged" in ran.stderr
        assert not any((tmp_path / "out").iterdir())


def test_neighbours_are_redacted_struct_by_struct_and_keys_stay_distinct(dictcli, tmp_path):
    def table(first, last, keys):
        people = [(first, last), ("Sue", "Lee"), None, ("Ann", "Wu"), ("Jo", "Ann"), ("Lee", "Li")]
        structs = [pair and {"first": pair[0], "last": pair[1]} for pair in people]
        seen = pa.array([json.dumps(dict.fromkeys(keys, 1))], pa.json_())
        return pa.table({"a": [first], "b": [last], "people": [structs], "seen": seen})

    (tmp_path / "list").write_text("Ann Lee\n")
    pq.write_table(table("Ann", "Lee", ["Ann Lee", "X", "ann.lee"]), tmp_path / "a.parquet")
    dictcli("replace", "list", "a.parquet", "--with=X", "--output-dir=out", cwd=tmp_path)
    expected = table("X", "X", ["X-2", "X", "X-3"])
    assert pq.read_table(tmp_path / "out/a.parquet").to_pylist() == expected.to_pylist()
