"""The pipeline component "dictcore". spaCy finds it by its entry point, without an import."""

import itertools
import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

try:
    import srsly
    from spacy.language import Language
    from spacy.tokens import Doc, Span
    from spacy.util import filter_spans, minibatch
except ImportError as error:
    raise ImportError(
        f"dictcore.spacy needs spaCy, which its spacy extra installs: {error}"
    ) from error

from dictcore import Dictionary, Hit
from dictcore._patterns import Patterns

__all__ = ["DictionaryComponent"]

_SAVED = "dictionary.ptn"
_NO_LIST = Dictionary.from_terms([])
_Names = str | list[str] | None


class DictionaryComponent:
    """Makes a span of each hit. Its label is the hit's `label`, and its id the term.

    A hit that cuts a token is widened to whole tokens. Entities cannot overlap, so the longest
    spans become entities, where the document has none yet or `overwrite` is set.
    """

    def __init__(
        self,
        name: str = "dictcore",
        *,
        path: str | os.PathLike[str] | None = None,
        spans_key: str | None = "dictcore",
        annotate_ents: bool = True,
        overwrite: bool = False,
        overlapping: bool = False,
        fuzzy: int = 0,
        find: _Names = None,
        region: _Names = None,
        regex: _Names = None,
    ):
        self.name = name
        self.spans_key = spans_key
        self.annotate_ents = annotate_ents
        self.overwrite = overwrite
        self.overlapping = overlapping
        self.fuzzy = fuzzy
        self.patterns: Patterns = {"find": find, "region": region, "regex": regex}
        self._path = path
        self._dictionary: Dictionary | None = None

    @property
    def dictionary(self) -> Dictionary:
        """Read on first use, since a saved pipeline has its own copy, and `path` may be gone."""
        if self._dictionary is None:
            if self._path is None and any(self.patterns.values()):
                return _NO_LIST
            if self._path is None:
                raise ValueError(
                    f"the component {self.name!r} has no dictionary; "
                    'give config={"path": ...} to add_pipe(), or set its dictionary'
                )
            self._dictionary = _read(Path(self._path))
        return self._dictionary

    @dictionary.setter
    def dictionary(self, dictionary: Dictionary) -> None:
        if not isinstance(dictionary, Dictionary):
            raise TypeError(f"expected a Dictionary, found {type(dictionary).__name__}")
        self._dictionary = dictionary

    def initialize(self, get_examples: object = None, *, nlp: Language | None = None) -> None:
        """A missing index, or a wrong setting, fails here and not at the first document."""
        self.dictionary.count("", fuzzy=self.fuzzy, **self.patterns)

    def __call__(self, doc: Doc) -> Doc:
        hits = self.dictionary.find(
            doc.text, overlapping=self.overlapping, fuzzy=self.fuzzy, **self.patterns
        )
        return self._annotate(doc, hits)

    def pipe(self, docs: Iterable[Doc], *, batch_size: int = 128) -> Iterator[Doc]:
        for batch in minibatch(docs, size=batch_size):
            found = self.dictionary.find_batch(
                [doc.text for doc in batch],
                overlapping=self.overlapping,
                fuzzy=self.fuzzy,
                threads=1,
                **self.patterns,
            )
            yield from map(self._annotate, batch, found)

    def _annotate(self, doc: Doc, hits: list[Hit]) -> Doc:
        # Widening can make two hits the same span.
        spans: dict[tuple[int, int, int], Span] = {}
        for hit in hits:
            span = doc.char_span(hit.start, hit.end, hit.label, alignment_mode="expand")
            assert span is not None, "a hit lies in the text, and is not all white space"
            span.id_ = hit.term
            spans.setdefault((span.start, span.end, span.id), span)
        if self.spans_key is not None:
            kept = [] if self.overwrite else list(doc.spans.get(self.spans_key, []))
            doc.spans[self.spans_key] = [*kept, *spans.values()]
        if self.annotate_ents:
            self._add_entities(doc, list(spans.values()))
        return doc

    def _add_entities(self, doc: Doc, spans: list[Span]) -> None:
        """Other tokens stay as they are, so a later recogniser can still use them."""
        if self.overwrite:
            entities = filter_spans(spans)
            covered = {token for span in entities for token in range(span.start, span.end)}
            lost = [old for old in doc.ents if not covered.isdisjoint(range(old.start, old.end))]
            for token in itertools.chain.from_iterable(lost):
                token.ent_id = token.ent_kb_id = 0
            doc.set_ents([], missing=lost, default="unmodified")
        else:
            entities = filter_spans(s for s in spans if not any(token.ent_type for token in s))
        doc.set_ents(entities, default="unmodified")

    def to_disk(self, path: str | os.PathLike[str], *, exclude: Iterable[str] = ()) -> None:
        Path(path).mkdir(exist_ok=True)
        self.dictionary.save(Path(path) / _SAVED)

    def from_disk(
        self, path: str | os.PathLike[str], *, exclude: Iterable[str] = ()
    ) -> "DictionaryComponent":
        # As bytes, so that it outlives the folder, as the rest of a loaded pipeline does.
        files = [(Path(path) / _SAVED).with_suffix(half).read_bytes() for half in (".ptn", ".lens")]
        return self._from_files(files, path)

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        return bytes(srsly.msgpack_dumps(self.dictionary._to_bytes()))

    def from_bytes(self, data: bytes, *, exclude: Iterable[str] = ()) -> "DictionaryComponent":
        return self._from_files(srsly.msgpack_loads(data), self.name)

    def _from_files(self, files: list[bytes], origin: object) -> "DictionaryComponent":
        try:
            self._dictionary = Dictionary._from_bytes(*files)
        except ValueError as error:
            raise ValueError(f"{origin}: {error}") from None
        return self


def _read(path: Path) -> Dictionary:
    """An index or a list, as the command tells them apart."""
    is_index = path.suffix == ".ptn" or (not path.exists() and Path(f"{path}.ptn").exists())
    return Dictionary.open(path) if is_index else Dictionary.from_file(path)


@Language.factory(
    "dictcore",
    assigns=["doc.spans", "doc.ents", "token.ent_type", "token.ent_iob"],
    default_config={
        "path": None,
        "spans_key": "dictcore",
        "annotate_ents": True,
        "overwrite": False,
        "overlapping": False,
        "fuzzy": 0,
        "find": None,
        "region": None,
        "regex": None,
    },
)
def make_component(
    nlp: Language,
    name: str,
    path: str | None,
    spans_key: str | None,
    annotate_ents: bool,
    overwrite: bool,
    overlapping: bool,
    fuzzy: int,
    find: _Names,
    region: _Names,
    regex: _Names,
) -> Any:
    return DictionaryComponent(
        name,
        path=path,
        spans_key=spans_key,
        annotate_ents=annotate_ents,
        overwrite=overwrite,
        overlapping=overlapping,
        fuzzy=fuzzy,
        find=find,
        region=region,
        regex=regex,
    )
