//! A text in its compared form, with its boundaries worked out by the index's own rules. Baselines
//! get this for free, so the comparison never flatters the index.

use dictcore::internal::text::{Class, LineBreaks, Rules, Units, space_run};

pub struct Folded {
    pub bytes: Vec<u8>,
    /// For each 64 places, a bit where a hit may start and a bit where one may end.
    boundaries: Vec<[u64; 2]>,
    /// From each of these folded offsets on, the original offset runs in step from the second.
    shifts: Vec<(usize, usize)>,
}

impl Folded {
    pub fn new(rules: &Rules, text: &[u8]) -> Self {
        let mut folded = Self {
            bytes: Vec::with_capacity(text.len()),
            boundaries: Vec::new(),
            shifts: vec![(0, 0)],
        };
        let mut units = Units::new(rules, text, 0);
        let mut before = Class::default();
        while let Some(unit) = units.advance() {
            folded.note_boundary(before, unit.first);
            folded.bytes.extend_from_slice(units.form());
            let mut end = unit.end;
            // Of a run that no space matches, at least two spaces are left, which no term has.
            let starts_run = units.form() == b" " && !folded.bytes.ends_with(b"  ");
            if let Some(run_end) = starts_run
                .then(|| space_run(rules, text, unit.start, LineBreaks::One))
                .flatten()
                .map(|run| run.end)
            {
                units.restart_at(run_end);
                end = run_end;
            }
            // A hit leaves out the invisible characters at its end.
            for end in [rules.visible_end(text, 0, end), end] {
                if folded
                    .shifts
                    .last()
                    .is_some_and(|&(from, original)| folded.bytes.len() - from != end - original)
                {
                    folded.shifts.push((folded.bytes.len(), end));
                }
            }
            before = unit.last;
        }
        folded.note_boundary(before, Class::default());
        folded
    }

    fn note_boundary(&mut self, before: Class, after: Class) {
        let at = self.bytes.len();
        self.boundaries.resize(at / 64 + 1, [0; 2]);
        self.boundaries[at / 64][0] |= u64::from(before.start_holds(after)) << (at % 64);
        self.boundaries[at / 64][1] |= u64::from(before.end_holds(after)) << (at % 64);
    }

    #[inline(always)]
    pub fn start_holds(&self, at: usize) -> bool {
        self.boundaries[at / 64][0] >> (at % 64) & 1 != 0
    }

    #[inline(always)]
    pub fn end_holds(&self, at: usize) -> bool {
        self.boundaries[at / 64][1] >> (at % 64) & 1 != 0
    }

    /// The original offset of a boundary.
    pub fn original(&self, at: usize) -> usize {
        let (from, original) = self.shifts[self.shifts.partition_point(|shift| shift.0 <= at) - 1];
        original + (at - from)
    }

    /// The folded offset of a hit's start or end.
    pub fn offset_of(&self, original: usize) -> usize {
        let (at, from) = self.shifts[self.shifts.partition_point(|shift| shift.1 <= original) - 1];
        at + (original - from)
    }
}
