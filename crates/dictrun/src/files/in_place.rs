//! What makes it unsafe to put a new file in an input's place.

use std::io;
use std::time::Duration;

use super::Origin;

/// Call it as late as can be.
pub fn check_replaceable(origin: &Origin) -> io::Result<()> {
    let refuse = |cause: String| Err(io::Error::other(cause));
    // First, since a log that is being written has also changed.
    if stays_open_for_writing(origin) {
        return refuse("a program has it open for writing, and would lose its later lines, so it is left as it is".into());
    }
    let now = origin.path.metadata()?;
    #[cfg(unix)]
    if let links @ 2.. = std::os::unix::fs::MetadataExt::nlink(&now) {
        return refuse(format!(
            "it has {links} hard links, and the others would keep the old text, so it is left as it is"
        ));
    }
    if !origin.is_still(&now) {
        return refuse("it changed while it was read, and is left as it is".into());
    }
    Ok(())
}

/// A process that has just been forked holds all its parent's files for an instant, and is no writer.
fn stays_open_for_writing(origin: &Origin) -> bool {
    [0, 5, 25, 125].into_iter().all(|pause| {
        std::thread::sleep(Duration::from_millis(pause));
        is_open_for_writing(origin)
    })
}

/// Linux refuses a lease for reading on such a file. Only its owner and root may ask.
#[cfg(target_os = "linux")]
#[allow(unsafe_code)]
fn is_open_for_writing(origin: &Origin) -> bool {
    use std::os::fd::AsRawFd;

    /// NFS and SMB also refuse a lease whenever their server has given them none.
    const OF_NETWORKS: [u32; 3] = [0x6969, 0xFF53_4D42, 0xFE53_4D42];
    const F_SETSIG: libc::c_int = 10;

    let Ok(file) = std::fs::File::open(&origin.path) else { return false };
    // SAFETY: both calls take a descriptor that is open, and a number. The lease ends when `file` is closed.
    let is_refused = unsafe {
        // A writer that came meanwhile would otherwise end this process with SIGIO. This signal is ignored.
        libc::fcntl(file.as_raw_fd(), F_SETSIG, libc::SIGURG);
        libc::fcntl(file.as_raw_fd(), libc::F_SETLEASE, libc::F_RDLCK) != 0
    };
    is_refused
        && io::Error::last_os_error().kind() == io::ErrorKind::WouldBlock
        && rustix::fs::fstatfs(&file)
            .is_ok_and(|system| !OF_NETWORKS.contains(&(system.f_type as u32)))
}

#[cfg(not(target_os = "linux"))]
fn is_open_for_writing(_: &Origin) -> bool {
    false
}
