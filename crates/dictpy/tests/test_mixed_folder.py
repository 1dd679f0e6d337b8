"""One `replace` with no matching flag on a generated export, judged by readers other than ours."""

import bz2
import csv
import gzip
import html
import io
import json
import lzma
import random
import re
import unicodedata
from urllib.parse import quote, unquote

import pyarrow as pa
import pyarrow.parquet as pq

FIRST = ["Ann", "José", "Zoë", "Jürgen", "Siobhán", "Fiona"]
LAST = ["Lée", "O'Brien", "Díaz-Vega", "Raffield", "Nguyễn"]
NAMES = [(first, last) for first in FIRST for last in LAST]
PACKINGS = {".gz": gzip, ".xz": lzma, ".bz2": bz2}
ROWS = 150


def plain(text):
    letters = unicodedata.normalize("NFKD", text)
    return "".join(c for c in letters if not unicodedata.combining(c))


def wide(text):
    return "".join(chr(ord(c) + 0xFEE0) if c.isascii() and c.isalpha() else c for c in text)


def bare(text):
    return re.sub("[^a-z]", "", plain(text).lower())


IN_NAMES = [
    lambda a, b: f"{a} {b}",
    lambda a, b: plain(f"{a}-{b}").upper(),
    lambda a, b: f"{bare(a)}.{bare(b)}@example.org",
    lambda a, b: f"{bare(a)}_{bare(b)}2",
    lambda a, b: bare(a + b),
    lambda a, b: a + b,
    lambda a, b: f"_{a} {b}_",
]
SPELLINGS = [
    *IN_NAMES,
    lambda a, b: f"?q={quote(a)}+{quote(b)}",
    lambda a, b: quote(f"{a} {b}"),
    lambda a, b: unicodedata.normalize("NFD", f"{a} {b}"),
    lambda a, b: wide(f"{a} {b}"),
    lambda a, b: f"{a} {b}".replace("ffi", "\ufb03"),
    lambda a, b: f"{a[:2]}\u00ad{a[2:]} {b}",
    lambda a, b: f"to\u200b{a[0]}\u200b{a[1:]} {b}\u200ewrote",
    lambda a, b: f"<b>{a}</b> {b}",
    lambda a, b: f"\x1b[1m{a}\x1b[0m {b}",
    lambda a, b: f"{a}&nbsp;{b}".encode("ascii", "xmlcharrefreplace").decode(),
    lambda a, b: f"{a}\n    {b}",
    lambda a, b: f"{a}\t{b}",
    lambda a, b: f"1,{a},{b}",
    lambda a, b: f"('{a}','{b}')",
    lambda a, b: f"{a} ({b})",
]


class Export:
    def __init__(self, root):
        self.root = root
        self.random = random.Random(30)

    def name(self, spellings=SPELLINGS):
        return self.random.choice(spellings)(*self.random.choice(NAMES))

    def rows(self):
        def row(number):
            first, last = self.random.choice(NAMES)
            return {"id": number, "first": first, "last": last, "note": f"by {self.name()} today"}

        return [row(number) for number in range(ROWS)]

    def objects(self):
        return [{**row, "seen": {self.name(): n for n in range(4)}} for row in self.rows()]

    def table(self, delimiter):
        text = io.StringIO()
        writer = csv.DictWriter(text, ["id", "first", "last", "note"], delimiter=delimiter)
        writer.writeheader()
        writer.writerows(self.rows())
        return text.getvalue()

    def log(self):
        def line(number):
            event = json.dumps({"user": self.name()}) if number % 2 else self.name()
            return f"12:00:{number % 60:02} INFO {event} done\n"

        return "".join(map(line, range(ROWS)))

    def write(self):
        kinds = {
            "jsonl": lambda: "".join(json.dumps(row) + "\n" for row in self.objects()),
            "json": lambda: json.dumps(self.objects(), indent=2, ensure_ascii=False),
            "csv": lambda: self.table(","),
            "tsv": lambda: self.table("\t"),
            "log": self.log,
        }
        places = ["plain", ".hidden/.also", *(f"of {self.name(IN_NAMES)}/to" for _ in range(4))]
        for number, place in enumerate(places):
            stem = self.root / f"{place} {self.name(IN_NAMES)} v{number}"
            stem.parent.mkdir(parents=True, exist_ok=True)
            packing = ["", *PACKINGS][number % 4]
            for kind, make in kinds.items():
                opener = PACKINGS[packing].open if packing else open
                with opener(f"{stem}.{kind}{packing}", "wb") as file:
                    file.write(make().encode())
            pq.write_table(pa.Table.from_pylist(self.rows()), f"{stem}.parquet")


def read(path):
    """Its records, as lists and dicts."""
    if path.suffix == ".parquet":
        return pq.read_table(path).to_pylist()
    packing = PACKINGS.get(path.suffix)
    text = (packing.decompress if packing else bytes)(path.read_bytes()).decode()
    kind = path.suffixes[-2 if packing else -1]
    if kind == ".json":
        return json.loads(text)
    if kind == ".jsonl":
        return [json.loads(line) for line in text.splitlines()]
    if kind in (".csv", ".tsv"):
        delimiter = "," if kind == ".csv" else "\t"
        return list(csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, strict=True))
    events = [re.fullmatch(r"\S+ INFO (\{.*\}) done", line) for line in text.split("\n")]
    lines = zip(events, text.split("\n"), strict=True)
    return [json.loads(event[1]) if event else line.split("\t") for event, line in lines]


def shape(value):
    if isinstance(value, dict):
        return [shape(member) for member in value.values()]
    if isinstance(value, list):
        return [shape(item) for item in value]
    return "text" if isinstance(value, str) else value


def strings(value):
    if isinstance(value, dict):
        value = [*value, *value.values()]
    if isinstance(value, list):
        return [text for item in value for text in strings(item)]
    return [str(value)]


def files_in(root):
    return [path for path in root.rglob("*") if path.is_file() and path.name != ".dictcli-manifest"]


def names_in(root):
    """Counts every first and last name, however it is spelled, in the files and in their paths."""
    parts = re.compile("|".join(map(bare, FIRST + LAST)))
    count = 0
    for path in files_in(root):
        for text in [str(path.relative_to(root)), *strings(read(path))]:
            decoded = unquote(html.unescape(re.sub("</?b>|\x1b\\[\\d+m", "", text)))
            count += len(parts.findall(bare(decoded)))
    return count


def shapes(root):
    return {path.name.rpartition(" v")[2]: shape(read(path)) for path in files_in(root)}


def test_no_name_is_left_and_no_file_loses_its_shape(dictcli, tmp_path):
    export, safe = tmp_path / "export", tmp_path / "safe"
    Export(export).write()
    (tmp_path / "list").write_text("".join(f"{a} {b}\n" for a, b in NAMES), encoding="utf-8")

    def replace(*arguments, status=0):
        return dictcli("replace", "list", *arguments, "--with", "[X]", status=status, cwd=tmp_path)

    assert names_in(export) > 20_000
    replace("export", "--check", status=1)
    replace("export", "--output-dir", "safe")
    assert names_in(safe) == 0
    assert len(shapes(safe)) == 36
    assert shapes(safe) == shapes(export)
    assert replace("safe", "--check").stdout == ""
