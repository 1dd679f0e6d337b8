"""The matching rules, as keywords."""

import argparse
import json
import pickle

import pyarrow as pa
import pytest
from dictcore import Dictionary, Word


def keywords(flags):
    """Those that compile, and those that search."""
    parser = argparse.ArgumentParser()
    for switch in ["case-sensitive", "smart-case", "loose", "plurals", "wildcards", "overlapping"]:
        parser.add_argument(f"--{switch}", action="store_true")
    parser.add_argument("--fold", type=lambda kinds: kinds.split(","))
    parser.add_argument("--fuzzy", type=int, default=0)
    parser.add_argument("--boundary")
    parser.add_argument("--word-chars")
    settings = vars(parser.parse_args(flags))
    return settings, {name: settings.pop(name) for name in ("overlapping", "fuzzy")}


@pytest.mark.parametrize("name", ["cases.jsonl", "rule-cases.jsonl"])
def test_the_cases_singly_and_in_a_column(repository, name):
    lines = (repository / "fixtures" / name).read_bytes().splitlines()
    assert len(lines) > 20
    for case in map(json.loads, lines):
        settings, search = keywords(case["flags"])
        rows = [(*term.split("\t"), None)[:2] for term in case["terms"]]
        dictionary = Dictionary.from_terms(rows, exceptions=case.get("except"), **settings)
        text, raw, expected = case["text"], case["text"].encode(), case["hits"]
        width = len(expected[0]) if expected else 0

        hits = dictionary.find(raw, **search)
        assert [[h.start, h.end, h.text.decode(), h.term][:width] for h in hits] == expected
        in_characters = [
            {"start": len(raw[:start].decode()), "end": len(raw[:end].decode()), "text": found}
            for start, end, found, *_ in expected
        ]
        column = dictionary.find_batch(
            pa.array([text, text]), fields=["start", "end", "text"], **search
        )
        assert column.to_pylist() == [in_characters] * 2, case["id"]


def test_every_setting_gives_the_commands_index(dictcli, tmp_path):
    (tmp_path / "terms").write_text("São Paulo\nbank*\n", "utf-8")
    (tmp_path / "spared").write_text("river bank\n")
    flags = "-S --fold accents,shapes --plurals --wildcards --boundary letters --except spared"
    dictcli("compile", "terms", *flags.split(), cwd=tmp_path)
    opened = Dictionary.open(tmp_path / "terms")
    settings = {
        "smart_case": True,
        "fold": ["shapes", "accents", "invisible"],
        "plurals": True,
        "wildcards": True,
        "boundary": "letters",
        "exceptions": ["river bank"],
    }
    assert {name: getattr(opened, name) for name in settings} == settings
    spared = tmp_path / "spared"
    for exceptions in spared, str(spared), [spared], Dictionary.from_file(spared), {"river bank"}:
        given = {**settings, "exceptions": exceptions, "fold": "accents,shapes"}
        assert Dictionary.from_file(tmp_path / "terms", **given).content_id == opened.content_id


def test_a_language_and_names_give_the_commands_index(dictcli, tmp_path):
    (tmp_path / "terms").write_text("Essen\naltes Haus\nNice\n")
    (tmp_path / "words").write_text("essen\n")
    dictcli("compile", "terms", "--language", "de", "--common-words", "words", cwd=tmp_path)
    opened = Dictionary.open(tmp_path / "terms")
    assert (opened.language, opened.names) == ("de", True)
    text = "In Essen essen sie in alten Häusern, nice"
    assert opened.extract(text) == ["Essen", "altes Haus", "Nice"]
    assert opened.count_batch(pa.array([text, "essen"])).to_pylist() == [3, 0]
    for words in tmp_path / "words", ["essen"]:
        compiled = Dictionary.from_file(tmp_path / "terms", language="German", common_words=words)
        assert compiled.content_id == opened.content_id
    assert Dictionary.from_terms(opened).content_id == opened.content_id
    assert pickle.loads(pickle.dumps(compiled)).count(text) == 3
    plain = Dictionary.from_terms(opened, names=False, language="none")
    assert (plain.language, plain.extract(text)) == (None, ["Essen", "Essen", "Nice"])
    assert Dictionary.from_terms(plain, names=True).extract(text) == ["Essen", "Essen"]


def test_a_hunspell_dictionary_is_a_list(tmp_path):
    (tmp_path / "a.aff").write_text("SFX S Y 1\nSFX S y ies y\n")
    (tmp_path / "a.dic").write_text("1\ntry/S\n")
    assert Dictionary.from_file(tmp_path / "a.dic").replace("he tries") == "he try"


def test_every_search_takes_fuzzy():
    places, text = Dictionary.from_terms({"Lisbon": "city"}), "to Lsibon"
    answers = {
        "extract": ["Lisbon"],
        "count": 1,
        "contains": True,
        "replace": "to city",
        "mask": "to ******",
    }
    for method, answer in answers.items():
        assert getattr(places, method)(text, fuzzy=1) == answer != getattr(places, method)(text)
        assert getattr(places, f"{method}_batch")([text] * 2, fuzzy=1) == [answer] * 2
    assert places.totals([text], fuzzy=2) == {"Lisbon": 1}
    assert places.replace(text, lambda hit: str(hit.edits), fuzzy=1) == "to 1"
    [hit] = places.find(text, fuzzy=1)
    assert places.find_batch(pa.array([text]), fuzzy=1).to_pylist() == [[hit._asdict()]]
    assert pickle.loads(pickle.dumps(hit))._asdict()["edits"] == 1
    with pytest.warns(UserWarning, match="5 letters"):
        Dictionary.from_terms(["Oslo"]).find("Olso", fuzzy=1)


def test_missing_words():
    words = Dictionary.from_terms(["the", "café", "receive", "New York"])
    text = "The café's recieve, New York r2d2 York"
    assert words.missing(text) == [Word(11, 18, "recieve", []), Word(34, 38, "York", [])]
    assert words.missing(text.encode(), suggest=True)[0] == (12, 19, b"recieve", ["receive"])
    long = "New York é " * 200_000
    assert [word.start for word in words.missing(long)] == list(range(9, len(long), 11))


@pytest.mark.parametrize(
    ("settings", "kind", "words"),
    [
        ({"fold": ["accent"]}, ValueError, "fold: .*accents"),
        ({"fold": True}, TypeError, "fold: expected a str, found bool"),
        ({"plurals": "no"}, TypeError, "plurals: expected True or False"),
        ({"smart_case": True, "case_sensitive": True}, ValueError, "only one of"),
        ({"loose": True, "boundary": "domain"}, ValueError, "change boundary"),
        ({"language": "xx"}, ValueError, r"language: unknown .*ru \(russian\)"),
        ({"language": "en", "boundary": "none"}, ValueError, "leave out language"),
        ({"common_words": []}, ValueError, "common_words is empty"),
        ({"common_words": ["a"], "names": False}, ValueError, "names=True"),
        ({"fuzzy": 1}, TypeError, "the call that searches"),
        ({"header": True}, TypeError, "'header'; it takes .*smart_case"),
        ({"exceptions": "river bank"}, FileNotFoundError, "river bank: .*put it in a list"),
        ({"exceptions": ["a", 7]}, TypeError, r"exceptions\[1\]: .*found int"),
    ],
)
def test_wrong_settings(settings, kind, words):
    with pytest.raises(kind, match=words):
        Dictionary.from_terms(["a"], **settings)


def test_wrong_edits(places):
    for edits in -1, 3, 256:
        with pytest.raises(ValueError, match=f"fuzzy is {edits}"):
            places.find("a", fuzzy=edits)
    with pytest.raises(ValueError, match="boundary='none'"):
        Dictionary.from_terms(["Lisbon"], boundary="none").mask("a", fuzzy=1)
