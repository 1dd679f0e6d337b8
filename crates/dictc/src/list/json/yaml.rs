//! A list in YAML, which is written out as JSON on the same lines and then read as that.
//!
//! Every scalar is the text that it was typed as, so `no`, `true` and `007` stay words. Only a missing value
//! is null, and so is `null` as the value of a key.

use std::collections::HashMap;
use std::ops::Range;

use dictio::ErrorKind as InputKind;
use dictio::json::quote;
use dictio::{Allowance, Encoding};
use saphyr_parser::{Event, Parser, ScalarStyle};

use super::document::values;
use super::shapes::read_value;
use crate::Error;
use crate::list::ListOptions;
use crate::list::comments::{Quoting, without_comments};
use crate::list::intake::Intake;
use crate::list::text::{Text, checked};

/// Says whether it was YAML. A file that is only named so, and has neither a sequence nor a map, is not.
pub fn read(text: &Text, intake: &mut Intake<'_>) -> Result<bool, Error> {
    let skipping = ListOptions::default().with_skipped_lines(intake.options.skipped_lines);
    let yaml = without_comments(&text.bytes, &skipping, Quoting::Json);
    let json = to_json(checked(&yaml, 1, text.encoding)?)?;
    if intake.options.format.is_none() && json.trim_ascii_start().starts_with(b"\"") {
        return Ok(false);
    }
    intake.summary.say("YAML");
    for document in values(&json, 1, Encoding::UTF_8) {
        read_value(document?, &json, intake)?;
    }
    Ok(true)
}

/// A sequence or a map that has not ended.
struct Open {
    is_map: bool,
    /// Keys and values both count.
    members: usize,
    anchor: usize,
    start: usize,
}

fn to_json(yaml: &str) -> Result<Vec<u8>, Error> {
    let fault = |message: &str, line: usize| {
        Error::of_input(InputKind::NotYaml, format!("not YAML that can be read: {message}"))
            .on_line(line as u64)
    };
    let mut json = Vec::with_capacity(yaml.len());
    let mut line = 1;
    let mut open = Vec::<Open>::new();
    let mut anchors = HashMap::<usize, Range<usize>>::new();
    // An alias of aliases doubles with each line.
    let mut allowance = Allowance::of_file(yaml.len());
    for event in Parser::new_from_str(yaml) {
        let (event, span) = event.map_err(|error| fault(error.info(), error.marker().line()))?;
        match event {
            Event::SequenceEnd | Event::MappingEnd => {
                let Some(Open { is_map, anchor, start, .. }) = open.pop() else { continue };
                json.push(if is_map { b'}' } else { b']' });
                anchors.insert(anchor, start..json.len());
                continue;
            }
            Event::Scalar(..)
            | Event::Alias(_)
            | Event::SequenceStart(..)
            | Event::MappingStart(..) => {}
            _ => continue,
        }
        let is_key = open.last().is_some_and(|outer| outer.is_map && outer.members % 2 == 0);
        let is_value = open.last().is_some_and(|outer| outer.is_map) && !is_key;
        let follows_another = open.last().is_some_and(|outer| outer.members > 0);
        json.push(if is_value {
            b':'
        } else if follows_another {
            b','
        } else {
            b' '
        });
        open.last_mut().into_iter().for_each(|outer| outer.members += 1);
        while line < span.start.line() {
            json.push(b'\n');
            line += 1;
        }
        let start = json.len();
        match event {
            Event::Scalar(text, style, anchor, _) => {
                let is_null = matches!(&*text, "" | "~") || (is_value && text == "null");
                match is_null && style == ScalarStyle::Plain && !is_key {
                    true => json.extend_from_slice(b"null"),
                    false => quote(&text, &mut json),
                }
                anchors.insert(anchor, start..json.len());
            }
            Event::Alias(anchor) => {
                let named = anchors
                    .get(&anchor)
                    .ok_or_else(|| fault("an alias is inside what it stands for", line))?;
                allowance
                    .spend_on_text(&json[named.clone()])
                    .map_err(|error| Error::reading(error).on_line(line as u64))?;
                json.extend_from_within(named.clone());
                json[start..]
                    .iter_mut()
                    .filter(|byte| **byte == b'\n')
                    .for_each(|byte| *byte = b' ');
            }
            Event::SequenceStart(anchor, _) | Event::MappingStart(anchor, _) => {
                let is_map = matches!(event, Event::MappingStart(..));
                json.push(if is_map { b'{' } else { b'[' });
                open.push(Open { is_map, members: 0, anchor, start });
            }
            _ => {}
        }
        if is_key && json.get(start) != Some(&b'"') {
            return Err(fault("a key is no string", line));
        }
    }
    Ok(json)
}
