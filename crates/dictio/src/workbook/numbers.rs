//! Numbers as a sheet shows them.

use ssfmt::{DateSystem, FormatOptions};

use crate::panics::caught;

/// Excel allows no longer one.
const LONGEST_CODE: usize = 255;
/// It stands for `General` in a code. `ssfmt` would shorten that number, and drop it after any text.
const GENERAL: char = '\u{E000}';

/// The "General" format: 15 digits, as a sheet keeps. A sheet shortens that to fit its column, and an id would be lost so.
pub fn general(number: f64) -> String {
    let is_exact = number.fract() == 0.0 && number.abs() <= (1_u64 << f64::MANTISSA_DIGITS) as f64;
    let rounded = || format!("{number:.14e}").parse().unwrap_or(number);
    // Adding zero turns `-0` into `0`.
    (if is_exact { number + 0.0 } else { rounded() }).to_string()
}

pub struct NumberFormat {
    /// `None` for "General".
    parsed: Option<ssfmt::NumberFormat>,
    options: FormatOptions,
    /// Whether the code is the same for negative numbers, and so does not write their sign.
    has_one_section: bool,
}

/// `code` with each `General` as the text [`GENERAL`], and whether it has just one section.
fn with_general_as_text(code: &str) -> (String, bool) {
    let mut marked = String::new();
    let mut has_one_section = true;
    let mut rest = code;
    while let Some(c) = rest.chars().next() {
        let is_here =
            |name: &&str| rest.get(..name.len()).is_some_and(|it| it.eq_ignore_ascii_case(name));
        if let Some(name) = ["General", "G/標準", "G/通用格式", "G/표준"].into_iter().find(is_here)
        {
            marked.extend(['"', GENERAL, '"']);
            rest = &rest[name.len()..];
            continue;
        }
        let up_to = |closer| rest[1..].find(closer).map_or(rest.len(), |at| at + 2);
        let len = match c {
            '"' => up_to('"'),
            '[' => up_to(']'),
            '\\' | '_' | '*' => 1 + rest[1..].chars().next().map_or(0, char::len_utf8),
            _ => c.len_utf8(),
        };
        has_one_section &= c != ';';
        marked += &rest[..len];
        rest = &rest[len..];
    }
    (marked, has_one_section)
}

impl NumberFormat {
    pub fn new(format: Option<&calamine::NumberFormat>, counts_from_1904: bool) -> Self {
        let code = format.map(|format| match format.format_id {
            // These differ with the reader's country.
            Some(14 | 27..=31 | 36 | 50..=58) => "yyyy-mm-dd",
            Some(22) => "yyyy-mm-dd hh:mm",
            _ => &format.format_code,
        });
        Self::of_code(code, counts_from_1904)
    }

    fn of_code(code: Option<&str>, counts_from_1904: bool) -> Self {
        let is_general = |code: &str| code == "@" || code.eq_ignore_ascii_case("general");
        let code = code.filter(|code| code.len() <= LONGEST_CODE && !is_general(code));
        let (code, has_one_section) = code.map(with_general_as_text).unzip();
        let date_system =
            if counts_from_1904 { DateSystem::Date1904 } else { DateSystem::Date1900 };
        Self {
            parsed: code.and_then(|code| caught(|| ssfmt::NumberFormat::parse(&code).ok())?),
            options: FormatOptions { date_system, ..FormatOptions::default() },
            has_one_section: has_one_section.unwrap_or(true),
        }
    }

    pub fn show(&self, number: f64) -> String {
        let formatted = |format: &ssfmt::NumberFormat| {
            caught(|| format.try_format(number, &self.options).ok())?
        };
        // A format may hide a value, or have no way to show it. That must not lose it.
        let shown =
            self.parsed.as_ref().and_then(formatted).filter(|shown| !shown.trim().is_empty());
        match shown {
            Some(shown) if shown.contains(GENERAL) => {
                let lacks_sign = number < 0.0 && self.has_one_section && !shown.starts_with('-');
                let sign = if lacks_sign { "-" } else { "" };
                format!("{sign}{}", shown.replace(GENERAL, &general(number.abs())))
            }
            shown => shown.unwrap_or_else(|| general(number)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_format_loses_a_number_or_its_text() {
        for (code, number, shown) in [
            ("\"ID\"General", 17.0, "ID17"),
            ("\"ID\"General", -17.5, "-ID17.5"),
            ("General_)", 123_456_789_012.0, "123456789012"),
            (r"\I\D\-general", 123_456_789_012.0, "ID-123456789012"),
            ("[Red]General\" kg\"", 0.25, "0.25 kg"),
            ("General;(General)", -17.0, "(17)"),
            ("[>100]\"big \"General;General", 170.0, "big 170"),
            ("[>100]\"big \"General;General", 17.0, "17"),
            ("\"General \"0", 17.0, "General 17"),
            ("\"a;b\"General", -1.0, "-a;b1"),
            ("G/標準", 17.0, "17"),
            (r"\D\-0000", 17.0, "D-0017"),
            (r"0\ \k\g", 17.0, "17 kg"),
            (";;;", 17.0, "17"),
        ] {
            assert_eq!(
                NumberFormat::of_code(Some(code), false).show(number).trim(),
                shown,
                "{code}"
            );
        }
    }
}
