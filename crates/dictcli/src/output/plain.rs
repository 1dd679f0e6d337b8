//! Finds with vectors that a short text needs no escaping, as nearly every hit does not.

use wide::i8x16;

use super::Padded;

/// Appends `text` if it is short, and has only printable characters other than `special`.
#[inline(always)]
pub fn append_if_plain<const N: usize>(
    text: Padded<'_>,
    special: [u8; N],
    out: &mut Vec<u8>,
) -> bool {
    let ascii_len =
        |chunk: &[u8; 16]| (odd_bytes(chunk, special) | 1 << 16).trailing_zeros() as usize;
    text.append_if(ascii_len, out) || append_if_letters(text, special, out)
}

/// A bit for each byte that is `special`, or is not printable ASCII.
#[inline(always)]
fn odd_bytes<const N: usize>(chunk: &[u8; 16], special: [u8; N]) -> u32 {
    // Adding 1 makes DEL negative, as all that is not ASCII already is, but for 0xFF, which is 0.
    let bytes = i8x16::new(chunk.map(|byte| byte as i8));
    let mut odd = (bytes + i8x16::splat(1)).simd_lt(i8x16::splat(0x21));
    for byte in special {
        odd |= bytes.simd_eq(i8x16::splat(byte as i8));
    }
    odd.to_bitmask()
}

/// It leaves out the leads that controls and full-width signs have, and `ED`, which surrogates would.
#[inline(never)]
fn append_if_letters<const N: usize>(
    text: Padded<'_>,
    special: [u8; N],
    out: &mut Vec<u8>,
) -> bool {
    let len = text.bytes().len();
    let passing = |chunk: &[u8; 32]| {
        let all = |find: &dyn Fn(&[u8; 16]) -> u32| {
            chunk.as_chunks().0.iter().rfold(0, |all, bytes| all << 16 | u64::from(find(bytes)))
        };
        let inside = (1 << len.min(chunk.len())) - 1;
        let between = |first: u8, last: u8| {
            inside
                & all(&|bytes| {
                    let moved = i8x16::new(bytes.map(|byte| byte.wrapping_sub(first ^ 0x80) as i8));
                    moved.simd_lt(i8x16::splat(((last - first + 1) ^ 0x80) as i8)).to_bitmask()
                })
        };
        let of_three = between(0xE0, 0xE1) | between(0xE3, 0xEC);
        let leads = between(0xC3, 0xDF) | of_three;
        let tails = leads << 1 | of_three << 2;
        let overlong = between(0xE0, 0xE0) << 1 & between(0x80, 0x9F);
        let odd = inside & all(&|bytes| odd_bytes(bytes, special));
        let is_plain = tails == between(0x80, 0xBF) && odd & !(leads | tails) | overlong == 0;
        if is_plain { chunk.len() } else { 0 }
    };
    text.append_if(passing, out)
}
