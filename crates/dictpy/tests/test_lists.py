"""Lists as people keep them: in files, and in data frames."""

import ast
import collections
import gzip
import pickle
import re
import warnings

import numpy as np
import pandas as pd
import pytest
from dictcore import Dictionary

GAZETTEER = {
    "term_column": ["name", "aliases"],
    "split": ",",
    "label_column": "kind",
    "attribute_column": ("id", "country"),
}


def rows(dictionary):
    return {term: dictionary[term].labels for term in dictionary}


@pytest.mark.parametrize("kind", ["csv", "tsv", "jsonl", "xlsx", "ods", "parquet"])
def test_each_kind_of_file_gives_the_commands_index(dictcli, repository, tmp_path, kind):
    flags = "--term-column name --term-column aliases --split , --label-column kind"
    flags += " --attribute-column id --attribute-column country"
    dictcli("compile", "fixtures/lists/places.csv", *flags.split(), "-o", tmp_path / "places")
    places = Dictionary.from_file(repository / f"fixtures/lists/places.{kind}", **GAZETTEER)
    assert places.content_id == Dictionary.open(tmp_path / "places").content_id
    assert places.find("paris")[0].attributes == [
        {"id": "18", "country": "FR"},
        {"id": "19", "country": "US"},
    ]


def test_several_lists_and_folders(repository, tmp_path):
    (tmp_path / "fruit.txt.gz").write_bytes(gzip.compress(b"Title\npear # ripe\n"))
    fruit = Dictionary.from_file(tmp_path / "fruit.txt.gz", skip_lines=1, comment="#")
    assert rows(fruit) == {"pear": []}
    (tmp_path / "fruit.txt.gz").write_bytes(gzip.compress(b"pear\n"))
    (tmp_path / "README.md").write_text("Lists\n")
    with pytest.warns(UserWarning, match="skipped README.md"):
        menu = Dictionary.from_file(
            [repository / "fixtures/lists/menu", str(tmp_path)], label_from_name=True
        )
    expected = {"bread": ["food"], "coffee": ["drink"], "pear": ["fruit"], "tea": ["drink"]}
    assert rows(menu) == expected


def test_a_sheet_by_its_number(dictcli, repository):
    book = repository / "fixtures/lists/shown.xlsx"
    lines = dictcli("dump", book, "--sheet", 2, "--term-column", 1).stdout.splitlines()
    terms = Dictionary.from_file(book, sheet=2, term_column=1)
    assert list(terms) == [line.split("\t")[0] for line in lines] != []


@pytest.mark.parametrize(
    ("name", "lines", "expected"),
    [
        ("hosts", "# Blocked\n0.0.0.0 ads.example # new\n", {"ads.example": []}),
        ("fixes", "teh->the\nadn->and\n", {"adn": ["and"], "teh": ["the"]}),
        ("header.csv", "term,label\ntea,drink\n", {"tea": ["drink"]}),
        ("a.yml", "teh: the\n", {"teh": ["the"]}),
        ("stems", "scam*\ncheat*\nspam*\n", {"cheat*": [], "scam*": [], "spam*": []}),
    ],
)
def test_a_layout_needs_no_keyword(tmp_path, name, lines, expected):
    (tmp_path / name).write_text(lines)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert rows(Dictionary.from_file(tmp_path / name)) == expected


def test_a_keyword_overrides_the_settings_of_a_layout(tmp_path):
    (tmp_path / "hosts").write_text("0.0.0.0 ads.example\n")
    (tmp_path / "stems").write_text("scam*\n")
    found = Dictionary.from_file(tmp_path)
    assert (found.boundary, found.wildcards) == ("domain", True)
    given = Dictionary.from_file(tmp_path, boundary="unicode", wildcards=False)
    assert (given.boundary, given.wildcards) == ("unicode", False)


@pytest.mark.parametrize(
    ("name", "lines", "expected"),
    [
        ("ids.csv", "17,Ann Lee\n", {"Ann Lee": ["17"]}),
        ("two.csv", "name,term\ntea,cha\n", {"cha": [], "tea": []}),
        ("pairs", "tea,hot\nbun,warm\n", {"bun": ["warm"], "tea": ["hot"]}),
        ("ends", "*gate\n", {"*gate": []}),
    ],
)
def test_the_keywords_that_an_error_names_read_the_list(tmp_path, name, lines, expected):
    (tmp_path / name).write_text(lines)
    with pytest.raises(ValueError, match='\n  line 1: 1 "') as caught:
        Dictionary.from_file(tmp_path / name)
    advice = re.search("give (?:one or more of )?(.*?)[;\n]", str(caught.value))[1]
    call = ast.parse(f"f({advice})", mode="eval").body
    keywords = {keyword.arg: ast.literal_eval(keyword.value) for keyword in call.keywords}
    assert rows(Dictionary.from_file(tmp_path / name, **keywords)) == expected


def test_advice_with_a_quote_in_it(tmp_path):
    (tmp_path / "a.csv").write_text("Ann's,aliases\ntea,cha\n")
    with pytest.raises(ValueError, match=r"term_column=\['Ann\\'s', 'aliases'\]"):
        Dictionary.from_file(tmp_path / "a.csv")


def test_advice_for_one_of_several_lists_and_for_exceptions(tmp_path):
    (tmp_path / "a.csv").write_text("17,tea,drink\n")
    (tmp_path / "b.txt").write_text("")
    with pytest.raises(ValueError, match="term_column=.*; keywords apply to every list"):
        Dictionary.from_file(tmp_path)
    with pytest.raises(ValueError, match="b.txt: the list has no terms"):
        Dictionary.from_file(tmp_path, term_column=2)
    with pytest.raises(ValueError, match="only comment and list_format='plain' apply"):
        Dictionary.from_terms(["tea"], exceptions=tmp_path / "a.csv")
    (tmp_path / "a.csv").write_text("tea,drink\n,food\n")
    with pytest.warns(UserWarning, match="line 2: skipped") as caught:
        Dictionary.from_file(tmp_path / "a.csv")
    assert caught[0].filename == __file__


def test_terms_of_cells_rows_and_splits(tmp_path):
    taxa = tmp_path / "taxa.csv"
    taxa.write_text("genus,species,rank,also\nPica,pica,1,pie|pye\nAves,x,2,\nCorvus,corax,3,\n")
    for where in {"rank": [1, 3]}, ["rank=1", "rank=3"], {3: ("1", "3")}:
        birds = Dictionary.from_file(taxa, term="{genus} {species}", where=where)
        assert list(birds) == ["Corvus corax", "Pica pica"]
    for split in {"also": "|"}, "also=|", "|":
        birds = Dictionary.from_file(taxa, term_column="also", split=split, where="genus=pica")
        assert list(birds) == ["pie", "pye"]


def test_a_table_of_people(repository):
    path = repository / "fixtures/recipes/people.csv"
    people = Dictionary.from_file(path)
    text = "Will will see Lee and ann_lee"
    for same in people, Dictionary.from_terms(people), pickle.loads(pickle.dumps(people)):
        assert same.content_id == people.content_id
        assert same.replace(text) == "18 will see 17|19 and 17"
    [hit] = people.find("Lee")
    for same in hit, pickle.loads(pickle.dumps(hit)):
        assert (same.label, same.labels) == ("17|19", ["17", "19"])
    full = Dictionary.from_file(path, full_names_only=True)
    assert full.replace(text, "X") == "Will will see Lee and X"


@pytest.mark.parametrize(
    ("options", "kind", "words"),
    [
        ({"sheet": "a"}, ValueError, "list: sheet= is for a workbook"),
        ({"list_format": "xml"}, ValueError, "list_format: expected plain"),
        ({"delimiter": ""}, ValueError, "delimiter: expected some"),
        ({"split": ""}, ValueError, "split: expected some"),
        ({"where": "city"}, ValueError, "where: expected 'COLUMN=VALUE'"),
        ({"term": "name"}, ValueError, "term: it names no column"),
        ({"skip_lines": -1}, ValueError, "skip_lines: expected 0 or more"),
        ({"term_column": [1.5]}, TypeError, "term_column: .*found float"),
        ({"term_column": 0}, ValueError, "from 1"),
        ({"attribute_column": 3}, ValueError, "check attribute_column"),
        ({"term_columns": [1]}, TypeError, "it takes .*term_column,"),
    ],
)
def test_wrong_options(tmp_path, options, kind, words):
    (tmp_path / "list").write_text("tea\n")
    with pytest.raises(kind, match=words):
        Dictionary.from_file(tmp_path / "list", **options)


def test_wrong_paths(tmp_path):
    with pytest.raises(ValueError, match="holds no list"):
        Dictionary.from_file(tmp_path)
    with pytest.raises(ValueError, match="at least one"):
        Dictionary.from_file([])
    with pytest.raises(FileNotFoundError, match="gone"):
        Dictionary.from_file(tmp_path / "gone")
    with open(__file__) as file, pytest.raises(TypeError, match="a path"):
        Dictionary.from_file(file)


def test_a_series_whose_index_may_be_the_terms():
    series = pd.Series({"Paris": "city"})
    with pytest.raises(TypeError, match=r"give its items\(\) .*otherwise its tolist\(\)"):
        Dictionary.from_terms(series)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert rows(Dictionary.from_terms(series.items())) == {"Paris": ["city"]}
        assert list(Dictionary.from_terms(series.tolist())) == ["city"]
        assert list(Dictionary.from_terms(pd.Series(["Paris"], index=[7]))) == ["Paris"]


def test_labels_that_are_numbers_or_null():
    labels = [17, 17.0, np.int64(17), np.float32(0.1), [1, None, "x"], float("nan"), pd.NA, pd.NaT]
    expected = [["17"], ["17"], ["17"], ["0.1"], ["1", "x"], [], [], []]
    dictionary = Dictionary.from_terms(zip("abcdefgh", labels, strict=True))
    assert list(rows(dictionary).values()) == expected
    assert rows(Dictionary.from_terms({"a": pd.NA, "b": 0.5})) == {"a": [], "b": ["0.5"]}
    for counts in collections.Counter(["a"]), dict(pd.Series(["a"]).value_counts()):
        with pytest.raises(TypeError, match=r"not counts, give the mapping's items\(\)"):
            Dictionary.from_terms(counts)
    with pytest.raises(TypeError, match="found bool"):
        Dictionary.from_terms([("a", True)])


def test_rows_of_a_frame_with_attributes():
    frame = pd.DataFrame({"name": ["Paris", "PARIS"], "kind": ["city", None], "id": [18, None]})
    places = Dictionary.from_terms(
        zip(frame["name"], frame["kind"], frame[["id"]].to_dict("records"), strict=True)
    )
    assert (places["paris"].labels, places.attribute_names) == (["city"], ["id"])
    assert places["paris"].attributes == [{"id": "18"}, {"id": ""}]
