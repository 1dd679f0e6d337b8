//! What this crate knows of hits that no term has, such as e-mail addresses. `dictrun` finds them.

use std::fmt::Debug;
use std::hash::{Hash, Hasher};

/// Names the hits of [patterns](crate::Hit::pattern), for a [`Replacer`](crate::Replacer).
///
/// ```
/// use dictcore::{Hit, PatternNames, Replacer, Template};
///
/// #[derive(Debug)]
/// struct Tags;
///
/// impl PatternNames for Tags {
///     fn count(&self) -> usize { 1 }
///     fn label(&self, _: usize) -> &str { "tag" }
///     fn plain_form(&self, _: usize, text: &[u8]) -> String { String::from_utf8_lossy(text).to_lowercase() }
/// }
///
/// let nothing = dictc::Builder::new(Default::default()).build()?;
/// let template = Template::new("{label} {term}")?;
/// let replacer = Replacer::with_template(&nothing, &template)?.naming(&Tags);
/// let mut new = Vec::new();
/// replacer.replace_at(b"a #Tea", 0..0, [Hit::of_pattern(0, 2..6)].into_iter(), &mut new)?;
/// assert_eq!(new, b"a tag #tea");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait PatternNames: Debug + Sync {
    /// How many patterns there are. Their numbers start at 0.
    fn count(&self) -> usize;

    /// The label of a pattern's hits.
    fn label(&self, pattern: usize) -> &str;

    /// What stands for the term of a hit with this text. It is the same for every spelling.
    fn plain_form(&self, pattern: usize, text: &[u8]) -> String;
}

impl Hash for dyn PatternNames + '_ {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (0..self.count()).for_each(|pattern| self.label(pattern).hash(state));
    }
}
