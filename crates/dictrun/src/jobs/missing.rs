//! The words that no hit covers.

use std::collections::HashMap;
use std::io::{Read, Write};
use std::marker::PhantomData;
use std::ops::Range;

use dictcore::{Checked, Dictionary, SpellCheck, Term};
use dictio::internal::Position;

use super::places::{InText, InValue};
use crate::drive::{Cutting, Job, Part, for_each_record};
use crate::input::Input;
use crate::output::Out;
use crate::{Error, Place, Run, Sink, Summary};

const LONGEST_AT_ONCE: usize = 256 << 10;
const MOST_REMEMBERED: usize = 20_000;
const LONGEST_REMEMBERED: usize = 4096;

impl Run<'_> {
    /// Writes what `sink` makes of [`Dictionary::missing`]'s words. With `suggest`, each comes with
    /// [`Dictionary::suggest`]'s terms.
    pub fn missing(
        &self,
        dictionary: &Dictionary,
        suggest: bool,
        sink: impl Sink,
        mut writer: impl Write + Send,
    ) -> Result<Summary, Error> {
        let mut workers = self.workers(|| {
            let suggestions = suggest.then(HashMap::new);
            let teller =
                Teller { dictionary, sink: sink.clone(), position: None, suggestions, found: 0 };
            (SpellCheck::new(dictionary), teller)
        });
        let job = Missing { dictionary, in_records: self.records.is_some(), sink: PhantomData };
        let summary = self.drive(&job, &mut workers, &mut writer, None)?;
        Ok(Summary { found: workers.iter().map(|(_, teller)| teller.found).sum(), ..summary })
    }
}

struct Missing<'d, S> {
    dictionary: &'d Dictionary,
    in_records: bool,
    sink: PhantomData<fn(S)>,
}

impl<S> Missing<'_, S> {
    /// A long value is checked as a stream, since all its words at once would outweigh it.
    fn for_each_word(
        &self,
        check: &mut SpellCheck<'_>,
        value: &[u8],
        mut on_word: impl FnMut(Range<usize>),
    ) {
        if value.len() <= LONGEST_AT_ONCE {
            return self.dictionary.missing(value).into_iter().for_each(on_word);
        }
        let mut take = |Checked { offset, missing, .. }: Checked<'_>| {
            let offset = offset as usize;
            missing.into_iter().for_each(|word| on_word(offset + word.start..offset + word.end));
        };
        check.pieces(value).flatten().for_each(|piece| take(check.push(&piece)));
        take(check.finish());
    }
}

/// Tells one thread's sink of the words.
struct Teller<'d, S> {
    dictionary: &'d Dictionary,
    sink: S,
    /// Of the first text that has not been checked.
    position: Option<Position>,
    /// For the words met lately, if they are wanted.
    suggestions: Option<HashMap<Vec<u8>, Vec<Term<'d>>>>,
    found: u64,
}

impl<S: Sink> Teller<'_, S> {
    fn tell_all(&mut self, checked: &Checked<'_>, input: &Input, out: &mut Out<'_, '_>) {
        let Some(position) = self.position else { return };
        let mut places = InText::new(&input.path, checked.text, checked.offset, position);
        checked.missing.iter().for_each(|word| self.tell(&places.place(word.clone()), out));
        self.position = Some(position.after(checked.text));
    }

    #[inline]
    fn tell(&mut self, place: &Place<'_>, out: &mut Out<'_, '_>) {
        let word = place.text();
        let suggestions = self.suggestions.as_mut().map(|known| {
            if known.len() >= MOST_REMEMBERED || word.len() > LONGEST_REMEMBERED {
                known.clear();
            }
            let suggest = || self.dictionary.suggest(&String::from_utf8_lossy(word));
            &known.entry(word.to_vec()).or_insert_with(suggest)[..]
        });
        self.sink.missing(place, suggestions.unwrap_or_default(), out.rows());
        self.found += 1;
    }
}

impl<'d, S: Sink> Job for Missing<'d, S> {
    type Worker = (SpellCheck<'d>, Teller<'d, S>);

    fn cut<R: Read>(&self, reader: R) -> Cutting<'_, R> {
        Cutting::Pieces(SpellCheck::new(self.dictionary).pieces(reader))
    }

    fn process(
        &self,
        (check, teller): &mut Self::Worker,
        input: &Input,
        part: &Part<'_>,
        out: &mut Out<'_, '_>,
    ) {
        teller.sink.begin(&input.path);
        match part {
            Part::Piece(piece, position) => {
                teller.position.get_or_insert(*position);
                teller.tell_all(&check.push(piece), input, out);
            }
            Part::Batch(batch) => for_each_record(input, batch, out, |record, values, out| {
                let Some(values) = values else { return };
                values.for_each(record.body, |value| {
                    let mut places = InValue::new(&input.path, value.text, record.line);
                    self.for_each_word(check, value.text, |word| {
                        teller.tell(&places.place(word), out)
                    });
                });
            }),
        }
    }

    fn end_document(&self, workers: &mut [Self::Worker], input: &Input, out: &mut Out<'_, '_>) {
        for (check, teller) in workers {
            teller.tell_all(&check.finish(), input, out);
            teller.position = None;
        }
    }

    fn needs_positions(&self) -> bool {
        true
    }

    fn is_sequential(&self, _: &Input) -> bool {
        !self.in_records
    }
}
