//! Hits that no list holds: e-mail addresses, phone numbers, cards, IBANs, IP addresses, URLs and regular expressions.
//!
//! Each is a [`Finder`](crate::find::Finder). All but the last are a [`shape::Shape`], which says what it finds at one place.

pub mod anchors;
mod card;
pub mod characters;
mod digits;
mod email;
mod iban;
pub mod ip;
mod kind;
mod phone;
mod regex;
mod set;
pub mod shape;
#[cfg(test)]
pub mod tests;
pub mod url;

pub use kind::{PatternError, PatternKind};
pub use phone::ListedPhones;
pub use set::{PatternHit, Patterns};
