import multiprocessing
import pickle

import pytest
from dictcore import Dictionary

TEXTS = ["New York", "", "東京 Zürich"] * 20


def test_an_opened_dictionary_pickles_as_its_path_and_id(places, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    places.save("places")
    pickled = pickle.dumps(Dictionary.open("places"))
    assert len(pickled) < 300 + len(str(tmp_path)) < len(pickle.dumps(places))
    monkeypatch.undo()
    assert pickle.loads(pickled).content_id == places.content_id

    Dictionary.from_terms(["other"]).save(tmp_path / "places")
    with pytest.raises(ValueError, match="compiled again"):
        pickle.loads(pickled)


def test_hits_and_terms_pickle_without_their_dictionary(places):
    for value in places.find("New York"), places.lookup("new yrok", distance=1):
        assert value and pickle.loads(pickle.dumps(value)) == value
        assert len(pickle.dumps(value)) < 200


def test_a_pool_under_spawn(places, tmp_path):
    places.save(tmp_path / "places")
    with multiprocessing.get_context("spawn").Pool(2) as pool:
        for dictionary in places, Dictionary.open(tmp_path / "places"):
            assert pool.map(dictionary.find, TEXTS) == places.find_batch(TEXTS)
