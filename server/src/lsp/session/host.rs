//! Reads libraries for the analysis, and remembers enough to tell when what it read has changed.

use std::collections::{HashMap, HashSet};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

use jumpscope_analysis::lambda::{Compiled, ConId};
use jumpscope_analysis::{Host, Trial};
use parking_lot::Mutex;

use crate::files::Disk;
use crate::files::walk::is_beneath;

#[derive(Default)]
pub(super) struct RememberingHost {
    files: Mutex<HashMap<PathBuf, u64>>,
    folders: Mutex<HashMap<PathBuf, u64>>,
}

impl Host for RememberingHost {
    fn read(&self, path: &Path) -> Option<String> {
        let text = Disk.read(path);
        self.files.lock().insert(path.to_owned(), fingerprint(&text));
        text
    }

    fn run_lambda(&self, program: &Compiled) -> Option<Trial<ConId>> {
        jumpscope_semantics::lambda::trial(program)
    }

    fn list(&self, folder: &Path) -> (Vec<String>, Vec<String>) {
        let listing = Disk.list(folder);
        self.folders.lock().insert(folder.to_owned(), importable(&listing));
        listing
    }
}

impl RememberingHost {
    /// Whether a change at these paths altered something that was read. The user's own texts come another way.
    pub(super) fn is_outdated(&self, touched: &HashSet<PathBuf>, is_own: impl Fn(&Path) -> bool) -> bool {
        let above: HashSet<&Path> = touched.iter().flat_map(|path| path.ancestors()).collect();
        let file_differs = |(path, seen): (&PathBuf, &u64)| {
            is_beneath(path, touched) && !is_own(path) && fingerprint(&Disk.read(path)) != *seen
        };
        let folder_differs = |(path, seen): (&PathBuf, &u64)| {
            (above.contains(path.as_path()) || is_beneath(path, touched)) && importable(&Disk.list(path)) != *seen
        };
        self.files.lock().iter().any(file_differs) || self.folders.lock().iter().any(folder_differs)
    }
}

/// Leaves out what running or editing a program drops beside it.
fn importable((files, folders): &(Vec<String>, Vec<String>)) -> u64 {
    let modules =
        files.iter().filter(|name| [".py", ".pyi", ".so", ".pyd"].iter().any(|ending| name.ends_with(ending)));
    let packages = folders.iter().filter(|name| !name.contains('.') && *name != "__pycache__");
    fingerprint(&modules.chain(packages).collect::<Vec<_>>())
}

fn fingerprint(value: &impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}
