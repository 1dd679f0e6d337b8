//! Pseudonyms that only the holder of a secret can work out.

use std::fmt;

/// Tokens in different files and runs must match, so this and the method never change.
const CONTEXT: &str = "dictcli token 1";
const DIGITS: usize = 16;

#[derive(Clone, Hash)]
pub struct Key([u8; blake3::KEY_LEN]);

impl Key {
    pub fn new(secret: &[u8]) -> Self {
        Self(blake3::derive_key(CONTEXT, secret))
    }

    pub fn append_token(&self, name: &str, out: &mut Vec<u8>) {
        let digits = blake3::keyed_hash(&self.0, name.as_bytes()).to_hex();
        out.extend_from_slice(&digits.as_bytes()[..DIGITS]);
    }
}

/// It must not reach a log.
impl fmt::Debug for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Key").finish_non_exhaustive()
    }
}
