//! Which attributes of Word's, Excel's and PowerPoint's XML are text.
//!
//! Most are values from a fixed set, such as `w:type="page"`. Those that hold text are listed here. Any other counts as text
//! too if no such set could have it, so that a name is found in an attribute that a later version adds.

use super::names::Class;

pub enum Meaning {
    Vocabulary,
    Font,
    Prose,
    /// Text that is not to be corrected.
    Code,
    Url,
    /// Prose of up to this many characters.
    Short(usize),
    Formula,
    PivotFormula,
    NumberFormat,
    Field,
    Number,
    Name(Class),
    /// A name that is vocabulary unless the package has defined it.
    Reference(Class),
}

/// `element`, its `parent` and `attribute` are local names. `is_custom` is about the style that it is in, if any.
pub fn meaning(
    parent: &str,
    element: &str,
    attribute: &str,
    value: &str,
    is_custom: bool,
) -> Meaning {
    use Meaning::{Code, Field, Font, Formula, Name, Number, Prose, Reference, Url, Vocabulary};
    match (element, attribute) {
        (_, "typeface") => Font,
        ("sheet", "name") | ("sheetName", "val") | (_, "sheet") => Name(Class::Sheet),
        ("definedName" | "table", "name" | "displayName") if value.starts_with("_xl") => Vocabulary,
        (
            "definedName" | "table" | "worksheetSource" | "dataRef" | "bookmarkStart",
            "name" | "displayName",
        )
        | ("slicerCacheDefinition" | "timelineCacheDefinition", "name")
        | ("slicer" | "timeline", "cache")
        | ("hyperlink", "anchor") => Name(Class::Identifier),
        ("name", "val") if parent == "ffData" => Name(Class::Identifier),
        ("tableColumn" | "cacheField" | "queryTableField", "name") | (_, "sourceName") => {
            Name(Class::Column)
        }
        ("s", "v") => Name(Class::Item),
        ("n", "v") | ("sharedItems", "minValue" | "maxValue") => Number,
        (
            "property" | "docVar" | "dataField" | "pivotField" | "slicer" | "timeline" | "scenario",
            "name",
        )
        | (
            "protectedRange"
            | "connection"
            | "pivotTableDefinition"
            | "pivotTable"
            | "customWorkbookView",
            "name",
        )
        | ("item", "n") => Name(Class::Title),
        ("style", "styleId") if is_custom => Name(Class::Style),
        ("name", "val") | ("cellStyle", "name") if is_custom => Name(Class::Title),
        (
            "pStyle" | "rStyle" | "tblStyle" | "basedOn" | "next" | "link" | "numStyleLink"
            | "styleLink",
            "val",
        ) => Reference(Class::Style),
        (_, "dataCellStyle" | "headerRowCellStyle" | "totalsRowCellStyle") => {
            Reference(Class::Title)
        }
        ("cacheField" | "calculatedItem", "formula") => Meaning::PivotFormula,
        (_, "formatCode") => Meaning::NumberFormat,
        (_, "promptTitle" | "errorTitle") => Meaning::Short(32),
        (_, "prompt" | "error") => Meaning::Short(255),
        ("fldSimple", "instr") => Field,
        (_, "location" | "fmlaLink" | "fmlaRange" | "textlink" | "formula" | "refersTo") => Formula,
        (_, "href" | "src" | "url") => Url,
        (
            "rFonts"
            | "font"
            | "altName"
            | "name"
            | "rFont"
            | "mathFont"
            | "lsdException"
            | "cellStyle"
            | "tableStyle"
            | "tblStyle"
            | "tableStyleInfo"
            | "pivotTableStyleInfo"
            | "gd"
            | "compatSetting"
            | "feature"
            | "docPartGallery"
            | "dateFormat"
            | "numFmt"
            | "strVal"
            | "cnfStyle"
            | "aliases"
            | "smartTag"
            | "smartTagType"
            | "presOf"
            | "prSet"
            | "sym",
            _,
        ) if attribute != "phldrT" => Vocabulary,
        ("attr", "name") => Vocabulary,
        ("author" | "cmAuthor", "name") => Prose,
        (
            "alias" | "tag" | "docVar" | "default" | "listEntry" | "statusText" | "helpText"
            | "tblCaption" | "tblDescription" | "mailSubject" | "description" | "attr"
            | "customFilter" | "filter",
            "val",
        )
        | ("listItem", "value")
        | ("inputCells", "val")
        | (
            _,
            "author" | "initials" | "descr" | "title" | "tooltip" | "display" | "displayName"
            | "displayText" | "userName" | "caption" | "text" | "alt" | "string" | "comment"
            | "description" | "totalsRowLabel" | "refreshedBy" | "user" | "altText"
            | "altTextSummary" | "suggestedsigner",
        ) => Prose,
        ("query" | "connectString", "val")
        | (_, "name" | "userId" | "connection" | "command" | "sourceFile" | "odcFile" | "ed") => {
            Code
        }
        (
            _,
            "Ignorable" | "Requires" | "sqref" | "fmla" | "style" | "path" | "eqn" | "gfxdata"
            | "face" | "fillcolor" | "strokecolor" | "color" | "color2" | "colors"
            | "schemaLocation" | "prefixMappings" | "xpath" | "filter" | "spans" | "textboxrect"
            | "connectlocs" | "position" | "from" | "to" | "by" | "equationxml",
        ) => Vocabulary,
        _ if could_be_no_keyword(value) => Code,
        _ => Vocabulary,
    }
}

pub fn could_be_no_keyword(value: &str) -> bool {
    let has_letters = || value.chars().any(char::is_alphabetic);
    (value.bytes().any(|byte| !byte.is_ascii() || b" @".contains(&byte))
        || value.contains("_x0020_"))
        && has_letters()
}
