import argparse
import json
import random

import pytest
from dictcore import Dictionary, Hit, Term


def options(flags):
    parser = argparse.ArgumentParser()
    parser.add_argument("--case-sensitive", action="store_true")
    parser.add_argument("--overlapping", action="store_true")
    parser.add_argument("--boundary", default="unicode")
    parser.add_argument("--word-chars", default="")
    settings = vars(parser.parse_args(flags))
    return settings.pop("overlapping"), settings


def test_the_cases_as_bytes_and_as_str(repository, tmp_path):
    lines = (repository / "fixtures/cases.jsonl").read_bytes().splitlines()
    assert lines
    for case in map(json.loads, lines):
        (tmp_path / "list").write_bytes("\n".join(case["terms"]).encode())
        overlapping, settings = options(case["flags"])
        dictionary = Dictionary.from_file(tmp_path / "list", **settings)
        text, raw = case["text"], case["text"].encode()

        hits = dictionary.find(raw, overlapping=overlapping)
        assert [[h.start, h.end, raw[h.start : h.end].decode()] for h in hits] == case["hits"]
        hits = dictionary.find(text, overlapping=overlapping)
        expected = [(len(raw[:start].decode()), found) for start, _, found in case["hits"]]
        assert [(h.start, text[h.start : h.end]) for h in hits] == expected, case["id"]


def test_the_saved_version_1_indexes(repository):
    folder = repository / "fixtures/v1"
    indexes = list(folder.glob("*.ptn"))
    assert indexes
    for index in indexes:
        hits = Dictionary.open(index).find((folder / "text.txt").read_bytes())
        expected = map(json.loads, index.with_suffix(".hits.jsonl").read_bytes().splitlines())
        assert hits == [Hit(*fields) for fields in expected]


def test_code_points_in_long_mixed_texts(places):
    draw = random.Random(8)
    pieces = draw.choices(
        ["東京", "Zu\u0308rich", "🚀", "İ", "x" * 300, "\udcff", "é" * 200], k=3000
    )
    text = " ".join(pieces)
    expected = [piece for piece in pieces if piece in ("東京", "Zu\u0308rich")]
    assert [text[h.start : h.end] for h in places.find(text)] == expected
    assert places.replace(text, "") == " ".join("" if p in expected else p for p in pieces)


def test_a_hit(places):
    (hit,) = places.find("🚀 NEW\nYORK")
    assert repr(hit) == "Hit(start=2, end=10, id=0, term='New York', labels=['city', 'state'])"
    assert {hit, Hit(2, 10, 0, "New York", ["city", "state"])} == {hit}
    assert hit != Hit(2, 10, 0, "New York", []) and hit != "New York"


def test_counting_replacing_and_masking(places):
    text = "New York City, 東京"
    assert (places.count(text), places.count(text, overlapping=True)) == (2, 3)
    assert places.contains(text) and not places.contains("New Yorker")
    assert places.replace(text) == "city City, city"
    assert places.replace(text, "?") == "?, ?"
    assert places.mask(text) == "*************, **"
    assert places.mask(b"\xff new york") == b"\xff ********"
    with pytest.raises(ValueError, match="bare.*no label"):
        Dictionary.from_terms(["bare"]).replace("text")


def test_looking_up(places):
    assert len(places) == 4 and "ZÜRICH" in places and "in Zürich" not in places
    assert places.lookup("zürich") == [Term(2, "Zürich", ["city"])]
    assert places.lookup("zurich") == []
    assert places.lookup("zurich", distance=1) == [Term(2, "Zürich", ["city"], 1)]
    assert [found.term for found in places.lookup("new", prefix=True)] == ["New York"]


@pytest.mark.parametrize(
    ("call", "kind", "words"),
    [
        (lambda d: d.find(None), TypeError, "str or bytes, found NoneType"),
        (lambda d: d.count(["a"]), TypeError, "found list"),
        (lambda d: 1 in d, TypeError, "found int"),
        (lambda d: d.lookup("a", distance=-1), ValueError, "distance"),
        (lambda d: d.lookup("a", distance=1, prefix=True), ValueError, "not both"),
    ],
)
def test_a_wrong_argument(places, call, kind, words):
    with pytest.raises(kind, match=words):
        call(places)
