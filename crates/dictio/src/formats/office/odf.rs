//! What is text in the parts of an OpenDocument file. Its standard fixes the prefixes in practice, and an element with any
//! other is taken for text.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use super::attributes::could_be_no_keyword;
use super::formulas::{CHART_TABLE, formula};
use super::names::Class;
use super::ooxml::is_number_or_date;
use super::part::{Part, Unescaped, column_name, tag_at};
use crate::Error;
use crate::document::{Change, Context, Extract, Revision, USUAL_BATCH, changes_in};
use crate::formats::markup::tokens::{Attribute, Tag, Token, local};

/// The attributes that hold a cell's value, if that is no string.
const VALUES: [&str; 4] =
    ["office:value", "office:date-value", "office:time-value", "office:currency"];

/// The words that the names of LibreOffice's own styles are made of. It gives some of those a meaning, as it does `Standard`.
const STYLE_WORDS: &str = "abc accent addressee anchor and background backgroundobjects bad bibliography blank body bottom bullet \
    caption cell center character characters citation closing complimentary content contents default definition drawing drop \
    caps emphasis endnote entry envelope error excel figure fill filled first footer footnote formula frame good graphic graphics \
    hanging header heading horizontal html hyperlink illustration indent index internet ivx labels landscape left line lines link \
    list marginalia master neutral no normal note notes number numbering object objects ole only outline page pagestyle paragraph \
    placeholder preformatted quotation quotations report result right salutation sender shapes sheet signature slide source \
    standard status strong style subtitle symbol symbols table teletype text title top user variable visited warning watermark without";

fn is_built_in(style: &str) -> bool {
    let style = style.replace("_5f_", " ").to_lowercase();
    let mut words = style.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
    words.all(|word| STYLE_WORDS.split(' ').any(|own| own == word))
}

#[derive(Default)]
struct Walk {
    /// Whether a redaction is to see the values of cells, beside what those show.
    shows_values: bool,
    is_workbook: bool,
    sheet: String,
    row: u64,
    column: u64,
    /// For each open element, whether it has interrupted the value around it.
    interrupts: Vec<bool>,
    /// The name of the setting that is open, if it holds text.
    setting: Option<String>,
    /// The cells with such values that have not been searched: where each starts, and its range in the extract.
    typed: Vec<(usize, Range<usize>)>,
    typed_start: Option<(usize, usize)>,
    /// The program numbers those, and people name the others.
    are_styles_automatic: bool,
    /// The id of the last tracked change.
    region: String,
    insertions: HashSet<String>,
    /// Deleted text is kept at the top of the file. It is read again where it stood, with `None` for a space.
    deletions: HashMap<String, Vec<Option<Range<usize>>>>,
}

/// Searches a part, and leaves its splices in it.
pub fn search(part: &mut Part<'_>, redacts: bool) -> Result<(), Error> {
    let mut walk = Walk { shows_values: redacts, ..Walk::default() };
    part.walk(|part, token, open| match token {
        Token::Start(tag) => walk.start(part, &tag, open),
        Token::End(tag) => walk.end(part, tag.name),
        Token::Text(range) => walk.text(part, range, open),
        _ => {}
    })?;
    part.search(|part, extract, changes| walk.amend(part, extract, changes));
    Ok(())
}

fn is_in_paragraph(open: &[&str]) -> bool {
    open.iter()
        .rev()
        .find(|name| !is_inline(name))
        .is_some_and(|name| matches!(*name, "text:p" | "text:h"))
}

fn is_deleted(open: &[&str]) -> bool {
    open.contains(&"text:deletion") && !open.contains(&"office:change-info")
}

fn is_inline(name: &str) -> bool {
    name.starts_with("text:")
        && !matches!(name, "text:p" | "text:h" | "text:note" | "text:ruby-text" | "text:number")
}

fn repeats(tag: &Tag<'_>, name: &str) -> u64 {
    tag.value_of(name).parse().unwrap_or(1)
}

impl Walk {
    fn start(&mut self, part: &mut Part<'_>, tag: &Tag<'_>, open: &[&str]) {
        let interrupts = matches!(tag.name, "text:p" | "text:h")
            || (!is_inline(tag.name) && is_in_paragraph(open));
        self.interrupts.push(interrupts);
        if interrupts {
            part.out.interrupt();
        }
        if matches!(tag.name, "text:p" | "text:s") && is_deleted(open) {
            self.deletions.get_mut(&self.region).into_iter().for_each(|texts| texts.push(None));
        }
        match tag.name {
            "text:s" if tag.is_empty => {
                part.out.escape(b" ", tag.range.clone(), Context::Dropped.prose())
            }
            "text:tab" => part.out.escape(b"\t", tag.range.clone(), Context::Kept.prose()),
            "text:line-break" => part.out.escape(b"\n", tag.range.clone(), Context::Kept.prose()),
            "office:automatic-styles" => self.are_styles_automatic = !tag.is_empty,
            "text:changed-region" => self.region = tag.value_of("id").into(),
            "text:insertion" => _ = self.insertions.insert(self.region.clone()),
            "text:change-start" if self.insertions.contains(tag.value_of("change-id")) => {
                part.out.revision = Revision::Inserted
            }
            "text:change-end" => part.out.revision = Revision::None,
            "text:change" => {
                let outer = std::mem::replace(&mut part.out.revision, Revision::Deleted);
                for text in self.deletions.remove(tag.value_of("change-id")).into_iter().flatten() {
                    match text {
                        Some(range) => part.out.with_entities(
                            part.raw.as_bytes(),
                            range,
                            Context::Text.prose(),
                        ),
                        None => part.out.escape(b" ", tag.range.clone(), Context::Kept.prose()),
                    }
                }
                part.out.revision = outer;
            }
            "office:spreadsheet" => self.is_workbook = true,
            "table:table" => {
                let name = tag.attribute("name").map(|name| Unescaped::whole(part.raw, name.range));
                self.sheet = name.unwrap_or_default();
                self.row = 0;
            }
            "table:table-row" => {
                self.row = self.row.saturating_add(repeats(tag, "number-rows-repeated"));
                self.column = 0;
            }
            "table:table-cell" | "table:covered-table-cell" if self.is_workbook => {
                if !tag.is_empty || tag.rest().contains("value") {
                    part.out.start_part(format_args!(
                        "{}!{}{}",
                        self.sheet,
                        column_name(self.column),
                        self.row
                    ));
                }
                self.column = self.column.saturating_add(repeats(tag, "number-columns-repeated"));
            }
            "config:config-item" => {
                self.setting =
                    (tag.value_of("type") == "string").then(|| tag.value_of("name").into())
            }
            _ => {}
        }
        tag.attributes().for_each(|attribute| self.attribute(part, tag, attribute));
        part.out.end_asides();
    }

    fn attribute(
        &mut self,
        part: &mut Part<'_>,
        tag: &Tag<'_>,
        Attribute { name, value, range }: Attribute<'_>,
    ) {
        let is_address = |own: &str| {
            own.ends_with("-address")
                || own.ends_with("-addresses")
                || own.ends_with("-ranges")
                || own.ends_with("-range")
        };
        match (tag.name, name) {
            ("table:table-cell", _) if VALUES[..3].contains(&name) => {
                self.typed_start = Some((tag.range.start, part.out.extract.text.len()));
                if self.shows_values {
                    part.out.whole(value.as_bytes(), false);
                }
            }
            (_, "office:value") if self.shows_values => part.number(range),
            (
                "style:style" | "style:master-page" | "text:list-style",
                "style:name" | "style:display-name",
            ) => {
                if !self.are_styles_automatic && !is_built_in(value) {
                    part.mention(
                        if name == "style:name" { Class::Style } else { Class::Title },
                        range,
                    );
                }
            }
            _ if name.ends_with("style-name") || name.ends_with("master-page-name") => {
                if part.names.has_changes() || part.name.ends_with("styles.xml") {
                    part.reference(Class::Style, range);
                }
            }
            ("table:table", "table:name") if value == CHART_TABLE => {}
            ("table:table", "table:name") => part.mention(Class::Sheet, range),
            ("config:config-item-map-entry", "config:name") => part.reference(Class::Sheet, range),
            (
                "table:named-range" | "table:named-expression" | "table:database-range",
                "table:name",
            ) => {
                part.mention(Class::Identifier, range);
            }
            (_, "text:name" | "text:ref-name" | "meta:name" | "office:name") => {
                part.mention(Class::Title, range)
            }
            ("draw:page" | "draw:frame" | "draw:custom-shape" | "draw:g", "draw:name") => {
                part.mention(Class::Title, range)
            }
            (_, "xlink:href") if value.starts_with('#') => {
                self.inner_link(part, range.start + 1..range.end)
            }
            (_, "xlink:href")
                if value.contains(':')
                    || value.starts_with(['/', '\\'])
                    || value.starts_with("..") =>
            {
                part.aside(range, Context::Url.code());
            }
            (
                _,
                "table:formula" | "table:expression" | "table:condition" | "style:condition"
                | "calcext:value",
            ) => {
                part.parsed(range, |text| formula(text, true));
            }
            _ if is_address(name) || name == "draw:notify-on-update-of-ranges" => {
                part.parsed(range, |text| formula(text, true))
            }
            (
                _,
                "office:string-value"
                | "text:string-value"
                | "office:title"
                | "xlink:title"
                | "table:title"
                | "table:value"
                | "form:label"
                | "form:value"
                | "form:current-value"
                | "form:title"
                | "form:name"
                | "style:num-prefix"
                | "style:num-suffix"
                | "text:column-name"
                | "text:table-name"
                | "text:database-name"
                | "field:value"
                | "text:label"
                | "text:value"
                | "text:description"
                | "text:author"
                | "text:title"
                | "text:key1"
                | "text:key2"
                | "table:name"
                | "table:source-field-name"
                | "table:display-name",
            ) => part.aside(range, Context::Attribute.prose()),
            _ if is_vocabulary(name) || !could_be_no_keyword(value) => {}
            _ => part.aside(range, Context::Attribute.code()),
        }
    }

    /// It leads to a sheet, as `Ann Lee.A1` does, or to a bookmark or a heading, as `Ann Lee|outline` does.
    fn inner_link(&self, part: &mut Part<'_>, range: Range<usize>) {
        let target = &part.raw[range.clone()];
        let (class, len) = match self.is_workbook {
            true if target.starts_with(['$', '\'', '&']) => {
                return part.parsed(range, |text| formula(text, true));
            }
            true => (Class::Sheet, target.rfind('.')),
            false => (Class::Title, target.rfind('|')),
        };
        part.mention(class, range.start..range.start + len.unwrap_or(target.len()));
    }

    fn end(&mut self, part: &mut Part<'_>, name: &str) {
        if self.interrupts.pop() == Some(true) {
            part.out.resume();
        }
        match name {
            "table:table-cell" => {
                let end = part.out.extract.text.len();
                self.typed.extend(self.typed_start.take().map(|(tag, start)| (tag, start..end)));
            }
            "table:table-row" if self.is_workbook && part.out.extract.text.len() > USUAL_BATCH => {
                part.search(|part, extract, changes| self.amend(part, extract, changes));
            }
            "office:automatic-styles" => self.are_styles_automatic = false,
            "table:table-row" | "draw:frame" => part.out.end_record(),
            "table:table" if self.is_workbook => part.out.start_part(format_args!("{}", part.name)),
            _ => {}
        }
    }

    fn text(&mut self, part: &mut Part<'_>, range: Range<usize>, open: &[&str]) {
        let value = &part.raw[range.clone()];
        if is_in_paragraph(open) {
            if is_deleted(open) {
                self.deletions.entry(self.region.clone()).or_default().push(Some(range.clone()));
            }
            return part.out.with_entities(part.raw.as_bytes(), range, Context::Text.prose());
        }
        match open.last().copied().unwrap_or_default() {
            _ if value.trim_ascii().is_empty() => {}
            "config:config-item" => match self.setting.as_deref() {
                Some("ActiveTable") => part.reference(Class::Sheet, range),
                Some(_) if could_be_no_keyword(value) || value.contains(':') => {
                    part.aside(range, Context::Text.code())
                }
                _ => {}
            },
            _ if matches!(value, "true" | "false") => {}
            "meta:generator" | "meta:editing-duration" | "dc:language" | "office:binary-data" => {}
            "svg:desc"
                if open.iter().any(|name| name.starts_with("table:"))
                    && open.contains(&"office:chart") =>
            {
                part.parsed(range, |text| formula(text, true));
            }
            name if is_number_or_date(value)
                && !matches!(local(name), "user-defined" | "title" | "subject" | "keyword") => {}
            _ => part.aside(range, Context::Text.prose()),
        }
    }

    /// A cell whose number or date has a hit becomes one of a string, or it would show that again.
    fn amend(&mut self, part: &mut Part<'_>, extract: &Extract, changes: &[Change]) {
        for (start, text) in self.typed.drain(..).filter(|(_, text)| text.end <= extract.text.len())
        {
            let Some(tag) =
                tag_at(part.raw, start).filter(|_| !changes_in(changes, text).is_empty())
            else {
                continue;
            };
            for Attribute { name, range, .. } in tag.attributes() {
                if VALUES.contains(&name) {
                    let start = part.raw[..range.start].rfind(name).unwrap_or(range.start);
                    part.splices.push((start..range.end + 1, Vec::new()));
                } else if name.ends_with(":value-type") {
                    part.splices.push((range, b"string".into()));
                }
            }
        }
    }
}

/// Styles, fonts and geometry, whose values may have spaces.
fn is_vocabulary(attribute: &str) -> bool {
    let prefix = attribute.split(':').next().unwrap_or_default();
    matches!(
        prefix,
        "xmlns" | "style" | "fo" | "svg" | "dr3d" | "smil" | "xsi" | "xlink" | "drawooo"
    ) || [
        "style-name",
        "style-names",
        "page-name",
        "font",
        "formula",
        "enhanced-path",
        "transform",
        "display-name",
        "text-areas",
    ]
    .iter()
    .any(|part| attribute.contains(part))
}
