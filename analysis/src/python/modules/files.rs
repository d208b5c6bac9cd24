//! The IR of each file: the user's own, built up front, and libraries and models, built when first needed.

use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock, OnceLock};

use super::Modules;
use super::models::{MODEL_ROOT, embedded_text};
use crate::flow::ScopeId;
use crate::python::dependencies::{self, Input};
use crate::python::index::{Code, Header, Module, Scope, ScopeKind, Signature, Symbol, Versions};
use crate::python::interner::{SharedMap, remember};
use crate::source::{FileId, Language, SourceFile};

const CHUNK: usize = 1 << 10;
const CHUNKS: usize = 1 << 12;

/// The built-in models never change, so all workspaces of a process share their IR.
static MODELS: LazyLock<SharedMap<(PathBuf, Versions), Arc<Module>>> = LazyLock::new(SharedMap::default);

/// Whose code a file is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Side {
    Project,
    /// Installed source. It knows of the project only what a call hands it.
    Library,
    /// A `.pyi` file of a library: it gives types, and says nothing of what is raised.
    Stub,
    /// A contract, written in Python's syntax. Its places are never shown.
    Model,
}

pub(crate) struct File {
    pub(super) module: Arc<Module>,
    pub(crate) side: Side,
    /// The top package of a library or model.
    pub(crate) package: Symbol,
    /// It belongs to the standard library, or is a model of it.
    pub(crate) is_standard: bool,
    is_checked: bool,
    /// It is one of the files that the user edits.
    pub(super) is_own: bool,
}

/// A slot per [`FileId`] that can be filled through a shared reference and read without a lock.
pub(super) struct Files(Box<[OnceLock<Chunk>]>);

type Chunk = Box<[OnceLock<File>]>;

impl Default for Files {
    fn default() -> Files {
        Files((0..CHUNKS).map(|_| OnceLock::new()).collect())
    }
}

impl Files {
    fn get(&self, file: FileId) -> Option<&File> {
        let index = file.0 as usize;
        self.0.get(index / CHUNK)?.get()?.get(index % CHUNK)?.get()
    }

    pub(super) fn slot(&self, file: FileId) -> &OnceLock<File> {
        let index = file.0 as usize;
        &self.0[index / CHUNK].get_or_init(|| (0..CHUNK).map(|_| OnceLock::new()).collect())[index % CHUNK]
    }

    pub(super) fn take(&mut self, file: FileId) -> Option<File> {
        let index = file.0 as usize;
        self.0[index / CHUNK].get_mut()?[index % CHUNK].take()
    }
}

impl Modules {
    pub(crate) fn file(&self, file: FileId) -> &File {
        self.files.get(file).unwrap_or_else(|| self.build_first(file))
    }

    #[cold]
    fn build_first(&self, file: FileId) -> &File {
        self.files.slot(file).get_or_init(|| self.build(file, None))
    }

    pub(super) fn build(&self, file: FileId, previous: Option<&Module>) -> File {
        let source = self.sources.get(file);
        let is_own = self.project.members.contains(&file);
        let (model_root, library_root) = (self.model_root(&source.path), self.library_root(&source.path));
        let side = match source.path.extension().is_some_and(|ending| ending == "pyi") {
            _ if is_own => Side::Project,
            true if model_root.is_some() => Side::Model,
            true => Side::Stub,
            false if library_root.is_some() => Side::Library,
            false => Side::Project,
        };
        let root = model_root.filter(|_| side == Side::Model).or(library_root.map(|it| it.as_path()));
        let top = root.and_then(|root| source.path.strip_prefix(root).ok()?.iter().next()?.to_str()).unwrap_or("");
        let top = top.split(['.', '-']).next().unwrap_or("");
        let is_checked = side == Side::Model && model_root.is_some_and(|root| self.states_versions(root, top));
        let is_standard = match side {
            Side::Model => model_root == Some(Path::new(MODEL_ROOT)) && !is_checked,
            _ => !is_own && library_root.is_some() && library_root == self.environment.standard_library.as_ref(),
        };
        let build = || Arc::new(Module::build(&source.text, side == Side::Model, self.versions, previous));
        let module = match side == Side::Model && embedded_text(&source.path).is_some() {
            true => remember(&MODELS, (source.path.clone(), self.versions), build),
            false => build(),
        };
        File { module, side, package: Symbol::of(top), is_standard, is_checked, is_own }
    }

    /// A file's IR, for what is shown of it. An answer that is remembered reads it through [`code`](Self::code).
    pub(crate) fn module(&self, file: FileId) -> &Module {
        &self.file(file).module
    }

    /// Likewise, though a scope's kind, name and parent may be read freely: they are those of its index.
    pub(crate) fn scope(&self, scope: ScopeId) -> &Scope {
        &self.module(scope.file).scopes[scope.index as usize]
    }

    /// Notes that the answer at hand rests on a part of `file`.
    #[inline]
    pub(crate) fn depend(&self, file: FileId, input: Input) {
        if self.expects_edits {
            self.record(file, input);
        }
    }

    #[inline(never)]
    fn record(&self, file: FileId, input: Input) {
        if self.file(file).is_own {
            dependencies::read(&input);
        }
    }

    pub(crate) fn code(&self, scope: ScopeId) -> &Code {
        self.depend(scope.file, Input::Code(scope));
        &self.scope(scope).code
    }

    pub(crate) fn signature(&self, scope: ScopeId) -> &Signature {
        self.depend(scope.file, Input::Signature(scope));
        &self.scope(scope).signature
    }

    pub(crate) fn header(&self, scope: ScopeId) -> &Header {
        self.depend(scope.file, Input::Header(scope));
        &self.scope(scope).header
    }

    pub(crate) fn parent(&self, scope: ScopeId) -> Option<ScopeId> {
        self.scope(scope).parent.map(|index| ScopeId { index, ..scope })
    }

    /// In the order of the text.
    pub(crate) fn scopes(&self, file: FileId) -> impl Iterator<Item = ScopeId> {
        self.module(file).order.iter().map(move |&index| ScopeId { file, index })
    }

    pub(crate) fn side(&self, scope: ScopeId) -> Side {
        self.file(scope.file).side
    }

    pub(crate) fn is_model(&self, scope: ScopeId) -> bool {
        self.side(scope) == Side::Model
    }

    /// Whether it is the model of an installed package, and states the versions that it was checked against.
    pub(crate) fn is_checked_model(&self, file: FileId) -> bool {
        self.file(file).is_checked
    }

    pub(crate) fn is_project(&self, scope: ScopeId) -> bool {
        self.side(scope) == Side::Project
    }

    pub(crate) fn is_own(&self, file: FileId) -> bool {
        self.project.members.contains(&file)
    }

    /// Python's `__qualname__`.
    pub(crate) fn qualified_name(&self, scope: ScopeId) -> String {
        let mut parts: Vec<&str> = vec![&self.scope(scope).name];
        for outer in std::iter::successors(self.parent(scope), |it| self.parent(*it)).map(|it| self.scope(it)) {
            match outer.kind {
                ScopeKind::Module => {}
                ScopeKind::Class => parts.push(&outer.name),
                _ => parts.extend(["<locals>", &outer.name]),
            }
        }
        parts.reverse();
        parts.join(".")
    }

    /// The last function or class of that name that is written directly in `parent`.
    pub(crate) fn child_named(&self, parent: ScopeId, name: &str) -> Option<ScopeId> {
        let is_it = |scope: &Scope| scope.parent == Some(parent.index) && *scope.name == *name;
        self.scopes(parent.file).filter(|it| is_it(self.scope(*it))).last()
    }

    /// The file at `path`, read through the host unless it is the user's own or a built-in model.
    pub(super) fn load(&self, path: &Path) -> Option<FileId> {
        let is_current = |file: &FileId| self.is_own(*file) || self.files.slot(*file).get().is_some();
        self.sources.find(path).filter(is_current).or_else(|| {
            remember(&self.cache.loaded, path.to_owned(), || {
                let text = self.read(path)?.into();
                let file = SourceFile { path: path.to_owned(), text, language: Language::Python, own: false };
                Some(self.sources.set(file))
            })
        })
    }

    pub(super) fn read(&self, path: &Path) -> Option<String> {
        embedded_text(path).map(String::from).or_else(|| self.host.read(path))
    }

    /// The top level of the model of the built-in names.
    pub(crate) fn builtins_scope(&self) -> ScopeId {
        let load = || self.load(&Path::new(MODEL_ROOT).join("builtins.pyi")).expect("the model is embedded");
        ScopeId { file: *self.project.builtins.get_or_init(load), index: 0 }
    }
}
