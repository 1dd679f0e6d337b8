//! Numbers as a sheet shows them.

use ssfmt::{DateSystem, FormatOptions};

use crate::panics::caught;

/// Excel allows no longer one.
const LONGEST_CODE: usize = 255;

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
}

impl NumberFormat {
    pub fn new(format: Option<&calamine::NumberFormat>, counts_from_1904: bool) -> Self {
        let code = format.map(|format| match format.format_id {
            // These differ with the reader's country.
            Some(14 | 27..=31 | 36 | 50..=58) => "yyyy-mm-dd",
            Some(22) => "yyyy-mm-dd hh:mm",
            _ => &format.format_code,
        });
        let is_general = |code: &str| code == "@" || code.eq_ignore_ascii_case("general");
        let code = code.filter(|code| code.len() <= LONGEST_CODE && !is_general(code));
        let date_system =
            if counts_from_1904 { DateSystem::Date1904 } else { DateSystem::Date1900 };
        Self {
            parsed: code.and_then(|code| caught(|| ssfmt::NumberFormat::parse(code).ok())?),
            options: FormatOptions { date_system, ..FormatOptions::default() },
        }
    }

    pub fn show(&self, number: f64) -> String {
        let formatted = |format: &ssfmt::NumberFormat| {
            caught(|| format.try_format(number, &self.options).ok())?
        };
        // A format may hide a value, or have no way to show it. That must not lose it.
        let shown =
            self.parsed.as_ref().and_then(formatted).filter(|shown| !shown.trim().is_empty());
        shown.unwrap_or_else(|| general(number))
    }
}
