from collections.abc import Callable, Iterable, Iterator, Mapping, MutableMapping, Sequence
from os import PathLike
from typing import (
    Any,
    AnyStr,
    ClassVar,
    Literal,
    NoReturn,
    Protocol,
    SupportsIndex,
    TypeAlias,
    TypedDict,
    final,
    overload,
    type_check_only,
)

from typing_extensions import Unpack

from dictcore._patterns import Patterns
from dictcore._word import Word

__all__ = ["Dictionary", "Hit", "Term", "__version__", "_run_command"]
__version__: str

_Path: TypeAlias = str | PathLike[str]
_Text: TypeAlias = str | bytes | bytearray | memoryview
_Cell: TypeAlias = str | float | None
_Labels: TypeAlias = _Cell | Iterable[_Cell]
_Boundary: TypeAlias = Literal["unicode", "letters", "domain", "ascii-letters", "none"]
_What: TypeAlias = Literal["term", "label", "id", "text"]
_Replacement: TypeAlias = str | Callable[[Hit], str | bytes] | None
_ListColumns: TypeAlias = int | str | Iterable[int | str] | None

class _ArrowArray(Protocol):
    def __arrow_c_array__(self, requested_schema: Any = None) -> Any: ...

class _ArrowStream(Protocol):
    def __arrow_c_stream__(self, requested_schema: Any = None) -> Any: ...

class _SeriesOrExpression(Protocol):
    def value_counts(self) -> Any: ...

_Column: TypeAlias = _ArrowArray | _ArrowStream | _SeriesOrExpression

@type_check_only
class _Tokens(Patterns, total=False):
    token_map: _Path | MutableMapping[str, str] | None

@type_check_only
class _Settings(TypedDict, total=False):
    case_sensitive: bool
    smart_case: bool
    names: bool
    common_words: _Path | Iterable[_Path] | None
    language: str | None
    fold: str | Iterable[str] | None
    loose: bool
    plurals: bool
    wildcards: bool
    exceptions: _Path | Iterable[_Path] | None
    boundary: _Boundary
    word_chars: str

@type_check_only
class _ListOptions(_Settings, total=False):
    list_format: Literal["plain", "tsv", "csv", "json", "jsonl", "yaml"] | None
    encoding: str | None
    sheet: int | str | None
    comment: str | Iterable[str] | None
    skip_lines: int
    header: bool
    delimiter: str | None
    term_column: _ListColumns
    term: str | Iterable[str] | None
    split: str | Iterable[str] | dict[Any, str] | None
    where: str | Iterable[str] | dict[Any, Any] | None
    full_names_only: bool
    label_column: _ListColumns
    label_from_name: bool
    attribute_column: _ListColumns
    skip_bad_lines: bool

def _run_command(words: Sequence[str]) -> NoReturn: ...

@final
class Hit:
    __match_args__ = ("start", "end", "id", "term", "labels")
    _fields: ClassVar[tuple[str, ...]]
    def __new__(
        cls,
        start: int,
        end: int,
        id: int | None,
        term: str,
        labels: Sequence[str],
        attributes: Sequence[dict[str, str]] | None = None,
        edits: int | None = None,
        text: str | bytes | None = None,
        label: str | None = None,
    ) -> Hit: ...
    @property
    def start(self) -> int: ...
    @property
    def end(self) -> int: ...
    @property
    def id(self) -> int | Any: ...  # None only for a pattern, so nobody else need check
    @property
    def term(self) -> str: ...
    @property
    def labels(self) -> list[str]: ...
    @property
    def label(self) -> str: ...
    @property
    def attributes(self) -> list[dict[str, str]]: ...
    @property
    def edits(self) -> int: ...
    @property
    def text(self) -> Any: ...
    def _asdict(self) -> dict[str, Any]: ...
    def __iter__(self) -> Iterator[Any]: ...
    def __len__(self) -> int: ...
    def __getitem__(self, place: SupportsIndex | slice, /) -> Any: ...

@final
class Term:
    def __new__(
        cls,
        id: int,
        term: str,
        labels: Sequence[str],
        distance: int = 0,
        attributes: Sequence[dict[str, str]] | None = None,
    ) -> Term: ...
    @property
    def id(self) -> int: ...
    @property
    def term(self) -> str: ...
    @property
    def labels(self) -> list[str]: ...
    @property
    def distance(self) -> int: ...
    @property
    def attributes(self) -> list[dict[str, str]]: ...

@final
class Dictionary:
    @staticmethod
    def open(path: _Path, *, copy: bool = False) -> Dictionary: ...
    @staticmethod
    def from_terms(
        terms: Iterable[str | Sequence[_Labels | Mapping[str, _Cell]]] | Mapping[str, _Labels],
        **settings: Unpack[_Settings],
    ) -> Dictionary: ...
    @staticmethod
    def from_file(path: _Path | Iterable[_Path], **options: Unpack[_ListOptions]) -> Dictionary: ...
    def save(self, name: _Path) -> None: ...
    def find(
        self,
        text: _Text,
        *,
        overlapping: bool = False,
        fuzzy: int = 0,
        **patterns: Unpack[Patterns],
    ) -> list[Hit]: ...
    @overload
    def extract(
        self,
        text: _Text,
        what: Literal["term", "label"] = "term",
        *,
        overlapping: bool = False,
        fuzzy: int = 0,
        **patterns: Unpack[Patterns],
    ) -> list[str]: ...
    @overload
    def extract(
        self,
        text: _Text,
        what: _What,
        *,
        overlapping: bool = False,
        fuzzy: int = 0,
        **patterns: Unpack[Patterns],
    ) -> list[Any]: ...
    def count(
        self,
        text: _Text,
        *,
        overlapping: bool = False,
        fuzzy: int = 0,
        **patterns: Unpack[Patterns],
    ) -> int: ...
    def contains(self, text: _Text, *, fuzzy: int = 0, **patterns: Unpack[Patterns]) -> bool: ...
    @overload
    def replace(
        self,
        text: AnyStr,
        replacement: _Replacement = None,
        *,
        template: str | None = None,
        key: bytes | str | None = None,
        keep_case: bool = False,
        exact: bool = False,
        fuzzy: int = 0,
        **patterns: Unpack[_Tokens],
    ) -> AnyStr: ...
    @overload
    def replace(
        self,
        text: bytearray | memoryview,
        replacement: _Replacement = None,
        *,
        template: str | None = None,
        key: bytes | str | None = None,
        keep_case: bool = False,
        exact: bool = False,
        fuzzy: int = 0,
        **patterns: Unpack[_Tokens],
    ) -> bytes: ...
    @overload
    def mask(
        self, text: AnyStr, *, exact: bool = False, fuzzy: int = 0, **patterns: Unpack[Patterns]
    ) -> AnyStr: ...
    @overload
    def mask(
        self,
        text: bytearray | memoryview,
        *,
        exact: bool = False,
        fuzzy: int = 0,
        **patterns: Unpack[Patterns],
    ) -> bytes: ...
    def missing(self, text: _Text, *, suggest: bool = False) -> list[Word]: ...
    @overload
    def find_batch(
        self,
        texts: _Column,
        *,
        fields: Sequence[str] | None = None,
        overlapping: bool = False,
        fuzzy: int = 0,
        threads: int | None = None,
        **patterns: Unpack[Patterns],
    ) -> Any: ...
    @overload
    def find_batch(
        self,
        texts: Iterable[_Text],
        *,
        fields: None = None,
        overlapping: bool = False,
        fuzzy: int = 0,
        threads: int | None = None,
        **patterns: Unpack[Patterns],
    ) -> list[list[Hit]]: ...
    @overload
    def find_batch(
        self,
        texts: Iterable[_Text | None],
        *,
        fields: None = None,
        overlapping: bool = False,
        fuzzy: int = 0,
        threads: int | None = None,
        **patterns: Unpack[Patterns],
    ) -> list[list[Hit] | None]: ...
    @overload
    def find_batch(
        self,
        texts: Iterable[object],
        *,
        fields: Sequence[str] | None = None,
        overlapping: bool = False,
        fuzzy: int = 0,
        threads: int | None = None,
        **patterns: Unpack[Patterns],
    ) -> list[Any]: ...
    @overload
    def extract_batch(
        self,
        texts: _Column,
        what: _What = "term",
        *,
        overlapping: bool = False,
        fuzzy: int = 0,
        threads: int | None = None,
        **patterns: Unpack[Patterns],
    ) -> Any: ...
    @overload
    def extract_batch(
        self,
        texts: Iterable[object],
        what: _What = "term",
        *,
        overlapping: bool = False,
        fuzzy: int = 0,
        threads: int | None = None,
        **patterns: Unpack[Patterns],
    ) -> list[Any]: ...
    @overload
    def count_batch(
        self,
        texts: _Column,
        *,
        overlapping: bool = False,
        fuzzy: int = 0,
        threads: int | None = None,
        **patterns: Unpack[Patterns],
    ) -> Any: ...
    @overload
    def count_batch(
        self,
        texts: Iterable[_Text],
        *,
        overlapping: bool = False,
        fuzzy: int = 0,
        threads: int | None = None,
        **patterns: Unpack[Patterns],
    ) -> list[int]: ...
    @overload
    def count_batch(
        self,
        texts: Iterable[_Text | None],
        *,
        overlapping: bool = False,
        fuzzy: int = 0,
        threads: int | None = None,
        **patterns: Unpack[Patterns],
    ) -> list[int | None]: ...
    @overload
    def count_batch(
        self,
        texts: Iterable[object],
        *,
        overlapping: bool = False,
        fuzzy: int = 0,
        threads: int | None = None,
        **patterns: Unpack[Patterns],
    ) -> list[Any]: ...
    @overload
    def contains_batch(
        self,
        texts: _Column,
        *,
        fuzzy: int = 0,
        threads: int | None = None,
        **patterns: Unpack[Patterns],
    ) -> Any: ...
    @overload
    def contains_batch(
        self,
        texts: Iterable[_Text],
        *,
        fuzzy: int = 0,
        threads: int | None = None,
        **patterns: Unpack[Patterns],
    ) -> list[bool]: ...
    @overload
    def contains_batch(
        self,
        texts: Iterable[_Text | None],
        *,
        fuzzy: int = 0,
        threads: int | None = None,
        **patterns: Unpack[Patterns],
    ) -> list[bool | None]: ...
    @overload
    def contains_batch(
        self,
        texts: Iterable[object],
        *,
        fuzzy: int = 0,
        threads: int | None = None,
        **patterns: Unpack[Patterns],
    ) -> list[Any]: ...
    @overload
    def replace_batch(
        self,
        texts: _Column,
        replacement: _Replacement = None,
        *,
        template: str | None = None,
        key: bytes | str | None = None,
        keep_case: bool = False,
        exact: bool = False,
        fuzzy: int = 0,
        threads: int | None = None,
        **patterns: Unpack[_Tokens],
    ) -> Any: ...
    @overload
    def replace_batch(
        self,
        texts: Iterable[AnyStr],
        replacement: _Replacement = None,
        *,
        template: str | None = None,
        key: bytes | str | None = None,
        keep_case: bool = False,
        exact: bool = False,
        fuzzy: int = 0,
        threads: int | None = None,
        **patterns: Unpack[_Tokens],
    ) -> list[AnyStr]: ...
    @overload
    def replace_batch(
        self,
        texts: Iterable[AnyStr | None],
        replacement: _Replacement = None,
        *,
        template: str | None = None,
        key: bytes | str | None = None,
        keep_case: bool = False,
        exact: bool = False,
        fuzzy: int = 0,
        threads: int | None = None,
        **patterns: Unpack[_Tokens],
    ) -> list[AnyStr | None]: ...
    @overload
    def replace_batch(
        self,
        texts: Iterable[object],
        replacement: _Replacement = None,
        *,
        template: str | None = None,
        key: bytes | str | None = None,
        keep_case: bool = False,
        exact: bool = False,
        fuzzy: int = 0,
        threads: int | None = None,
        **patterns: Unpack[_Tokens],
    ) -> list[Any]: ...
    @overload
    def mask_batch(
        self,
        texts: _Column,
        *,
        exact: bool = False,
        fuzzy: int = 0,
        threads: int | None = None,
        **patterns: Unpack[Patterns],
    ) -> Any: ...
    @overload
    def mask_batch(
        self,
        texts: Iterable[AnyStr],
        *,
        exact: bool = False,
        fuzzy: int = 0,
        threads: int | None = None,
        **patterns: Unpack[Patterns],
    ) -> list[AnyStr]: ...
    @overload
    def mask_batch(
        self,
        texts: Iterable[AnyStr | None],
        *,
        exact: bool = False,
        fuzzy: int = 0,
        threads: int | None = None,
        **patterns: Unpack[Patterns],
    ) -> list[AnyStr | None]: ...
    @overload
    def mask_batch(
        self,
        texts: Iterable[object],
        *,
        exact: bool = False,
        fuzzy: int = 0,
        threads: int | None = None,
        **patterns: Unpack[Patterns],
    ) -> list[Any]: ...
    def totals(
        self,
        texts: _Column | Iterable[object],
        *,
        by: Literal["term", "label"] = "term",
        overlapping: bool = False,
        fuzzy: int = 0,
        threads: int | None = None,
        **patterns: Unpack[Patterns],
    ) -> dict[str, int]: ...
    def lookup(self, word: str, *, prefix: bool = False, distance: int = 0) -> list[Term]: ...
    @property
    def case_sensitive(self) -> bool: ...
    @property
    def smart_case(self) -> bool: ...
    @property
    def fold(self) -> list[str]: ...
    @property
    def plurals(self) -> bool: ...
    @property
    def names(self) -> bool: ...
    @property
    def language(self) -> str | None: ...
    @property
    def wildcards(self) -> bool: ...
    @property
    def exceptions(self) -> list[str]: ...
    @property
    def boundary(self) -> _Boundary: ...
    @property
    def word_chars(self) -> str: ...
    @property
    def attribute_names(self) -> list[str]: ...
    @property
    def content_id(self) -> str: ...
    def __len__(self) -> int: ...
    def __iter__(self) -> Iterator[str]: ...
    def __contains__(self, word: str, /) -> bool: ...
    def __getitem__(self, word_or_id: str | SupportsIndex, /) -> Term: ...
    def _to_bytes(self) -> tuple[bytes, bytes]: ...
    @classmethod
    def _from_bytes(cls, ptn: bytes, lens: bytes) -> Dictionary: ...
