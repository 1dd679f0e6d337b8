"""Inflected hits beside Snowball's own package, Hunspell and the lemmas of treebanks.

Give it files of Universal Dependencies, whose names start with a language's code and `_`.
"""

import re
import subprocess
import sys
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from typing import NamedTuple

import snowballstemmer
from dictcore import Dictionary

HUNSPELL = Path("/usr/share/hunspell")
DICTIONARIES = {"de": "de_DE", "en": "en_US", "pl": "pl_PL", "ru": "ru_RU"}
NAMES = {
    "de": "german",
    "el": "greek",
    "en": "english",
    "fi": "finnish",
    "fr": "french",
    "nl": "dutch",
    "pl": "polish",
    "ru": "russian",
}
CONTENT_WORDS = {"NOUN", "PROPN", "ADJ", "VERB"}
SAMPLE = 50_000


class Token(NamedTuple):
    form: str
    lemma: str
    is_content: bool


def tokens_of(path: Path) -> list[Token]:
    """Those that are all letters. A lemma loses the marks between the parts of a compound."""
    rows = [line.split("\t") for line in path.read_text("utf-8").splitlines()]
    return [
        Token(row[1], row[2].replace("#", "").lower(), row[3] in CONTENT_WORDS)
        for row in rows
        if row[0].isdigit() and row[1].isalpha()
    ]


def disagreements(code: str, tokens: list[Token]) -> str:
    """One word is listed for every other stem. Just the words with those stems must hit it."""
    stemmer = snowballstemmer.stemmer(NAMES[code])
    stems = {word: stemmer.stemWord(word) or word for word in {it.form.lower() for it in tokens}}
    firsts = {stem: word for word, stem in sorted(stems.items(), reverse=True)}
    wrong = set()
    for half in 0, 1:
        listed = dict(sorted(firsts.items())[half::2])
        found = Dictionary.from_terms(listed.values(), language=code).extract_batch(list(stems))
        for (word, stem), terms in zip(stems.items(), found, strict=True):
            if terms != ([listed[stem]] if stem in listed else []):
                wrong.add(word)
    return f"{len(wrong)} of {len(stems):,}"


def accuracy(rows: Iterable[tuple[str, str]], tokens: list[Token], code: str | None = None) -> str:
    """Recall is among content words. A hit is right if one of its labels is its word's lemma."""
    dictionary = Dictionary.from_terms(rows, language=code)
    uses = found = right = hits = right_hits = 0
    for token in tokens:
        labels = [label for hit in dictionary.find(token.form) for label in hit.labels]
        uses += token.is_content
        found += token.is_content and bool(labels)
        right += token.is_content and token.lemma in labels
        hits += bool(labels)
        right_hits += token.lemma in labels
    return f"{found / uses:.2f}; {right / uses:.2f}; {right_hits / hits:.2f}"


def rejected(name: Path, words: Iterable[str]) -> set[str]:
    command = ["hunspell", "-i", "utf-8", "-d", str(name), "-L"]
    return set(subprocess.check_output(command, input="\n".join(words), encoding="utf-8").split())


def spelling(name: str, forms: Dictionary, tokens: list[Token]) -> list[str]:
    """The sample's forms that Hunspell rejects, then the words that only it or only we report.

    It is asked without its rules for compounds.
    """
    sample = Random(1).sample(list(forms), SAMPLE)
    cells = [f"{len(forms):,}", str(len(rejected(HUNSPELL / name, sample)))]
    # Hunspell passes over a word that is not in its dictionary's alphabet.
    letters = "а-яё" if name == "ru_RU" else "a-zà-ž"
    words = {it.form for it in tokens if re.fullmatch(f"[{letters}]+", it.form.lower())}
    with TemporaryDirectory() as folder:
        simple = Path(folder, name)
        rules = (HUNSPELL / f"{name}.aff").read_bytes()
        simple.with_suffix(".aff").write_bytes(re.sub(rb"(?m)^COMPOUND.*", b"", rules))
        simple.with_suffix(".dic").symlink_to(HUNSPELL / f"{name}.dic")
        theirs = rejected(simple, words)
    compounds = theirs - rejected(HUNSPELL / name, words)
    cells += [f"{len(theirs):,} of {len(words):,}", f"{len(compounds):,}"]
    for dictionary in Dictionary.from_terms(forms, smart_case=False), forms:
        ours = {word for word in words if dictionary.missing(word)}
        cells.append(f"{len(theirs - ours):,}; {len(ours - theirs):,}")
    return cells


def main() -> None:
    by_language: dict[str, list[Token]] = defaultdict(list)
    for path in map(Path, sys.argv[1:]):
        by_language[path.name.split("_")[0]] += tokens_of(path)
    spelled = []
    print("| language | stems that differ | exact | `--language` | Hunspell |")
    for code, tokens in sorted(by_language.items()):
        lemmas = {it.lemma for it in tokens if it.is_content and it.lemma.isalpha()}
        rows = [(lemma, lemma) for lemma in lemmas]
        cells = [disagreements(code, tokens), accuracy(rows, tokens), accuracy(rows, tokens, code)]
        if name := DICTIONARIES.get(code):
            forms = Dictionary.from_file(HUNSPELL / f"{name}.dic", smart_case=True)
            every = forms.lookup("", prefix=True)
            pairs = ((it.term, stem.lower()) for it in every for stem in it.labels)
            cells.append(accuracy(rows + [pair for pair in pairs if pair[1] in lemmas], tokens))
            spelled.append([name, *spelling(name, forms, tokens)])
        print("|", " | ".join([code, *cells]), "|")
    print("\n| dictionary | forms | rejected | reported | compounds | `missing` | with `-S` |")
    for cells in spelled:
        print("|", " | ".join(cells), "|")


if __name__ == "__main__":
    main()
