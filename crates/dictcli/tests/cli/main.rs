//! The command, run as a user runs it.

#![cfg(unix)]

mod compiling;
mod documents;
mod filtering;
mod folder;
mod jobs;
mod lab;
mod manual;
mod records;
mod reference;
mod searching;
mod serving;
mod strain;
