//! A terminal of 80 columns to run the command on.

use std::io::Read;

use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};

use crate::folder::Folder;

/// What the command shows without colour, both streams together. It must be little.
pub fn on_terminal(folder: &Folder, words: &str) -> String {
    let screen = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC).unwrap();
    grantpt(&screen).and_then(|()| unlockpt(&screen)).unwrap();
    let name = ptsname(&screen, Vec::new()).unwrap().into_string().unwrap();
    folder.shell(&format!("export NO_COLOR=1; {{ \"$0\" {words}; }} >{name} 2>&1")).status(0);
    let mut shown = Vec::new();
    // It ends with an error once the other side is closed.
    let _ = std::fs::File::from(screen).read_to_end(&mut shown);
    String::from_utf8(shown).unwrap().replace("\r\n", "\n")
}
