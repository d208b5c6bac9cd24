//! Paths as the analysis keys them, and as users see them.

use std::env;
use std::path::{Component, Path, PathBuf};
use std::sync::LazyLock;

static WORKING_DIRECTORY: LazyLock<PathBuf> = LazyLock::new(|| env::current_dir().unwrap_or_else(|_| "/".into()));

pub(crate) fn working_directory() -> &'static Path {
    &WORKING_DIRECTORY
}

pub(crate) fn absolute(path: &Path) -> PathBuf {
    resolve(working_directory(), path)
}

/// `path` seen from `base`, without `.` and `..`. Links stay as they are written, unless `..` steps out of one.
pub(crate) fn resolve(base: &Path, path: &Path) -> PathBuf {
    let mut resolved = PathBuf::new();
    for component in base.join(path).components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir => {
                if resolved.is_symlink() {
                    resolved = resolved.canonicalize().unwrap_or(resolved);
                }
                resolved.pop();
            }
            other => resolved.push(other),
        }
    }
    resolved
}

/// As `resolve`, for a path from a setting, where no shell has expanded `~`.
pub(crate) fn resolve_setting(base: &Path, path: &Path) -> PathBuf {
    match (path.strip_prefix("~"), env::home_dir()) {
        (Ok(rest), Some(home)) => resolve(&home, rest),
        _ => resolve(base, path),
    }
}

/// Relative to the working directory when beneath it, else absolute.
pub(crate) fn display(path: &Path) -> String {
    let shown = path.strip_prefix(working_directory()).unwrap_or(path).to_string_lossy();
    match &*shown {
        "" => ".".to_owned(),
        _ if cfg!(windows) => shown.replace('\\', "/"),
        _ => shown.into_owned(),
    }
}

/// The deepest folder that is, or holds, each of these absolute paths.
pub(crate) fn common_folder(paths: &[PathBuf]) -> Option<&Path> {
    paths.first()?.ancestors().find(|folder| paths.iter().all(|path| path.starts_with(folder)) && folder.is_dir())
}
