//! The files under analysis, and the host through which more of them are read.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use dashmap::DashMap;
use jumpscope_syntax::TextRange;
use parking_lot::RwLock;
use rustc_hash::FxBuildHasher;

use crate::checks::trial::Trial;
use crate::lambda::{Compiled, ConId};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Language {
    Block,
    Lambda,
    Python,
}

/// A path, numbered on first sight. The numbers vary from run to run, so no output may be ordered by them.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct FileId(pub(crate) u32);

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Span {
    pub file: FileId,
    pub range: TextRange,
}

/// One version of a file.
#[derive(Debug)]
pub struct SourceFile {
    pub path: PathBuf,
    pub text: Arc<str>,
    pub language: Language,
    /// Whether it is the user's own, as opposed to a library's.
    pub own: bool,
}

/// What the analysis asks of the world around it: the files that code imports, and runs.
pub trait Host: Send + Sync {
    /// The decoded text of a file.
    fn read(&self, path: &Path) -> Option<String>;
    /// The names of a folder's files and of its folders; both empty if it cannot be read.
    fn list(&self, folder: &Path) -> (Vec<String>, Vec<String>);
    /// Runs a lambda program for a bounded time, without any effect. `None` if that does not tell how it ends.
    fn run_lambda(&self, _program: &Compiled) -> Option<Trial<ConId>> {
        None
    }
}

/// Where Python imports are looked up.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct PythonEnvironment {
    /// The project's folders. Their `src` folders, and the folder above each file's top package, are found from them.
    pub roots: Vec<PathBuf>,
    pub standard_library: Option<PathBuf>,
    /// `site-packages` folders and what their `.pth` files add, in order.
    pub packages: Vec<PathBuf>,
    /// Outer ones first.
    pub subprojects: Vec<Subproject>,
    /// Modules that an editable install maps to a file or folder.
    pub editable: Vec<(String, PathBuf)>,
    /// Folders of the user's library models.
    pub models: Vec<PathBuf>,
    /// Major and minor version, where known.
    pub version: Option<(u8, u8)>,
    /// The oldest version that the project's `requires-python` allows.
    pub oldest_version: Option<(u8, u8)>,
    /// Dotted names of exception classes, or of their modules, that are always shown, and of those that never are.
    pub shown: Vec<String>,
    pub incidental: Vec<String>,
}

/// A folder whose files look in it, and in its own packages, before the rest of the project and of the environment.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Subproject {
    pub folder: PathBuf,
    /// They are among the environment's too.
    pub packages: Vec<PathBuf>,
}

/// Every file seen so far. Libraries are added while queries run, hence `&self` throughout.
#[derive(Default)]
pub(crate) struct Sources {
    ids: DashMap<PathBuf, FileId, FxBuildHasher>,
    files: boxcar::Vec<RwLock<Arc<SourceFile>>>,
}

impl Sources {
    /// Stores a file, replacing any earlier version at its path.
    pub(crate) fn set(&self, file: SourceFile) -> FileId {
        let file = Arc::new(file);
        let fresh = || FileId(self.files.push(RwLock::new(file.clone())) as u32);
        let id = *self.ids.entry(file.path.clone()).or_insert_with(fresh);
        *self.files[id.0 as usize].write() = file;
        id
    }

    pub(crate) fn find(&self, path: &Path) -> Option<FileId> {
        self.ids.get(path).map(|id| *id)
    }

    pub(crate) fn ids(&self) -> impl Iterator<Item = FileId> {
        self.files.iter().map(|(index, _)| FileId(index as u32))
    }

    pub(crate) fn get(&self, file: FileId) -> Arc<SourceFile> {
        self.files[file.0 as usize].read().clone()
    }
}
