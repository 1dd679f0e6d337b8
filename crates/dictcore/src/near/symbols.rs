//! Characters as keys have them. Edits count characters, so a walk takes all the bytes of one at a time.

use crate::format::alphabet::Alphabet;
use crate::format::codes::Codes;
use crate::format::senses::{INNER_LITERAL, LEADING_LITERAL};
use crate::text::{is_spaced_letter, utf8};

/// The bytes of a character in a key, the first lowest.
pub type Symbol = u32;

/// Stands for a character that no key has, and for the places around a word.
pub const NO_SYMBOL: Symbol = u32::MAX;

/// A set of first bytes, with a bit for each place in [`Symbols::firsts`]. Places that are 64 apart share one.
pub type FirstBytes = u64;

pub fn symbol_of(codes: &Codes, c: char) -> Symbol {
    let join = |all: Symbol, &byte: &u8| all << 8 | Symbol::from(byte);
    codes.of(c).map_or(NO_SYMBOL, |code| code.iter().rfold(0, join))
}

/// What the symbols of one index are made of. Each list of bytes is in order.
pub struct Symbols {
    /// By first byte.
    widths: [u8; 256],
    starts_other: [bool; 256],
    bits: [FirstBytes; 256],
    /// The first bytes of all symbols, of spaced letters, and of the others. A byte may start both kinds.
    pub firsts: Vec<u8>,
    pub firsts_of_letters: FirstBytes,
    pub firsts_of_others: Vec<u8>,
    /// The bytes that can follow a first one in a symbol.
    pub continuations: Vec<u8>,
}

impl Symbols {
    pub fn new(codes: &Codes, alphabet: &Alphabet) -> Self {
        let mut symbols = Self {
            widths: [1; 256],
            starts_other: [false; 256],
            bits: [0; 256],
            firsts: Vec::new(),
            firsts_of_letters: 0,
            firsts_of_others: Vec::new(),
            continuations: Vec::new(),
        };
        let mut most_continuations = if codes.is_empty() { 64 } else { 0 };
        for &first in alphabet.after(&[]) {
            let characters = match codes.is_empty() || first.is_ascii() {
                true => Vec::from_iter(utf8::starting_with(first)),
                false => Vec::from_iter(codes.group(first)),
            };
            let Some(code) = characters.first().and_then(|&c| codes.of(c)) else { continue };
            symbols.widths[usize::from(first)] = code.len() as u8;
            if !codes.is_empty() {
                most_continuations = most_continuations.max(characters.len());
            }
            if ![INNER_LITERAL, LEADING_LITERAL].contains(&first) {
                symbols.add_first(first, &characters);
            }
        }
        symbols.continuations =
            (0x80..=0xFF).take(most_continuations).filter(|&b| alphabet.contains(b)).collect();
        symbols
    }

    fn add_first(&mut self, first: u8, characters: &[char]) {
        let letters = characters.iter().filter(|&&c| is_spaced_letter(c)).count();
        self.starts_other[usize::from(first)] = letters < characters.len();
        let bit = 1 << (self.firsts.len() % FirstBytes::BITS as usize);
        self.bits[usize::from(first)] = bit;
        self.firsts.push(first);
        self.firsts_of_letters |= if letters > 0 { bit } else { 0 };
        self.firsts_of_others.extend((letters < characters.len()).then_some(first));
    }

    /// It is 0 for a byte that starts no symbol.
    #[inline(always)]
    pub fn bit_of(&self, first: u8) -> FirstBytes {
        self.bits[usize::from(first)]
    }

    #[inline(always)]
    pub fn width(&self, first: u8) -> usize {
        self.widths[usize::from(first)].into()
    }

    #[inline(always)]
    pub fn may_start_other(&self, first: u8) -> bool {
        self.starts_other[usize::from(first)]
    }

    #[inline(always)]
    pub fn is_spaced_letter(&self, codes: &Codes, symbol: Symbol) -> bool {
        !self.may_start_other(symbol as u8)
            || codes
                .first_character(&symbol.to_le_bytes())
                .is_some_and(|(c, _)| is_spaced_letter(c))
    }
}
