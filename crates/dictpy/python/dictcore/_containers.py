"""What is special about the containers of pandas, Polars and PyArrow, for the native half."""

import functools
import math
import numbers
import sys
from collections.abc import Callable, Iterator, Mapping
from typing import Any


def _is(value: object, library: str, *names: str) -> bool:
    """Imports nothing: a library that is not loaded made no values."""
    module = sys.modules.get(library)
    return module is not None and isinstance(value, tuple(getattr(module, n) for n in names))


def is_pandas_series(value: object) -> bool:
    return _is(value, "pandas", "Series")


def is_json_series(series: Any) -> bool:
    return "arrow.json" in str(series.dtype)


def is_polars_series(value: object) -> bool:
    return _is(value, "polars", "Series")


def is_expression(value: object) -> bool:
    return _is(value, "polars", "Expr")


def is_vector(value: Any) -> bool:
    """pandas holds each list of a Parquet column as one of these."""
    return _is(value, "numpy", "ndarray") and value.ndim == 1


def is_null(value: Any) -> bool:
    pandas = sys.modules.get("pandas")
    if pandas is not None and (value is pandas.NA or value is pandas.NaT):
        return True
    is_float = isinstance(value, float) or _is(value, "numpy", "floating")
    return value is None or (is_float and math.isnan(value))


def cell_of(value: object) -> str | None:
    """A null or a number as a list would hold it. One NaN turns a column's 17 into 17.0."""
    if is_null(value):
        return ""
    if isinstance(value, numbers.Number) and not isinstance(value, bool):
        return str(value).removesuffix(".0")
    return None


def _refuse_table(value: object, advice: str) -> None:
    """Iterating over one would give its headings."""
    tables = {"pandas": "DataFrame", "polars": "DataFrame", "pyarrow": "Table"}
    if any(_is(value, library, name) for library, name in tables.items()):
        raise TypeError(advice)


def terms_of(terms: Any) -> object:
    _refuse_table(terms, "terms is a table; give one column, or zip() the terms and the labels")
    if is_pandas_series(terms) and any(isinstance(name, str) for name in terms.index):
        raise TypeError(
            "this Series has strings as its index, so the terms could be there or in its values; "
            "give its items() if the index holds the terms, and otherwise its tolist()"
        )
    return terms.to_pylist() if _is(terms, "pyarrow", "Array", "ChunkedArray") else terms


def readable(texts: Any) -> object:
    """An Arrow array of plain strings or bytes, or of lists of them, or else an iterable."""
    _refuse_table(texts, "texts is a table; pick one column")
    if is_expression(texts):
        raise TypeError("totals() takes a Series, and no expression")
    if is_polars_series(texts):
        plain = _plain_polars_type(texts.dtype)
        return texts if plain == texts.dtype else texts.cast(plain)
    return _from_pandas(texts) if is_pandas_series(texts) else texts


def _plain_polars_type(dtype: Any) -> Any:
    """Polars exports a column of only nulls in a form that arrow-rs refuses."""
    polars = sys.modules["polars"]
    if dtype in (polars.List, polars.Array):
        return polars.List(_plain_polars_type(dtype.inner))
    return polars.String if dtype in (polars.Categorical, polars.Enum, polars.Null) else dtype


def _from_pandas(series: Any) -> object:
    try:
        import pyarrow
    except ImportError:
        return iter(series)
    # Before version 16.
    if not hasattr(pyarrow.ChunkedArray, "__arrow_c_stream__"):
        return iter(series)
    if series.dtype == "category":
        series = series.astype(object)
    # pandas reads an empty column as numbers.
    if series.dtype.kind in "fiu" and series.isna().all():
        return pyarrow.nulls(len(series), pyarrow.string())
    try:
        array = pyarrow.array(series, from_pandas=True)
    except (UnicodeError, pyarrow.ArrowException):
        return iter(series)
    # PyArrow would make one kind of all the texts, and offsets count differently in the two.
    may_be_mixed = series.dtype == object and not pyarrow.types.is_string(array.type)
    return iter(series) if may_be_mixed and {str, bytes} <= _kinds_of(series) else array


def _kinds_of(values: Any) -> set[type]:
    rows = (row if isinstance(row, list | tuple) or is_vector(row) else [row] for row in values)
    return {str if isinstance(text, str) else type(text) for row in rows for text in row}


def takes_chunks(texts: object) -> bool:
    """Not a ChunkedArray: DuckDB 1.1 passes one, and reads only the result's first chunk."""
    return is_polars_series(texts) or is_pandas_series(texts)


def column_like(texts: Any, result: object) -> object:
    """Gives an Arrow result the container that its texts came in."""
    if is_polars_series(texts):
        return sys.modules["polars"].Series(result).alias(texts.name)
    if _is(texts, "pyarrow", "Array"):
        return sys.modules["pyarrow"].array(result)
    if _is(texts, "pyarrow", "ChunkedArray"):
        pyarrow = sys.modules["pyarrow"]
        return pyarrow.chunked_array([pyarrow.array(result)])
    if is_pandas_series(texts):
        chunks = sys.modules["pyarrow"].chunked_array(result)
        return series_like(texts, sys.modules["pandas"].arrays.ArrowExtensionArray(chunks), None)
    return result


def series_like(texts: Any, values: object, dtype: str | None) -> object:
    return sys.modules["pandas"].Series(values, index=texts.index, name=texts.name, dtype=dtype)


def deferred(method: Callable[..., Any], expression: Any, keywords: Mapping[str, Any]) -> object:
    """A Polars expression that calls `method` on each part of its column, in any order."""
    lasting = {k: list(v) if isinstance(v, Iterator) else v for k, v in keywords.items()}
    call, polars = functools.partial(method, **lasting), sys.modules["polars"]
    # A wrong argument fails here, and not when the query runs.
    call([])

    # Polars learns the result's type from a trial call, and hides any error of that. So a column
    # of the wrong type passes the trial, and fails in a step before it when the query runs.
    def check(texts: Any) -> object:
        call(texts.clear())
        return texts

    def answer(texts: Any) -> object:
        try:
            check(texts)
        except TypeError:
            texts = polars.Series(texts.name, [None] * len(texts))
        return call(texts)

    checked = expression.map_batches(check, polars.self_dtype(), is_elementwise=True)
    return checked.map_batches(answer, is_elementwise=True)
