//! PDF, which is searched and never rewritten.

use super::{pairs, unzipped, zipped};
use crate::folder::Folder;

const NAMES: &str = "Ann Lee\nJosé\nשרה\n";

/// One page with this text. `/F` is Helvetica, and `/G` and `/X` are the fifth object, which is the first of `more`.
pub fn pdf(text: &str, in_page: &str, more: &[&str]) -> Vec<u8> {
    let font = "<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>";
    let page = format!(
        "<</Type/Page/Parent 2 0 R/Contents 4 0 R/Resources<</Font<</F{font}/G 5 0 R>>/XObject<</X 5 0 R>>>>{in_page}>>"
    );
    let content = stream("", &format!("BT /F 10 Tf {text} ET"));
    let objects = [
        &["<</Type/Catalog/Pages 2 0 R>>", "<</Type/Pages/Count 1/Kids[3 0 R]>>", &page, &content],
        more,
    ]
    .concat();
    let mut file = String::from("%PDF-1.7\n");
    let mut table = format!("xref\n0 {}\n0000000000 65535 f \n", objects.len() + 1);
    for (place, object) in objects.iter().enumerate() {
        table += &format!("{:010} 00000 n \n", file.len());
        file += &format!("{} 0 obj\n{object}\nendobj\n", place + 1);
    }
    let info = if in_page.is_empty() { "" } else { "/Info<</Author(Ann Lee)>>" };
    format!(
        "{file}{table}trailer\n<</Size {}/Root 1 0 R{info}>>\nstartxref\n{}\n%%EOF\n",
        objects.len() + 1,
        file.len()
    )
    .into()
}

fn stream(keys: &str, content: &str) -> String {
    format!("<<{keys}/Length {}>>\nstream\n{content}\nendstream", content.len())
}

#[test]
fn glyphs_become_words() {
    let folder = Folder::with_list(NAMES);
    let named = "<</Type/Font/Subtype/Type1/Encoding<</Differences[1/odd/J.alt/o_s/uni00E9/resh/he/shin]>>>>";
    let form = stream("/Subtype/Form", "BT /F 10 Tf (Ann Lee) Tj ET");
    for (text, more, expected) in [
        ("[(A) 30 (nn) -300 (L) -20 (ee)] TJ", "null", "Ann Lee\n"),
        ("(A) Tj 6.67 0 Td (nn) Tj 14 0 Td (Lee) Tj 12 TL (next) '", "null", "Ann Lee\nnext\n"),
        ("0 1 -1 0 0 0 Tm 3 Tc (Ann Lee) Tj", "null", "Ann Lee\n"),
        ("(Lee) Tj 16.7 4 Td /F 6 Tf (a) Tj", "null", "Lee a\n"),
        ("[(Jos\\302) 400 (e)] TJ", "null", "José\n"),
        ("/G 10 Tf <020304> Tj 0 -20 Td <060507> Tj", named, "José\nשרה\n"),
        ("/G 10 Tf /Span <</ActualText (Ann)>> BDC <0101> Tj EMC", named, "Ann\n"),
        ("/X Do", &form, "Ann Lee\n"),
    ] {
        folder.pipe("replace places.txt --mask", pdf(text, "", &[more])).gives(expected);
    }
}

#[test]
fn its_text_is_written_in_its_place() {
    let folder = Folder::with_list(NAMES);
    let annotations = "/Annots[<</Contents<FEFF004A006F007300E9>>><</FT/Tx/V(Ann Lee)>>]";
    let attached = ["<</F(a.txt)/EF<</F 6 0 R>>>>", &stream("", "Ann Lee")];
    let file = pdf("(Dear Ann Lee,) Tj", annotations, &attached);
    folder.write("in/Ann Lee.pdf", &file);
    folder.pipe("search list", &file).gives(
        "1:6:page 1:Ann Lee\n1:1:page 1 annotation:José\n1:1:page 1 annotation:Ann Lee\n1:1:properties:Ann Lee\n-!a.txt:1:1:Ann Lee\n",
    );
    folder.write("in/b.zip", zipped(&[("c.pdf", &file[..]), ("c.pdf.txt", b"other")]));
    let text = "Dear X,\nX\nX\nAuthor: X\na.txt\n";
    let command = "replace list in --with X --output-dir out --skip-existing";
    folder.run(command).status(0).says(&["2 PDF files, as NAME.pdf.txt"]);
    assert_eq!(folder.read("out/X.pdf.txt"), text.as_bytes());
    assert_eq!(
        unzipped(folder.read("out/b.zip")),
        pairs(&[("c.pdf-2.txt", text), ("c.pdf.txt", "other")])
    );
    folder.run(command).says(&["0 files written, 2 skipped"]);

    let before = folder.tree("in");
    let ran = folder.run("replace list in --with X --in-place --keep-names");
    ran.fails(&[
        "Lee.pdf: this has a hit, and a PDF is never rewritten",
        "b.zip!c.pdf: this has a hit",
    ]);
    folder.run("replace places.txt in --with X --in-place").status(0);
    assert!(folder.tree("in") == before);
}

#[test]
fn text_that_cannot_be_seen_is_an_error() {
    let folder = Folder::with_list(NAMES);
    let picture = stream("/Subtype/Image", "");
    let unexplained = "<</Type/Font/Subtype/Type0/Encoding/Identity-H/DescendantFonts[<<>>]>>";
    let sound = pdf("(a) Tj", "", &[]);
    for (file, cause) in [
        (
            pdf("/X Do", "", &[&picture]),
            "a.pdf: page 1: this has a picture and no text, so it needs OCR",
        ),
        (
            pdf("/G 10 Tf <000100020003> Tj", "", &[unexplained]),
            "a.pdf: page 1: a font does not say",
        ),
        (pdf("/X Do", "", &[&stream("/Subtype/Form", "/X Do")]), "forms hold each other"),
        (pdf("/X Do", "", &[&stream("/Subtype/Form/Filter/FlateDecode", "xxwrong")]), "damaged"),
        (sound[..sound.len() / 2].into(), "a.pdf: the PDF is damaged"),
    ] {
        folder.write("a.pdf", file);
        folder.run("replace list a.pdf --mask --output-dir out").fails(&[cause]);
        assert!(folder.tree("out").is_empty());
    }
    folder
        .pipe("search -c list", pdf("(Ann Lee) Tj /X Do", "", &[&picture]))
        .prints("1\n")
        .status(0);
}
