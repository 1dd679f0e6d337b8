"""Gives a batch's result the container that its texts came in."""

import sys
from typing import Any


def _is(value: object, library: str, *names: str) -> bool:
    """Imports nothing: a library that is not loaded made no values."""
    module = sys.modules.get(library)
    return module is not None and isinstance(value, tuple(getattr(module, n) for n in names))


def like(texts: Any, result: object) -> object:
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
