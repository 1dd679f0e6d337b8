//! The XML of Office files, part by part.

use super::{PNG, unzipped, zipped};
use crate::folder::Folder;

const NAMES: &str = "Ann Lee\nOra\nPage\nRoman\nMax\n5550142368\n";

type Parts = Vec<(&'static str, String)>;

fn document(body: &str) -> Parts {
    vec![
        ("[Content_Types].xml", "<Types/>".into()),
        ("word/document.xml", format!("<w:body>{body}</w:body>")),
    ]
}

pub fn workbook(rows: &str, strings: &str) -> Parts {
    vec![
        ("[Content_Types].xml", "<Types/>".into()),
        (
            "xl/worksheets/sheet1.xml",
            format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"),
        ),
        ("xl/sharedStrings.xml", format!("<sst uniqueCount='0'>{strings}</sst>")),
        ("xl/workbook.xml", "<sheets><sheet name='One' r:id='a'/></sheets>".into()),
        (
            "xl/_rels/workbook.xml.rels",
            "<Relationship Id='a' Target='worksheets/sheet1.xml'/>".into(),
        ),
    ]
}

fn open_document(body: &str) -> Parts {
    vec![
        ("mimetype", "application/vnd.oasis.opendocument.text".into()),
        ("content.xml", format!("<office:body>{body}</office:body>")),
    ]
}

/// The text of each part, once the package is redacted with `[name]`.
#[track_caller]
fn redacted(parts: &Parts) -> Vec<String> {
    let folder = Folder::with_list(NAMES);
    folder.write("a", zipped(parts));
    folder.run("replace list a --with [name] --output-dir out").status(0);
    folder.run("replace list out --with [name] --check").gives("");
    unzipped(folder.read("out/a")).into_iter().map(|(_, text)| text).collect()
}

#[track_caller]
fn each_becomes(package: fn(&str) -> Parts, cases: &[(&str, &str)]) {
    for (old, new) in cases {
        let new = if new.is_empty() { old } else { new };
        assert_eq!(
            redacted(&package(old))[1].replace(" xml:space=\"preserve\"", "·"),
            package(new)[1].1
        );
    }
}

#[test]
#[rustfmt::skip]
fn word() {
    each_becomes(document, &[
        ("<p><r><t>An</t></r><r><t>n</t><tab/><t>Lee said</t></r></p>", "<p><r><t·>[name]</t></r><r><t·></t><tab/><t·> said</t></r></p>"),
        ("<p><r><t>Ora</t></r><r><t>nge to Ann</t></r></p><p><r><t>Lee Street</t></r></p>", ""),
        ("<p><r><t>Ann </t></r><del><r><delText>Lee</delText></r></del><ins><r><t>Ora</t></r></ins></p>",
         "<p><r><t·>[name]</t></r><del><r><delText·></delText></r></del><ins><r><t·>[name]</t></r></ins></p>"),
        ("<p><r><t>Ann </t><pict><p><r><t>box</t></r></p></pict><t>Lee</t></r></p>", "<p><r><t·>[name]</t><pict><p><r><t>box</t></r></p></pict><t·></t></r></p>"),
        ("<p><r><rFonts ascii='Times New Roman'/><br type='page'/><instrText>PAGE \\* roman</instrText></r><pStyle val='Page'/></p>", ""),
        ("<bookmarkStart name='Ora'/><bookmarkStart name='Max'/><fldSimple instr='REF Max \\h'/>", "<bookmarkStart name='_name_'/><bookmarkStart name='_name__2'/><fldSimple instr='REF _name__2 \\h'/>"),
        ("<p><r><t>Ora</t></r><r><rPr><vertAlign val='superscript'/></rPr><t>a</t></r></p>", "<p><r><t·>[name]</t></r><r><rPr><vertAlign val='superscript'/></rPr><t>a</t></r></p>"),
        ("<fldSimple instr='=MAX(ABOVE)'/>", ""),
        ("<later signedBy='Ann Lee' kind='ora'>Ora</later>", "<later signedBy='[name]' kind='ora'>[name]</later>"),
    ]);
}

#[test]
fn a_hit_is_found_once_and_has_its_part() {
    let folder = Folder::with_list(NAMES);
    folder.write(
        "a.docx",
        zipped(&document(
            "<p><r><t>Hello</t></r></p><p><r><t>to Ora</t></r><ins><r><t>!</t></r></ins></p>",
        )),
    );
    folder.write(
        "b.xlsx",
        zipped(&workbook(
            "<row r='7'><c/><c t='s'><v>0</v></c></row>",
            "<si><t>Dr_x000D_Ora</t></si><si><t>Max</t></si>",
        )),
    );
    folder.run("search list a.docx b.xlsx").gives("a.docx:2:4:word/document.xml:Ora\nb.xlsx:2:1:One!B7:Ora\nb.xlsx:1:1:xl/sharedStrings.xml:Max\n");
}

#[test]
#[rustfmt::skip]
fn cells_and_formulas() {
    each_becomes(|cell| workbook(&format!("<row>{cell}</row>"), ""), &[
        ("<c s='1'><v>5550142368</v></c>", "<c t=\"inlineStr\" s='1'><is><t>[name]</t></is></c>"),
        ("<c t='n'><f>+5550142368</f><v>5550142368</v></c>", "<c t='str'><f>+&quot;[name]&quot;</f><v>[name]</v></c>"),
        ("<c><f>MAX(ORA1,ORA:ORA,_xlfn.MAX(1))</f></c>", ""),
        ("<c t='str'><f>Ora!A1&amp;'Ann Lee'!A1&amp;\"Ora\"</f><v>Ora</v></c>", "<c t='str'><f>&#39;(name)&#39;!A1&amp;'(name)-2'!A1&amp;\"[name]\"</f><v>[name]</v></c>"),
        ("<c><f>SUM(Ora[[#Totals],[Ann Lee]],[1]Max:Two!A1)</f></c>", "<c><f>SUM(_name_[[#Totals],[&#39;[name&#39;]]],&#39;[1](name):Two&#39;!A1)</f></c>"),
        ("<c><f>INDIRECT(\"Ora!A1\")</f></c>", "<c><f>INDIRECT(\"&#39;(name)&#39;!A1\")</f></c>"),
        ("<numFmt formatCode='0 \"Ora\"'/>", "<numFmt formatCode='0 \"[name]\"'/>"),
        ("<rule promptTitle='Ora has thirty-two letters in it'/>", "<rule promptTitle='[name] has thirty-two letters in'/>"),
        ("<oddHeader>&amp;LOra&amp;\"Times New Roman\"&amp;P</oddHeader>", "<oddHeader>&amp;L[name]&amp;\"Times New Roman\"&amp;P</oddHeader>"),
    ]);
}

#[test]
fn a_shared_string_changes_only_in_the_cells_where_it_is_a_hit() {
    let row = |numbers: [usize; 2]| {
        format!("<row>{}</row>", numbers.map(|it| format!("<c t='s'><v>{it}</v></c>")).concat())
    };
    let strings = "<si><t>Ann</t><rPh><t>アン</t></rPh></si><si><t>Lee</t></si><si><t>Bob</t></si>";
    let new = redacted(&workbook(&(row([0, 1]) + &row([2, 1])), strings));
    assert_eq!(new[1], workbook(&(row([3, 3]) + &row([2, 1])), "")[1].1);
    let strings = "<si><t/></si><si><t>Lee</t></si><si><t>Bob</t></si><si><t xml:space=\"preserve\">[name]</t></si>";
    assert_eq!(new[2], format!("<sst uniqueCount='4'>{strings}</sst>"));
}

#[test]
#[rustfmt::skip]
fn open_documents() {
    each_becomes(open_document, &[
        ("<text:p>Ann<office:annotation><dc:creator>Ora</dc:creator></office:annotation><text:s/><text:span>Lee</text:span></text:p>",
         "<text:p>[name]<office:annotation><dc:creator>[name]</dc:creator></office:annotation><text:span></text:span></text:p>"),
        ("<table:table-cell office:value-type='float' office:value='5550142368'><text:p>5.6E9</text:p></table:table-cell>",
         "<table:table-cell office:value-type='string' ><text:p>5.6E9</text:p></table:table-cell>"),
        ("<table:table table:name='Ora'><x table:formula='of:=MAX([$Ora.A1])'/></table:table>", "<table:table table:name='(name)'><x table:formula='of:=MAX([$&#39;(name)&#39;.A1])'/></table:table>"),
        ("<style:style style:name='First_20_Page' style:font-name='Times New Roman' fo:break-before='page'/>", ""),
    ]);
}

#[test]
fn a_thumbnail_and_a_signature_go_with_all_that_refers_to_them() {
    let folder = Folder::with_list(NAMES);
    let write = |text: &str, has_thumbnail: bool| {
        let mut parts = Vec::from_iter(
            document(&format!("<t>{text}</t>"))
                .into_iter()
                .map(|(name, text)| (name, text.into_bytes())),
        );
        parts[0].1 = "<Types><Override PartName='/_xmlsignatures/sig1.xml'/></Types>".into();
        parts.push((
            "_rels/.rels",
            "<all><Relationship Target='docProps/thumbnail.png'></Relationship></all>".into(),
        ));
        parts.push(("_xmlsignatures/sig1.xml", "<Signature/>".into()));
        parts.extend(has_thumbnail.then(|| ("docProps/thumbnail.png", PNG.into())));
        folder.write("a.docx", zipped(&parts));
    };
    write("Bob", false);
    assert!(folder.run("replace list a.docx --mask").0.stdout == folder.read("a.docx"));
    write("Ora", true);
    folder
        .run("replace list a.docx --mask --in-place")
        .status(0)
        .says(&["a.docx: removed 1 signature", "dropped 1 thumbnail"]);
    let parts = Vec::from_iter(unzipped(folder.read("a.docx")).into_iter().map(|(_, text)| text));
    assert_eq!(
        parts,
        ["<Types></Types>", "<w:body><t xml:space=\"preserve\">***</t></w:body>", "<all></all>"]
    );
}

#[test]
fn what_cannot_be_read_is_an_error() {
    let folder = Folder::with_list(NAMES);
    let compound = [&b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1"[..], &[0; 600]].concat();
    let with = |parts: Parts, name, content: &[u8]| {
        zipped(&Vec::from_iter(
            parts.iter().map(|(name, text)| (*name, text.as_bytes())).chain([(name, content)]),
        ))
    };
    for (content, cause) in [
        (compound.clone(), "a.docx: this is encrypted"),
        (
            with(open_document(""), "META-INF/manifest.xml", b"<manifest:encryption-data/>"),
            "a.docx: this is encrypted",
        ),
        (
            zipped(&document("<p><t>Ora</p>")),
            "a.docx!word/document.xml: the XML is damaged at byte 17",
        ),
        (
            with(document(""), "word/embeddings/oleObject1.bin", &compound),
            "oleObject1.bin: this is a macro or an embedded object",
        ),
        (Vec::new(), "a.docx: the zip data is damaged"),
    ] {
        folder.write("a.docx", content);
        folder.run("search list a.docx").fails(&[cause]);
    }
}
