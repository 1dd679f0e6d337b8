"""Lists as people keep them: in files, and in data frames."""

import ast
import collections
import gzip
import re
import warnings
import zipfile

import numpy as np
import pandas as pd
import pytest
from dictcore import Dictionary

UNITS = ["GB", "gib", "gigabyte", "TB", "tib"]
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
        (
            "units",
            "GB,gib,gigabyte\nTB,tib\n",
            {unit: [] for unit in UNITS},
        ),
        ("header.csv", "term,label\ntea,drink\n", {"tea": ["drink"]}),
        ("stems", "scam*\ncheat*\nspam*\n", {"cheat*": [], "scam*": [], "spam*": []}),
    ],
)
def test_the_keywords_that_a_warning_names_read_the_list(tmp_path, name, lines, expected):
    (tmp_path / name).write_text(lines)
    with pytest.warns(UserWarning) as caught:
        Dictionary.from_file(tmp_path / name)
    advice = re.search("give (.*?)(;|$)", str(caught[0].message))[1]
    call = ast.parse(f"f({advice})", mode="eval").body
    keywords = {keyword.arg: ast.literal_eval(keyword.value) for keyword in call.keywords}
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert rows(Dictionary.from_file(tmp_path / name, **keywords)) == expected


def test_advice_with_quotes_and_commas_in_it(repository, tmp_path):
    book = repository / "fixtures/lists/shown.xlsx"
    with pytest.warns(UserWarning, match=r"give sheet='\w+', or another's name"):
        Dictionary.from_file(book)
    with zipfile.ZipFile(book) as old, zipfile.ZipFile(tmp_path / "book.xlsx", "w") as new:
        for name in old.namelist():
            new.writestr(name, re.sub(b'<sheet name="', b"<sheet name=\"Ann's ", old.read(name)))
    with pytest.warns(UserWarning, match=r"give sheet='Ann\\'s \w+', or another's name"):
        Dictionary.from_file(tmp_path / "book.xlsx")


def test_advice_for_one_of_several_lists_and_for_exceptions(tmp_path):
    (tmp_path / "a.csv").write_text("term,label\ntea,drink\n")
    (tmp_path / "b.txt").write_text("")
    with pytest.warns(UserWarning) as caught:
        Dictionary.from_file(tmp_path)
    headed, empty = (str(warning.message) for warning in caught)
    assert "give header=True; keywords apply to every list" in headed
    assert empty.endswith("b.txt: the list is empty")
    assert caught[0].filename == __file__
    with pytest.warns(UserWarning, match="give header=True; .*only comment applies to exceptions"):
        Dictionary.from_terms(["tea"], exceptions=tmp_path / "a.csv")
    with warnings.catch_warnings(), pytest.raises(UserWarning, match="header=True"):
        warnings.simplefilter("error")
        Dictionary.from_file(tmp_path)


@pytest.mark.parametrize(
    ("options", "kind", "words"),
    [
        ({"sheet": "a"}, ValueError, "list: sheet= is for a workbook"),
        ({"list_format": "xml"}, ValueError, "list_format: expected plain"),
        ({"delimiter": ""}, ValueError, "delimiter: expected some"),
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
