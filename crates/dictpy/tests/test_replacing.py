import json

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


SPELLINGS = [
    "ANN-LEE ann.lee@example.org ?q=Ann+Lee annlee Annleen",
    "<b>Ann</b> L&eacute;e and Ann%20L%C3%A9e",
    'Thanks,\\nAnn Lée\nAnn\nLée "Ann,Lee"',
    "Name [name] 3ada91c0-77ed-4b1f-9c55-0a1b2c3d4e5f Ada",
    "",
]


@pytest.mark.parametrize("exact", [False, True])
@pytest.mark.parametrize(
    ("flags", "method", "options"),
    [
        (["--mask"], "mask", {}),
        (["--with", "[name]"], "replace", {"replacement": "[name]"}),
        (["--template", "<{id}>"], "replace", {"template": "<{id}>"}),
    ],
)
def test_redacting_gives_what_the_command_gives_for_a_value(
    dictcli, tmp_path, exact, flags, method, options
):
    (tmp_path / "list").write_text("Ann Lée\nName\nAda\n", encoding="utf-8")
    (tmp_path / "a.jsonl").write_text("".join(json.dumps([text]) + "\n" for text in SPELLINGS))
    printed = dictcli("replace", "list", "a.jsonl", *flags, *["--exact"] * exact, cwd=tmp_path)
    expected = [json.loads(line)[0] for line in printed.stdout.splitlines()]
    assert ("annlee" in expected[0]) == exact
    assert "Ann" not in expected[1]

    names = Dictionary.from_file(tmp_path / "list")
    one, many = getattr(names, method), getattr(names, f"{method}_batch")
    assert [one(text, exact=exact, **options) for text in SPELLINGS] == expected
    assert many(SPELLINGS, exact=exact, **options) == expected
    query = pl.DataFrame({"text": SPELLINGS}).select(many(pl.col("text"), exact=exact, **options))
    assert query["text"].to_list() == expected


def test_one_dictionary_serves_many_replacements():
    names = Dictionary.from_terms(["Name"])
    for number in [*range(20), 0]:
        new = f"[name {number}]"
        assert names.replace(f"{new} [name x]", new) == f"{new} [{new} x]"


def test_correcting_twice_changes_nothing():
    style = Dictionary.from_terms({"Acme": "Acme Cloud", "github": "GitHub"})
    once = style.replace("Acme on github", keep_case=True)
    assert once == "Acme Cloud on GitHub" == style.replace(once, keep_case=True)


def test_shapes_and_invisible_characters_are_folded_unless_taken_away():
    text = "certi\ufb01cate Fahr\u00adplan caf\u00e9"
    terms = ["certificate", "Fahrplan", "cafe"]
    assert Dictionary.from_terms(terms).count(text) == 2
    assert Dictionary.from_terms(terms, fold="accents").count(text) == 3
    assert Dictionary.from_terms(terms, fold="none").count(text) == 0
    assert Dictionary.from_terms(terms, fold=["none", "accents"]).fold == ["accents"]
