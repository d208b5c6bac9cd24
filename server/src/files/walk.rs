//! Finds the source files beneath a folder.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use ignore::gitignore::Gitignore;
use ignore::{DirEntry, WalkBuilder, WalkState};
use parking_lot::Mutex;

use super::language_of;
use crate::problem::Problem;

/// Folders that hold other people's code, or none.
const FOREIGN_FOLDERS: &[&str] = &["site-packages", "dist-packages", "node_modules", "__pycache__", "__pypackages__"];

/// The files, in no particular order. Links to folders are not followed, so there are no loops.
pub(crate) fn walk(folder: &Path, exclude: &Gitignore, problems: &mut Vec<Problem>) -> Vec<PathBuf> {
    walk_towards(folder, None, exclude, problems)
}

/// Those files of [`walk`] that are, or lie beneath, one of the `targets`.
pub(crate) fn walk_towards(
    folder: &Path,
    targets: Option<&HashSet<PathBuf>>,
    exclude: &Gitignore,
    problems: &mut Vec<Problem>,
) -> Vec<PathBuf> {
    let targets = targets.cloned();
    let on_the_way: HashSet<PathBuf> =
        targets.iter().flatten().flat_map(|path| path.ancestors()).map(Path::to_owned).collect();
    let is_asked_for = move |path: &Path| {
        targets.as_ref().is_none_or(|targets| on_the_way.contains(path) || is_beneath(path, targets))
    };
    // What would hide the named folder itself does not count: the user asked for it.
    let exclude = if hides(exclude, folder) { Gitignore::empty() } else { exclude.clone() };
    let is_ignored = folder.ancestors().skip(1).any(|above| hides(&Gitignore::new(above.join(".gitignore")).0, folder));
    let walker = WalkBuilder::new(folder)
        .ignore(false)
        .parents(!is_ignored)
        .git_global(!is_ignored)
        .git_exclude(!is_ignored)
        .require_git(!is_ignored && folder.ancestors().any(|above| above.join(".git").exists()))
        .filter_entry(move |entry| is_asked_for(entry.path()) && is_wanted(entry, &exclude))
        .threads(rayon::current_num_threads())
        .build_parallel();
    let (files, troubles) = (Mutex::new(Vec::new()), Mutex::new(Vec::new()));
    walker.run(|| {
        Box::new(|entry| {
            match entry {
                Ok(entry) if is_file(&entry) => files.lock().push(entry.into_path()),
                Ok(_) => {}
                Err(error) => troubles.lock().extend(unreadable(&error, folder)),
            }
            WalkState::Continue
        })
    });
    let mut troubles = troubles.into_inner();
    troubles.sort_by(|a, b| a.path.cmp(&b.path));
    problems.extend(troubles);
    files.into_inner()
}

pub(crate) fn is_beneath(path: &Path, targets: &HashSet<PathBuf>) -> bool {
    path.ancestors().any(|above| targets.contains(above))
}

fn hides(rules: &Gitignore, folder: &Path) -> bool {
    let Ok(inner) = folder.strip_prefix(rules.path()) else { return false };
    !inner.as_os_str().is_empty() && !inner.has_root() && rules.matched_path_or_any_parents(inner, true).is_ignore()
}

fn is_wanted(entry: &DirEntry, exclude: &Gitignore) -> bool {
    let path = entry.path();
    let is_folder = entry.file_type().is_some_and(|kind| kind.is_dir());
    let may_be_own = if is_folder { !is_foreign(path) } else { language_of(path).is_some() };
    may_be_own && !exclude.matched(path, is_folder).is_ignore()
}

fn is_foreign(folder: &Path) -> bool {
    FOREIGN_FOLDERS.iter().any(|name| folder.ends_with(name))
        || ["pyvenv.cfg", "conda-meta"].iter().any(|marker| folder.join(marker).exists())
}

/// A broken link counts, so that reading it says what is wrong. A pipe does not: reading it would wait for ever.
fn is_file(entry: &DirEntry) -> bool {
    entry.file_type().is_some_and(|kind| {
        kind.is_file() || kind.is_symlink() && entry.path().metadata().ok().is_none_or(|target| target.is_file())
    })
}

/// A bad pattern in a `.gitignore` is passed over, as git does.
fn unreadable(error: &ignore::Error, path: &Path) -> Option<Problem> {
    match error {
        ignore::Error::WithPath { path, err } => unreadable(err, path),
        ignore::Error::WithDepth { err, .. } => unreadable(err, path),
        ignore::Error::Io(error) => Some(Problem::unreadable(path, &error.kind().into())),
        _ => None,
    }
}
