"""SQL functions for DuckDB, on Arrow batches."""

import contextlib
import functools
import re
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

try:
    import duckdb
    import pyarrow as pa
    import pyarrow.compute as pc
except ImportError as error:
    raise ImportError(
        f"dictcore.duckdb needs duckdb and pyarrow, which its duckdb extra installs: {error}"
    ) from error

from dictcore import Dictionary

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from dictcore._patterns import Patterns

__all__ = ["register"]

# DuckDB frees a function with its connection, though the database's other connections can still
# call it. These are kept by the id of that connection, which a later one may reuse, and by name.
_FUNCTIONS: dict[tuple[int, str], list[Callable[..., Any]]] = {}


def register(
    connection: duckdb.DuckDBPyConnection,
    name: str,
    dictionary: Dictionary,
    *,
    overlapping: bool = False,
    fuzzy: int = 0,
    template: str | None = None,
    key: bytes | str | None = None,
    keep_case: bool = False,
    exact: bool = False,
    **patterns: "Unpack[Patterns]",
) -> None:
    """Adds these functions of a VARCHAR or JSON, in place of any that `connection` added so:

    - name_hits(text): a list of structs, whose start and end count characters from 0
    - name_count(text) and name_contains(text)
    - name_extract(text): the terms; or with 'label' or 'text' as a second argument, those
    - name_replace(text): by the labels or `template`; or by a second argument
    - name_mask(text)

    The keywords are those of `Dictionary.find` and `Dictionary.replace`. Null gives null.
    """
    if not isinstance(dictionary, Dictionary):
        raise TypeError(f"expected a Dictionary, found {type(dictionary).__name__}")
    if not re.fullmatch(r"[^\W\d]\w*", name):
        raise ValueError(f"name is {name!r}; expected letters, digits and _, as SQL needs them")
    # DuckDB already calls from each core.
    common: dict[str, Any] = {"fuzzy": fuzzy, "threads": 1, **patterns}
    finding = {"overlapping": overlapping, **common}
    replacing = {"exact": exact, **common}

    def replace(texts: pa.Array, replacement: str | None = None) -> pa.Array:
        form: dict[str, Any] = {"template": template, "key": key} if replacement is None else {}
        return dictionary.replace_batch(
            texts, replacement, keep_case=keep_case, **form, **replacing
        )

    def extract(texts: pa.Array, what: Any = "term") -> pa.Array:
        if what == "id":
            raise ValueError(f"{name}_extract gives strings, and {name}_hits has the ids")
        return dictionary.extract_batch(texts, what, **finding)

    hits = functools.partial(dictionary.find_batch, **finding)
    no_texts = pa.array([], pa.string())
    # Wrong keywords fail here, and not in a query.
    hits_type = connection.from_arrow(pa.table({"hits": hits(no_texts)})).types[0]
    if template is not None or key is not None:
        replace(no_texts)

    functions: dict[str, tuple[Callable[..., Any], Any]] = {
        "hits": (hits, hits_type),
        "count": (functools.partial(dictionary.count_batch, **finding), "BIGINT"),
        "contains": (functools.partial(dictionary.contains_batch, **common), "BOOLEAN"),
        "mask": (functools.partial(dictionary.mask_batch, **replacing), "VARCHAR"),
        "extract": (extract, "VARCHAR[]"),
        "replace": (replace, "VARCHAR"),
    }
    # A function is not told that its strings are JSON, so a macro of the same name asks.
    catalogs = _catalogs_for_macros(connection)
    for job, (function, result_type) in functions.items():
        own, takes_two = f"{name}_{job}", job in ("extract", "replace")
        adapted = _of_one_or_two if takes_two else _of_one
        for catalog in catalogs:
            connection.execute(f"drop macro if exists {catalog}.main.{own}")
        _create(connection, own, adapted(function), result_type)
        _create(connection, f"{own}_json", adapted(_on_json(function)), result_type)
        overloads = ", ".join(
            f"({given}) as if(typeof(t) = 'JSON', {own}_json({given}), system.main.{own}({given}))"
            for given in (["t", "t, more"] if takes_two else ["t"])
        )
        for catalog in catalogs:
            kind = "temp macro" if catalog == "temp" else "macro"
            connection.execute(f"create {kind} {catalog}.main.{own}{overloads}")


def _catalogs_for_macros(connection: Any) -> list[str]:
    """Other connections see only those in the database itself, and a file is not ours to change."""
    in_memory = connection.sql("""
        select database_name from duckdb_databases()
        where database_name = current_database() and type = 'duckdb' and path is null
    """).fetchall()
    return ["temp", *('"' + name.replace('"', '""') + '"' for (name,) in in_memory)]


class _Json:
    """Strings with the type JSON, which PyArrow has had only since version 19."""

    def __init__(self, texts: Any):
        self._texts = texts.combine_chunks() if isinstance(texts, pa.ChunkedArray) else texts

    def __arrow_c_array__(self, requested_schema: object = None) -> tuple[object, object]:
        field = pa.field("", self._texts.type, metadata={"ARROW:extension:name": "arrow.json"})
        return field.__arrow_c_schema__(), self._texts.__arrow_c_array__()[1]


def _on_json(function: Callable[..., Any]) -> Callable[..., Any]:
    def call(texts: Any, *more: Any) -> Any:
        result = pa.array(function(_Json(texts.cast(pa.large_string())), *more))
        return getattr(result, "storage", result)

    return call


def _create(connection: Any, name: str, function: Callable[..., Any], result_type: Any) -> None:
    kept = _FUNCTIONS.setdefault((id(connection), name), [])
    with contextlib.suppress(duckdb.InvalidInputException):
        connection.remove_function(name)
        del kept[-1:]
    connection.create_function(name, function, None, result_type, type="arrow")
    kept.append(function)


def _of_one(function: Callable[..., Any]) -> Callable[..., Any]:
    def call(texts: str) -> Any:
        return function(texts)

    return call


def _of_one_or_two(function: Callable[..., Any]) -> Callable[..., Any]:
    """A Python function has no overloads in DuckDB, but may take any number of arguments."""

    def call(*columns: Any) -> Any:
        if len(columns) not in (1, 2):
            raise TypeError(f"expected a text and at most one more argument, found {len(columns)}")
        texts, *more = (column.cast(pa.large_string()).combine_chunks() for column in columns)
        return _by_argument(function, texts, more[0]) if more else function(texts)

    return call


def _by_argument(function: Callable[..., Any], texts: pa.Array, arguments: pa.Array) -> Any:
    """Calls it once for each distinct argument. Mostly there is one."""
    order = pc.sort_indices(arguments)
    runs, results, start = pc.value_counts(arguments.take(order)).to_pylist(), [], 0
    if len(runs) == 1:
        return function(texts, runs[0]["values"])
    for run in runs:
        results.append(function(texts.take(order.slice(start, run["counts"])), run["values"]))
        start += run["counts"]
    return pa.concat_arrays(results).take(pc.sort_indices(order))
