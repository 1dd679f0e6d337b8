//! The words that no hit covers.

use std::collections::HashMap;
use std::io::{Read, Write};
use std::marker::PhantomData;
use std::ops::Range;

use dictcore::{Checked, Dictionary, Searcher, SpellCheck, Term};
use dictio::internal::{Naming, Original, Position};

use super::places::{InText, InValue, names_of};
use crate::drive::{Cutting, Job, Part, for_each_record};
use crate::input::Input;
use crate::output::Out;
use crate::sink::Names;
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
            let teller = Teller {
                dictionary,
                sink: sink.clone(),
                position: None,
                original: None,
                suggestions,
                found: 0,
            };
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
    /// From there on, where escapes are decoded.
    original: Option<Original>,
    /// For the words met lately, if they are wanted.
    suggestions: Option<HashMap<Vec<u8>, Vec<Term<'d>>>>,
    found: u64,
}

impl<S: Sink> Teller<'_, S> {
    fn tell_all(&mut self, checked: &Checked<'_>, input: &Input, out: &mut Out<'_, '_>) {
        let Some(position) = self.position else { return };
        let mut original = self.original.take();
        let end = checked.offset + checked.text.len() as u64;
        let (raw, offset) = match &original {
            Some(original) => (&original.raw()[..original.cut(end)], original.start()),
            None => (checked.text, checked.offset),
        };
        let mut places = InText::new(&input.path, raw, offset, position);
        for word in &checked.missing {
            let in_stream = checked.offset + word.start as u64..checked.offset + word.end as u64;
            let range =
                original.as_ref().map_or(word.clone(), |original| original.range(in_stream));
            let place = places.place(range.start..range.end.min(raw.len()));
            self.tell(&place, &checked.text[word.clone()], out);
        }
        self.position = Some(position.after(raw));
        original.iter_mut().for_each(|original| original.forget_before(end));
        self.original = original;
    }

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
    type Worker = (SpellCheck<'d>, Teller<'d, S>);

    fn searcher(&self) -> Option<Searcher<'_>> {
        None
    }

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
            Part::Passage(passage) => {
                teller.position.get_or_insert(passage.start);
                if let Some(original) = &passage.original {
                    teller.original.get_or_insert_default().extend(original);
                }
                teller.tell_all(&check.push(&passage.piece), input, out);
            }
            Part::Batch(batch) => for_each_record(
                self.dictionary.searcher(),
                input,
                batch,
                out,
                |record, values, out| {
                    let (Some(mut values), mut naming) =
                        (values, Naming::new(&batch.layout, record))
                    else {
                        return;
                    };
                    values.for_each(|value, _| {
                        let mut places =
                            InValue::new(&input.path, &Names::NONE, value.stored, record.line);
                        self.for_each_word(check, value.text, |word| {
                            let place = places.place(value.in_stored(word.clone()));
                            let names = &names_of(value, &mut naming);
                            teller.tell(&Place { names, ..place }, &value.text[word], out);
                        });
                    });
                },
            ),
        }
    }

    fn end_document(&self, workers: &mut [Self::Worker], input: &Input, out: &mut Out<'_, '_>) {
        for (check, teller) in workers {
            teller.tell_all(&check.finish(), input, out);
            (teller.position, teller.original) = (None, None);
        }
    }

    fn needs_positions(&self) -> bool {
        true
    }

    fn is_sequential(&self, _: &Input) -> bool {
        !self.in_records
    }
}
