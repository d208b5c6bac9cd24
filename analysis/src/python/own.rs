//! The user's own files as a whole: the universe in which subclasses, call sites and stores are searched.

use std::collections::BTreeSet;
use std::path::PathBuf;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Project;
use super::bounds::Bounds;
use super::classes::ClassId;
use super::ir::{Expr, Module, StoreTarget};
use super::symbol::Symbol;
use crate::source::FileId;

type Mentions = FxHashMap<Symbol, Vec<u32>>;

#[derive(Default)]
pub(super) struct Own {
    /// Ordered by path.
    pub(super) files: Vec<FileId>,
    pub(super) members: FxHashSet<FileId>,
    /// Files that were once the user's. Their text is read anew if something imports them.
    pub(super) former: FxHashSet<FileId>,
    /// The names of the files and folders on the way to them, since unsaved files are on no disk.
    pub(super) folders: FxHashMap<PathBuf, (Vec<String>, Vec<String>)>,
    /// The folders above their top packages.
    pub(super) bases: Vec<PathBuf>,
    /// The first parts of the absolute imports at their top levels.
    pub(super) imported: FxHashSet<Symbol>,
    /// For each name, the positions in `files` of those that call it.
    callers: Mentions,
    /// Likewise, of those that store under it into what may belong to another file.
    storers: Mentions,
    /// Direct subclasses, in source order.
    pub(super) subclasses: FxHashMap<ClassId, Vec<ClassId>>,
    pub(super) classes: Vec<ClassId>,
}

impl Project {
    /// Rebuilds everything in [`Own`] from `members`, whose IR has been built.
    pub(super) fn survey(&mut self) {
        let members = std::mem::take(&mut self.own.members);
        let mut paths: Vec<_> = members.iter().map(|file| (self.sources.get(*file).path.clone(), *file)).collect();
        paths.sort_by(|one, other| one.0.cmp(&other.0));
        let mut own = Own {
            files: paths.iter().map(|(_, file)| *file).collect(),
            members,
            former: std::mem::take(&mut self.own.former),
            ..Own::default()
        };
        for (position, (path, file)) in paths.iter().enumerate() {
            for (height, inner) in path.ancestors().enumerate() {
                let (Some(folder), Some(name)) = (inner.parent(), inner.file_name()) else { break };
                let was_known = own.folders.contains_key(folder);
                let (files, folders) = own.folders.entry(folder.to_owned()).or_default();
                (if height == 0 { files } else { folders }).push(name.to_string_lossy().into_owned());
                if was_known {
                    break;
                }
            }
            let module = self.module(*file);
            own.mention(position as u32, module);
            own.imported.extend(module.scopes[0].code.exprs.iter().filter_map(|expr| match expr {
                Expr::Import(import) if import.path.level == 0 => import.path.dotted.split('.').next().map(Symbol::of),
                _ => None,
            }));
        }
        self.bounds = Bounds::for_project(own.files.iter().map(|file| self.module(*file).scopes.len()).sum());
        self.own = own;
        let bases: BTreeSet<_> = paths.iter().map(|(path, _)| self.base_folder(path)).collect();
        self.own.bases = bases.into_iter().collect();
        self.survey_classes();
    }

    /// Keeps the search by name complete after an edit to one file.
    pub(super) fn note_mentions(&mut self, file: FileId) {
        let mut own = std::mem::take(&mut self.own);
        if let Some(position) = own.files.iter().position(|it| *it == file) {
            own.mention(position as u32, self.module(file));
        }
        self.own = own;
    }

    /// The files to search for what is passed to a `name` that belongs to `home`.
    pub(super) fn files_calling(&self, name: Symbol, home: FileId) -> impl Iterator<Item = FileId> {
        Some(home).filter(|home| !self.is_own(*home)).into_iter().chain(self.own.listed(&self.own.callers, name))
    }

    /// The files that may store under `name` into an object or a variable that is not their own.
    pub(super) fn files_storing(&self, name: Symbol) -> impl Iterator<Item = FileId> {
        self.own.listed(&self.own.storers, name)
    }
}

impl Own {
    fn listed<'a>(&'a self, mentions: &'a Mentions, name: Symbol) -> impl Iterator<Item = FileId> {
        mentions.get(&name).into_iter().flatten().map(|position| self.files[*position as usize])
    }

    fn mention(&mut self, position: u32, module: &Module) {
        let add = |mentions: &mut Mentions, name: Symbol| {
            let positions = mentions.entry(name).or_default();
            if let Err(gap) = positions.binary_search(&position) {
                positions.insert(gap, position);
            }
        };
        module.index.calls.keys().for_each(|name| add(&mut self.callers, *name));
        for (name, stores) in &module.index.stores {
            let reaches_out = |target| match target {
                StoreTarget::Attribute(_) => true,
                StoreTarget::Outer => module.imports(*name),
                StoreTarget::OwnAttribute(_) => false,
            };
            if stores.iter().any(|store| reaches_out(store.target)) {
                add(&mut self.storers, *name);
            }
        }
    }
}
