"""Column functions for Spark, on Arrow batches. The executors need dictcore installed."""

import functools
import os
import tempfile
from collections.abc import Callable
from typing import Any

try:
    import pyarrow as pa
    from pyspark import SparkFiles
    from pyspark.sql import Column, SparkSession
    from pyspark.sql.functions import col
    from pyspark.sql.pandas.functions import arrow_udf
except ImportError as error:
    raise ImportError(
        f"dictcore.spark needs pyspark[sql] 4.1 or later, which its spark extra installs: {error}"
    ) from error

from dictcore import Dictionary

__all__ = ["SparkDictionary"]

_HITS = "array<struct<start:long, end:long, id:long, term:string, labels:array<string>>>"


@functools.cache
def _staging() -> "tempfile.TemporaryDirectory[str]":
    """Spark serves files from where they lie, so they stay until the driver ends."""
    return tempfile.TemporaryDirectory(prefix="dictcore-")


@functools.cache
def _shipped(name: str) -> Dictionary:
    """Opened once in each worker process. The workers of one executor share its memory."""
    return Dictionary.open(SparkFiles.get(f"{name}.ptn"))


class SparkDictionary:
    """A dictionary, or the index at a path on the driver, shipped to every executor.

    Each method takes a column or its name, and gives a column. Null stays null.
    """

    def __init__(self, spark: SparkSession, dictionary: Dictionary | str | os.PathLike[str]):
        if not isinstance(dictionary, Dictionary):
            dictionary = Dictionary.open(dictionary)
        self._dictionary = dictionary
        # By content, so that neither another index nor a later compile can take its place.
        self._name = f"dictcore-{dictionary.content_id}"
        path = os.path.join(_staging().name, self._name)
        if not os.path.exists(f"{path}.lens"):
            dictionary.save(path)
        context = spark.sparkContext
        for extension in (".ptn", ".lens"):
            if not any(file.endswith(self._name + extension) for file in context.listFiles):
                context.addFile(path + extension)

    def hits(self, column: Column | str, *, overlapping: bool = False) -> Column:
        """An array of structs: start and end, in code points from 0, then id, term and labels."""
        return self._apply("hits", "find_batch", _HITS, column, overlapping=overlapping)

    def count(self, column: Column | str, *, overlapping: bool = False) -> Column:
        """The number of hits."""
        return self._apply("count", "count_batch", "long", column, overlapping=overlapping)

    def contains(self, column: Column | str) -> Column:
        """Whether there is a hit."""
        return self._apply("contains", "contains_batch", "boolean", column)

    def replace(self, column: Column | str, replacement: str | None = None) -> Column:
        """The text with each hit replaced by its first label, or redacted by `replacement`."""
        # A term without a label fails here, and not in every task.
        self._dictionary.replace("", replacement)
        return self._apply("replace", "replace_batch", "string", column, replacement=replacement)

    def mask(self, column: Column | str) -> Column:
        """The text with * for each character of every hit."""
        return self._apply("mask", "mask_batch", "string", column)

    def _apply(
        self, title: str, method: str, result_type: str, column: Column | str, **options: object
    ) -> Column:
        name = self._name

        def run(texts: pa.Array) -> pa.Array:
            # Spark already runs a task on each core.
            return getattr(_shipped(name), method)(texts, threads=1, **options)

        run.__name__ = title
        make_udf: Callable[..., Any] = arrow_udf
        texts = col(column) if isinstance(column, str) else column
        result: Column = make_udf(run, result_type)(texts)
        return result
