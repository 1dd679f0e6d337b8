//! Short codes for the characters of a list, so that a step down the trie takes a whole letter.
//!
//! The trie holds *keys*. A key is a compared form in UTF-8, or if the index has codes, with a code for
//! each character beyond ASCII. The list's characters are cut, in order, into groups. A character that
//! is alone in its group has one byte, and any other has two. So keys sort as their forms do:
//!
//! ```text
//! groups    é ü          д    м    о
//! codes     80 80  80 81   81   82   83        the key of `дом 7` is 81 83 82 20 37
//! ```

use arrayvec::ArrayVec;

use crate::text::utf8;

const FIRST_CODE: u8 = 0x80;
/// The most groups, and the most characters in one. Prepared text needs the four highest bytes.
pub const MOST_CODES: usize = 124;
/// The code points in a window, which starts at a multiple of this.
pub const WINDOW: usize = 128;
/// The windows whose characters have two or three bytes.
pub const WINDOWS: std::ops::Range<usize> = 1..0x1_0000 / WINDOW;

/// By default there are none, and keys are UTF-8.
#[derive(Clone, Debug, Default)]
pub struct Codes {
    /// In order, each with its code. A code of one byte ends with 0.
    characters: Vec<(char, [u8; 2])>,
    /// Where each group starts in `characters`, and then where the last one ends.
    groups: Vec<usize>,
    /// The number of the window that most of the list's letters are in, and by place in it, their
    /// codes of one byte or else 0.
    window: usize,
    in_window: Vec<u8>,
}

impl Codes {
    /// `None` unless the characters are beyond ASCII and in order, and the groups within the limits.
    pub fn new(window: usize, groups: &[Vec<char>]) -> Option<Self> {
        let fits = |len| (1..=MOST_CODES).contains(&len);
        let all = || groups.iter().flatten().copied();
        let is_sound = WINDOWS.contains(&window)
            && fits(groups.len())
            && groups.iter().all(|group| fits(group.len()))
            && ['\x7F'].into_iter().chain(all()).is_sorted_by(|a, b| a < b);
        if !is_sound {
            return None;
        }
        let mut codes = Self { window, in_window: vec![0; WINDOW], ..Self::default() };
        for (first, group) in (FIRST_CODE..).zip(groups) {
            codes.groups.push(codes.characters.len());
            if let &[alone] = &group[..] {
                codes.characters.push((alone, [first, 0]));
                if alone as usize / WINDOW == window {
                    codes.in_window[alone as usize % WINDOW] = first;
                }
            } else {
                let coded = (FIRST_CODE..).zip(group).map(|(second, &c)| (c, [first, second]));
                codes.characters.extend(coded);
            }
        }
        codes.groups.push(codes.characters.len());
        Some(codes)
    }

    pub fn encode(&self) -> Vec<u8> {
        let Some(window) = self.window() else { return Vec::new() };
        let group = |bounds: &[usize]| {
            String::from_iter(self.characters[bounds[0]..bounds[1]].iter().map(|coded| coded.0))
        };
        let groups = Vec::from_iter(self.groups.windows(2).map(group)).join(" ");
        [&(window as u16).to_le_bytes(), groups.as_bytes()].concat()
    }

    pub fn decode(section: &[u8]) -> Option<Self> {
        if section.is_empty() {
            return Some(Self::default());
        }
        let (&window, groups) = section.split_first_chunk()?;
        let groups = str::from_utf8(groups).ok()?.split(' ').take(MOST_CODES + 1);
        let groups = groups.map(|group| group.chars().take(MOST_CODES + 1).collect());
        Self::new(u16::from_le_bytes(window).into(), &Vec::from_iter(groups))
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.characters.is_empty()
    }

    pub fn window(&self) -> Option<usize> {
        (!self.is_empty()).then_some(self.window)
    }

    pub fn characters(&self) -> impl Iterator<Item = char> {
        self.characters.iter().map(|coded| coded.0)
    }

    /// The characters whose codes start with `first`.
    pub fn group(&self, first: u8) -> impl Iterator<Item = char> {
        let later = self.groups.get(usize::from(first.wrapping_sub(FIRST_CODE))..);
        let &[start, end] = later.and_then(<[usize]>::first_chunk).unwrap_or(&[0; 2]);
        self.characters[start..end].iter().map(|coded| coded.0)
    }

    /// What stands for `c` in a key. `None` if no term can have it.
    #[inline]
    pub fn of(&self, c: char) -> Option<ArrayVec<u8, 4>> {
        if c.is_ascii() || self.is_empty() {
            return Some(c.encode_utf8(&mut [0; 4]).bytes().collect());
        }
        let code = match self.in_window.get((c as usize).wrapping_sub(self.window * WINDOW)) {
            Some(&code @ 1..) => [code, 0],
            _ => self.characters[self.characters.binary_search_by_key(&c, |coded| coded.0).ok()?].1,
        };
        Some(code.into_iter().filter(|&byte| byte != 0).collect())
    }

    /// Appends the key of a compared form. `None` if no term can have one of its characters.
    #[inline]
    pub fn append_key(&self, form: &str, key: &mut impl Extend<u8>) -> Option<()> {
        if self.is_empty() {
            key.extend(form.bytes());
            return Some(());
        }
        form.chars().try_for_each(|c| self.of(c).map(|code| key.extend(code)))
    }

    /// The bytes that the start of some term's form takes in its key.
    #[inline]
    pub fn key_len(&self, form: &str) -> usize {
        if self.is_empty() {
            return form.len();
        }
        form.chars().filter_map(|c| self.of(c)).map(|code| code.len()).sum()
    }

    /// The character that `key` starts with, and how many bytes it takes there.
    #[inline]
    pub fn first_character(&self, key: &[u8]) -> Option<(char, usize)> {
        let first = *key.first()?;
        if first.is_ascii() || self.is_empty() {
            return utf8::char_at(key, 0).map(|c| (c, c.len_utf8()));
        }
        let &[start, end] = self.groups.get(usize::from(first - FIRST_CODE)..)?.first_chunk()?;
        match &self.characters[start..end] {
            [alone] => Some((alone.0, 1)),
            group => Some((group.get(usize::from(key.get(1)?.checked_sub(FIRST_CODE)?))?.0, 2)),
        }
    }

    /// The compared form of `key`, which is written to `buffer` if it differs. Empty if there is none.
    #[inline]
    pub fn form<'a>(&self, mut key: &'a [u8], buffer: &'a mut Vec<u8>) -> &'a [u8] {
        if self.is_empty() {
            return key;
        }
        buffer.clear();
        while let Some((c, len)) = self.first_character(key) {
            buffer.extend(c.encode_utf8(&mut [0; 4]).bytes());
            key = &key[len..];
        }
        if key.is_empty() { buffer } else { &[] }
    }
}
