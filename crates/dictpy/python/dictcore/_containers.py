"""What is special about the containers of pandas, Polars and PyArrow."""

import sys
from typing import Any


def _is(value: object, library: str, *names: str) -> bool:
    """Imports nothing: a library that is not loaded made no values."""
    module = sys.modules.get(library)
    return module is not None and isinstance(value, tuple(getattr(module, n) for n in names))


def terms_of(terms: Any) -> object:
    """Iterating over a table would give its headings, and over a PyArrow array, scalars."""
    tables = {"pandas": "DataFrame", "polars": "DataFrame", "pyarrow": "Table"}
    if any(_is(terms, library, name) for library, name in tables.items()):
        raise TypeError("terms is a table; give one column, or zip() the terms and the labels")
    return terms.to_pylist() if _is(terms, "pyarrow", "Array", "ChunkedArray") else terms


def without_categories(texts: Any) -> object:
    """Polars' columns of only nulls too, which it exports in a form that arrow-rs refuses."""
    if _is(texts, "polars", "Series"):
        polars = sys.modules["polars"]
        if texts.dtype in (polars.Categorical, polars.Enum, polars.Null):
            return texts.cast(polars.String)
    elif _is(texts, "pandas", "Series") and texts.dtype == "category":
        return texts.astype(object)
    elif _is(getattr(texts, "type", None), "pyarrow", "DictionaryType"):
        return texts.cast(texts.type.value_type)
    return texts


def like(texts: Any, result: object) -> object:
    """Gives a batch's result the container that its texts came in."""
    if _is(texts, "polars", "Series"):
        return sys.modules["polars"].Series(result).alias(texts.name)
    if _is(texts, "pyarrow", "Array"):
        return sys.modules["pyarrow"].array(result)
    if _is(texts, "pyarrow", "ChunkedArray"):
        pyarrow = sys.modules["pyarrow"]
        return pyarrow.chunked_array([pyarrow.array(result)])
    if _is(texts, "pandas", "Series"):
        # pandas has used pyarrow to hand the texts over.
        pandas, array = sys.modules["pandas"], sys.modules["pyarrow"].array(result)
        values = pandas.arrays.ArrowExtensionArray(array)
        return pandas.Series(values, index=texts.index, name=texts.name)
    return result
