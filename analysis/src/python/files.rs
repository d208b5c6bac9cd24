//! The IR of each file: the user's own, built up front, and libraries and models, built when first needed.

use std::path::Path;
use std::sync::OnceLock;

use include_dir::{Dir, include_dir};

use super::Project;
use super::build::build;
use super::interner::remember;
use super::ir::{Module, Scope};
use crate::flow::ScopeId;
use crate::source::{FileId, Language, SourceFile};

pub(super) static MODELS: Dir = include_dir!("$CARGO_MANIFEST_DIR/models");

/// The folder in which the built-in models appear to lie.
pub(super) const MODEL_ROOT: &str = "<models>";

const CHUNK: usize = 1 << 10;
const CHUNKS: usize = 1 << 12;

/// A slot per [`FileId`] that can be filled through a shared reference and read without a lock.
pub(super) struct Files(Box<[OnceLock<Chunk>]>);

type Chunk = Box<[OnceLock<Module>]>;

impl Default for Files {
    fn default() -> Files {
        Files((0..CHUNKS).map(|_| OnceLock::new()).collect())
    }
}

impl Files {
    fn slot(&self, file: FileId) -> &OnceLock<Module> {
        let index = file.0 as usize;
        &self.0[index / CHUNK].get_or_init(|| (0..CHUNK).map(|_| OnceLock::new()).collect())[index % CHUNK]
    }

    fn slot_mut(&mut self, file: FileId) -> Option<&mut OnceLock<Module>> {
        let index = file.0 as usize;
        Some(&mut self.0[index / CHUNK].get_mut()?[index % CHUNK])
    }

    pub(super) fn get_mut(&mut self, file: FileId) -> Option<&mut Module> {
        self.slot_mut(file)?.get_mut()
    }

    pub(super) fn take(&mut self, file: FileId) -> Option<Module> {
        self.slot_mut(file)?.take()
    }
}

impl Project {
    pub(super) fn module(&self, file: FileId) -> &Module {
        self.files.slot(file).get_or_init(|| {
            let source = self.sources.get(file);
            build(&source.text, !source.own && source.path.extension().is_some_and(|ending| ending == "pyi"))
        })
    }

    pub(super) fn scope(&self, scope: ScopeId) -> &Scope {
        &self.module(scope.file).scopes[scope.index as usize]
    }

    pub(super) fn parent(&self, scope: ScopeId) -> Option<ScopeId> {
        self.scope(scope).parent.map(|index| ScopeId { index, ..scope })
    }

    pub(super) fn is_model(&self, scope: ScopeId) -> bool {
        self.module(scope.file).is_model
    }

    pub(super) fn is_own(&self, file: FileId) -> bool {
        self.own.members.contains(&file)
    }

    /// The file at `path`, read through the host unless it is the user's own or a built-in model.
    pub(super) fn load(&self, path: &Path) -> Option<FileId> {
        let known = self
            .sources
            .find(path)
            .filter(|file| self.is_own(*file) || !(self.sources.get(*file).own || self.own.former.contains(file)));
        known.or_else(|| {
            remember(&self.tables.loaded, path.to_owned(), || {
                let text = match path.strip_prefix(MODEL_ROOT) {
                    Ok(inside) => MODELS.get_file(inside)?.contents_utf8()?.into(),
                    Err(_) => self.host.read(path)?.into(),
                };
                Some(self.sources.set(SourceFile {
                    path: path.to_owned(),
                    text,
                    language: Language::Python,
                    own: false,
                }))
            })
        })
    }
}
