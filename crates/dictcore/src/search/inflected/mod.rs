//! Adds the inflected hits of a block to those that the batch walk found.
//!
//! Stemming a word takes as long as searching fifty, so each word goes through a memo, as it is written.
//! With the terms `tax` and `tax policy`:
//!
//! ```text
//! text        Taxes  and     tax     policies
//! walk                       tax
//! words       tax    none    tax     none         from the memo, which also says where a phrase may go on
//! phrases                    tax policy
//! merged      tax            tax policy
//! ```
//!
//! Where all terms are single words, one that the walk has found needs no stem. Any doubt makes a candidate
//! unfinished, which leaves its start to the exact walker.

mod answers;
mod block;
mod phrases;
mod scratch;

pub use answers::StemMemos;
pub use block::add_inflections;
pub use scratch::InflectedScratch;
