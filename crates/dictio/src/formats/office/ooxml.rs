//! What is text in the parts of Word's, Excel's and PowerPoint's files. Elements go by their local names, since writers
//! choose their own prefixes.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use super::attributes::{Meaning, meaning};
use super::cells::Cells;
use super::formulas::{field, formula, number_format, pivot_formula, sheet_header};
use super::names::Class;
use super::part::{Part, Unescaped, extract_text, preserve_spaces};
use super::strings::Strings;
use crate::Error;
use crate::document::{Context, Revision, USUAL_BATCH};
use crate::formats::markup::tokens::{Attribute, Tag, Token, local};

/// What earlier parts say that later ones need.
#[derive(Default)]
pub struct Facts {
    pub strings: Strings,
    /// By the id of their relationships, and then by the names of their files.
    sheet_names: HashMap<String, String>,
    fonts: HashSet<String>,
}

struct Walk<'w> {
    cells: Cells<'w>,
    sheet_names: &'w mut HashMap<String, String>,
    fonts: &'w mut HashSet<String>,
    /// The code of a field so far, and whether that is its start.
    field: Unescaped,
    has_keyword: bool,
    is_custom_style: bool,
    style_id: Option<Range<usize>>,
    /// Those of the tracked changes that are open.
    revisions: Vec<Revision>,
}

fn file_name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

/// Searches a part, and leaves its splices in it.
pub fn search(
    part: &mut Part<'_>,
    Facts { strings, sheet_names, fonts }: &mut Facts,
) -> Result<(), Error> {
    let sheet = sheet_names.get(file_name(part.name)).map_or(part.name, String::as_str).to_owned();
    let mut walk = Walk {
        cells: Cells::new(&sheet, strings),
        sheet_names,
        fonts,
        field: Unescaped::default(),
        has_keyword: true,
        is_custom_style: false,
        style_id: None,
        revisions: Vec::new(),
    };
    part.walk(|part, token, open| {
        let parent = open.last().map_or("", |name| local(name));
        match token {
            Token::Start(tag) => walk.start(part, &tag, parent),
            Token::End(tag) => walk.end(part, local(tag.name), parent),
            Token::Text(range) => walk.text(part, range, open),
            _ => {}
        }
    })?;
    walk.end_field(part);
    part.search(|part, extract, changes| walk.cells.amend(part, extract, changes));
    preserve_spaces(part.raw, &mut part.splices);
    Ok(())
}

fn is_raised(tag: &Tag<'_>) -> bool {
    tag.value_of("val") == "superscript"
        || tag.value_of("baseline").starts_with(|c: char| ('1'..='9').contains(&c))
}

/// These make up most of a file, and their attributes need not be read.
fn is_only_formatting(name: &str) -> bool {
    matches!(
        name,
        "b" | "bCs"
            | "bottom"
            | "color"
            | "i"
            | "iCs"
            | "ind"
            | "insideH"
            | "insideV"
            | "jc"
            | "lang"
            | "left"
            | "lsdException"
            | "off"
            | "r"
            | "rFonts"
            | "right"
            | "rsid"
            | "schemeClr"
            | "shd"
            | "spacing"
            | "sz"
            | "szCs"
            | "tblInd"
            | "tblStylePr"
            | "top"
    )
}

/// Whether an element's text is a value by itself.
fn is_paragraph(name: &str) -> bool {
    matches!(name, "p" | "text" | "rPh" | "rt")
}

impl Walk<'_> {
    fn start(&mut self, part: &mut Part<'_>, tag: &Tag<'_>, parent: &str) {
        let name = local(tag.name);
        if is_only_formatting(name) {
            return;
        }
        match (parent, name) {
            ("sheetData", "row") => return self.cells.start_row(tag),
            ("row", "c") => return self.cells.start(part, tag),
            ("c", "f") => self.cells.note_formula(),
            ("r", "tab" | "ptab") => {
                return part.out.escape(b"\t", tag.range.clone(), Context::Kept.prose());
            }
            ("r" | "p", "br" | "cr") => {
                return part.out.escape(b"\n", tag.range.clone(), Context::Kept.prose());
            }
            ("r", "noBreakHyphen") if tag.is_empty => {
                part.out.escape(b"-", tag.range.clone(), Context::Dropped.prose())
            }
            // The mark of a footnote or an affiliation may or may not end the word before it, as a zero-width space may.
            ("rPr", "vertAlign") | ("r", "rPr")
                if is_raised(tag)
                    && part.out.open_text().last().is_some_and(|last| *last > b'@') =>
            {
                part.out.escape("\u{200B}".as_bytes(), tag.range.clone(), Context::Kept.prose());
            }
            ("p", "hyperlink") => part.out.start_link(),
            (_, "fldChar") => {
                self.end_field(part);
                self.has_keyword = tag.value_of("fldCharType") == "begin";
            }
            (_, "style") => {
                self.is_custom_style = matches!(tag.value_of("customStyle"), "1" | "true");
                self.style_id =
                    tag.attribute("styleId").map(|id| id.range).filter(|_| self.is_custom_style);
            }
            (_, "cellStyle") => self.is_custom_style = tag.attribute("builtinId").is_none(),
            (_, "ins" | "moveTo" | "del" | "moveFrom") => {
                self.revisions.push(part.out.revision);
                part.out.revision = if matches!(name, "ins" | "moveTo") {
                    Revision::Inserted
                } else {
                    Revision::Deleted
                };
            }
            ("sheets", "sheet") => {
                let name = tag.attribute("name").map(|name| Unescaped::whole(part.raw, name.range));
                self.sheet_names.insert(tag.value_of("id").into(), name.unwrap_or_default());
            }
            (_, "Relationship") => return self.relationship(part, tag),
            _ if is_paragraph(name) => part.out.interrupt(),
            _ => {}
        }
        for attribute in tag.attributes().filter(|attribute| !attribute.name.starts_with("xmlns")) {
            self.attribute(part, parent, name, attribute);
        }
        part.out.end_asides();
        // Word makes the id by leaving the spaces out of the name.
        if let Some(id) = self.style_id.take_if(|_| name == "name") {
            part.derived(Class::Style, id);
        }
    }

    fn attribute(
        &mut self,
        part: &mut Part<'_>,
        parent: &str,
        element: &str,
        Attribute { name, value, range }: Attribute<'_>,
    ) {
        match meaning(parent, element, local(name), value, self.is_custom_style) {
            Meaning::Vocabulary => {}
            Meaning::Font => self.fonts.extend((!self.fonts.contains(value)).then(|| value.into())),
            Meaning::Prose => part.aside(range, Context::Attribute.prose()),
            Meaning::Code => part.aside(range, Context::Attribute.code()),
            Meaning::Url => part.aside(range, Context::Url.code()),
            Meaning::Formula => part.parsed(range, |text| formula(text, false)),
            Meaning::PivotFormula => part.parsed(range, pivot_formula),
            Meaning::NumberFormat => {
                part.parsed(range, |text| number_format(text, 0..text.len(), b'"'))
            }
            Meaning::Short(longest) => part.short_text(range, longest),
            Meaning::Field => part.parsed(range, |text| field(text, true)),
            Meaning::Number => part.number(range),
            Meaning::Name(class) => part.mention(class, range),
            Meaning::Reference(class) if part.names.has_changes() || parent == "style" => {
                part.reference(class, range)
            }
            Meaning::Reference(_) => {}
        }
    }

    /// Only a target outside the package, or a place in it, is text.
    fn relationship(&mut self, part: &mut Part<'_>, tag: &Tag<'_>) {
        let Some(Attribute { value, range, .. }) = tag.attribute("Target") else { return };
        if value.starts_with('#') {
            part.parsed(range.start + 1..range.end, |text| formula(text, false));
        } else if tag.value_of("TargetMode") == "External" || value.contains(':') {
            part.aside(range, Context::Url.code());
            part.out.end_asides();
        } else if part.name.ends_with("workbook.xml.rels")
            && let Some(sheet) = self.sheet_names.remove(tag.value_of("Id"))
        {
            self.sheet_names.insert(file_name(value).into(), sheet);
        }
    }

    fn end(&mut self, part: &mut Part<'_>, name: &str, parent: &str) {
        match (parent, name) {
            ("row", "c") => self.cells.end(part),
            ("sheetData", "row") if part.out.extract.text.len() > USUAL_BATCH => {
                part.search(|part, extract, changes| self.cells.amend(part, extract, changes));
            }
            (_, "sheetData") => part.out.start_part(format_args!("{}", part.name)),
            (_, "row" | "tr" | "txBody" | "comment") => part.out.end_record(),
            (_, "ins" | "moveTo" | "del" | "moveFrom") => {
                part.out.revision = self.revisions.pop().unwrap_or_default()
            }
            (_, "style" | "cellStyle") => self.is_custom_style = false,
            (_, "div" | "is") if !self.cells.is_in_cell() => _ = part.out.end_value(),
            _ if is_paragraph(name) => part.out.resume(),
            _ => {}
        }
    }

    fn end_field(&mut self, part: &mut Part<'_>) {
        let code = std::mem::take(&mut self.field);
        part.spans(&code, field(&code.text, self.has_keyword));
    }

    fn text(&mut self, part: &mut Part<'_>, range: Range<usize>, open: &[&str]) {
        let value = &part.raw[range.clone()];
        let name = open.last().map_or("", |name| local(name));
        let is_in = |wanted: &str| open.iter().any(|name| local(name) == wanted);
        match name {
            "t" | "delText" => extract_text(part.raw, range, Context::Text.prose(), &mut part.out),
            "instrText" | "delInstrText" => self.field.push(part.raw, range),
            _ if value.trim_ascii().is_empty() => {}
            "text" => extract_text(part.raw, range, Context::Text.prose(), &mut part.out),
            "v" if self.cells.is_in_cell() => self.cells.value(part, range),
            "f"
            | "formula"
            | "formula1"
            | "formula2"
            | "definedName"
            | "calculatedColumnFormula"
            | "totalsRowFormula"
            | "FmlaLink"
            | "FmlaRange"
            | "FmlaMacro"
            | "FmlaTxbx" => part.parsed(range, |text| formula(text, false)),
            "oddHeader" | "oddFooter" | "evenHeader" | "evenFooter" | "firstHeader"
            | "firstFooter" => part.parsed(range, sheet_header),
            "v" | "pt" | "i4" | "i8" | "ui4" | "r8"
                if value.parse::<f64>().is_ok() && !is_in("strCache") =>
            {
                part.number(range)
            }
            "formatCode" => part.parsed(range, |text| number_format(text, 0..text.len(), b'"')),
            "Template" if value.starts_with("Normal") => {}
            "Template" => part.aside(range, Context::Text.code()),
            "lpstr" if is_in("HeadingPairs") || self.fonts.contains(value) => {}
            "lpstr" if is_in("TitlesOfParts") && part.names.has(Class::Sheet, value) => {
                part.reference(Class::Sheet, range)
            }
            "align" | "Application" | "AppVersion" | "PresentationFormat" | "sqref" | "ref"
            | "tableStyleId" | "attrName" | "language" | "trace" | "blob" | "bool" => {}
            _ if is_in("ClientData") => {}
            "v" | "lpstr" | "lpwstr" | "bstr" | "title" | "subject" | "creator" | "keywords"
            | "description" | "identifier" => {
                part.aside(range, Context::Text.prose());
            }
            _ if is_number_or_date(value) => {}
            _ if is_in("textbox") => {
                extract_text(part.raw, range, Context::Text.prose(), &mut part.out)
            }
            _ => part.aside(range, Context::Text.prose()),
        }
    }
}

/// Whether an element that is not known to hold text would be damaged by any.
pub fn is_number_or_date(value: &str) -> bool {
    matches!(value, "true" | "false")
        || value.bytes().all(|byte| byte.is_ascii_digit() || b"+-.:ETZ \r\n".contains(&byte))
}
