import subprocess
import sys

import pytest
import spacy
from dictcore import Dictionary


def pipeline(dictionary, **config):
    nlp = spacy.blank("en")
    nlp.add_pipe("dictcore", config=config).dictionary = dictionary
    return nlp


def shown(spans):
    return [(span.text, span.label_) for span in spans]


def test_spans_and_entities(places):
    nlp, text = pipeline(places, overlapping=True), "🚀 to NEW YORK City and zürich"
    for doc in nlp(text), *nlp.pipe([text] * 3, batch_size=2):
        entities = [("NEW YORK", "city"), ("zürich", "city")]
        assert shown(doc.spans["dictcore"]) == [entities[0], ("YORK City", "club"), entities[1]]
        assert (shown(doc.ents), doc.ents[0].id_) == (entities, "New York")
        assert doc[0].ent_iob_ == ""


def test_patterns_need_no_list():
    nlp = spacy.blank("en")
    nlp.add_pipe("dictcore", config={"find": ["email"]})
    assert shown(nlp("Write to a@b.org now").ents) == [("a@b.org", "email")]


def test_only_one_of_them(places):
    doc = pipeline(places, spans_key="places", annotate_ents=False)("Zürich")
    assert (list(doc.spans), doc.ents) == (["places"], ())
    doc = pipeline(places, spans_key=None)("Zürich")
    assert (list(doc.spans), len(doc.ents)) == ([], 1)


def test_a_hit_that_cuts_a_token_is_widened():
    doc = pipeline(Dictionary.from_terms(["ann", "example"]))("Mail ann.ann@example.org now")
    address = "ann.ann@example.org"
    assert shown(doc.spans["dictcore"]) == [(address, "ann"), (address, "example")]
    assert shown(doc.ents) == [(address, "ann")]


@pytest.mark.parametrize(
    ("overwrite", "first"), [(False, ("York Times", "paper")), (True, ("New York", "city"))]
)
def test_entities_that_are_there_already(places, overwrite, first):
    nlp = pipeline(places, overwrite=overwrite)
    patterns = [
        {"label": "paper", "pattern": "York Times", "id": "nyt"},
        {"label": "who", "pattern": "Ann"},
    ]
    nlp.add_pipe("entity_ruler", first=True).add_patterns(patterns)
    doc = nlp("New York Times, Ann, Zürich")
    assert shown(doc.ents) == [first, ("Ann", "who"), ("Zürich", "city")]
    assert doc[2].ent_id_ == ("" if overwrite else "nyt")


def test_a_saved_pipeline_needs_neither_the_list_nor_an_import(tmp_path):
    (tmp_path / "places.tsv").write_text("Lisbon\tcity\n")
    nlp = spacy.blank("en")
    nlp.add_pipe("dictcore", config={"path": str(tmp_path / "places.tsv"), "fuzzy": 1})
    nlp.to_disk(tmp_path / "model")
    (tmp_path / "places.tsv").unlink()
    script = "import spacy; print(spacy.load('model')('to Lsibon').ents[0].label_)"
    ran = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, capture_output=True, check=True
    )
    assert ran.stdout.strip() == b"city"

    twin = spacy.util.load_model_from_config(nlp.config).from_bytes(nlp.to_bytes())
    docs = twin.pipe(["Lisbon"] * 4, n_process=2, batch_size=1)
    assert [shown(doc.ents) for doc in docs] == [[("Lisbon", "city")]] * 4

    (tmp_path / "model/dictcore/dictionary.lens").write_bytes(b"")
    with pytest.raises(ValueError, match="model.dictcore: "):
        spacy.load(tmp_path / "model")


def test_an_index_by_its_path_or_none(places, tmp_path):
    places.save(tmp_path / "places")
    nlp = spacy.blank("en")
    nlp.add_pipe("dictcore", config={"path": str(tmp_path / "places")})
    assert shown(nlp("Zürich").ents) == [("Zürich", "city")]
    nlp.add_pipe("dictcore", "other")
    with pytest.raises(ValueError, match="'other' has no dictionary"):
        nlp.initialize()
