"""A real job, with executors in processes of their own."""

import json
import os
import socket
import subprocess
import sys
from pathlib import Path

import pytest
from dictcore import Dictionary


@pytest.fixture(scope="module")
def spark():
    import pyspark
    from pyspark.sql import SparkSession

    os.environ.update(
        PYSPARK_PYTHON=sys.executable,
        SPARK_HOME=str(Path(pyspark.__file__).parent),
        SPARK_LOCAL_IP="127.0.0.1",
        SPARK_SCALA_VERSION="2.13",
    )
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    session = (
        SparkSession.builder.master("local-cluster[2,1,1024]")
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.plugins", "org.apache.spark.sql.connect.SparkConnectPlugin")
        .config("spark.connect.grpc.binding.address", "127.0.0.1")
        .config("spark.connect.grpc.binding.port", port)
        .config("spark.ui.enabled", "false")
        .config("spark.sql.shuffle.partitions", "4")
        .getOrCreate()
    )
    yield session
    session.stop()


def test_counts_equal_the_commands(spark, dictcli, repository, tmp_path):
    from dictcore.spark import SparkDictionary
    from pyspark.sql import functions as f

    lines = (repository / "fixtures/sample.txt").read_text("utf-8").splitlines(keepends=True)
    texts = ["".join(lines[number % 23 :][: number % 5]) or None for number in range(2000)]
    corpus, index = tmp_path / "corpus.jsonl", tmp_path / "words.ptn"
    corpus.write_text("".join(json.dumps({"text": text}) + "\n" for text in texts))
    dictcli("compile", "dictionaries/wds.txt", "-o", index)
    rows = dictcli("count", index, corpus, "--json-field=text", "--format=jsonl").stdout
    expected = {row["term"]: row["hits"] for row in map(json.loads, rows.splitlines())}

    words = SparkDictionary(spark, index)
    # The executors share this disk, so prove that they use the shipped copy.
    index.unlink()
    frame = spark.read.json(str(corpus)).repartition(6)
    hits = frame.select(f.explode(words.hits("text")).alias("hit"))
    assert len(expected) > 100
    assert dict(hits.groupBy("hit.term").count().collect()) == expected


def test_each_column_function(spark, places):
    from dictcore.spark import SparkDictionary

    SparkDictionary(spark, places)
    again, other = (
        SparkDictionary(spark, places),
        SparkDictionary(spark, Dictionary.from_terms(["x"])),
    )
    frame = spark.createDataFrame([("🚀 New York",), (None,), ("x",)], "t string")
    columns = [again.count, again.contains, again.replace, again.mask, other.count]
    rows = frame.select(*(column("t") for column in columns), again.hits(frame.t)).collect()
    assert list(map(tuple, rows)) == [
        (1, True, "🚀 city", "🚀 ********", 0, [(2, 10, 0, "New York", ["city", "state"])]),
        (None,) * 6,
        (0, False, "x", "x", 1, []),
    ]
    with pytest.raises(ValueError, match="no label"):
        other.replace("t")
    assert frame.select(other.mask("t", regex="N.w")).first()[0] == "🚀 *** York"
    with pytest.raises(TypeError, match="token_map"):
        again.replace("t", template="{id}", token_map={})


def test_spark_sees_the_tag_in_its_own_parquet(spark, dictcli, tmp_path):
    frame = spark.createDataFrame([("to Lisbon",), (None,)], "t string")
    frame.selectExpr("t", "timestamp'2020-01-02' as at").write.parquet(str(tmp_path / "in"))
    flags = ["--column=t", "--spans", "--output-dir", tmp_path / "out"]
    dictcli("tag", "dictionaries/phrases.tsv", tmp_path / "in", *flags)
    rows = spark.read.parquet(str(tmp_path / "out")).orderBy("t").collect()
    assert [row.dict.labels for row in rows] == [{}, {"city": 1}]
    assert (rows[1].dict.spans, rows[1].at.year) == ([(3, 9, "Lisbon", "t")], 2020)


def test_spark_reads_each_job_and_its_own_files_after_a_change(spark, dictcli, tmp_path):
    (tmp_path / "names").write_text("Quillon\nLong\n")
    frame = spark.createDataFrame(
        [("to Quillon", 0.5, 1), ("x", 1.5, 2)], "t string, d double, quillon long"
    )
    frame = frame.selectExpr("*", "timestamp'2020-01-02' as at", "parse_json('{\"k\": 1}') as v")
    frame = frame.withMetadata("t", {"comment": "by Quillon"})
    frame.coalesce(1).write.parquet(str(tmp_path / "in"), compression="none")

    def read(folder):
        rows = spark.read.parquet(str(tmp_path / folder)).orderBy("d").collect()
        return [(*row[:3], row.at.year, row.v.toPython()) for row in rows]

    before = read("in")
    dictcli("filter", "names", "in", "-v", "--output-dir=kept", cwd=tmp_path)
    dictcli("tag", "names", "in", "--column=t", "-g*.parquet", "--output-dir=tagged", cwd=tmp_path)
    assert (read("kept"), read("tagged")) == (before[1:], before)
    assert (
        ".crc" in dictcli("replace", "names", "in", "--with=X", "--in-place", cwd=tmp_path).stderr
    )
    assert read("in") == [("to X", *before[0][1:]), before[1]]
    assert not any(b"quillon" in path.read_bytes().lower() for path in (tmp_path / "in").iterdir())


@pytest.mark.parametrize(
    ("value", "is_shredded", "expected"),
    [
        ({"k": ["to Quillon"]}, True, {"k": ["to X"]}),
        ({"k": ["to Quillon"]}, False, None),
        ({"Quillon": 1}, True, None),
    ],
)
def test_a_name_in_a_variant_is_redacted_or_refused(
    spark, dictcli, tmp_path, value, is_shredded, expected
):
    (tmp_path / "names").write_text("Quillon\nValue\nMetadata\n")
    for setting in "writeShredding.enabled", "inferShreddingSchema":
        spark.conf.set(f"spark.sql.variant.{setting}", is_shredded)
    frame = spark.sql("select parse_json(?) as v", args=[json.dumps(value)])
    frame.write.parquet(str(tmp_path / "in"), compression="none")
    command = ["replace", "names", "in", "--with=X", "--output-dir=out"]
    ran = dictcli(*command, cwd=tmp_path, status=0 if expected else 2)
    outputs = [path.read_bytes() for path in tmp_path.glob("out/*.parquet")]
    if expected:
        assert spark.read.parquet(str(tmp_path / "out")).first().v.toPython() == expected
        assert not any(b"Quillon" in output for output in outputs)
    else:
        assert ("has a hit" in ran.stderr, outputs) == (True, [])


def test_an_invalid_byte_passes_through(spark, places):
    from dictcore.spark import SparkDictionary

    frame = spark.sql("select cast(concat(x'FF', encode(' New York', 'utf-8')) as string) as t")
    masked = SparkDictionary(spark, places).mask("t").cast("binary")
    assert frame.select(masked).collect()[0][0] == b"\xff ********"


def test_the_keywords_of_the_batch_calls(spark):
    from dictcore.spark import SparkDictionary

    places = SparkDictionary(spark, Dictionary.from_terms([("Lisbon", None, {"country": "PT"})]))
    columns = [
        places.extract("t", fuzzy=1),
        places.replace("t", template="[{label}]", fuzzy=1),
        places.hits("t", fields=["attributes", "edits"], fuzzy=1),
    ]
    [row] = spark.createDataFrame([("to Lsibon",)], "t string").select(*columns).collect()
    assert tuple(row) == (["Lisbon"], "to [Lisbon]", [([("PT",)], 1)])


CLIENT = """
import sys
from dictcore import Dictionary
from dictcore.spark import SparkDictionary
from pyspark.sql import SparkSession

spark = SparkSession.builder.remote(sys.argv[1]).getOrCreate()
for terms in {"Porto": "city"}, {"Porto": "city"}, {"to": "word"}:
    words = SparkDictionary(spark, Dictionary.from_terms(terms))
    frame = spark.createDataFrame([("to Porto",), (None,)], "t string")
    rows = frame.select(words.replace("t"), words.hits(frame.t)[0].start).collect()
    print(list(map(tuple, rows)))
"""


def test_a_client_of_spark_connect(spark):
    port = spark.sparkContext.getConf().get("spark.connect.grpc.binding.port")
    command = [sys.executable, "-c", CLIENT, f"sc://127.0.0.1:{port}"]
    ran = subprocess.run(command, capture_output=True, text=True, check=False, timeout=300)
    assert ran.stdout.splitlines() == [
        "[('to city', 3), (None, None)]",
        "[('to city', 3), (None, None)]",
        "[('word Porto', 0), (None, None)]",
    ], ran.stderr
