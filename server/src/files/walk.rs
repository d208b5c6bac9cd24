//! Finds the source files beneath a folder.

use std::collections::HashSet;
use std::fs::{self, FileType};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use ignore::gitignore::Gitignore;
use parking_lot::Mutex;
use rayon::prelude::*;

use super::git::{self, Repository};
use super::patterns::{self, Patterns};
use super::{language_of, notebook};
use crate::problem::Problem;

/// Folders that hold other people's code, or none.
const FOREIGN_FOLDERS: &[&str] = &["site-packages", "dist-packages", "node_modules", "__pycache__", "__pypackages__"];

/// The files, in no particular order. Links to folders are not followed, so there are no loops.
pub(crate) fn walk(folder: &Path, exclude: &[Patterns], problems: &mut Vec<Problem>) -> Vec<PathBuf> {
    walk_towards(folder, None, exclude, problems)
}

/// Those files of [`walk`] that are, or lie beneath, one of the `targets`.
pub(crate) fn walk_towards(
    folder: &Path,
    targets: Option<&HashSet<PathBuf>>,
    exclude: &[Patterns],
    problems: &mut Vec<Problem>,
) -> Vec<PathBuf> {
    let is_wanted = |path: &Path, is_folder| is_folder || language_of(path).is_some() || notebook::is_notebook(path);
    search(folder, targets, exclude, &is_wanted, problems)
}

/// As [`walk_towards`], for the files and folders that `is_wanted` accepts. It is told whether a path is a folder.
pub(crate) fn search(
    folder: &Path,
    targets: Option<&HashSet<PathBuf>>,
    exclude: &[Patterns],
    is_wanted: &(dyn Fn(&Path, bool) -> bool + Sync),
    problems: &mut Vec<Problem>,
) -> Vec<PathBuf> {
    let on_the_way: HashSet<&Path> = targets.into_iter().flatten().flat_map(|path| path.ancestors()).collect();
    let is_asked_for =
        |path: &Path| targets.is_none_or(|targets| on_the_way.contains(path) || is_beneath(path, targets));
    // What would hide the named folder itself does not count: the user asked for it.
    let exclude: Vec<&Patterns> = exclude.iter().filter(|patterns| !patterns.cover(folder, true)).collect();
    let accepts = |path: &Path, is_folder| {
        is_asked_for(path) && is_wanted(path, is_folder) && !exclude.iter().any(|it| it.name(path, is_folder))
    };
    let walk = Walk { accepts: &accepts, files: Mutex::default(), problems: Mutex::default() };
    walk.visit(folder, Ignored::above(folder));
    let mut troubles = walk.problems.into_inner();
    troubles.sort_by(|a, b| a.path.cmp(&b.path));
    problems.extend(troubles);
    walk.files.into_inner()
}

pub(crate) fn is_beneath(path: &Path, targets: &HashSet<PathBuf>) -> bool {
    path.ancestors().any(|above| targets.contains(above))
}

/// Whether it is a virtual or a conda environment.
pub(crate) fn is_environment(folder: &Path) -> bool {
    ["pyvenv.cfg", "conda-meta"].iter().any(|marker| folder.join(marker).exists())
}

struct Walk<'a> {
    accepts: &'a (dyn Fn(&Path, bool) -> bool + Sync),
    files: Mutex<Vec<PathBuf>>,
    problems: Mutex<Vec<Problem>>,
}

impl Walk<'_> {
    fn visit(&self, folder: &Path, mut ignored: Ignored) {
        let entries: Vec<_> = match fs::read_dir(folder) {
            Ok(entries) => entries.flatten().filter_map(|it| Some((it.file_name(), it.file_type().ok()?))).collect(),
            Err(error) => return self.problems.lock().push(Problem::unreadable(folder, &error.kind().into())),
        };
        if entries.iter().any(|(name, _)| name == ".git") {
            ignored = Ignored::in_repository(folder);
        }
        if entries.iter().any(|(name, _)| name == ".gitignore") {
            ignored.enter(folder);
        }
        let mut folders = Vec::new();
        for (name, kind) in entries.into_iter().filter(|(name, _)| !name.as_encoded_bytes().starts_with(b".")) {
            let path = folder.join(&name);
            if !(self.accepts)(&path, kind.is_dir()) {
                continue;
            }
            let is_matched = ignored.matches(&path, kind.is_dir());
            if is_matched && !ignored.repository.as_ref().is_some_and(|repository| repository.tracks(&path)) {
                continue;
            }
            if is_file(&path, kind) {
                self.files.lock().push(path);
            } else if kind.is_dir() && !FOREIGN_FOLDERS.iter().any(|it| name == *it) && !is_environment(&path) {
                folders.push((path, Ignored { all: is_matched, ..ignored.clone() }));
            }
        }
        folders.into_par_iter().for_each(|(folder, ignored)| self.visit(&folder, ignored));
    }
}

/// A broken link counts, so that reading it says what is wrong. A pipe does not: reading it would wait for ever.
fn is_file(path: &Path, kind: FileType) -> bool {
    kind.is_file() || kind.is_symlink() && path.metadata().ok().is_none_or(|target| target.is_file())
}

/// What git ignores in one folder, unless it tracks it.
#[derive(Clone, Default)]
struct Ignored {
    /// Later ones outrank earlier ones.
    rules: Vec<Arc<Gitignore>>,
    /// The folder itself is matched.
    all: bool,
    repository: Option<Arc<Repository>>,
}

impl Ignored {
    fn in_repository(root: &Path) -> Ignored {
        let repository = Repository::at(root);
        let rules = repository.excludes().map(Arc::new).collect();
        Ignored { rules, all: false, repository: Some(Arc::new(repository)) }
    }

    /// What the folders above this one say. If they would hide it, they say nothing: the user asked for it.
    fn above(folder: &Path) -> Ignored {
        let root = git::root_of(folder);
        let mut ignored = root.map(Ignored::in_repository).unwrap_or_default();
        let way: Vec<&Path> = folder.ancestors().filter(|it| root.is_none_or(|root| it.starts_with(root))).collect();
        for pair in way.windows(2).rev() {
            ignored.enter(pair[1]);
            if ignored.matches(pair[0], true) {
                ignored.rules.clear();
            }
        }
        ignored
    }

    fn enter(&mut self, folder: &Path) {
        self.rules.extend(patterns::of_file(folder, &folder.join(".gitignore")).map(Arc::new));
    }

    fn matches(&self, path: &Path, is_folder: bool) -> bool {
        let mut verdicts = self.rules.iter().rev().map(|rules| rules.matched(path, is_folder));
        self.all || verdicts.find(|verdict| !verdict.is_none()).is_some_and(|verdict| verdict.is_ignore())
    }
}
