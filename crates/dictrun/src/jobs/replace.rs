//! Documents with their hits replaced, and every other byte unchanged.

use std::io::{Read, Write};

use dictcore::Replacer;
use dictio::internal::{Batch, Content};

use crate::drive::{Cutting, Job, Part, for_each_record};
use crate::input::Input;
use crate::output::Out;
use crate::{Error, Run, Summary};

impl Run<'_> {
    /// Writes each input in turn, as UTF-8 and with its hits replaced.
    ///
    /// In records only the searched values change. A replacement is escaped or quoted as its place
    /// needs, and a JSON number with a hit becomes a string. A record that cannot be read is an
    /// error, and is not written.
    pub fn replace(
        &self,
        replacer: Replacer<'_>,
        mut writer: impl Write + Send,
    ) -> Result<Summary, Error> {
        self.drive(&Replace(replacer), &mut self.workers(|| ()), &mut writer, None)
    }
}

struct Replace<'a>(Replacer<'a>);

impl Replace<'_> {
    fn replace_in_records(&self, input: &Input, batch: &Batch<'_>, out: &mut Out<'_, '_>) {
        let mut ends_written = batch.content == Content::Header;
        if ends_written {
            out.copy(true, &batch.bytes);
        }
        for_each_record(input, batch, out, |record, values, out| {
            ends_written = values.is_some();
            let Some(values) = values else { return };
            let mut copied = 0;
            values.for_each(record.body, |value| {
                let mut changes = self.0.replacements(value.text).peekable();
                if changes.peek().is_some() {
                    out.copy(true, &record.raw[copied..record.start + value.range.start]);
                    value.rewrite(changes, &mut |bytes| out.copy(true, bytes));
                    copied = record.start + value.range.end;
                }
            });
            out.copy(true, &record.raw[copied..]);
        });
        if batch.unterminated && ends_written {
            out.leave_unterminated(true);
        }
    }
}

impl Job for Replace<'_> {
    type Worker = ();

    const PASSES_INPUT_ON: bool = true;

    fn cut<R: Read>(&self, reader: R) -> Cutting<'_, R> {
        Cutting::Pieces(self.0.pieces(reader))
    }

    fn process(&self, (): &mut (), input: &Input, part: &Part<'_>, out: &mut Out<'_, '_>) {
        match part {
            Part::Piece(piece, _) => {
                self.0
                    .replace_piece(piece, out)
                    .expect("the piece is its own, and a buffer cannot fail");
            }
            Part::Batch(batch) => self.replace_in_records(input, batch, out),
        }
    }
}
