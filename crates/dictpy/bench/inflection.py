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
from typing import NamedTuple

import snowballstemmer
from dictcore import Dictionary

HUNSPELL = Path("/usr/share/hunspell")
DICTIONARIES = {"de": "de_DE", "en": "en_US", "pl": "pl_PL", "ru": "ru_RU"}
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
    stemmer = snowballstemmer.stemmer(code)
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


def rejected(name: str, words: Iterable[str]) -> set[str]:
    command = ["hunspell", "-i", "utf-8", "-d", str(HUNSPELL / name), "-L"]
    ran = subprocess.run(command, input="\n".join(words), capture_output=True, encoding="utf-8")
    ran.check_returncode()
    return set(ran.stdout.split())


def spelling(name: str, forms: Dictionary, tokens: list[Token]) -> list[str]:
    """The sample's forms that Hunspell rejects, then the words that only it or only we report."""
    sample = Random(1).sample([term.text for term in forms], SAMPLE)
    cells = [f"{len(forms):,}", str(len(rejected(name, sample)))]
    # Hunspell passes over a word that is not in its dictionary's alphabet.
    letters = "а-яё" if name == "ru_RU" else "a-zà-ž"
    words = {it.form for it in tokens if re.fullmatch(f"[{letters}]+", it.form.lower())}
    theirs = rejected(name, words)
    cells.append(f"{len(theirs):,} of {len(words):,}")
    for dictionary in forms, Dictionary.from_terms(forms, smart_case=True):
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
            forms = Dictionary.from_file(HUNSPELL / f"{name}.dic", case_sensitive=True)
            pairs = ((term.text, stem.lower()) for term in forms for stem in term.labels)
            cells.append(accuracy(rows + [pair for pair in pairs if pair[1] in lemmas], tokens))
            forms = Dictionary.from_terms(forms, case_sensitive=False)
            spelled.append([name, *spelling(name, forms, tokens)])
        print("|", " | ".join([code, *cells]), "|")
    print("\n| dictionary | forms | rejected | words that it reports | `missing` | with `-S` |")
    for cells in spelled:
        print("|", " | ".join(cells), "|")


if __name__ == "__main__":
    main()
