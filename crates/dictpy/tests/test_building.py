import pandas as pd
import pyarrow as pa
import pytest
from dictcore import Dictionary


def test_every_form_of_terms_gives_one_index():
    forms = [
        {"a": ["x", "y"], "b": None},
        [("a", "x"), ["A", "y"], "b"],
        iter([("b", ""), ("a", ("x", "y"))]),
    ]
    dictionaries = [Dictionary.from_terms(form) for form in forms]
    assert len({dictionary.content_id for dictionary in dictionaries}) == 1
    assert [hit.labels for hit in dictionaries[0].find("a b")] == [["x", "y"], []]


def test_a_column_of_terms():
    for column in pd.Series(["a"], index=[7]), pa.array(["a"]), pa.chunked_array([["a"]]):
        assert [hit.term for hit in Dictionary.from_terms(column).find("a b")] == ["a"]


def test_settings_are_saved(tmp_path):
    settings = {"case_sensitive": True, "boundary": "ascii-letters", "word_chars": "-"}
    Dictionary.from_terms(["HLA"], **settings).save(tmp_path / "genes")
    genes = Dictionary.open(str(tmp_path / "genes.ptn"))
    assert {name: getattr(genes, name) for name in settings} == settings
    assert [hit.start for hit in genes.find("hla HLA-A HLA1")] == [10]


def test_a_csv_list(tmp_path):
    path = tmp_path / "list.csv"
    path.write_bytes("Title\nKind;Name\nshop;café\n".encode("latin-1"))
    layout = {"term_column": "name", "label_column": 1}
    assert Dictionary.from_file(path, encoding="latin-1", **layout).replace("CAFÉ") == "shop"
    with pytest.raises(ValueError, match="list.csv: line 3: .*encoding='windows-1252'"):
        Dictionary.from_file(path, **layout)
    path.write_text("term,label\na,b\n")
    assert list(Dictionary.from_file(path)) == ["a"]


def test_a_list_with_a_bad_line(tmp_path):
    path = tmp_path / "--header.txt"
    path.write_bytes("café\n".encode() + b"ab\xff\n")
    with pytest.raises(ValueError, match="--header.txt: line 2: .*skip_bad_lines=True"):
        Dictionary.from_file(path)
    with pytest.warns(UserWarning, match="--header.txt: skipped 1 bad line"):
        assert "café" in Dictionary.from_file(path, skip_bad_lines=True)


def test_a_damaged_or_missing_index(places, tmp_path):
    places.save(tmp_path / "places")
    copy = Dictionary.open(tmp_path / "places", copy=True)
    lens = tmp_path / "places.lens"
    lens.write_bytes(lens.read_bytes()[:-1])
    with pytest.raises(ValueError, match="places.lens: .*cut short"):
        Dictionary.open(tmp_path / "places")
    assert copy.find("東京")[0].term == "東京"
    with pytest.raises(FileNotFoundError, match="gone.ptn"):
        Dictionary.open(tmp_path / "gone")
    with pytest.raises(FileNotFoundError, match="gone"):
        places.save(tmp_path / "gone" / "places")


@pytest.mark.parametrize(
    ("terms", "settings", "kind", "words"),
    [
        ("words.txt", {}, TypeError, "one string"),
        (["a", float("nan")], {}, TypeError, r"terms\[1\].*found float"),
        ([("a", "b", "c")], {}, ValueError, "3 items"),
        ({"a": 7}, {}, TypeError, "label.*found int"),
        ({"a": b"x"}, {}, TypeError, "label.*found bytes"),
        (pd.DataFrame({"term": ["a"]}), {}, TypeError, "a table"),
        (["a", "x" * 1025], {}, ValueError, r"terms\[1\].*1024"),
        (["\udcff"], {}, ValueError, r"terms\[0\].*surrogate"),
        (["a"], {"boundary": "words"}, ValueError, "ascii-letters"),
    ],
)
def test_wrong_terms(terms, settings, kind, words):
    with pytest.raises(kind, match=words):
        Dictionary.from_terms(terms, **settings)


def test_a_dictionary_as_terms_keeps_all_that_is_not_given_anew():
    rows = [
        ("Bank*", ["firm", "place"], {"id": "1"}),
        ("Bank*", None, {"id": "2"}),
        ("Lée", "name"),
    ]
    settings = {"case_sensitive": True, "wildcards": True, "fold": "none", "word_chars": "-"}
    old = Dictionary.from_terms(rows, exceptions=["Banksy"], **settings)
    assert Dictionary.from_terms(old).content_id == old.content_id
    new = Dictionary.from_terms(old, case_sensitive=False, fold="accents")
    assert new.extract("banks, Banksy, LEE, lee-way", "label") == ["firm", "name"]
    assert (new.fold, new[0].attributes) == (["accents"], [{"id": "1"}, {"id": "2"}])
    assert Dictionary.from_terms(old, exceptions=[]).contains("Banksy")


def test_a_saved_index_is_no_more_open_than_its_list(tmp_path):
    (tmp_path / "list").write_text("Ann\n")
    (tmp_path / "list").chmod(0o600)
    Dictionary.from_file(tmp_path / "list").save(tmp_path / "a")
    Dictionary.from_terms(Dictionary.open(tmp_path / "a"), plurals=True).save(tmp_path / "b")
    assert [path.stat().st_mode & 0o777 for path in tmp_path.glob("[ab].*")] == [0o600] * 4
