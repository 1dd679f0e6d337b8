import doctest

import dictcore


def test_the_examples_run_as_shown(repository, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page = str(repository / "docs/python.md")
    for results in (
        doctest.testfile(page, module_relative=False, encoding="utf-8"),
        doctest.testmod(dictcore),
    ):
        assert results.attempted > 0 and results.failed == 0


def test_the_recipes_run_as_shown(repository, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HF_HOME", str(tmp_path))
    monkeypatch.setenv("HF_HUB_OFFLINE", "1")
    page = str(repository / "docs/pipelines.md")
    results = doctest.testfile(page, module_relative=False, encoding="utf-8")
    assert results.attempted > 0 and results.failed == 0
