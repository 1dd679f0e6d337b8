//! A font's table from its codes to Unicode. Only its entries are read: `lopdf` refuses a table whose heading is unusual.

use std::collections::{BTreeMap, HashMap};

use memchr::memmem;

/// The number of a code's bytes, and their value.
type Code = (usize, u32);

#[derive(Default)]
pub struct UnicodeMap {
    singles: HashMap<Code, Vec<u16>>,
    /// By the first of some codes, the last of them and the text of the first, whose last unit counts up.
    ranges: BTreeMap<Code, (u32, Vec<u16>)>,
}

fn code_of(bytes: &[u8]) -> Code {
    (bytes.len(), bytes.iter().fold(0, |code, &byte| code << 8 | u32::from(byte)))
}

fn units(bytes: &[u8]) -> Vec<u16> {
    bytes.chunks(2).map(|unit| code_of(unit).1 as u16).collect()
}

/// Each `<…>` of a section, with whether a `[` comes before it and a `]` after.
fn strings(section: &[u8]) -> impl Iterator<Item = (Vec<u8>, [bool; 2])> {
    let pieces = section.split(|&byte| byte == b'<');
    pieces.clone().zip(pieces.skip(1)).map(|(before, piece)| {
        let digits = piece
            .iter()
            .take_while(|&&byte| byte != b'>')
            .filter_map(|&byte| char::from(byte).to_digit(16));
        let bytes = Vec::from_iter(digits)
            .chunks(2)
            .map(|pair| pair.iter().fold(0, |byte, &it| byte << 4 | it as u8))
            .collect();
        (bytes, [before.contains(&b'['), piece.contains(&b']')])
    })
}

impl UnicodeMap {
    pub fn parse(table: &[u8]) -> Self {
        let mut map = Self::default();
        let mut starts =
            memmem::find_iter(table, b"beginbf").map(|at| at + "beginbf".len()).peekable();
        while let Some(start) = starts.next() {
            let section = &table[start..starts.peek().copied().unwrap_or(table.len())];
            let mut strings =
                strings(&section[..memmem::find(section, b"endbf").unwrap_or(section.len())]);
            while let Some(((first, _), (second, _))) = strings.next().zip(strings.next()) {
                let (len, mut code) = code_of(&first);
                if section.starts_with(b"char") {
                    map.singles.insert((len, code), units(&second));
                    continue;
                }
                let Some((mut text, [is_listed, mut is_last])) = strings.next() else { break };
                if !is_listed {
                    map.ranges.insert((len, code), (code_of(&second).1, units(&text)));
                    continue;
                }
                map.singles.insert((len, code), units(&text));
                while !is_last && let Some(next) = strings.next() {
                    (text, [_, is_last]) = next;
                    code = code.wrapping_add(1);
                    map.singles.insert((len, code), units(&text));
                }
            }
        }
        map
    }

    /// It is empty for the later glyphs of a cluster.
    pub fn get(&self, code: Code) -> Option<String> {
        let in_range = || {
            let (first, (last, text)) = self.ranges.range(..=code).next_back()?;
            let mut text = Some(text).filter(|_| first.0 == code.0 && code.1 <= *last)?.clone();
            text.last_mut().map(|unit| *unit = unit.wrapping_add((code.1 - first.1) as u16))?;
            Some(text)
        };
        let text = String::from_utf16(&self.singles.get(&code).cloned().or_else(in_range)?).ok()?;
        (!text.contains(['\0', '\u{FFFD}', '\u{FFFF}'])).then_some(text)
    }

    /// The code that `string` starts with, where codes differ in length, and its text.
    pub fn first_of(&self, string: &[u8]) -> (Code, Option<String>) {
        let mut codes = (1..=string.len().min(4)).map(|len| code_of(&string[..len]));
        codes
            .find_map(|code| Some((code, Some(self.get(code)?))))
            .unwrap_or((code_of(&string[..string.len().min(2)]), None))
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn each_kind_of_entry() {
        let map = super::UnicodeMap::parse(
            b"/CMapName //odd,name def 3 beginbfchar <01> <00660069> <02> <> <03> <0000> endbfchar\r\
              2 beginbfrange <0010> <0012> [<0058> <D83DDE80>] <0020><0022><0041> endbfrange",
        );
        let texts = [(1, 1), (1, 2), (1, 3), (2, 0x11), (2, 0x22), (2, 0x23), (1, 0x22)]
            .map(|code| map.get(code));
        assert_eq!(
            texts.each_ref().map(Option::as_deref),
            [Some("fi"), Some(""), None, Some("🚀"), Some("C"), None, None]
        );
    }
}
