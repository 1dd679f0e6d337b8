from collections.abc import Iterable, Mapping, Sequence
from os import PathLike
from typing import Any, AnyStr, Literal, Protocol, TypeAlias, final, overload

__all__ = ["Dictionary", "Hit", "Term", "__version__"]
__version__: str

_Path: TypeAlias = str | PathLike[str]
_Text: TypeAlias = str | bytes | bytearray
_Labels: TypeAlias = str | Iterable[str] | None
_Boundary: TypeAlias = Literal["unicode", "letters", "domain", "ascii-letters", "none"]

class _ArrowArray(Protocol):
    def __arrow_c_array__(self, requested_schema: Any = None) -> Any: ...

class _ArrowStream(Protocol):
    def __arrow_c_stream__(self, requested_schema: Any = None) -> Any: ...

_Arrow: TypeAlias = _ArrowArray | _ArrowStream

@final
class Hit:
    def __new__(cls, start: int, end: int, id: int, term: str, labels: Sequence[str]) -> Hit: ...
    @property
    def start(self) -> int: ...
    @property
    def end(self) -> int: ...
    @property
    def id(self) -> int: ...
    @property
    def term(self) -> str: ...
    @property
    def labels(self) -> list[str]: ...

@final
class Term:
    def __new__(cls, id: int, term: str, labels: Sequence[str], distance: int = 0) -> Term: ...
    @property
    def id(self) -> int: ...
    @property
    def term(self) -> str: ...
    @property
    def labels(self) -> list[str]: ...
    @property
    def distance(self) -> int: ...

@final
class Dictionary:
    @staticmethod
    def open(path: _Path, *, copy: bool = False) -> Dictionary: ...
    @staticmethod
    def from_terms(
        terms: Iterable[str | Sequence[_Labels]] | Mapping[str, _Labels],
        *,
        case_sensitive: bool = False,
        boundary: _Boundary = "unicode",
        word_chars: str = "",
    ) -> Dictionary: ...
    @staticmethod
    def from_file(
        path: _Path,
        *,
        case_sensitive: bool = False,
        boundary: _Boundary = "unicode",
        word_chars: str = "",
        list_format: Literal["plain", "tsv", "csv"] | None = None,
        encoding: str | None = None,
        delimiter: str | None = None,
        term_column: int | str | None = None,
        label_column: int | str | None = None,
        header: bool = False,
        skip_bad_lines: bool = False,
    ) -> Dictionary: ...
    def save(self, name: _Path) -> None: ...
    def find(self, text: _Text, *, overlapping: bool = False) -> list[Hit]: ...
    def count(self, text: _Text, *, overlapping: bool = False) -> int: ...
    def contains(self, text: _Text) -> bool: ...
    def replace(self, text: AnyStr, replacement: str | None = None) -> AnyStr: ...
    def mask(self, text: AnyStr) -> AnyStr: ...
    @overload
    def find_batch(
        self, texts: _Arrow, *, overlapping: bool = False, threads: int | None = None
    ) -> Any: ...
    @overload
    def find_batch(
        self, texts: Iterable[_Text], *, overlapping: bool = False, threads: int | None = None
    ) -> list[list[Hit]]: ...
    @overload
    def find_batch(
        self,
        texts: Iterable[_Text | None],
        *,
        overlapping: bool = False,
        threads: int | None = None,
    ) -> list[list[Hit] | None]: ...
    @overload
    def count_batch(
        self, texts: _Arrow, *, overlapping: bool = False, threads: int | None = None
    ) -> Any: ...
    @overload
    def count_batch(
        self, texts: Iterable[_Text], *, overlapping: bool = False, threads: int | None = None
    ) -> list[int]: ...
    @overload
    def count_batch(
        self,
        texts: Iterable[_Text | None],
        *,
        overlapping: bool = False,
        threads: int | None = None,
    ) -> list[int | None]: ...
    @overload
    def contains_batch(self, texts: _Arrow, *, threads: int | None = None) -> Any: ...
    @overload
    def contains_batch(
        self, texts: Iterable[_Text], *, threads: int | None = None
    ) -> list[bool]: ...
    @overload
    def contains_batch(
        self, texts: Iterable[_Text | None], *, threads: int | None = None
    ) -> list[bool | None]: ...
    @overload
    def replace_batch(
        self, texts: _Arrow, replacement: str | None = None, *, threads: int | None = None
    ) -> Any: ...
    @overload
    def replace_batch(
        self, texts: Iterable[AnyStr], replacement: str | None = None, *, threads: int | None = None
    ) -> list[AnyStr]: ...
    @overload
    def replace_batch(
        self,
        texts: Iterable[AnyStr | None],
        replacement: str | None = None,
        *,
        threads: int | None = None,
    ) -> list[AnyStr | None]: ...
    @overload
    def mask_batch(self, texts: _Arrow, *, threads: int | None = None) -> Any: ...
    @overload
    def mask_batch(
        self, texts: Iterable[AnyStr], *, threads: int | None = None
    ) -> list[AnyStr]: ...
    @overload
    def mask_batch(
        self, texts: Iterable[AnyStr | None], *, threads: int | None = None
    ) -> list[AnyStr | None]: ...
    def totals(
        self,
        texts: _Arrow | Iterable[_Text | None],
        *,
        by: Literal["term", "label"] = "term",
        overlapping: bool = False,
        threads: int | None = None,
    ) -> dict[str, int]: ...
    def lookup(self, word: str, *, prefix: bool = False, distance: int = 0) -> list[Term]: ...
    @property
    def case_sensitive(self) -> bool: ...
    @property
    def boundary(self) -> _Boundary: ...
    @property
    def word_chars(self) -> str: ...
    @property
    def content_id(self) -> str: ...
    def __len__(self) -> int: ...
    def __contains__(self, word: str, /) -> bool: ...
