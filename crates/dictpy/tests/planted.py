"""An export with every kind of document, written by other programs, with a name in each place."""

import base64
import io
import itertools
import subprocess
import tarfile
import zipfile
from email.message import EmailMessage
from urllib.parse import quote

import docx
import pptx
import xlsxwriter
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from PIL import Image
from pptx.chart.data import CategoryChartData

FIRST = ["Annika", "Joséfa", "Zoëlle", "Jürgen", "Siobhán", "Fionn", "Ottla", "Ragna", "Ulrik"]
LAST = ["Léeuw", "Díaz", "Raffield", "Nguyễn", "Okafor", "Brzoska", "Hallam", "Ivarsen", "Kowal"]
LAST += ["Mbeki", "Tanaka", "Vogt"]


class Names:
    """Gives each place a name of its own, and remembers where that went."""

    def __init__(self):
        self.unused = itertools.product(FIRST, LAST)
        self.places = {}

    def __call__(self, place):
        name = " ".join(next(self.unused))
        self.places[name] = place
        return name


def picture(kind="PNG"):
    out = io.BytesIO()
    Image.new("RGB", (60, 40), "red").save(out, kind)
    return out.getvalue()


def saved(document):
    out = io.BytesIO()
    document.save(out)
    return out.getvalue()


def converted(paths, kind, folder):
    """LibreOffice's conversion of each file. It exits with 0 even where it makes none."""
    profile = f"-env:UserInstallation={(folder.parent / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", kind, "--outdir", folder, *paths]
    ran = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "Error" not in ran.stdout + ran.stderr, ran
    return [(folder / f"{path.stem}.{kind}").read_bytes() for path in paths]


def workbook(name):
    out = io.BytesIO()
    book = xlsxwriter.Workbook(out)
    book.set_properties({"author": name("xlsx author"), "manager": name("xlsx manager")})
    book.set_custom_property("Owner", name("xlsx property"))
    titles = [name("sheet's name"), name("second sheet's name")]
    sheet, other = map(book.add_worksheet, titles)
    other.write_column("A1", [3, 4])
    sheet.write("A1", f"Call {name('cell')} today")
    sheet.write_row("A2", [7, *name("neighbouring cells").split()])
    first, last = name("rich text").split()
    sheet.write_rich_string("A3", book.add_format({"bold": True}), first, f" {last} wrote")
    literal = name("formula")
    sheet.write_formula("A4", f'="{literal}"&"!"', None, f"{literal}!")
    sheet.write_formula("A5", f"=MAX('{titles[1]}'!A1:A2)", None, 4)
    defined = name("defined name").replace(" ", "_")
    book.define_name(defined, f"='{titles[1]}'!$A$1")
    sheet.write_formula("A6", f"={defined}*2", None, 6)
    sheet.write("A7", 5550142368)
    sheet.write_url("A8", f"https://example.org/{quote(name('xlsx link'))}", string="profile")
    sheet.write_url("A9", f"internal:'{titles[1]}'!A1", string="more")
    sheet.write_comment("B1", name("xlsx comment"), {"author": name("comment's author")})
    sheet.data_validation("B9", {"validate": "list", "source": [name("choice"), "none"]})
    sheet.set_header(f'&L&"Times New Roman,Bold"{name("sheet header")}&RNo. &P')
    sheet.insert_textbox("H1", name("xlsx text box"))
    headings = [name("table heading"), name("second heading")]
    columns = [{"header": heading} for heading in headings]
    sheet.add_table("D1:E3", {"name": "Shares", "columns": columns, "data": [[1, 2], [3, 4]]})
    sheet.write_formula("D5", f"=SUM(Shares[{headings[1]}])", None, 6)
    chart = book.add_chart({"type": "column"})
    chart.add_series({"name": name("series"), "values": [titles[1], 0, 0, 1, 0]})
    chart.set_title({"name": name("chart title")})
    sheet.insert_chart("A12", chart)
    book.close()
    return out.getvalue()


def run(text, tag="t"):
    return f'<w:r><w:{tag} xml:space="preserve">{text}</w:{tag}></w:r>'


def field(code, result):
    marks = [f'<w:r><w:fldChar w:fldCharType="{at}"/></w:r>' for at in ["begin", "separate", "end"]]
    halves = run(code[:24], "instrText") + run(code[24:], "instrText")
    return marks[0] + halves + marks[1] + run(result) + marks[2]


def letter(name, embedded):
    document = docx.Document()
    document.core_properties.author = name("docx author")
    document.core_properties.title = name("docx title")
    style = document.styles.add_style(f"{name('style')} heading", 1)
    paragraph = document.add_paragraph("Dear ", style)
    split = name("runs")
    paragraph.add_run(split[:2]).bold = True
    paragraph.add_run(split[2:-2])
    paragraph.add_run(f"{split[-2:]} and all").font.name = "Times New Roman"
    document.add_comment(paragraph.runs[1], name("docx comment"), author=name("commenter"))
    document.sections[0].header.paragraphs[0].text = name("header")
    document.sections[0].footer.paragraphs[0].text = name("footer")
    row = document.add_table(1, 2).rows[0].cells
    row[0].text, row[1].text = name("docx cells").split()
    for kind in ["PNG", "JPEG", "GIF", "BMP", "TIFF"]:
        shape = document.add_picture(io.BytesIO(picture(kind)))
    shape._inline.docPr.set("descr", name("description of a picture"))

    main = document.part
    target = f"mailto:{quote(name('link target'))}@example.org"
    link = main.relate_to(target, RELATIONSHIP_TYPE.HYPERLINK, is_external=True)
    types = "application/vnd.openxmlformats-officedocument."
    notes = f'<w:footnote w:id="2"><w:p>{run(name("footnote"))}</w:p></w:footnote>'
    notes = f"<w:footnotes {nsdecls('w')}>{notes}</w:footnotes>".encode()
    for path, kind, content, relation in [
        ("footnotes.xml", "wordprocessingml.footnotes+xml", notes, RELATIONSHIP_TYPE.FOOTNOTES),
        ("embeddings/book.xlsx", "spreadsheetml.sheet", embedded, RELATIONSHIP_TYPE.PACKAGE),
    ]:
        part = Part(PackURI(f"/word/{path}"), types + kind, content, main.package)
        main.relate_to(part, relation)
    first, last = name("before a tracked change").split()
    by = f'w:author="{name("reviser")}" w:date="2024-05-01T00:00:00Z"'
    deleted = f'<w:del w:id="7" {by}>{run(last, "delText")}</w:del>'
    mark = name("bookmark").replace(" ", "_")
    box = f"<w:txbxContent><w:p>{run(name('text box'))}</w:p></w:txbxContent>"
    shape = '<v:shape xmlns:v="urn:schemas-microsoft-com:vml" style="width:99pt;height:30pt">'
    for content in [
        f'<w:hyperlink r:id="{link}">{run("write")}</w:hyperlink>',
        f'{run(first + " ")}{deleted}<w:ins w:id="8" {by}>{run("Smith")}</w:ins>',
        f'<w:bookmarkStart w:id="9" w:name="{mark}"/>{run("here")}<w:bookmarkEnd w:id="9"/>',
        field(f' HYPERLINK "https://x.org/{name("field")}" ', "see") + field(f"REF {mark}", "here"),
        field(r" PAGE \* roman ", "i") + '<w:r><w:footnoteReference w:id="2"/></w:r>',
        f"<w:r><w:pict>{shape}<v:textbox>{box}</v:textbox></v:shape></w:pict></w:r>",
        '<w:r><w:br w:type="page"/></w:r>' + run("The end"),
    ]:
        paragraph = parse_xml(f"<w:p {nsdecls('w', 'r')}>{content}</w:p>")
        document.element.body.sectPr.addprevious(paragraph)
    return saved(document)


def slides(name):
    deck = pptx.Presentation()
    deck.core_properties.last_modified_by = name("pptx editor")
    slide = deck.slides.add_slide(deck.slide_layouts[5])
    title = slide.shapes.title.text_frame.paragraphs[0]
    for piece in name("slide").partition(" "):
        title.add_run().text = piece
    title.runs[0].hyperlink.address = f"https://example.org/{quote(name('pptx link'))}"
    slide.notes_slide.notes_text_frame.text = name("speaker's notes")
    table = slide.shapes.add_table(1, 1, 0, 1_500_000, 3_000_000, 400_000)
    table.name = name("shape's name")
    table.table.cell(0, 0).text = name("pptx table")
    data = CategoryChartData()
    data.categories = [name("category"), "other"]
    data.add_series("Sales", [1, 2])
    slide.shapes.add_chart(51, 0, 2_500_000, 5_000_000, 3_000_000, data)
    slide.shapes.add_picture(io.BytesIO(picture()), 6_000_000, 2_500_000)
    return saved(deck)


def page(name):
    first, last = name("inline tags").split()
    entities = name("entities").encode("ascii", "xmlcharrefreplace").decode()
    return f"""<!DOCTYPE html><meta charset="utf-8"><title>{name("page title")}</title>
<style>p {{ font-family: "Times New Roman"; page-break-after: always }}
p::after {{ content: "{name("style sheet")}" }}</style><!-- {name("html comment")} -->
<p title="{name("attribute")}"><b>{first}</b> <a href="/x">{last}</a>, {entities}
<img src="data:image/png;base64,{base64.b64encode(picture()).decode()}">
<script>var user = {{"name": "{name("script")}"}};</script>"""


def message(name, attachments):
    mail = EmailMessage()
    mail["From"] = f"{name('sender')} <someone@example.org>"
    mail["To"] = f"{name('recipient')} <other@example.org>, third@example.org"
    mail["Subject"] = f"A long subject, which has to be folded, all about {name('subject')} indeed"
    mail["Date"] = "Wed, 01 May 2024 10:00:00 +0000"
    mail.set_content(f"{'word ' * 14}{name('plain part')}\n", cte="quoted-printable")
    mail.add_alternative(f"<p>{name('html part')}</p>", subtype="html", cte="base64")
    mail.add_attachment(name("attached text"), charset="utf-16", filename="wide.txt")
    mail.add_attachment(name("legacy text"), charset="gb18030", filename="legacy.csv")
    mail.add_attachment(picture("JPEG"), "image", "jpeg", filename="photo.jpg")
    for file_name, content in attachments.items():
        if isinstance(content, EmailMessage):
            mail.add_attachment(content, filename=file_name)
        else:
            mail.add_attachment(content, "application", "octet-stream", filename=file_name)
    mail.preamble = "Not for Siobhan Vogt"
    return mail


def zipped(members, comment=""):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        archive.comment = comment.encode()
        methods = itertools.cycle([zipfile.ZIP_DEFLATED, 0, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA])
        for (path, content), method in zip(members.items(), methods, strict=False):
            entry = zipfile.ZipInfo(path, (2020, 2, 3, 4, 5, 6))
            entry.external_attr = 0o100750 << 16
            archive.writestr(entry, content, method)
    return out.getvalue()


def tarred(members, owner, form):
    out = io.BytesIO()
    with tarfile.open(fileobj=out, mode="w:gz", format=form) as archive:
        for path, content in members.items():
            entry = tarfile.TarInfo(path)
            entry.size, entry.mode, entry.uname = len(content), 0o640, owner
            archive.addfile(entry, io.BytesIO(content))
    return out.getvalue()


def write_export(folder, scratch):
    """Gives the names, each with its place."""
    name = Names()
    inner = io.BytesIO()
    with xlsxwriter.Workbook(inner) as book:
        book.add_worksheet().write("B7", name("embedded workbook"))
    files = {"letter.docx": letter(name, inner.getvalue()), "book.xlsx": workbook(name)}
    files["slides.pptx"] = slides(name)
    scratch.mkdir()
    for source, kind in zip(list(files), ["odt", "ods", "odp"], strict=True):
        (scratch / source).write_bytes(files[source])
        [files[f"{source[:-5]}.{kind}"]] = converted([scratch / source], kind, scratch)
    (scratch / "invoice.txt").write_text(f"\ufeffBill to {name('pdf')}, with thanks")
    [files["invoice.pdf"]] = converted([scratch / "invoice.txt"], "pdf", scratch)
    files["site.html"] = page(name).encode()
    first, last = name("emphasis").split()
    files["notes.md"] = (
        f"---\nauthor: {name('front matter')}\n---\n{first} **{last}** and `{name('code')}`,\n"
        f'[a link](/u/{quote(name("markdown link"))} "{name("title of a link")}")\n'
    ).encode()
    first, last = name("xml cells").split()
    files["data.xml"] = (
        f'<?xml version="1.0" encoding="utf-16"?><all by="{name("xml attribute")}">'
        f"<row><first>{first}</first><last>{last}</last></row><![CDATA[{name('cdata')}]]></all>"
    ).encode("utf-16")
    first, last = name("svg").split()
    files["badge.svg"] = f"<svg><text><tspan>{first}</tspan> {last}</text></svg>".encode()
    attached = {f"{name('name of an attachment')}.docx": files["letter.docx"]}
    attached |= {"invoice.pdf": files["invoice.pdf"], "earlier.eml": message(name, {})}
    files["1.eml"] = message(name, attached).as_bytes()
    envelope = b"From someone@example.org Wed May  1 10:00:00 2024\n"
    files["all.mbox"] = b"".join(envelope + message(name, {}).as_bytes() + b"\n" for _ in "12")
    long = f"{'deep/' * 25}{name('long name in a tar')}.txt"
    owner = name("owner")
    for form in [tarfile.GNU_FORMAT, tarfile.PAX_FORMAT]:
        members = {long: b"hello", "photo.png": picture(), "mail/1.eml": files["1.eml"]}
        files[f"backup{form}.tar.gz"] = tarred(members, owner, form)
    members = {f"all/{path}": content for path, content in files.items()}
    members[f"{name('folder in a zip')}/{name('file in a zip')}.csv"] = "a,b\n"
    files["export.zip"] = zipped(members | {"photo.png": picture()}, name("comment of a zip"))
    folder.mkdir()
    for path, content in files.items():
        (folder / path).write_bytes(content)
    return name.places
