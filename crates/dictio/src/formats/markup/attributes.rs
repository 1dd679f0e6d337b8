//! Which attributes of HTML and XML are text, and which of those are prose or code.

use super::code;
use super::tokens::{Attribute, Tag, is_among};
use crate::document::{Context, Extractor, Style};

/// The attributes of HTML and SVG whose values are fonts, numbers, or from a fixed set.
const FIXED: [&str; 61] = [
    "align",
    "alink",
    "aria-current",
    "as",
    "autocomplete",
    "bgcolor",
    "border",
    "cellpadding",
    "cellspacing",
    "charset",
    "clear",
    "color",
    "colspan",
    "cx",
    "cy",
    "d",
    "dir",
    "dx",
    "dy",
    "enctype",
    "face",
    "fill",
    "font-family",
    "font-size",
    "font-style",
    "font-weight",
    "height",
    "hreflang",
    "http-equiv",
    "integrity",
    "itemprop",
    "itemtype",
    "lang",
    "link",
    "loading",
    "media",
    "method",
    "points",
    "property",
    "r",
    "rel",
    "role",
    "rowspan",
    "scope",
    "shape",
    "size",
    "stop-color",
    "stroke",
    "stroke-width",
    "target",
    "text-anchor",
    "transform",
    "type",
    "valign",
    "version",
    "viewbox",
    "vlink",
    "width",
    "wrap",
    "x",
    "y",
];

/// How the names of standard vocabularies start.
pub const STANDARDS: [&str; 5] = [
    "-//",
    "http://www.w3.org/",
    "http://schemas.",
    "http://docs.oasis-open.org/",
    "http://purl.org/dc/",
];

/// On a page, those of HTML and SVG have their meanings.
pub fn extract(
    raw: &[u8],
    is_page: bool,
    tag: &Tag<'_>,
    attribute: Attribute<'_>,
    out: &mut Extractor,
) {
    let Attribute { name, value, range } = attribute;
    let is_xmls_own = name.starts_with("xmlns")
        || matches!(name, "xsi:type" | "xsi:nil")
        || matches!(name, "xml:lang" | "xml:space");
    let is_fixed = || match tag.name.eq_ignore_ascii_case("meta") {
        true if name.eq_ignore_ascii_case("content") => {
            tag.value_of("http-equiv").eq_ignore_ascii_case("content-type")
                || tag.value_of("name") == "viewport"
        }
        is_meta => is_among(name, &FIXED) || (is_meta && name.eq_ignore_ascii_case("name")),
    };
    let is_of_schema = ["xs:", "xsd:"].iter().any(|prefix| tag.name.starts_with(prefix))
        && !matches!(name, "value" | "default" | "fixed");
    let is_standard = STANDARDS.iter().any(|own| value.starts_with(own));
    if is_xmls_own
        || is_of_schema
        || is_standard
        || (is_page && is_fixed() && !value.contains("url("))
    {
        return;
    }
    let is_quoted = matches!(raw[range.start - 1], b'"' | b'\'');
    if is_page && is_quoted && name.eq_ignore_ascii_case("style") {
        return code::declarations(raw, range, out);
    }
    if is_page && is_quoted && name.get(..2).is_some_and(|start| start.eq_ignore_ascii_case("on")) {
        return code::script(raw, range, Context::ScriptInXml, out);
    }
    let context = match () {
        () if name.is_empty() => Context::InTag,
        () if is_quoted => Context::Attribute,
        () => Context::Unquoted,
    };
    let style = Style { context, is_prose: is_among(name, &["alt", "title"]) };
    out.aside(|aside| code::with_data_urls(raw, range, style, true, aside));
}
