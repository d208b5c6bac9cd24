//! Edits. One that stays inside function bodies drops only the answers that rested on them; any other drops all.

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::eval::Query;
use super::ir::{Module, ScopeKind};
use super::symbol::Symbol;
use super::{Project, Tables};
use crate::flow::{BodyId, ScopeId};
use crate::program::Stale;
use crate::source::FileId;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Dependency {
    Code(ScopeId),
    Signature(ScopeId),
    /// The stores and call sites under a name, in all files.
    Name(Symbol),
    Query(Query),
    Body(BodyId),
}

/// What was computed from what. It is written as a log, and indexed only when an edit needs it.
#[derive(Default)]
pub(super) struct Dependencies {
    log: boxcar::Vec<(Dependency, Box<[Dependency]>)>,
    dependents: FxHashMap<Dependency, FxHashSet<Dependency>>,
}

impl Tables {
    pub(super) fn record(&self, dependent: Dependency, sources: FxHashSet<Dependency>) {
        if !sources.is_empty() {
            self.dependencies.log.push((dependent, sources.into_iter().collect()));
        }
    }

    fn invalidate(&mut self, mut pending: Vec<Dependency>) -> Vec<BodyId> {
        let Dependencies { log, dependents } = &mut self.dependencies;
        for (dependent, sources) in std::mem::take(log) {
            sources.iter().for_each(|source| _ = dependents.entry(*source).or_default().insert(dependent));
        }
        let mut bodies = FxHashSet::default();
        while let Some(changed) = pending.pop() {
            match changed {
                Dependency::Query(query) => drop(self.answers.remove(&query)),
                Dependency::Body(body) => _ = bodies.insert(body),
                _ => {}
            }
            pending.extend(dependents.remove(&changed).into_iter().flatten());
        }
        bodies.into_iter().collect()
    }
}

impl Project {
    pub(super) fn apply(&mut self, changed: &[FileId], removed: &[FileId]) -> Stale {
        let before: Vec<_> = changed.iter().map(|file| self.files.take(*file).filter(|_| self.is_own(*file))).collect();
        for file in removed {
            self.files.take(*file);
            self.own.members.remove(file);
            self.own.former.insert(*file);
        }
        self.own.members.extend(changed);
        changed.par_iter().for_each(|file| _ = self.module(*file));

        let differences =
            changed.iter().zip(&before).map(|(file, old)| differences(*file, old.as_ref()?, self.module(*file)));
        match differences.collect::<Option<Vec<_>>>().filter(|_| removed.is_empty()) {
            Some(differences) => {
                changed.iter().for_each(|file| self.note_mentions(*file));
                Stale::Bodies(self.tables.invalidate(differences.concat()))
            }
            None => {
                self.tables = Tables::default();
                self.own
                    .former
                    .iter()
                    .filter(|file| !self.own.members.contains(file))
                    .for_each(|file| drop(self.files.take(*file)));
                self.survey();
                Stale::All
            }
        }
    }
}

/// What differs between two versions of a file, or `None` if it is more than the insides of functions.
fn differences(file: FileId, old: &Module, new: &Module) -> Option<Vec<Dependency>> {
    if old.scopes.len() != new.scopes.len() {
        return None;
    }
    let mut changed = Vec::new();
    let mut has_new_code = vec![false; new.scopes.len()];
    for (index, (before, after)) in old.scopes.iter().zip(&new.scopes).enumerate() {
        let scope = ScopeId { file, index: index as u32 };
        let names = |scope: &super::ir::Scope| {
            scope.signature.parameters.iter().map(|it| (it.name, it.kind)).collect::<Vec<_>>()
        };
        if (before.kind, before.parent, &before.name, names(before))
            != (after.kind, after.parent, &after.name, names(after))
        {
            return None;
        }
        has_new_code[index] = before.code != after.code;
        let is_inside_change = std::iter::successors(after.parent, |it| new.scopes[*it as usize].parent)
            .any(|it| has_new_code[it as usize]);
        let has_new_signature = before.signature != after.signature;
        if !after.is_function()
            && (has_new_code[index] || has_new_signature || (after.kind == ScopeKind::Class && is_inside_change))
        {
            return None;
        }
        changed.extend(has_new_code[index].then_some(Dependency::Code(scope)));
        changed.extend((has_new_signature || is_inside_change).then_some(Dependency::Signature(scope)));
    }
    for (one, other) in [(&old.index, &new.index), (&new.index, &old.index)] {
        let stores =
            one.stores.iter().filter(|(name, list)| other.stores.get(name) != Some(list)).map(|(name, _)| *name);
        let calls = one.calls.iter().filter(|(name, list)| other.calls.get(name) != Some(list)).map(|(name, _)| *name);
        changed.extend(stores.chain(calls).map(Dependency::Name));
    }
    Some(changed)
}
