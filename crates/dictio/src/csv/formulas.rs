//! Cells that a spreadsheet would run.

const STARTS_FORMULA: [char; 11] = ['=', '+', '-', '@', '＝', '＋', '－', '＠', '\t', '\r', '\n'];

/// Whether it needs a `'` before it to stay text.
pub fn is_formula(cell: &str) -> bool {
    cell.starts_with(STARTS_FORMULA) && !is_signed_number(cell)
}

/// With a decimal point or a decimal comma. `-inf` and `-nan` would be names to a spreadsheet.
fn is_signed_number(cell: &str) -> bool {
    cell.ends_with(|last: char| last.is_ascii_digit())
        && cell.replacen(',', ".", 1).parse::<f64>().is_ok()
}
