//! Finds the few places where an escape may start.
//!
//! Every byte of every input passes through here, so this must cost a small part of a search. An opener
//! alone is too common: a dictionary has a backslash on most lines. So the byte after it counts too.

use wide::i8x16;

use crate::position::bits;

pub const ESCAPE: u8 = 0x1B;
const CHUNK: usize = 64;

/// Without branches, so that a loop of these becomes vector code.
#[inline(always)]
fn is_sign(byte: u8, next: u8) -> bool {
    let is_letter_of_json =
        b"\"/\\bfnrtu".iter().fold(false, |is_one, &letter| is_one | (next == letter));
    let opens_others = (byte == b'%') | (byte == b'&') | (byte == b'<') | (byte == ESCAPE);
    (byte == b'\\') & is_letter_of_json | opens_others & (next as i8 > b' ' as i8)
}

#[inline(always)]
fn is_opener(byte: u8) -> bool {
    matches!(byte, b'\\' | b'%' | b'&' | b'<' | ESCAPE)
}

#[inline(always)]
fn openers(bytes: &[u8; 16]) -> u32 {
    bits(bytes, |bytes| {
        let is = |byte: u8| bytes.simd_eq(i8x16::splat(byte as i8));
        is(b'\\') | is(b'%') | is(b'&') | is(b'<') | is(ESCAPE)
    })
}

/// How many bytes at the start of `text` surely have no sign.
#[inline(always)]
fn plain_chunks(text: &[u8]) -> usize {
    let mut at = 0;
    while let Some(chunk) = text[at..].first_chunk::<{ CHUNK + 1 }>() {
        let mut any = 0;
        for place in 0..CHUNK {
            any |= u8::from(is_sign(chunk[place], chunk[place + 1]));
        }
        if any != 0 {
            break;
        }
        at += CHUNK;
    }
    at
}

/// The same in half the instructions. A shuffle looks a byte up by its low four bits, so it finds a byte
/// itself just if that is in the table.
#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn plain_chunks_with_avx2(text: &[u8]) -> usize {
    use std::arch::x86_64::*;

    let table = |bytes: &[u8]| {
        let mut table = [0x80; 32];
        for &byte in bytes {
            table[usize::from(byte % 16)] = byte;
            table[usize::from(byte % 16) + 16] = byte;
        }
        bytemuck::cast(table)
    };
    let openers = table(&[b'%', b'&', b'<', ESCAPE]);
    let letters = table(b"\"/\\fntu");
    let is_in = |table, bytes| _mm256_cmpeq_epi8(_mm256_shuffle_epi8(table, bytes), bytes);
    let all = |byte: u8| _mm256_set1_epi8(byte as i8);
    let signs = |chunk: &[u8]| {
        let bytes = bytemuck::pod_read_unaligned(&chunk[..32]);
        let next = bytemuck::pod_read_unaligned(&chunk[1..33]);
        let is_b_or_r = _mm256_cmpeq_epi8(_mm256_or_si256(next, all(b'b' ^ b'r')), all(b'r'));
        let is_letter = _mm256_or_si256(is_in(letters, next), is_b_or_r);
        _mm256_or_si256(
            _mm256_and_si256(_mm256_cmpeq_epi8(bytes, all(b'\\')), is_letter),
            _mm256_and_si256(is_in(openers, bytes), _mm256_cmpgt_epi8(next, all(b' '))),
        )
    };
    let mut at = 0;
    while let Some(chunk) = text[at..].first_chunk::<{ CHUNK + 1 }>()
        && _mm256_movemask_epi8(_mm256_or_si256(signs(chunk), signs(&chunk[32..]))) == 0
    {
        at += CHUNK;
    }
    at
}

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
fn plain_len(text: &[u8]) -> usize {
    if !is_x86_feature_detected!("avx2") {
        return plain_chunks(text);
    }
    // SAFETY: this CPU has AVX2, which is all that the function needs.
    unsafe { plain_chunks_with_avx2(text) }
}

#[cfg(not(target_arch = "x86_64"))]
fn plain_len(text: &[u8]) -> usize {
    plain_chunks(text)
}

/// The first sign from `at` on. An opener at the very end is one.
#[inline]
pub fn next_sign(text: &[u8], mut at: usize) -> Option<usize> {
    while at < text.len() {
        if text.len() - at > CHUNK {
            at += plain_len(&text[at..]);
        }
        let end = text.len().min(at + CHUNK);
        let (whole, rest) = text[at..end].as_chunks();
        let last = match text[..end].last_chunk() {
            Some(last) => openers(last) >> (16 - rest.len()),
            None => rest.iter().rfold(0, |all, &byte| all << 1 | u32::from(is_opener(byte))),
        };
        let mut places =
            whole.iter().rfold(u64::from(last), |all, bytes| all << 16 | u64::from(openers(bytes)));
        while places != 0 {
            let place = at + places.trailing_zeros() as usize;
            if text.get(place + 1).is_none_or(|&next| is_sign(text[place], next)) {
                return Some(place);
            }
            places &= places - 1;
        }
        at = end;
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_vectors_find_what_a_plain_loop_does() {
        let mut random = fastrand::Rng::with_seed(29);
        for _ in 0..3000 {
            let rarity = random.usize(1..200);
            let mut byte = || match random.usize(..rarity) {
                0 => *random.choice(b"\\%&<\x1B").unwrap(),
                _ => *random.choice(b" A\"/bfnrtuv\xC3\x80").unwrap(),
            };
            let text = Vec::from_iter((0..rarity * 3 % 401).map(|_| byte()));
            let is_one = |&at: &usize| match text[at..] {
                [byte, next, ..] => is_sign(byte, next),
                _ => is_opener(text[at]),
            };
            let signs = std::iter::successors(next_sign(&text, 0), |&at| next_sign(&text, at + 1));
            assert!(signs.eq((0..text.len()).filter(is_one)));
        }
    }
}
