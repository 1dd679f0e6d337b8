//! A job, and what all its documents share.

use std::path::PathBuf;

use dictio::{Encoding, Kind};

use super::Needs;
use crate::Run;
use crate::files::{NamesWithHits, Plan, Spared};
use crate::input::ByGlob;
use crate::output::Sequencer;
use crate::paths::Written;

pub struct Driver<'s, 'a, J> {
    pub run: &'s Run<'s>,
    pub job: &'s J,
    pub sequencer: &'s Sequencer<'a>,
    pub plan: Option<Plan<'s>>,
    pub spared: Spared,
    /// Those with a hit that no output gets rid of.
    pub names: Option<NamesWithHits>,
    pub written: Written,
    /// Where the one file of rejected records is, if there is one.
    pub rejected_folder: Option<PathBuf>,
    pub needs: Needs<'s>,
    pub kinds: ByGlob<Kind>,
    pub encodings: ByGlob<Encoding>,
}

impl<J> Driver<'_, '_, J> {
    pub fn is_in_place(&self) -> bool {
        (self.plan.is_some() || self.needs.is_dry) && self.run.is_in_place()
    }
}
