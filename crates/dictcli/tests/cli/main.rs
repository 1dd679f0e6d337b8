//! The command, run as a user runs it.

#![cfg(unix)]

#[cfg(target_os = "linux")]
mod access;
mod checking;
mod compiling;
mod correcting;
mod documents;
mod encodings;
mod escapes;
mod fields;
mod filtering;
mod folder;
mod formats;
mod grep;
mod hidden_text;
mod indicators;
mod inflection;
mod interrupted;
mod jobs;
mod kinds;
mod lab;
mod layers;
mod lists;
mod looking;
mod manual;
mod names;
mod near;
#[cfg(target_os = "linux")]
mod output;
mod output_files;
mod overwriting;
mod patterns;
mod records;
mod redacting;
mod redacting_files;
mod reference;
mod refusals;
mod replacing;
mod resuming;
mod rules;
mod searching;
mod serving;
mod strain;
mod tagging;
#[cfg(target_os = "linux")]
mod terminal;
#[cfg(unix)]
mod token_maps;
mod upgrading;
