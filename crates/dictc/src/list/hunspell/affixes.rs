//! What a `.aff` file says about forms. Its rules for compounds and for suggestions are passed over.

use std::collections::HashMap;

use dictio::Encoding;
use dictio::document::{Rest, lines};

use crate::error::{Cause, Error};
use crate::list::text::{Text, checked};

pub type Flag = u64;

/// Sorted.
#[derive(Clone, Default)]
pub struct Flags(Vec<Flag>);

impl Flags {
    pub fn has(&self, flag: impl Into<Option<Flag>>) -> bool {
        flag.into().is_some_and(|flag| self.0.binary_search(&flag).is_ok())
    }

    pub fn iter(&self) -> impl Iterator<Item = Flag> {
        self.0.iter().copied()
    }
}

/// How flags are written.
#[derive(Clone, Copy, Default)]
enum Notation {
    #[default]
    Bytes,
    PairsOfBytes,
    Numbers,
    Characters,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Side {
    Prefix,
    Suffix,
}

pub struct Affix {
    pub side: Side,
    pub flag: Flag,
    /// Whether it goes with an affix of the other side.
    pub crosses: bool,
    pub stripped: String,
    pub added: String,
    /// The flags that a word has once it has this affix.
    pub flags: Flags,
    /// For each character from that side inwards: those that it must be among, or must not.
    pub condition: Vec<(Vec<char>, bool)>,
}

#[derive(Default)]
pub struct Affixes {
    classes: [HashMap<Flag, Vec<Affix>>; 2],
    notation: Notation,
    /// A number may stand for one of these, counted from 1. The first line of each table is its length.
    flag_aliases: Option<Vec<Flags>>,
    description_aliases: Option<Vec<Vec<u8>>>,
    ignored: String,
    /// Whether a word takes two prefixes and one suffix, and not the other way round.
    pub has_complex_prefixes: bool,
    pub may_strip_all: bool,
    pub needs_affix: Option<Flag>,
    pub circumfix: Option<Flag>,
    pub forbidden: Option<Flag>,
    pub only_in_compounds: Option<Flag>,
}

/// The class whose rules are being read.
struct Class {
    side: Side,
    flag: Flag,
    crosses: bool,
    line: u64,
    rules_left: usize,
}

/// The lines of either file that are not blank. They are bytes, since the flags of a file in UTF-8 need not be UTF-8.
pub fn numbered(text: &Text) -> impl Iterator<Item = (u64, &[u8])> {
    let records = lines(Rest { text: &text.bytes, line: 1, bom: 0 });
    records.map(|record| (record.line, record.body.trim_ascii_end())).filter(|it| !it.1.is_empty())
}

pub fn fields(line: &[u8]) -> impl Iterator<Item = &[u8]> {
    line.split(u8::is_ascii_whitespace).filter(|field| !field.is_empty())
}

pub fn is_number(field: &[u8]) -> bool {
    number(field).is_some()
}

fn number(field: &[u8]) -> Option<usize> {
    str::from_utf8(field).ok()?.parse().ok()
}

/// What its `SET` line names, as a WHATWG label.
pub fn declared_encoding(text: &Text) -> Result<Option<String>, Error> {
    let declared = numbered(text).find_map(|(line, bytes)| {
        let mut fields = fields(bytes);
        (fields.next()? == b"SET").then_some(line).zip(fields.next())
    });
    let Some((line, name)) = declared else { return Ok(None) };
    let name = String::from_utf8_lossy(name).to_ascii_lowercase();
    let label = name.trim_start_matches("microsoft-").replace("tis620-2533", "tis-620");
    label.parse::<Encoding>().map_err(|error| Error::reading(error).on_line(line))?;
    Ok(Some(label))
}

impl Affixes {
    pub fn parse(text: &Text) -> Result<Self, Error> {
        let mut affixes = Self::default();
        // These say how to read the other lines, and may come after them.
        for (line, bytes) in numbered(text) {
            affixes.take_notation(text, line, &Vec::from_iter(fields(bytes).take(2)))?;
        }
        let mut class = None;
        for (line, bytes) in numbered(text) {
            let fields = Vec::from_iter(fields(bytes));
            match fields[..] {
                [b"PFX", ..] => {
                    affixes.take_affix(Side::Prefix, &mut class, text, line, &fields)?
                }
                [b"SFX", ..] => {
                    affixes.take_affix(Side::Suffix, &mut class, text, line, &fields)?
                }
                _ => affixes.take_option(&fields, text.encoding).map_err(|it| it.on_line(line))?,
            }
        }
        check_whole(class.as_ref())?;
        Ok(affixes)
    }

    fn take_notation(&mut self, text: &Text, line: u64, fields: &[&[u8]]) -> Result<(), Error> {
        match fields {
            [b"FLAG", name] => {
                self.notation = match &name.to_ascii_lowercase()[..] {
                    b"long" => Notation::PairsOfBytes,
                    b"num" => Notation::Numbers,
                    b"utf-8" => Notation::Characters,
                    _ => {
                        return Err(
                            Cause::BadAffixes("FLAG is not long, num or UTF-8").on_line(line)
                        );
                    }
                }
            }
            [b"IGNORE", characters] => {
                self.ignored = checked(characters, line, text.encoding)?.into()
            }
            _ => {}
        }
        Ok(())
    }

    fn take_option(&mut self, fields: &[&[u8]], encoding: Encoding) -> Result<(), Cause> {
        match *fields {
            [b"COMPLEXPREFIXES", ..] => self.has_complex_prefixes = true,
            [b"FULLSTRIP", ..] => self.may_strip_all = true,
            [b"NEEDAFFIX" | b"PSEUDOROOT", flag, ..] => {
                self.needs_affix = Some(self.flag(flag, encoding)?)
            }
            [b"CIRCUMFIX", flag, ..] => self.circumfix = Some(self.flag(flag, encoding)?),
            [b"FORBIDDENWORD", flag, ..] => self.forbidden = Some(self.flag(flag, encoding)?),
            [b"ONLYINCOMPOUND", flag, ..] => {
                self.only_in_compounds = Some(self.flag(flag, encoding)?)
            }
            [b"AF", _, ..] if self.flag_aliases.is_none() => self.flag_aliases = Some(Vec::new()),
            [b"AF", ..] => {
                let flags = self.spelled_flags(fields.get(1).unwrap_or(&&[][..]), encoding);
                self.flag_aliases.get_or_insert_default().push(flags);
            }
            [b"AM", ..] => match &mut self.description_aliases {
                Some(aliases) => aliases.push(fields[1..].join(&b' ')),
                None => self.description_aliases = Some(Vec::new()),
            },
            _ => {}
        }
        Ok(())
    }

    /// A line that starts a class, or one of its rules.
    fn take_affix(
        &mut self,
        side: Side,
        class: &mut Option<Class>,
        text: &Text,
        line: u64,
        fields: &[&[u8]],
    ) -> Result<(), Error> {
        let fault = |cause| Cause::BadAffixes(cause).on_line(line);
        let [_, flag, third, fourth, ref rest @ ..] = *fields else {
            return Err(fault("an affix's line has fewer than four fields"));
        };
        let flag = self.flag(flag, text.encoding).map_err(|cause| cause.on_line(line))?;
        let header = number(fourth).filter(|_| matches!(third, b"Y" | b"N"));
        let is_own = |class: &&mut Class| {
            (class.side, class.flag) == (side, flag) && (class.rules_left > 0 || header.is_none())
        };
        let Some(class) = class.as_mut().filter(is_own) else {
            check_whole(class.as_ref())?;
            let rules_left =
                header.ok_or_else(|| fault("an affix comes before its class's first line"))?;
            *class = Some(Class { side, flag, crosses: third == b"Y", line, rules_left });
            return Ok(());
        };
        class.rules_left = class.rules_left.saturating_sub(1);
        let mut parts = fourth.splitn(2, |&byte| byte == b'/');
        let [added, flags] = [(); 2].map(|()| parts.next().unwrap_or_default());
        let spelled =
            |field| checked(field, line, text.encoding).map(|it| if it == "0" { "" } else { it });
        let condition = checked(
            rest.first().filter(|it| it[0] != b'#').unwrap_or(&&b"."[..]),
            line,
            text.encoding,
        )?;
        let mut condition =
            parse_condition(condition).ok_or_else(|| fault("a condition's [ is not closed"))?;
        if side == Side::Suffix {
            condition.reverse();
        }
        let affix = Affix {
            side,
            flag,
            crosses: class.crosses,
            stripped: spelled(third)?.into(),
            added: self.without_ignored(spelled(added)?),
            flags: self.flags(flags, text.encoding).map_err(|cause| cause.on_line(line))?,
            condition,
        };
        self.classes[side as usize].entry(flag).or_default().push(affix);
        Ok(())
    }

    /// The affixes of one side that these flags allow.
    pub fn allowed<'a>(&'a self, side: Side, flags: &'a Flags) -> impl Iterator<Item = &'a Affix> {
        flags.iter().filter_map(move |flag| self.classes[side as usize].get(&flag)).flatten()
    }

    pub fn without_ignored(&self, word: &str) -> String {
        word.replace(|c| self.ignored.contains(c), "")
    }

    /// What follows a stem and its flags, with any alias undone.
    pub fn description<'a>(&'a self, written: &'a [u8]) -> &'a [u8] {
        let place = number(written.trim_ascii()).and_then(|number| number.checked_sub(1));
        let aliased = self.description_aliases.as_ref().zip(place);
        aliased.and_then(|(aliases, place)| aliases.get(place)).map_or(written, |it| it)
    }

    /// Those after a stem or an affix.
    pub fn flags(&self, written: &[u8], encoding: Encoding) -> Result<Flags, Cause> {
        match self.flag_aliases.as_ref().filter(|_| !written.is_empty()) {
            None => Ok(self.spelled_flags(written, encoding)),
            Some(aliases) => number(written)
                .and_then(|number| aliases.get(number.checked_sub(1)?).cloned())
                .ok_or(Cause::BadRow("the flags are not the number of an AF line")),
        }
    }

    fn flag(&self, written: &[u8], encoding: Encoding) -> Result<Flag, Cause> {
        let flags = self.in_order(written, encoding);
        flags.first().copied().ok_or(Cause::BadAffixes("a flag is not written as FLAG says"))
    }

    fn spelled_flags(&self, written: &[u8], encoding: Encoding) -> Flags {
        let mut flags = self.in_order(written, encoding);
        flags.sort_unstable();
        flags.dedup();
        Flags(flags)
    }

    fn in_order(&self, written: &[u8], encoding: Encoding) -> Vec<Flag> {
        let characters =
            || Vec::from_iter(String::from_utf8_lossy(written).chars().map(Flag::from));
        // In any other encoding, each byte of the file has become a character.
        let bytes = || match encoding == Encoding::UTF_8 {
            true => Vec::from_iter(written.iter().copied().map(Flag::from)),
            false => characters(),
        };
        match self.notation {
            Notation::Bytes => bytes(),
            Notation::Characters => characters(),
            Notation::PairsOfBytes => {
                bytes().chunks_exact(2).map(|it| it[0] << 32 | it[1]).collect()
            }
            // As in Hunspell, anything else is no flag. Published dictionaries have such slips.
            Notation::Numbers => written
                .split(|&byte| byte == b',')
                .filter_map(number)
                .map(|it| it as Flag)
                .collect(),
        }
    }
}

fn check_whole(class: Option<&Class>) -> Result<(), Error> {
    let Some(class) = class.filter(|class| class.rules_left > 0) else { return Ok(()) };
    Err(Cause::BadAffixes("fewer affixes follow than this line says").on_line(class.line))
}

fn parse_condition(mut written: &str) -> Option<Vec<(Vec<char>, bool)>> {
    let mut condition = Vec::new();
    while let Some(first) = written.chars().next() {
        written = &written[first.len_utf8()..];
        condition.push(match first {
            '.' => (Vec::new(), false),
            '[' => {
                let (set, rest) = written.split_once(']')?;
                written = rest;
                let excluded = set.strip_prefix('^');
                (excluded.unwrap_or(set).chars().collect(), excluded.is_none())
            }
            _ => (vec![first], true),
        });
    }
    Some(condition)
}
