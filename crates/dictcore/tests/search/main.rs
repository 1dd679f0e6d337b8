//! Every way of searching gives the hits of a naive matcher.

mod arbitrary;
mod batches;
mod cases;
mod folding;
mod inflection;
mod layouts;
mod lookups;
mod naive;
mod near;
#[path = "../index/parts.rs"]
mod parts;
mod prefilter;
mod properties;
mod rewriting;
mod rules;
mod scripts;
mod senses;
mod streams;
mod terms;
mod walks;
mod ways;
