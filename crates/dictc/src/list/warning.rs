//! Something of a list that was left out, or that will not hit as it may be meant to. A list whose layout is in
//! doubt gets an error, and no warning.

use std::fmt;
use std::path::{Path, PathBuf};

use dictio::wording::{counted, shown};

use super::{Argument, Remedy};

/// The kinds of [`Warning`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum WarningKind {
    /// Lines were skipped, as was asked.
    BadLines,
    /// A row's term is empty.
    NoTerm,
    /// A term starts or ends with an invisible character, and those are not folded.
    Invisible,
    /// Folding punctuation took some from the start or the end of a term.
    LostPunctuation,
    /// Folding left nothing of a term.
    NothingLeft,
    /// A wildcard's `*` is inside a term, where it is only a star.
    InnerStar,
    /// A term is a range of addresses, and the boundary is not `domain`.
    AddressRange,
    /// A term starts as a range does, and is none.
    BadRange,
    /// A term is a defanged indicator, and the boundary is not `domain`.
    Defanged,
    /// There is a language, and nearly all terms are in capitals, so they are not inflected.
    Capitals,
}

/// Something of a list that was left out, or that will not hit as it may be meant to.
///
/// Its message names the file, the lines and the cause, and then gives [`Self::advice`].
///
/// ```
/// let mut builder = dictc::Builder::new(Default::default());
/// let summary = builder.add_list("a.csv", "tea,drink\n,food\n".as_bytes(), &Default::default())?;
/// let warning = &summary.warnings()[0];
/// assert_eq!((warning.kind(), warning.line()), (dictc::WarningKind::NoTerm, Some(2)));
/// assert_eq!(warning.to_string(), "a.csv: line 2: skipped, since the term's cell is empty");
/// # Ok::<(), dictc::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Warning {
    path: PathBuf,
    line: u64,
    pub(super) count: u64,
    kind: WarningKind,
    /// What was wrong with the first of the bad lines.
    cause: String,
    advice: Option<Remedy>,
}

impl Warning {
    pub(super) fn new(path: &Path, kind: WarningKind, line: u64, cause: String) -> Self {
        let advice = match kind {
            WarningKind::Invisible => {
                Some(Remedy::new("{} ignores those", [Argument::text("fold", "invisible")]))
            }
            WarningKind::LostPunctuation => Some(Remedy::new(
                "to keep it, leave punctuation out of {}",
                [Argument::named("fold")],
            )),
            WarningKind::AddressRange | WarningKind::Defanged => {
                Some(Remedy::new("{} finds them", [Argument::text("boundary", "domain")]))
            }
            _ => None,
        };
        Self { path: path.to_owned(), line, count: 1, kind, cause, advice }
    }

    /// What to do about it, for a front end to word.
    pub fn advice(&self) -> Option<&Remedy> {
        self.advice.as_ref()
    }

    /// What it is about.
    pub fn kind(&self) -> WarningKind {
        self.kind
    }

    /// The first line concerned, from 1, where that is known.
    pub fn line(&self) -> Option<u64> {
        (self.line > 0).then_some(self.line)
    }

    /// The file, the lines and the cause, for a program that words the advice itself.
    pub fn without_advice(&self) -> String {
        let Self { line, count, .. } = *self;
        let path = shown(&self.path);
        let cause = match self.kind {
            WarningKind::BadLines => {
                return format!(
                    "{path}: skipped {}; the first is line {line}: {}",
                    counted(count, "bad line"),
                    self.cause
                );
            }
            WarningKind::NoTerm => "skipped, since the term's cell is empty",
            WarningKind::Invisible => {
                "the term starts or ends with an invisible character, which the text must have too"
            }
            WarningKind::LostPunctuation => {
                "the punctuation at the term's start or end is folded away, so it hits without that"
            }
            WarningKind::NothingLeft => "skipped, since folding leaves nothing of the term",
            WarningKind::InnerStar => r"a * inside a term is only a star; write \* to say so",
            WarningKind::AddressRange => {
                "under this boundary a range is only text, so it misses the addresses in it"
            }
            WarningKind::BadRange => {
                "this is no valid range, or has words after it, so it is only text; a label needs a tab before it"
            }
            WarningKind::Defanged => {
                "under this boundary a defanged name is only text, so it misses its other spellings"
            }
            WarningKind::Capitals => {
                "a term all in capitals is not inflected, and nearly all are; write them as they are in a sentence"
            }
        };
        match count {
            1 => format!("{path}: line {line}: {cause}"),
            _ => format!("{path}: line {line} and {} more: {cause}", count - 1),
        }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.without_advice())?;
        self.advice.iter().try_for_each(|advice| write!(f, "; {advice}"))
    }
}
