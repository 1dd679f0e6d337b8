import polars as pl
import pyarrow as pa
import pytest
from dictcore import Dictionary


def test_a_function_gives_exact_replacements(places):
    text = "é NEW YORK City, 東京\udcff"
    assert (
        places.replace(text, lambda hit: f" {hit.text}\t\n")
        == "é  NEW YORK\t\n City,  東京\t\n\udcff"
    )
    assert places.replace(b"\xff new york", lambda hit: hit.text.upper()) == b"\xff NEW YORK"
    assert places.replace(b"new york", lambda hit: hit.term) == b"New York"


def test_a_function_is_called_in_order_for_a_batch(places):
    texts = ["東京 " + "x" * 100, None] * 10_000
    expected = [text and f"{place // 2} " + "x" * 100 for place, text in enumerate(texts)]
    for make in list, pa.array, pl.Series:
        numbers = iter(range(len(texts)))
        result = places.replace_batch(make(texts), lambda _, at=numbers: str(next(at)), threads=4)
        assert pa.array(result).to_pylist() == expected


def test_a_functions_error_is_raised_as_it_is(places):
    with pytest.raises(KeyError, match="Zürich"):
        places.replace_batch(["zürich"], lambda hit: {}[hit.term])
    for wrong in None, b"bytes":
        with pytest.raises(TypeError, match="to return a str"):
            places.replace("zürich", lambda _, wrong=wrong: wrong)
    for column in pa.array(["zürich"]), pl.Series(["zürich"]):
        with pytest.raises(ValueError, match="(?i)UTF|Unicode"):
            places.replace_batch(column, lambda _: "\udcff")


def test_a_template_covers_unions_and_falls_back_to_the_term():
    names = Dictionary.from_terms({"Ada King": "person", "King Street": "place", "Bern": None})
    template, text = "{{{label}:{text}}}", "Ada King Street, BERN"
    expected = "{person:Ada King Street}, {Bern:BERN}"
    assert names.replace(text, template=template) == expected
    assert names.replace_batch([text, None], template=template) == [expected, None]
    assert names.replace(text, "someone", keep_case=True) == "Someone, SOMEONE"


def test_tokens_are_the_commands(dictcli, repository):
    folder = repository / "fixtures/recipes"
    flags = ["--loose", "--template", "[{token}]", "--key-file", "example.key"]
    expected = dictcli("replace", "names.txt", "letter.txt", *flags, cwd=folder).stdout
    names = Dictionary.from_file(folder / "names.txt", loose=True)
    text, key = (folder / "letter.txt").read_text(), (folder / "example.key").read_bytes()
    assert names.replace(text, template="[{token}]", key=key) == expected != text


@pytest.mark.parametrize(
    ("options", "kind", "words"),
    [
        ({"replacement": 7}, TypeError, "a str or a function, found int"),
        ({"replacement": "x", "template": "x"}, ValueError, "not both"),
        ({"replacement": str, "keep_case": True}, ValueError, "keep_case"),
        ({"template": "{name}"}, ValueError, "template: {name} is not"),
        ({"template": "{token}"}, ValueError, "give it as key"),
        ({"template": "{token}", "key": b""}, ValueError, "empty"),
        ({"template": "{token}", "key": 7}, TypeError, "key: "),
        ({"template": "{term}", "key": "secret"}, ValueError, "key is only"),
    ],
)
def test_wrong_options(places, options, kind, words):
    with pytest.raises(kind, match=words):
        places.replace("", **options)
