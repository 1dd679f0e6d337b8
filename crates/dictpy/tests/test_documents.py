"""A redaction of a generated export, judged by other programs than ours."""

import base64
import email
import email.policy
import html
import io
import json
import mailbox
import re
import tarfile
import unicodedata
import zipfile
from urllib.parse import unquote
from xml.dom import minidom

import docx
import openpyxl
import pptx
import pytest
from PIL import Image
from planted import FIRST, LAST, converted, write_export

# They are also words of the formats themselves.
VOCABULARY = ["Page", "Roman", "May", "Max"]
OFFICE = ["letter.docx", "book.xlsx", "slides.pptx", "letter.odt", "book.ods", "slides.odp"]
PICTURES = (".png", ".jpg", ".jpeg", ".gif", ".bmp", ".tif", ".tiff")


def bare(text):
    return unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode().lower()


ANY_NAME = re.compile("|".join([*map(bare, FIRST + LAST), "5550142368"]))


def office_texts(path, content):
    if path.endswith(".docx"):
        yield from (paragraph.text for paragraph in docx.Document(io.BytesIO(content)).paragraphs)
    elif path.endswith(".xlsx"):
        for sheet in openpyxl.load_workbook(io.BytesIO(content)):
            yield from (str(cell) for row in sheet.values for cell in row)
    elif path.endswith(".pptx"):
        for slide in pptx.Presentation(io.BytesIO(content)).slides:
            yield from (shape.text for shape in slide.shapes if shape.has_text_frame)


def leaves(path, content):
    """Opens a file with its usual library, and gives every text and picture at any depth."""
    yield path, path
    if content.startswith(b"PK"):
        yield from ((path, text) for text in office_texts(path, content))
        archive = zipfile.ZipFile(io.BytesIO(content))
        yield path, archive.comment.decode()
        for entry in archive.infolist():
            yield from leaves(f"{path}!{entry.filename}", archive.read(entry))
    elif path.endswith(".tar.gz"):
        with tarfile.open(fileobj=io.BytesIO(content)) as archive:
            for entry in archive:
                yield path, entry.uname
                yield from leaves(f"{path}!{entry.name}", archive.extractfile(entry).read())
    elif path.endswith(".mbox"):
        for number, message in enumerate(re.split(rb"(?m)^From .*\n", content)[1:]):
            yield from leaves(f"{path}!{number}.eml", message)
    elif path.endswith(".eml"):
        for part in email.message_from_bytes(content, policy=email.policy.default).walk():
            assert not part.defects and not any(value.defects for value in part.values())
            yield from ((path, text) for text in [*part.values(), part.preamble or ""])
            if part.get_content_maintype() == "text":
                yield f"{path}!{part.get_filename()}", part.get_content()
            elif not part.is_multipart():
                yield from leaves(f"{path}!{part.get_filename()}", part.get_content())
    elif path.endswith(PICTURES):
        yield path, Image.open(io.BytesIO(content)).convert("L")
    else:
        if content and path.endswith((".xml", ".rels", ".svg", ".vml")):
            minidom.parseString(content)
        text = content.decode("utf-16" if content.startswith(b"\xff\xfe") else "utf-8", "replace")
        for data in re.findall('data:image/png;base64,([^"]*)', text):
            yield from leaves(f"{path}!.png", base64.b64decode(data))
        yield path, text
        yield path, re.sub("<[^>]*>", "", text)


def all_in(folder):
    files = [path for path in sorted(folder.iterdir()) if not path.name.startswith(".")]
    return [leaf for path in files for leaf in leaves(path.name, path.read_bytes())]


def leaks(found):
    texts = [(path, bare(unquote(html.unescape(it)))) for path, it in found if isinstance(it, str)]
    return {(path, name) for path, text in texts for name in ANY_NAME.findall(text)}


@pytest.fixture(scope="module")
def work(tmp_path_factory):
    folder = tmp_path_factory.mktemp("documents")
    places = write_export(folder / "export", folder / "scratch")
    (folder / "places.json").write_text(json.dumps(places))
    names = [*places, "Siobhán Vogt"]
    (folder / "names.txt").write_text("\n".join([*names, *VOCABULARY, "5550142368"]))
    rows = [f"{name.replace(' ', ',')},5550142368" for name in [*names, "Roman Page"]]
    (folder / "customers.csv").write_text("\n".join(["first_name,last_name,phone", *rows]))
    return folder


@pytest.fixture(
    scope="module",
    params=[("customers.csv", "[name]"), ("names.txt", '<PERSON> & "é\'s"')],
    ids=["people", "full names"],
)
def safe(request, work, dictcli):
    names, replacement = request.param
    folder = work / f"safe-{names}"
    command = ["replace", names, "--with", replacement]
    ran = dictcli(*command, "export", "--output-dir", folder, cwd=work)
    assert all(note in ran.stderr for note in ["pictures", "thumbnails", "NAME.pdf.txt"])
    assert dictcli(*command, folder, "--check", cwd=work).stdout == ""
    return folder


def test_every_place_is_searched(work, dictcli):
    places = json.loads((work / "places.json").read_text())
    checked = ["replace", "names.txt", "export", "--with", "X", "--check", "--format", "jsonl"]
    rows = [json.loads(row) for row in dictcli(*checked, status=1, cwd=work).stdout.splitlines()]
    found = {row["term"] for row in rows}
    assert [place for name, place in places.items() if name not in found] == []
    assert [row for row in rows if row["term"] in ["Roman", "May", "Max"]] == []
    where = {(places.get(row["term"]), row["path"], row.get("part")) for row in rows}
    book = "export/letter.docx!word/embeddings/book.xlsx"
    assert ("embedded workbook", book, "Sheet1!B7") in where
    assert ("pdf", "export/export.zip!all/1.eml!invoice.pdf", "page 1") in where
    assert ("footer", "export/letter.docx", "word/footer1.xml") in where


def test_no_reader_finds_a_name_or_a_picture(work, safe):
    assert len(leaks(all_in(work / "export"))) > 500
    found = all_in(safe)
    assert leaks(found) == set()
    pictures = [it for _, it in found if not isinstance(it, str)]
    assert len(pictures) > 20
    assert all(it.size == (1, 1) and it.getpixel((0, 0)) > 250 for it in pictures)
    assert len(mailbox.mbox(safe / "all.mbox")) == 2


def test_archives_keep_their_members_and_modes(work, safe):
    old, new = (zipfile.ZipFile(it / "export.zip").infolist() for it in [work / "export", safe])
    kept = [(it.external_attr, it.date_time) for it in old if it.filename != "photo.png"]
    assert [(it.external_attr, it.date_time) for it in new] == kept
    names = [it.filename.replace(".pdf", ".pdf.txt") for it in old[:-2]]
    assert [it.filename for it in new[:-1]] == names
    with tarfile.open(safe / "backup1.tar.gz") as archive:
        assert [(it.mode, it.name.count("/")) for it in archive] == [(0o640, 25), (0o640, 1)]


def test_the_replacement_takes_the_style_of_the_first_run(safe):
    runs = docx.Document(safe / "letter.docx").paragraphs[0].runs
    texts = [(run.text, run.bold) for run in runs if run.text]
    assert texts[0] == ("Dear ", None) and texts[1][1] and texts[2:] == [(" and all", None)]
    assert runs[-1].font.name == "Times New Roman"


def test_libreoffice_converts_each_and_its_formulas_still_hold(safe, tmp_path):
    for name in OFFICE:
        assert converted([safe / name], "pdf", tmp_path / "out")[0].startswith(b"%PDF")
    # Without their stored results, formulas have to be worked out again.
    openpyxl.load_workbook(safe / "book.xlsx").save(tmp_path / "fresh.xlsx")
    for path in [tmp_path / "fresh.xlsx", safe / "book.ods"]:
        rows = converted([path], "csv", tmp_path / "out")[0].decode("latin-1").splitlines()
        assert rows[4].startswith("4,,,6") and rows[5].startswith("6,"), rows
    book = openpyxl.load_workbook(safe / "book.xlsx")
    sheet = book.worksheets[0]
    assert len(set(book.sheetnames)) == 2
    assert sheet.tables["Shares"].column_names == [sheet["D1"].value, sheet["E1"].value]
    assert sheet["D1"].value != sheet["E1"].value
