//! A replacement in texts of JSON that are in memory.

use dictio::document::{Edits, Record, Value, json_values};
use dictio::unescape::Escapes;

use super::changing::RecordChanges;
use super::replace::spell;
use crate::find::Scanner;
use crate::{Error, Replacement};

impl Replacement<'_> {
    /// What the command makes of a field that holds each of these texts of JSON. Strings and numbers change, and keys
    /// and syntax stay. A text that is not JSON is one value. Each must be under 4 GiB.
    ///
    /// ```
    /// let names = dictc::Builder::from_terms(Default::default(), ["Ann", "7"])?.build()?;
    /// let replacement = dictrun::Replacement::from(dictcore::Replacer::with_text(&names, "\"x\""));
    /// let mut new = Vec::new();
    /// replacement.replace_each_json([&br#"{"Ann": ["\u0041nn", 7]}"#[..]], |text| text.clone_into(&mut new))?;
    /// assert_eq!(new, br#"{"Ann": ["\"x\"", "\"x\""]}"#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn replace_each_json<'t>(
        &self,
        texts: impl IntoIterator<Item = &'t [u8]> + Clone,
        mut on_replaced: impl FnMut(&[u8]),
    ) -> Result<(), Error> {
        let mut decoded = Vec::new();
        let mut for_each_value = |body: &[u8], on_value: &mut dyn FnMut(&Value<'_>)| {
            json_values(body, false, |spot| {
                on_value(&Value { text: spot.text(body, &mut decoded), spot, body })
            });
        };
        let mut scanner = Scanner::new(self.query(), Escapes::default());
        let mut found = RecordChanges::default();
        for text in texts.clone() {
            let mut starts_record = true;
            for_each_value(text, &mut |value| {
                found.push(self, &mut scanner, value, std::mem::take(&mut starts_record))
            });
        }
        let changes = found.finish(self, &mut scanner);

        let mut start = 0;
        let mut next = 0;
        let mut edits = Edits::default();
        let mut new = Vec::new();
        for text in texts {
            edits.clear();
            for_each_value(text, &mut |value| {
                let end = start + value.text.len();
                if spell(
                    value,
                    changes,
                    std::mem::replace(&mut start, end + 1)..end,
                    &mut next,
                    &mut new,
                ) {
                    edits.push(value, value.spot.range(), &new);
                }
            });
            new.clear();
            edits
                .splice(&Record::new(text, 1), (0, &[]), &mut |bytes| new.extend_from_slice(bytes));
            on_replaced(&new);
        }
        scanner.check_limit()
    }
}
