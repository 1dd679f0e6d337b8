//! Every way of searching gives the hits of a naive matcher.

mod arbitrary;
mod cases;
mod naive;
mod properties;
mod rules;
mod streams;
mod ways;
