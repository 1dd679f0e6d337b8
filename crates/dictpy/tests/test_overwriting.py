"""An index that is written over while it is open never gives a wrong result."""

import shutil
import signal
import subprocess
import sys
import threading

import pyarrow as pa
import pytest
from dictcore import Dictionary

OTHERS = {"same": ("ab", 5000), "larger": ("ab", 20_000), "smaller": ("ab", 0)}


@pytest.fixture(scope="module")
def indexes(tmp_path_factory):
    folder = tmp_path_factory.mktemp("indexes")
    for name, (first, more) in {"old": ("aa", 5000), **OTHERS}.items():
        terms = {first: first * 2, **{f"w{number * 7919}": "other" for number in range(more)}}
        Dictionary.from_terms(terms).save(folder / name)
    sizes = [
        (folder / f"{name}.ptn").stat().st_size for name in ["smaller", "old", "same", "larger"]
    ]
    assert sizes[0] < sizes[1] == sizes[2] < sizes[3]
    for half in "ptn", "lens":
        (folder / f"empty.{half}").touch()
    return folder


def copy(indexes, name, to):
    for half in "ptn", "lens":
        shutil.copyfile(indexes / f"{name}.{half}", to / f"open.{half}")


@pytest.mark.parametrize("other", [*OTHERS, "empty"])
def test_every_call_raises(indexes, tmp_path, other):
    copy(indexes, "old", tmp_path)
    words, private = (Dictionary.open(tmp_path / "open", copy=own) for own in (False, True))
    [hit], terms = words.find("ab aa"), iter(words)
    copy(indexes, other, tmp_path)
    of_one = [words.find, words.extract, words.count, words.contains, words.replace, words.mask]
    calls = [
        *(lambda call=call: call("ab aa") for call in [*of_one, words.missing, words.lookup]),
        lambda: words.replace("ab aa", lambda hit: "x"),
        lambda: words.find_batch(["ab aa"]),
        lambda: words.mask_batch(pa.array(["ab aa"])),
        lambda: words.totals(["ab aa"]),
        lambda: words.save(tmp_path / "saved"),
        lambda: words.exceptions,
        lambda: "ab" in words,
        lambda: words[0],
        lambda: next(terms),
        lambda: Dictionary.from_terms(words),
        lambda: hit.term,
        lambda: hit.label,
        lambda: tuple(hit),
    ]
    for call in calls:
        with pytest.raises(ValueError, match=r"open\.ptn: the index was written over"):
            call()
    assert private.replace("ab aa") == "ab aaaa"

    copy(indexes, "old", tmp_path)
    with pytest.raises(ValueError, match="written over"):
        words.find("aa")
    assert Dictionary.open(tmp_path / "open").replace("ab aa") == "ab aaaa"


@pytest.mark.parametrize("other", [*OTHERS, "empty"])
def test_in_the_middle_of_a_call(indexes, tmp_path, other):
    texts = ["ab aa w7919 x"] * 20_000
    for delay in 0.001, 0.01, 0.03:
        copy(indexes, "old", tmp_path)
        words = Dictionary.open(tmp_path / "open")
        timer = threading.Timer(delay, copy, (indexes, other, tmp_path))
        timer.start()
        with pytest.raises(ValueError, match="written over"):
            while True:
                assert set(words.replace_batch(texts)) == {"ab aaaa other x"}
        timer.join()


ANOTHER_MAP = """
import mmap, sys, tempfile
from dictcore import Dictionary

Dictionary.open(sys.argv[1])
with tempfile.TemporaryFile() as file:
    file.truncate(4096)
    mapped = mmap.mmap(file.fileno(), 4096)
    file.truncate(0)
    mapped[0]
"""


def test_the_signal_of_another_map_is_passed_on(indexes, tmp_path):
    command = [sys.executable, "-c", ANOTHER_MAP, indexes / "old"]
    assert (
        subprocess.run(command, cwd=tmp_path, timeout=60, check=False).returncode == -signal.SIGBUS
    )
