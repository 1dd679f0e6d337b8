//! Some text, and whatever follows it. With that to spare, a short text is checked and copied as one
//! vector, without a call or a branch on its length.

#[derive(Clone, Copy)]
pub struct Padded<'a> {
    onward: &'a [u8],
    len: usize,
}

impl<'a> Padded<'a> {
    /// The first `len` bytes of `onward`.
    #[inline(always)]
    pub fn new(onward: &'a [u8], len: usize) -> Self {
        Self { onward, len }
    }

    #[inline(always)]
    pub fn bytes(self) -> &'a [u8] {
        &self.onward[..self.len]
    }

    /// Appends it if `N` bytes can be read, and `passing` says that enough of them are fit to copy.
    #[inline(always)]
    pub fn append_if<const N: usize>(
        self,
        passing: impl Fn(&[u8; N]) -> usize,
        out: &mut Vec<u8>,
    ) -> bool {
        let Some(chunk) = self.onward.first_chunk().filter(|&chunk| self.len <= passing(chunk))
        else {
            return false;
        };
        out.extend_from_slice(chunk);
        out.truncate(out.len() - N + self.len);
        true
    }
}

impl<'a, T: AsRef<[u8]> + ?Sized> From<&'a T> for Padded<'a> {
    #[inline(always)]
    fn from(text: &'a T) -> Self {
        Self::new(text.as_ref(), text.as_ref().len())
    }
}
