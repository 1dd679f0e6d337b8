//! The labels of an index, as a view that a loop over hits makes once.

use crate::format::packed::Packed;
use crate::format::spans::Spans;

/// Some text, and whatever follows it. With that to spare, a short text can be copied or checked
/// as one vector, without a call or a branch on its length.
#[derive(Clone, Copy, Default)]
pub struct Padded<'a> {
    onward: &'a [u8],
    len: usize,
}

impl<'a> Padded<'a> {
    /// The part of `range` that lies inside `whole`.
    #[inline(always)]
    pub fn within(whole: &'a [u8], range: std::ops::Range<usize>) -> Self {
        let onward = whole.get(range.start..).unwrap_or_default();
        Self { onward, len: range.end.saturating_sub(range.start).min(onward.len()) }
    }

    #[inline(always)]
    pub fn bytes(self) -> &'a [u8] {
        &self.onward[..self.len]
    }

    #[inline(always)]
    pub fn onward(self) -> &'a [u8] {
        self.onward
    }

    /// Empty in a forged index, if it is not UTF-8.
    #[inline]
    pub fn text(self) -> &'a str {
        str::from_utf8(self.bytes()).unwrap_or_default()
    }

    /// `N` bytes that start with all of it, if it is that short and there are that many.
    #[inline(always)]
    fn chunk<const N: usize>(self) -> Option<&'a [u8; N]> {
        self.onward.first_chunk().filter(|_| self.len <= N)
    }

    #[inline(always)]
    pub fn append_to(self, out: &mut Vec<u8>) {
        match self.chunk::<32>() {
            Some(chunk) => {
                // As a slice, the compiler would merge it with the copy below into one call of `memcpy`.
                out.extend(*chunk);
                out.truncate(out.len() - chunk.len() + self.len);
            }
            None => out.extend_from_slice(self.bytes()),
        }
    }
}

impl<'a, T: AsRef<[u8]> + ?Sized> From<&'a T> for Padded<'a> {
    #[inline(always)]
    fn from(text: &'a T) -> Self {
        Self { onward: text.as_ref(), len: text.as_ref().len() }
    }
}

#[derive(Clone, Copy)]
pub struct Texts<'a> {
    pub spans: Spans<'a>,
    pub bytes: &'a [u8],
}

impl<'a> Texts<'a> {
    #[inline(always)]
    pub fn get(&self, number: usize) -> Padded<'a> {
        Padded::within(self.bytes, self.spans.get(number))
    }
}

#[derive(Clone, Copy)]
pub struct Catalog<'a> {
    pub(crate) labels: Texts<'a>,
    pub(crate) label_count: usize,
    pub(crate) term_labels: Spans<'a>,
    pub(crate) references: Packed<'a>,
}

impl<'a> Catalog<'a> {
    #[inline(always)]
    pub fn label(&self, number: usize) -> Padded<'a> {
        self.labels.get(number)
    }

    /// Gives the first label of any of `terms` terms, which must all have one.
    #[inline(always)]
    pub(crate) fn first_labels(self, terms: usize) -> impl Fn(u32) -> Padded<'a> {
        // With one label each, as is usual, a term's reference is at its id.
        let one_each = self.term_labels.get(terms.saturating_sub(1)).end == terms;
        #[inline(always)]
        move |id| {
            let id = id as usize;
            let place = if one_each { id } else { self.term_labels.get(id).start };
            self.labels.get(self.references.get(place) as usize)
        }
    }

    /// In list order.
    #[inline(always)]
    pub fn label_numbers(&self, id: u32) -> impl ExactSizeIterator<Item = usize> + Clone + use<'a> {
        let most = self.label_count;
        let references = self.references;
        let span = if most == 0 { 0..0 } else { self.term_labels.get(id as usize) };
        // A term has each label at most once, which bounds a forged span.
        span.take(most).map(move |place| (references.get(place) as usize).min(most - 1))
    }

    #[inline(always)]
    pub fn labels(&self, id: u32) -> impl ExactSizeIterator<Item = Padded<'a>> + Clone + use<'a> {
        let labels = self.labels;
        self.label_numbers(id).map(move |number| labels.get(number))
    }
}
