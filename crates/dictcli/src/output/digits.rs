//! Numbers in decimal. They are most of a row, and their lengths defeat branch prediction.

const GROUP: u64 = 10_000;

/// Four digits for each number below [`GROUP`], the first in the lowest byte.
static DIGITS: [u32; GROUP as usize] = {
    let mut table = [0; GROUP as usize];
    let mut number = 0;
    while number < GROUP as u32 {
        table[number as usize] = (number / 1000)
            | (number / 100 % 10) << 8
            | (number / 10 % 10) << 16
            | (number % 10) << 24;
        number += 1;
    }
    table
};
const ZEROS: u32 = u32::from_le_bytes([b'0'; 4]);

#[inline(always)]
pub fn push_number(number: u64, out: &mut Vec<u8>) {
    if number < GROUP {
        return push_first_group(number, out);
    }
    match number / GROUP {
        first @ ..GROUP => push_first_group(first, out),
        more => push_groups(more, out),
    }
    out.extend_from_slice(&(DIGITS[(number % GROUP) as usize] | ZEROS).to_le_bytes());
}

#[inline(never)]
fn push_groups(number: u64, out: &mut Vec<u8>) {
    push_number(number, out);
}

#[inline(always)]
fn push_first_group(number: u64, out: &mut Vec<u8>) {
    let digits = DIGITS[number as usize];
    let leading_zeros = (digits | 1 << 24).trailing_zeros() as usize / 8;
    out.extend_from_slice(&(digits >> (8 * leading_zeros) | ZEROS).to_le_bytes());
    out.truncate(out.len() - leading_zeros);
}

#[cfg(test)]
mod tests {
    #[test]
    fn as_the_standard_library_prints_them() {
        let every_group = (0..10_000).flat_map(|n| [n, n * 10_001, n * 1_0001_0001_0001]);
        let edges = (0..20).flat_map(|power| [10_u64.pow(power) - 1, 10_u64.pow(power)]);
        for number in every_group.chain(edges).chain([u64::MAX]) {
            let mut out = b"x".to_vec();
            super::push_number(number, &mut out);
            assert_eq!(out, format!("x{number}").as_bytes());
        }
    }
}
