//! Gives text that is inside the binary a file, so that an editor can open it.

use std::path::{Path, PathBuf};
use std::{env, fs};

/// Writes to the user's cache folder, unless the file there is right already.
pub(crate) fn store(name: &Path, text: &str) -> Option<PathBuf> {
    let path = folder()?.join("jumpscope").join(env!("CARGO_PKG_VERSION")).join(name);
    if fs::read_to_string(&path).ok().is_none_or(|present| present != text) {
        fs::create_dir_all(path.parent()?).and_then(|()| fs::write(&path, text)).ok()?;
    }
    Some(path)
}

/// Where the user's programs keep their caches.
pub(crate) fn folder() -> Option<PathBuf> {
    let named = env::var_os(if cfg!(windows) { "LOCALAPPDATA" } else { "XDG_CACHE_HOME" }).map(PathBuf::from);
    let usual = || Some(env::home_dir()?.join(if cfg!(target_os = "macos") { "Library/Caches" } else { ".cache" }));
    named.filter(|folder| folder.is_absolute()).or_else(usual)
}
