"""The command on mail, archives and Office files, beside Python that only extracts their text."""

import email
import email.policy
import io
import itertools
import mailbox
import statistics
import subprocess
import tarfile
import tempfile
import time
import zipfile
from collections.abc import Callable, Iterator
from email.message import EmailMessage
from pathlib import Path

import docx
import openpyxl
import pptx
from measuring import ROUNDS, WORKLOADS

COMMAND = WORKLOADS.parent / "target/release/dictcli"
FILES = 100


def lines_of(text: str) -> Iterator[str]:
    """Without end, and with nothing that XML forbids."""
    lines = (" ".join(line.split()) for line in text[:20_000_000].splitlines())
    return itertools.cycle(line for line in lines if line and line.isprintable())


def some(lines: Iterator[str], count: int) -> str:
    return "\n".join(itertools.islice(lines, count))


def write_zip(folder: Path, lines: Iterator[str], members: int = 5000) -> None:
    with zipfile.ZipFile(folder / "all.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for number in range(members):
            archive.writestr(f"texts/{number}.txt", some(lines, 200))


def write_tar(folder: Path, lines: Iterator[str], members: int) -> None:
    with tarfile.open(folder / "all.tar.gz", "w:gz", compresslevel=1) as archive:
        for number in range(members):
            content = some(lines, 200).encode()
            entry = tarfile.TarInfo(f"texts/{number}.txt")
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))


def write_mail(folder: Path, lines: Iterator[str], members: int = 2000) -> None:
    with (folder / "all.mbox").open("wb") as box:
        for _ in range(members):
            message = EmailMessage()
            message["From"] = "José Díaz <jose@example.org>"
            message["Subject"] = next(lines)
            body = some(lines, 60)
            message.set_content(body, cte="quoted-printable")
            message.add_alternative(f"<p>{body}</p>", subtype="html", cte="base64")
            box.write(b"From - Wed May  1 10:00:00 2024\n" + message.as_bytes() + b"\n")


def write_docx(folder: Path, lines: Iterator[str]) -> None:
    for number in range(FILES):
        document = docx.Document()
        for _ in range(300):
            document.add_paragraph(next(lines)).add_run(f" {next(lines)}").bold = True
        document.save(str(folder / f"{number}.docx"))


def write_xlsx(folder: Path, lines: Iterator[str]) -> None:
    for number in range(FILES // 10):
        book = openpyxl.Workbook()
        for row in range(3000):
            book.worksheets[0].append([row, next(lines), row / 7, *next(lines).split()[:3]])
        book.save(folder / f"{number}.xlsx")


def write_pptx(folder: Path, lines: Iterator[str]) -> None:
    for number in range(FILES):
        deck = pptx.Presentation()
        for _ in range(20):
            for shape in deck.slides.add_slide(deck.slide_layouts[1]).placeholders:
                shape.text = some(lines, 5)
        deck.save(str(folder / f"{number}.pptx"))


def read_zip(path: Path) -> list[str]:
    with zipfile.ZipFile(path) as archive:
        return [archive.read(entry).decode() for entry in archive.infolist()]


def read_mail(path: Path) -> list[str]:
    box = mailbox.mbox(path)
    raws = map(box.get_bytes, box.keys())
    messages = [email.message_from_bytes(raw, policy=email.policy.default) for raw in raws]
    parts = (part for message in messages for part in message.walk() if not part.is_multipart())
    return [str(message["Subject"]) for message in messages] + [it.get_content() for it in parts]


def read_docx(path: Path) -> list[str]:
    return [paragraph.text for paragraph in docx.Document(str(path)).paragraphs]


def read_xlsx(path: Path) -> list[str]:
    sheets = openpyxl.load_workbook(path, read_only=True).worksheets
    return [str(cell) for sheet in sheets for row in sheet.values for cell in row]


def read_pptx(path: Path) -> list[str]:
    return [shape.text for slide in pptx.Presentation(str(path)).slides for shape in slide.shapes]


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def peak_megabytes(*arguments: str | Path) -> float:
    """By GNU time, since a child of this process would start with all its memory counted."""
    timed: list[str | Path] = ["time", "-f", "%M", COMMAND, *arguments]
    return int(subprocess.run(timed, capture_output=True, check=True).stderr.split()[-1]) / 1024


def speed_row(index: Path, folder: Path, read: Callable[[Path], list[str]]) -> str:
    def ours(threads: str) -> float:
        command: list[str | Path] = [COMMAND, "search", "-c", "-j", threads, index, folder]
        return seconds(lambda: subprocess.run(command, capture_output=True, check=True))

    def theirs() -> float:
        return seconds(lambda: [read(path) for path in folder.iterdir()])

    rounds = [(theirs(), ours("1"), ours("2")) for _ in range(ROUNDS)]
    ratios = [statistics.median(it[0] / it[threads] for it in rounds) for threads in (1, 2)]
    size = sum(path.stat().st_size for path in folder.iterdir()) / 1e6
    return f"{size:.0f} | {min(it[1] for it in rounds):.2f} | {ratios[0]:.1f} | {ratios[1]:.1f}"


def run(text: str) -> None:
    lines = lines_of(text)
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        index = scratch / "common.ptn"
        compiling: list[str | Path] = [COMMAND, "compile", WORKLOADS / "common.list", "-o", index]
        subprocess.run(compiling, capture_output=True, check=True)
        print("\n| kind | MB | seconds | × Python, on one thread | on two |")
        print("| --- | --- | --- | --- | --- |")
        kinds: list[tuple[str, Callable[[Path, Iterator[str]], None], Callable[[Path], list[str]]]]
        kinds = [("zip", write_zip, read_zip), ("mbox", write_mail, read_mail)]
        kinds += [("docx", write_docx, read_docx), ("xlsx", write_xlsx, read_xlsx)]
        for kind, write, read in [*kinds, ("pptx", write_pptx, read_pptx)]:
            (scratch / kind).mkdir()
            write(scratch / kind, lines)
            print(f"| {kind} | {speed_row(index, scratch / kind, read)} |")

        print("\n| archive | members | MB at most, to search | to redact |")
        print("| --- | --- | --- | --- |")
        archives = [("zip", write_zip), ("tar.gz", write_tar), ("mbox", write_mail)]
        for (kind, write_archive), members in itertools.product(archives, [2000, 20_000]):
            folder = scratch / f"{kind}-{members}"
            folder.mkdir()
            write_archive(folder, lines, members)
            search = peak_megabytes("search", "-c", index, folder)
            rare = WORKLOADS / "rare.list"
            redact = peak_megabytes("replace", rare, folder, "--mask", "--output-dir", f"{folder}-")
            print(f"| {kind} | {members:,} | {search:.0f} | {redact:.0f} |")
