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
            name if name.to_ascii_lowercase().replace('-', "").contains("utf8")
                && is_installed() =>
            {
                Self::Utf8
            }
            _ => Self::Unknown,
        }
    }
}

/// Containers often name a locale that they lack, and grep then withholds nothing.
#[cfg(unix)]
#[allow(unsafe_code)]
fn is_installed() -> bool {
    // SAFETY: the name is a C string, and a null base asks for a new locale.
    let locale = unsafe { libc::newlocale(libc::LC_ALL_MASK, c"".as_ptr(), std::ptr::null_mut()) };
    if !locale.is_null() {
        // SAFETY: it was just made, and is used nowhere.
        unsafe { libc::freelocale(locale) };
    }
    !locale.is_null()
}

#[cfg(not(unix))]
fn is_installed() -> bool {
    true
}
