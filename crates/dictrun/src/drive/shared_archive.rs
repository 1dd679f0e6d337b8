//! A big zip that is only searched, on every thread.
//!
//! Its directory says where each member is. So each thread opens the file by itself, goes through all of that, and reads
//! the members that it is the first to reach. Each of those has a turn of its own.

use std::sync::{Arc, Mutex};

use dictio::Kind;
use dictio::document::{Container, Opened, Sort};

use super::Job;
use super::driver::Driver;
use super::members::{Members, Walked};
use super::recognising::{Declared, Manner, Recognised};
use crate::input::Input;
use crate::output::Out;
use crate::{lock, threads};

const WORTH_SHARING: u64 = 1 << 20;

impl<'a, J: Job<Worker: Send> + Sync> Driver<'_, 'a, J> {
    /// By its name and its size.
    pub fn may_share_members(&self, input: &Input) -> bool {
        let only_searches = self.needs.writes == [false; 2] && !self.needs.whole_records;
        only_searches
            && input.size.is_some_and(|size| size > WORTH_SHARING)
            && self.kinds.of(&input.path).is_none()
            && Kind::by_name(&input.path).is_some_and(|kind| kind.format().has_directory())
    }

    fn open_archive<'d>(
        &'d self,
        input: &'d Input,
        out: &mut Out<'_, 'a>,
    ) -> Option<(Box<dyn Container + 'd>, Box<Manner>)> {
        let source = Box::new(input.open(&self.written, None).ok()?);
        let Recognised::Readable(Opened::Container(archive), manner) =
            self.recognise(input, source, Declared::default(), out).ok()?
        else {
            return None;
        };
        let can_be_shared = archive.sort() == Sort::Archive
            && manner.kind.format().has_directory()
            && !manner.is_compressed;
        can_be_shared.then_some((archive, manner))
    }

    /// Says whether it has read the input. If not, that is something else than its name says, and nothing has been told of it.
    pub fn share_members(&self, workers: &mut [J::Worker], input: &Input) -> bool {
        let mut out = self.sequencer.out();
        let Some((_, manner)) = self.open_archive(input, &mut out) else { return false };
        out.begin();
        self.take_names(&mut workers[0], input, &mut out);
        out.finish();
        let next = Mutex::new(0);
        let all = Mutex::new(None::<Walked>);
        threads::map(workers.len(), workers.iter_mut(), |worker| {
            self.catching_panics(|| {
                let mut out = self.sequencer.out();
                let Some((archive, manner)) = self.open_archive(input, &mut out) else { return };
                let members = Members::new(self, input, worker, &mut out).sharing(&next);
                let own = members.walk_file(Arc::new(input.copy()), archive, &manner, None);
                let mut all = lock(&all);
                *all = Some(all.take().into_iter().fold(own, Walked::and));
            });
        });
        let Some(walked) = lock(&all).take() else { return false };
        out.begin();
        self.end_container(workers, input, *manner, walked, (None, None), &mut out);
        out.finish();
        true
    }
}
