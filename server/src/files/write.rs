//! Replaces a file so that a reader, or a crash, meets either the old one or the new one.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::Path;

use super::decode;
use crate::problem::Problem;

/// A link stays a link, and the file keeps its permissions.
pub(crate) fn atomically(path: &Path, bytes: &[u8]) -> Result<(), Problem> {
    replace(&path.canonicalize().unwrap_or_else(|_| path.to_owned()), bytes)
        .map_err(|error| Problem::unwritable(path, &error))
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file() || old.permissions().readonly()) {
        return Err(io::Error::other("it is read-only, or no regular file"));
    }
    let folder = path.parent().ok_or(ErrorKind::InvalidInput)?;
    let mut new = tempfile::Builder::new().prefix(".jumpscope-").make_in(folder, |path| File::create_new(path))?;
    if let Some(old) = old {
        // Only root may give a file away, and only root would otherwise take it.
        #[cfg(unix)]
        let _ = {
            use std::os::unix::fs::{MetadataExt, fchown};
            fchown(new.as_file(), Some(old.uid()), Some(old.gid()))
        };
        new.as_file().set_permissions(old.permissions())?;
    }
    new.as_file_mut().write_all(bytes)?;
    new.as_file().sync_all()?;
    new.persist(path).map(drop).map_err(|failure| failure.error)
}

/// Gives a file that was read as `old` the text `new`, in the encoding that it has.
pub(crate) fn edited(path: &Path, is_python: bool, old: &str, new: &str) -> Result<(), Problem> {
    let refusal = |reason: &str| Problem::error(format!("was left as it is: {reason}")).in_file(path);
    if !path.is_file() {
        return Err(refusal("it is no regular file"));
    }
    let bytes = fs::read(path).map_err(|error| Problem::unreadable(path, &error))?;
    if !decode::decode(bytes.clone(), is_python).is_ok_and(|now| now.text == old) {
        return Err(refusal("it has changed since it was read"));
    }
    let encoded = decode::encode_like(&bytes, is_python, old, new);
    atomically(path, &encoded.ok_or_else(|| refusal("its encoding could not be kept; save it as UTF-8"))?)
}
