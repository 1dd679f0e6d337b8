"""Hits and terms as plain data, and the calls that give only parts of them."""

import json
import pickle
import random

import numpy as np
import polars as pl
import pyarrow as pa
import pytest
from dictcore import Dictionary, Hit, Term

FIELDS = ["start", "end", "id", "term", "labels", "label", "text", "attributes", "edits"]


@pytest.fixture(scope="module")
def gazetteer():
    rows = [
        ("New York", ["city", "state"], {"id": "1", "country": "US"}),
        ("new york", None, {"id": "2"}),
        ("York City Football Club", "club"),
        "York",
        "東京",
    ]
    return Dictionary.from_terms(rows)


@pytest.fixture(scope="module")
def texts():
    draw, words = random.Random(19), ["NEW", "York", "City Football Club", "東京", "🚀", "\n"]
    return [None, *(" ".join(draw.choices(words, k=draw.randrange(60))) for _ in range(3000))]


def test_a_hit_unpacks(places):
    [hit] = places.find("🚀 NEW\nYORK")
    values = (2, 10, 0, "New York", ["city", "state"])
    assert (tuple(hit), len(hit), hit[-1], hit[:2]) == (values, 5, values[-1], (2, 10))
    assert json.loads(json.dumps(hit._asdict())) == dict(zip(Hit._fields, values, strict=True))
    assert (hit.label, hit.text, hit.attributes, hit.edits) == ("city", "NEW\nYORK", [], 0)
    match hit:
        case Hit(start, _, _, term):
            assert (start, term) == (2, "New York")
        case _:
            pytest.fail("it does not match its class")
    with pytest.raises(IndexError):
        hit[5]


def test_hits_and_terms_keep_their_attributes(gazetteer):
    [hit], term = gazetteer.find("NEW YORK"), gazetteer["new york"]
    assert hit.attributes == term.attributes == [{"id": "1", "country": "US"}, {"id": "2"}]
    assert eval(repr(hit)) == hit == Hit(**hit._asdict()) != Hit(*hit)
    assert eval(repr(term)) == term != Term(term.id, term.term, term.labels)
    twin = pickle.loads(pickle.dumps(hit))
    assert (twin, twin.text, pickle.loads(pickle.dumps(term))) == (hit, "NEW YORK", term)


def test_the_text_of_overlapping_hits(gazetteer, texts):
    for text in texts[1:300]:
        for given in text, text.encode():
            hits = gazetteer.find(given, overlapping=True)
            assert [hit.text for hit in hits] == [given[hit.start : hit.end] for hit in hits]


@pytest.mark.parametrize("what", ["term", "label", "id", "text"])
def test_extract_gives_that_part_of_each_hit(gazetteer, texts, what):
    found = gazetteer.find_batch(texts, overlapping=True)
    expected = [hits and [getattr(hit, what) for hit in hits] for hits in found]
    assert [gazetteer.extract(text, what, overlapping=True) for text in texts[1:]] == expected[1:]
    assert gazetteer.extract_batch(texts, what, overlapping=True) == expected
    for column in pa.array(texts), pl.Series(texts):
        result = gazetteer.extract_batch(column, what=what, overlapping=True)
        result = result.to_arrow() if isinstance(result, pl.Series) else result
        result.validate(full=True)
        assert result.to_pylist() == expected


@pytest.mark.parametrize("fields", [FIELDS, ["text", "start"], ["id"]])
def test_fields_are_tuples_or_structs(gazetteer, texts, fields):
    found = gazetteer.find_batch(texts)
    tuples = [hits and [tuple(getattr(h, f) for f in fields) for h in hits] for hits in found]
    assert gazetteer.find_batch(texts, fields=fields) == tuples

    def struct(hit):
        rows = [{"country": None, **row} for row in hit.attributes]
        return {field: rows if field == "attributes" else getattr(hit, field) for field in fields}

    structs = [hits and list(map(struct, hits)) for hits in found]
    assert gazetteer.find_batch(pa.array(texts), fields=fields).to_pylist() == structs
    assert gazetteer.find_batch(pl.Series(texts), fields=fields).to_list() == structs


def test_a_dictionary_is_iterated_and_subscripted(places):
    assert list(places) == ["New York", "York City", "Zürich", "東京"]
    assert places["ZÜRICH"] == places[2] == places[np.int64(2)] == Term(2, "Zürich", ["city"])
    numbers = sorted(map(str, range(1000)))
    assert list(Dictionary.from_terms(numbers)) == numbers
    for key in "Bern", 4, -1, 1 << 70, "\udcff":
        with pytest.raises(KeyError):
            places[key]
    with pytest.raises(TypeError, match="a term or an id, found bytes"):
        places[b"a"]


def test_a_memoryview_is_bytes(places):
    view = memoryview(b"in New York City")[3:]
    assert (places.find(view)[0].end, places.mask(view)) == (8, b"*" * 13)
    assert places.extract_batch([view, memoryview(b"n e w   y o r k")[::2]], "text") == [
        [b"New York"],
        [b"new york"],
    ]
    with pytest.raises(TypeError, match="found memoryview"):
        places.find(memoryview(np.zeros(3)))
    with pytest.raises(TypeError, match="one text"):
        places.find_batch(view)


@pytest.mark.parametrize(
    ("fields", "kind", "words"),
    [
        ("term", TypeError, "put it in a list"),
        ([], ValueError, "empty"),
        (["terms"], ValueError, '"terms"; expected one of start'),
        (["id", "id"], ValueError, "twice"),
        (["attributes"], ValueError, "has none"),
        ([1], TypeError, "found int"),
    ],
)
def test_wrong_fields(places, fields, kind, words):
    with pytest.raises(kind, match=words):
        places.find_batch(["a"], fields=fields)


def test_a_wrong_part(places):
    with pytest.raises(ValueError, match="expected one of term, label, id, text"):
        places.extract("a", "start")
