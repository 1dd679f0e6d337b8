//! Lists in files and folders.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use dictc::{Builder, ListFolder, ListOptions, ListSummary};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyString};

use super::advice::{self, compiling};
use crate::Any;
use crate::errors::{invalid, os_error, warn, wrong_type};
use crate::threads::Watch;

const MOST_NAMED: usize = 5;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Terms { names_sheet: bool },
    Exceptions,
}

pub fn is_path(value: &Any<'_>) -> PyResult<bool> {
    Ok(value.is_instance_of::<PyString>()
        || value.is_instance_of::<PyBytes>()
        || value.hasattr("__fspath__")?)
}

/// Adds the list or the folder at a path, or those at several, and reports their warnings.
pub fn add_all(
    builder: &mut Builder,
    paths: &Any<'_>,
    options: &ListOptions,
    purpose: Purpose,
) -> PyResult<()> {
    let (py, files, mut has_sheet) = (paths.py(), files_of(paths)?, false);
    let is_of_exceptions = purpose == Purpose::Exceptions;
    for path in &files {
        let read = |watch: &Watch| add(builder, path, options, is_of_exceptions, watch);
        let summary = py.detach(|| Watch::over(read))?;
        has_sheet |= summary.sheet().is_some();
        if is_of_exceptions && summary.rows() == 0 {
            warn(py, &format!("{}: the list of exceptions is empty", path.display()))?;
        }
        for warning in summary.warnings() {
            warn(py, &advice::on_warning(warning, is_of_exceptions))?;
        }
    }
    if purpose == (Purpose::Terms { names_sheet: true }) && !has_sheet {
        let path = files[0].display();
        return Err(invalid(format_args!("{path}: sheet is for a workbook, and this is none")));
    }
    Ok(())
}

fn add(
    builder: &mut Builder,
    path: &Path,
    options: &ListOptions,
    is_of_exceptions: bool,
    watch: &Watch,
) -> PyResult<ListSummary> {
    let file = File::open(path).map_err(|error| {
        let hint =
            if is_of_exceptions { "; if it is a phrase and no path, put it in a list" } else { "" };
        os_error(&error, format!("{}: {error}{hint}", path.display()))
    })?;
    let reader = Watched(file, watch);
    match is_of_exceptions {
        true => builder.add_exception_list(path, reader, options).map_err(advice::on_exceptions),
        false => builder.add_list(path, reader, options).map_err(compiling),
    }
}

struct Watched<'a>(File, &'a Watch);

impl Read for Watched<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.1.check().map_err(|_| io::Error::other("stopped"))?;
        self.0.read(buffer)
    }
}

/// At least one.
fn files_of(paths: &Any<'_>) -> PyResult<Vec<PathBuf>> {
    let (py, mut files) = (paths.py(), Vec::new());
    let given: Vec<PathBuf> = match paths.try_iter() {
        _ if is_path(paths)? => vec![paths.extract()?],
        // An open file would give its lines.
        Ok(several) if !paths.hasattr("read")? => {
            several.map(|path| path?.extract()).collect::<PyResult<_>>()?
        }
        _ => return Err(wrong_type("a path, or several", paths)),
    };
    for path in given {
        files.extend(if path.is_dir() { lists_in(py, &path)? } else { vec![path] });
    }
    if files.is_empty() { Err(invalid("path is empty; name at least one list")) } else { Ok(files) }
}

fn lists_in(py: Python<'_>, folder: &Path) -> PyResult<Vec<PathBuf>> {
    let ListFolder { lists, skipped, .. } = ListFolder::read(folder).map_err(compiling)?;
    if !skipped.is_empty() {
        let name = |file: &PathBuf| file.strip_prefix(folder).unwrap_or(file).display().to_string();
        let mut names = Vec::from_iter(skipped.iter().take(MOST_NAMED).map(name));
        names.extend(
            skipped.get(MOST_NAMED).map(|_| format!("and {} more", skipped.len() - MOST_NAMED)),
        );
        let (folder, names) = (folder.display(), names.join(", "));
        warn(py, &format!("{folder}: skipped {names}; name any that is a list"))?;
    }
    if lists.is_empty() {
        return Err(invalid(format_args!("{}: the folder holds no list", folder.display())));
    }
    Ok(lists)
}
