//! The user's own files as a whole: where subclasses, call sites and stores are searched.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::OnceLock;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Modules, Side};
use crate::flow::ScopeId;
use crate::python::dependencies::{self, Input};
use crate::python::index::{Expr, ExprId, Module, Store, StoreEffect, StoreTarget, Symbol};
use crate::source::FileId;

/// For each name, the positions in [`ProjectFiles::files`] of the files that mention it, or once did.
type Mentions = FxHashMap<Symbol, Vec<u32>>;

#[derive(Default)]
pub(super) struct ProjectFiles {
    /// Ordered by path.
    files: Vec<FileId>,
    pub(super) members: FxHashSet<FileId>,
    /// The names of the files and folders on the way to them, since unsaved files are on no disk.
    pub(super) folders: FxHashMap<PathBuf, (Vec<String>, Vec<String>)>,
    /// The folders above their top packages.
    pub(super) bases: Vec<PathBuf>,
    /// The first parts of the absolute imports at their top levels.
    pub(super) imported: FxHashSet<Symbol>,
    callers: Mentions,
    /// Of stores into what may belong to another file.
    storers: Mentions,
    pub(super) builtins: OnceLock<FileId>,
}

pub(super) fn top_imports(module: &Module) -> impl Iterator<Item = &str> {
    module.scopes[0].code.exprs.iter().filter_map(|expr| match expr {
        Expr::Import(import) if import.path.level == 0 => import.path.dotted.split('.').next(),
        _ => None,
    })
}

impl Modules {
    /// Ordered by path.
    pub(crate) fn own_files(&self) -> &[FileId] {
        &self.project.files
    }

    /// Rebuilds everything in [`ProjectFiles`] from its members, whose IR has been built.
    pub(super) fn survey(&mut self) {
        let mut paths: Vec<_> =
            self.project.members.iter().map(|it| (self.sources.get(*it).path.clone(), *it)).collect();
        paths.sort_by(|one, other| one.0.as_os_str().cmp(other.0.as_os_str()));
        let mut project = ProjectFiles {
            files: paths.iter().map(|(_, file)| *file).collect(),
            members: self.project.members.clone(),
            builtins: self.project.builtins.clone(),
            ..ProjectFiles::default()
        };
        for (position, (path, file)) in (0..).zip(&paths) {
            for (height, inner) in path.ancestors().enumerate() {
                let (Some(folder), Some(name)) = (inner.parent(), inner.file_name()) else { break };
                let was_known = project.folders.contains_key(folder);
                let (files, folders) = project.folders.entry(folder.to_owned()).or_default();
                (if height == 0 { files } else { folders }).push(name.to_string_lossy().into_owned());
                if was_known {
                    break;
                }
            }
            project.mention(position, self.module(*file));
        }
        self.project = project;
        self.survey_imports();
        let folders: BTreeSet<_> = paths.iter().filter_map(|(path, _)| path.parent()).collect();
        let bases: BTreeSet<_> = folders.into_iter().map(|folder| self.base_of_folder(folder)).collect();
        self.project.bases = bases.into_iter().collect();
    }

    /// Says whether the folders that count as namespace packages have changed.
    pub(super) fn survey_imports(&mut self) -> bool {
        let imports = self.project.files.iter().flat_map(|file| top_imports(self.module(*file)));
        let folders: FxHashSet<Symbol> = self.plain_top_folders().collect();
        let imported = imports.map(Symbol::of).filter(|name| folders.contains(name)).collect();
        std::mem::replace(&mut self.project.imported, imported) != self.project.imported
    }

    /// Keeps the search by name complete after an edit to one file.
    pub(super) fn note_mentions(&mut self, file: FileId) {
        self.file(file);
        if let Some(position) = self.project.files.iter().position(|it| *it == file)
            && let Some(built) = self.files.slot(file).get()
        {
            self.project.mention(position as u32, &built.module);
        }
    }

    fn listed<'a>(&'a self, mentions: &'a Mentions, name: Symbol) -> impl Iterator<Item = FileId> {
        mentions.get(&name).into_iter().flatten().map(|position| self.project.files[*position as usize])
    }

    fn depend_on_project(&self, input: Input) {
        if self.expects_edits {
            dependencies::read(&input);
        }
    }

    /// The calls in one file whose callee's last name is `name`.
    pub(crate) fn calls_in(&self, file: FileId, name: Symbol) -> impl Iterator<Item = (ScopeId, ExprId)> {
        self.depend(file, Input::Calls(name));
        let calls = self.module(file).index.calls.get(&name).into_iter().flatten();
        calls.map(move |&(index, call)| (ScopeId { file, index }, call))
    }

    /// The same in all files that `home` may be called from, as far as it knows: a library knows only itself.
    pub(crate) fn calls_of(&self, name: Symbol, home: FileId) -> impl Iterator<Item = (ScopeId, ExprId)> {
        let is_project = self.file(home).side == Side::Project;
        if is_project {
            self.depend_on_project(Input::Calls(name));
        }
        let others = self.listed(&self.project.callers, name).take_while(move |_| is_project);
        Some(home)
            .filter(|home| !self.is_own(*home))
            .into_iter()
            .chain(others)
            .flat_map(move |it| self.calls_in(it, name))
    }

    pub(crate) fn stores_in(&self, file: FileId, name: Symbol) -> impl Iterator<Item = (ScopeId, Store)> {
        self.depend(file, Input::Stores(name));
        let stores = self.module(file).index.stores.get(&name).into_iter().flatten();
        stores.map(move |store| (ScopeId { file, index: store.scope }, *store))
    }

    /// The user's files that store under `name` into an object or a variable that is not their own.
    pub(crate) fn files_storing(&self, name: Symbol) -> impl Iterator<Item = FileId> {
        self.depend_on_project(Input::Stores(name));
        self.listed(&self.project.storers, name).filter(move |file| reaches_out(self.module(*file), name))
    }

    /// Whether the project assigns an attribute of this name from outside its class or module, or patches it.
    pub(crate) fn is_replaced(&self, name: Symbol) -> bool {
        let replaces = |store: Store| {
            store.effect == StoreEffect::Assign
                && matches!(store.target, StoreTarget::Attribute(_) | StoreTarget::Patched)
        };
        self.files_storing(name).any(|file| self.stores_in(file, name).any(|(_, store)| replaces(store)))
    }
}

fn reaches_out(module: &Module, name: Symbol) -> bool {
    module.index.stores.get(&name).into_iter().flatten().any(|store| match store.target {
        StoreTarget::Attribute(_) | StoreTarget::Fresh(_) | StoreTarget::Patched => true,
        StoreTarget::Outer => store.effect != StoreEffect::Assign,
        StoreTarget::OwnAttribute(_) => false,
    })
}

impl ProjectFiles {
    fn mention(&mut self, position: u32, module: &Module) {
        let add = |mentions: &mut Mentions, name: Symbol| {
            let positions = mentions.entry(name).or_default();
            if let Err(gap) = positions.binary_search(&position) {
                positions.insert(gap, position);
            }
        };
        module.index.calls.keys().for_each(|name| add(&mut self.callers, *name));
        let stored = module.index.stores.keys().filter(|name| reaches_out(module, **name));
        stored.for_each(|name| add(&mut self.storers, *name));
    }
}
