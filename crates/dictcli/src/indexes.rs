//! The indexes that the command has mapped. Once one has been written over, nothing more is printed.

use std::path::Path;
use std::sync::RwLock;

use dictcore::Dictionary;

use crate::output::messages;

static MAPPED: RwLock<Vec<Dictionary>> = RwLock::new(Vec::new());

pub fn open(path: &Path) -> Result<Dictionary, dictcore::Error> {
    dictcore::survive_truncation();
    let dictionary = Dictionary::open(path)?;
    MAPPED.write().iter_mut().for_each(|mapped| mapped.push(dictionary.clone()));
    Ok(dictionary)
}

/// If not, the first call reports it. Ask after working a result out, and before giving it.
pub fn are_unchanged() -> bool {
    static TOLD: std::sync::Once = std::sync::Once::new();
    let first_error =
        |mapped: &[Dictionary]| mapped.iter().find_map(|it| it.check_unchanged().err());
    let error = MAPPED.read().ok().and_then(|mapped| first_error(&mapped));
    error.inspect(|error| TOLD.call_once(|| messages::error(error))).is_none()
}
