"""Column functions for Spark, on Arrow batches. The executors need dictcore installed."""

import functools
import os
import tempfile
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, Literal

try:
    import pyarrow as pa
    from pyspark.sql import Column, SparkSession
    from pyspark.sql.functions import col
    from pyspark.sql.pandas.functions import arrow_udf
    from pyspark.sql.pandas.types import from_arrow_type
except ImportError as error:
    raise ImportError(
        f"dictcore.spark needs pyspark[sql] 4.1 or later, which its spark extra installs: {error}"
    ) from error

from dictcore import Dictionary, Hit

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from dictcore._patterns import Patterns

__all__ = ["SparkDictionary"]


@functools.cache
def _staging() -> "tempfile.TemporaryDirectory[str]":
    """Spark serves files from where they lie, so they stay until the driver ends."""
    return tempfile.TemporaryDirectory(prefix="dictcore-")


@functools.cache
def _shipped(name: str) -> Dictionary:
    """Opened once in each worker process. The workers of one executor share its memory."""
    # A client of Spark Connect may lack this, but no worker does.
    from pyspark import SparkFiles

    return Dictionary.open(SparkFiles.get(f"{name}.ptn"))


def _ship(spark: SparkSession, path: str) -> None:
    if type(spark).__module__.startswith("pyspark.sql.connect"):
        spark.addArtifacts(path, file=True)
    elif not any(file.endswith(os.path.basename(path)) for file in spark.sparkContext.listFiles):
        spark.sparkContext.addFile(path)


class SparkDictionary:
    """A dictionary, or the index at a path on the driver or the client, shipped to every executor.

    Each method takes a column of strings or its name, and gives a column. Null stays null. The
    keywords are those of `Dictionary`'s batch calls.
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
        for extension in (".ptn", ".lens"):
            _ship(spark, path + extension)

    def hits(
        self,
        column: Column | str,
        *,
        fields: Sequence[str] | None = None,
        overlapping: bool = False,
        fuzzy: int = 0,
        **patterns: "Unpack[Patterns]",
    ) -> Column:
        """An array of structs: start and end, in code points from 0, then id, term and labels."""
        return self._apply(
            "hits",
            "find_batch",
            column,
            fields=fields,
            overlapping=overlapping,
            fuzzy=fuzzy,
            **patterns,
        )

    def extract(
        self,
        column: Column | str,
        what: Literal["term", "label", "id", "text"] = "term",
        *,
        overlapping: bool = False,
        fuzzy: int = 0,
        **patterns: "Unpack[Patterns]",
    ) -> Column:
        """An array with each hit's term, label, id or text."""
        return self._apply(
            "extract",
            "extract_batch",
            column,
            what=what,
            overlapping=overlapping,
            fuzzy=fuzzy,
            **patterns,
        )

    def count(
        self,
        column: Column | str,
        *,
        overlapping: bool = False,
        fuzzy: int = 0,
        **patterns: "Unpack[Patterns]",
    ) -> Column:
        """The number of hits."""
        return self._apply(
            "count", "count_batch", column, overlapping=overlapping, fuzzy=fuzzy, **patterns
        )

    def contains(
        self, column: Column | str, *, fuzzy: int = 0, **patterns: "Unpack[Patterns]"
    ) -> Column:
        """Whether there is a hit."""
        return self._apply("contains", "contains_batch", column, fuzzy=fuzzy, **patterns)

    def replace(
        self,
        column: Column | str,
        replacement: str | Callable[[Hit], str] | None = None,
        *,
        template: str | None = None,
        key: bytes | str | None = None,
        keep_case: bool = False,
        exact: bool = False,
        fuzzy: int = 0,
        **patterns: "Unpack[Patterns]",
    ) -> Column:
        """The text with each hit replaced by its first label, `replacement` or `template`."""
        form = {"replacement": replacement, "template": template, "key": key}
        return self._apply(
            "replace",
            "replace_batch",
            column,
            keep_case=keep_case,
            exact=exact,
            fuzzy=fuzzy,
            **patterns,
            **form,
        )

    def mask(
        self,
        column: Column | str,
        *,
        exact: bool = False,
        fuzzy: int = 0,
        **patterns: "Unpack[Patterns]",
    ) -> Column:
        """The text with * for each character of every hit."""
        return self._apply("mask", "mask_batch", column, exact=exact, fuzzy=fuzzy, **patterns)

    def _apply(self, title: str, method: str, column: Column | str, **options: object) -> Column:
        if options.get("token_map") is not None:
            raise TypeError(
                "the executors cannot share a token_map; use the command, or collect first"
            )
        name = self._name
        # A wrong option, or a term without a label, fails here and not in every task.
        sample = getattr(self._dictionary, method)(pa.array([], pa.string()), **options)

        def run(texts: pa.Array) -> pa.Array:
            # Spark already runs a task on each core.
            return getattr(_shipped(name), method)(texts, threads=1, **options)

        run.__name__ = title
        make_udf: Callable[..., Any] = arrow_udf
        texts = col(column) if isinstance(column, str) else column
        result: Column = make_udf(run, from_arrow_type(sample.type))(texts)
        return result
