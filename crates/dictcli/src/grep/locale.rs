//! What the locale says about bytes beyond ASCII.

use std::env;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Locale {
    /// `C` or `POSIX`: they are not letters, and have no case.
    Bytes,
    /// They are UTF-8, and a line with others is binary.
    Utf8,
    /// They are taken for UTF-8 where they can be. A job without a locale, as under cron, should
    /// not miss `É` for `é`.
    Unknown,
}

impl Locale {
    pub fn of_environment() -> Self {
        let mut names = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().filter_map(env::var_os);
        let name = names.find(|name| !name.is_empty()).unwrap_or_default();
        match &*name.to_string_lossy() {
            "C" | "POSIX" => Self::Bytes,
            name if name.to_ascii_lowercase().replace('-', "").contains("utf8") => Self::Utf8,
            _ => Self::Unknown,
        }
    }
}
