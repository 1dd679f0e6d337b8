//! Workbooks with several sheets, formulas and errors.

use super::packed::zipped;
use crate::folder::Folder;

/// Each sheet is its attributes and its rows, with `,` between cells. A cell that starts with `<` is XML.
fn xlsx(sheets: &[(&str, &str)], calculation: &str) -> Vec<u8> {
    let link = |id: usize, kind, target: &str| {
        format!(
            "<Relationship Id='r{id}' Target='{target}' Type='http://schemas.openxmlformats.org/officeDocument/2006/relationships/{kind}'/>"
        )
    };
    let cell = |text: &str| match text.starts_with('<') {
        true => text.into(),
        false => format!("<c t='inlineStr'><is><t>{text}</t></is></c>"),
    };
    let (mut tabs, mut links, mut parts) = <(String, String, Vec<_>)>::default();
    for (id, (attributes, rows)) in sheets.iter().enumerate() {
        tabs += &format!("<sheet {attributes} r:id='r{id}'/>");
        links += &link(id, "worksheet", &format!("worksheets/{id}.xml"));
        let rows = String::from_iter(
            rows.lines()
                .map(|row| format!("<row>{}</row>", String::from_iter(row.split(',').map(cell)))),
        );
        parts.push((
            format!("xl/worksheets/{id}.xml"),
            format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"),
        ));
    }
    let related = |links| format!("<Relationships>{links}</Relationships>");
    parts.push(("_rels/.rels".into(), related(link(0, "officeDocument", "xl/workbook.xml"))));
    parts.push(("xl/_rels/workbook.xml.rels".into(), related(links)));
    parts.push((
        "xl/workbook.xml".into(),
        format!("<workbook><sheets>{tabs}</sheets>{calculation}</workbook>"),
    ));
    zipped(&Vec::from_iter(parts.iter().map(|(name, text)| (&**name, &**text))))
}

#[test]
fn sheets_with_one_header_are_all_read() {
    let folder = Folder::new();
    for (first, second) in [
        ("Term,Kind\ntea,drink", "Food list\n\nkind,term\n# Baked\nfood,cake"),
        ("Zutat,Regal\ntea,drink", "Zutat,Regal\ncake,food"),
    ] {
        let sheets = [
            ("name='A'", first),
            ("name='Blank'", ""),
            ("name='Lookup' state='hidden'", "x"),
            ("name='B'", second),
        ];
        folder.write("a.xlsx", xlsx(&sheets, ""));
        folder.dump("a.xlsx").lists("cake\tfood\ntea\tdrink\n");
        folder.run("compile a.xlsx").status(0).says(&["read a.xlsx as the sheets \"A\", \"B\""]);
    }
}

#[test]
fn sheets_with_different_headers_are_refused() {
    let folder = Folder::new();
    folder.write(
        "a.xlsx",
        xlsx(&[("name='A'", "term,label\ntea,drink"), ("name='B'", "word,score\nbad,-1")], ""),
    );
    folder.dump("a.xlsx").fails(&["--sheet", "sheet \"B\", line 1: 1 \"word\"  2 \"score\""]);
    folder.dump("a.xlsx --sheet B").lists("bad\t-1\n");
    folder.write("a.xlsx", xlsx(&[("name='A'", "17,Ann Lee\n18,Ora Hart")], ""));
    folder.dump("a.xlsx").fails(&["likelier ids", "--term-column 2"]);
}

#[test]
fn a_formula_needs_its_result() {
    let folder = Folder::new();
    let with = |cell: &str, calculation| {
        let sheets = [
            ("name='A'", "term,n,label\nbun,1,food"),
            ("name='B'", &format!("term,n,label\n{cell}")),
        ];
        folder.write("a.xlsx", xlsx(&sheets, calculation));
        folder.dump("a.xlsx")
    };
    let by_a_library = "<calcPr calcId='124519' fullCalcOnLoad='1'/>";
    let by_a_spreadsheet = "<calcPr calcId='191029'/>";
    let zero = "<c><f>A1</f><v>0</v></c>";
    let refusal = ["a.xlsx: sheet \"B\": line 2: a formula has no stored result"];
    with("<c><f>A1</f></c>,1,drink", by_a_spreadsheet).fails(&refusal);
    with(&format!("{zero},1,drink"), by_a_library).fails(&refusal);
    with(&format!("tea,1,{zero}"), by_a_library).fails(&refusal);
    with(&format!("tea,1,{zero}"), by_a_spreadsheet).lists("bun\tfood\ntea\t0\n");
    with(&format!("tea,{zero},<c><v>0</v></c>"), by_a_library).lists("bun\tfood\ntea\t0\n");
    with("<c t='str'><f>A1</f><v>tea</v></c>,1,drink", by_a_library)
        .lists("bun\tfood\ntea\tdrink\n");

    let error = "<c t='e'><f>A1</f><v>#N/A</v></c>";
    with(&format!("tea,1,{error}\n{error}"), by_a_spreadsheet).lists("bun\tfood\ntea\n");
}

#[test]
fn an_error_in_an_open_document_is_empty_and_text_is_not_formatted() {
    let cell = |attributes, shown| {
        format!("<table:table-cell {attributes}><text:p>{shown}</text:p></table:table-cell>")
    };
    let content = format!(
        "<office:spreadsheet><table:table table:name='A'><table:table-row>{}{}</table:table-row></table:table></office:spreadsheet>",
        cell("office:string-value='tea'", "ID-tea"),
        cell("table:formula='of:=NA()' office:string-value='' calcext:value-type='error'", "#N/A"),
    );
    let folder = Folder::new();
    folder.write(
        "a.ods",
        zipped(&[
            ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
            ("content.xml", &content),
        ]),
    );
    folder.dump("a.ods").lists("tea\n");
}
