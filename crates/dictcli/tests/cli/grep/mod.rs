//! `dictcli grep`.

#[cfg(target_os = "linux")]
mod beside_gnu;
mod own;
