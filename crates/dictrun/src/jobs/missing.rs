//! The words that no hit covers.

use std::collections::HashMap;
use std::io::Write;
use std::marker::PhantomData;
use std::ops::Range;

use dictcore::{Checked, Dictionary, SpellCheck, Term};
use dictio::document::{Naming, RecordBatch};
use dictio::unescape::{Readings, Shelter};

use super::places::{InText, InValue, names_of};
use crate::drive::{Job, Needs, SearchedPassage, for_each_record};
use crate::find::Scanner;
use crate::input::Input;
use crate::output::Out;
use crate::sink::Names;
use crate::{Error, Place, Run, Sink, Summary};

const LONGEST_AT_ONCE: usize = 1 << 20;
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
        let mut tellers = self.workers(|| Teller {
            dictionary,
            sink: sink.clone(),
            suggestions: suggest.then(HashMap::new),
            found: 0,
        });
        let job = Missing { dictionary, sink: PhantomData };
        let summary = self.drive(&job, &mut tellers, &mut writer, None)?;
        Ok(Summary { found: tellers.iter().map(|teller| teller.found).sum(), ..summary })
    }
}

struct Missing<'d, S> {
    dictionary: &'d Dictionary,
    sink: PhantomData<fn(S)>,
}

impl<S> Missing<'_, S> {
    /// Gives each word of the decoded text, with where it is written. The name of a tag is no word.
    fn for_each_word(
        &self,
        written: &[u8],
        readings: &Readings,
        mut on_word: impl FnMut(Range<usize>, &[u8]),
    ) {
        let last = readings.last();
        let text = readings.text(last, written);
        let mut guards = Vec::new();
        if last > 0 {
            readings.add_guards(0, last, written, &mut guards);
        }
        let mut names = guards.iter().filter(|guard| guard.shelter == Shelter::Name).peekable();
        let mut take = |word: Range<usize>| {
            let range = readings.written_range(last, word.clone());
            while names.next_if(|name| name.range.end < range.end).is_some() {}
            if names.peek().is_none_or(|name| range.start < name.range.start) {
                on_word(range, &text[word]);
            }
        };
        if text.len() <= LONGEST_AT_ONCE {
            return self.dictionary.missing(text).into_iter().for_each(take);
        }
        // All its words at once would outweigh it.
        let mut take_all = |Checked { offset, missing, .. }: Checked<'_>| {
            let offset = offset as usize;
            missing.into_iter().for_each(|word| take(offset + word.start..offset + word.end));
        };
        let mut check = SpellCheck::new(self.dictionary);
        check.pieces(text).flatten().for_each(|piece| take_all(check.push(&piece)));
        take_all(check.finish());
    }
}

/// Tells one thread's sink of the words.
struct Teller<'d, S> {
    dictionary: &'d Dictionary,
    sink: S,
    /// For the words met lately, if they are wanted.
    suggestions: Option<HashMap<Vec<u8>, Vec<Term<'d>>>>,
    found: u64,
}

impl<S: Sink> Teller<'_, S> {
    #[inline]
    fn tell(&mut self, place: &Place<'_>, word: &[u8], out: &mut Out<'_, '_>) {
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
    type Worker = Teller<'d, S>;

    fn needs(&self) -> Needs<'_> {
        let searcher = self.dictionary.searcher();
        Needs { every_word: true, edits_prose: true, positions: true, ..Needs::hits_of(searcher) }
    }

    fn take_passage(
        &self,
        teller: &mut Self::Worker,
        input: &Input,
        passage: SearchedPassage<'_>,
        out: &mut Out<'_, '_>,
    ) {
        let mut places = InText::new(input, passage.written);
        teller.sink.begin(&input.path);
        // Only those of an extract come out of order.
        let mut held = Vec::new();
        self.for_each_word(passage.found.text, passage.found.readings, |range, word| {
            if passage.written.extract.is_some() {
                held.extend(
                    passage.written.is_wanted(range.clone()).then(|| (range, word.to_vec())),
                );
            } else if passage.own.contains(&range.start) {
                teller.tell(&places.place(range), word, out);
            }
        });
        passage.written.arrange(&mut held, |(range, _)| range.clone());
        held.into_iter().for_each(|(range, word)| teller.tell(&places.place(range), &word, out));
    }

    fn take_records(
        &self,
        teller: &mut Self::Worker,
        input: &Input,
        batch: &RecordBatch,
        scanner: &mut Scanner<'_>,
        out: &mut Out<'_, '_>,
    ) {
        teller.sink.begin(&input.path);
        for_each_record(scanner, input, batch, out, |record, values, out| {
            let Some(mut values) = values else { return };
            let mut naming = Naming::new(&*batch.layout, record);
            values.for_each(|value, found| {
                let mut places = InValue::new(&input.path, &Names::NONE, value.text, record.line);
                self.for_each_word(value.text, found.readings, |range, word| {
                    let place = places.place(range);
                    let names = &names_of(value, &mut naming);
                    teller.tell(&Place { names, ..place }, word, out);
                });
            });
        });
    }
}
