//! A saved index, edited anywhere and given valid checksums, opens safely or not at all.

#![no_main]

#[path = "../../crates/dictcore/tests/index/exercise.rs"]
mod exercise;

use dictcore::Dictionary;
use dictcore::internal::format::container::seal;

const PTN: &[u8] = include_bytes!("../../fixtures/v1/word-chars.ptn");
const LENS: &[u8] = include_bytes!("../../fixtures/v1/word-chars.lens");
const TEXT: &[u8] = include_bytes!("../../fixtures/v1/text.txt");

libfuzzer_sys::fuzz_target!(|input: (Vec<(u16, u8)>, &[u8])| {
    let (edits, text) = input;
    let mut both = [PTN, LENS].concat();
    for (at, byte) in edits {
        both[usize::from(at) % (PTN.len() + LENS.len())] = byte;
    }
    let (mut lens, mut ptn) = (both.split_off(PTN.len()), both);
    lens[24..64].copy_from_slice(&ptn[24..64]);
    seal(&mut ptn);
    seal(&mut lens);
    if let Ok(dictionary) = Dictionary::from_bytes(ptn, lens) {
        exercise::exercise(&dictionary, &[TEXT, text].concat());
    }
});
