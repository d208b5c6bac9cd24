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
                    resolved = real(&resolved);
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

/// With all links followed, as far as the path exists. On Windows it has no `\\?\` before it, as an editor's has none.
pub(crate) fn real(path: &Path) -> PathBuf {
    dunce::canonicalize(path).unwrap_or_else(|_| match (path.parent(), path.file_name()) {
        (Some(folder), Some(name)) => real(folder).join(name),
        _ => path.to_owned(),
    })
}

/// Whether it is a folder that holds many projects, and is none itself: a home folder, or all of the disk.
pub(crate) fn is_vast(folder: &Path) -> bool {
    folder.parent().is_none() || folder == env::temp_dir() || env::home_dir().is_some_and(|it| it.starts_with(folder))
}

/// Where paths start for GitHub, which knows nothing of the folder that a command ran in.
pub(crate) fn checkout_root() -> &'static Path {
    static ROOT: LazyLock<&Path> = LazyLock::new(|| {
        let here = working_directory();
        let named = env::var_os("GITHUB_WORKSPACE").map(|folder| real(folder.as_ref()));
        let named = named.and_then(|named| here.ancestors().find(|folder| real(folder) == named));
        // Where the checkout lies in a folder of the workspace, GitHub still wants paths from the top of the checkout.
        let git = super::git::root_of(here).filter(|git| named.is_none_or(|named| git.starts_with(named)));
        named.filter(|named| named.join(".git").exists()).or(git).or(named).unwrap_or(here)
    });
    &ROOT
}

/// Relative to the working directory when beneath it, else absolute.
pub(crate) fn display(path: &Path) -> String {
    display_from(working_directory(), path)
}

/// As `display`, for the start of a line, where a CI runner would take `::name` or `##[name]` for a command.
pub(crate) fn display_first(path: &Path) -> String {
    let shown = display(path);
    if shown.trim_start().starts_with([':', '#']) { format!("./{shown}") } else { shown }
}

pub(crate) fn display_from(base: &Path, path: &Path) -> String {
    let shown = path.strip_prefix(base).unwrap_or(path).to_string_lossy();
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
