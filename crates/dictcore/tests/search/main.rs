//! Every way of searching gives the hits of a naive matcher.

mod arbitrary;
mod cases;
mod lookups;
mod naive;
mod properties;
mod rewriting;
mod rules;
mod streams;
mod ways;
