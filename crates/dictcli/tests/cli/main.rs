//! The command, run as a user runs it.

#![cfg(unix)]

mod compiling;
mod documents;
mod filtering;
mod folder;
mod hidden_text;
mod jobs;
mod lab;
mod layers;
mod manual;
#[cfg(target_os = "linux")]
mod output;
mod records;
mod reference;
mod refusals;
mod searching;
mod serving;
mod strain;
