//! Edits. One that stays inside function bodies drops only the answers that rested on them; any other drops all.

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::build::Patch;
use super::eval::{Answers, Eval, Query};
use super::ir::{Index, Module, Scope, ScopeKind, Store, StoreTarget};
use super::symbol::Symbol;
use super::{Project, Tables};
use crate::cancel::drop_aside;
use crate::flow::{BodyId, ScopeId};
use crate::program::Stale;
use crate::source::FileId;

/// Past this many queries, an edit drops the rest, to be answered when they are asked.
const MOST_REDONE: usize = 4000;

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
}

impl Dependencies {
    pub(super) fn index(&mut self) {
        for (dependent, sources) in std::mem::take(&mut self.log) {
            sources.iter().for_each(|source| _ = self.dependents.entry(*source).or_default().insert(dependent));
        }
    }

    /// The queries that were computed from any of `changed`. The bodies that were go to `bodies`.
    fn take_dependents(&mut self, mut changed: Vec<Dependency>, bodies: &mut FxHashSet<BodyId>) -> Vec<Query> {
        self.index();
        let mut queries = FxHashSet::default();
        while let Some(source) = changed.pop() {
            for dependent in self.dependents.remove(&source).into_iter().flatten() {
                match dependent {
                    Dependency::Query(query) => _ = queries.insert(query),
                    Dependency::Body(body) if bodies.insert(body) => changed.push(dependent),
                    _ => {}
                }
            }
        }
        queries.into_iter().collect()
    }
}

impl Project {
    /// Answers the queries that rested on a change again, and goes on only from those whose answer differs. One that
    /// is redone too early, on an outdated answer, comes up again when that answer changes.
    fn invalidate(&mut self, mut changed: Vec<Dependency>) -> Vec<BodyId> {
        let (mut bodies, mut room) = (FxHashSet::default(), MOST_REDONE);
        while !changed.is_empty() {
            let queries = self.tables.dependencies.take_dependents(changed, &mut bodies);
            let mut dropped: Vec<_> = queries.iter().filter_map(|query| self.tables.answers.remove(query)).collect();
            dropped.retain(|(query, _)| self.tables.dependencies.dependents.contains_key(&Dependency::Query(*query)));
            room = room.saturating_sub(dropped.len());
            let differs = |(query, old): &&(Query, Answers)| room == 0 || !Eval::confirms(self, *query, old);
            // In larger batches, one thread can be left with all the costly ones.
            let one_by_one = dropped.par_iter().with_max_len(1);
            changed = one_by_one.filter(differs).map(|(query, _)| Dependency::Query(*query)).collect();
        }
        bodies.into_iter().collect()
    }

    /// Follows an edit inside one function without parsing the rest of its file, and says what has changed.
    fn patch(&mut self, file: FileId) -> Option<Vec<Dependency>> {
        let module = self.files.get_mut(file).filter(|_| self.own.members.contains(&file))?;
        let patch = Patch::new(module, &self.sources.get(file).text)?;
        let changed = differences(file, module, patch.first, &patch.scopes, &patch.index)?;
        patch.apply(module);
        self.note_mentions(file);
        Some(changed)
    }

    pub(super) fn apply(&mut self, changed: &[FileId], removed: &[FileId]) -> Stale {
        if let (&[file], []) = (changed, removed)
            && let Some(changed) = self.patch(file)
        {
            return Stale::Bodies(self.invalidate(changed));
        }
        let before: Vec<_> = changed.iter().map(|file| self.files.take(*file).filter(|_| self.is_own(*file))).collect();
        for file in removed {
            self.files.take(*file);
            self.own.members.remove(file);
            self.own.former.insert(*file);
        }
        self.own.members.extend(changed);
        changed.par_iter().for_each(|file| _ = self.module(*file));

        let differences = changed.iter().zip(&before).map(|(file, old)| {
            let Module { scopes, index, .. } = self.module(*file);
            differences(*file, old.as_ref().filter(|old| old.scopes.len() == scopes.len())?, 0, scopes, index)
        });
        let differences = differences.collect::<Option<Vec<_>>>();
        drop_aside(before);
        match differences.filter(|_| removed.is_empty()) {
            Some(differences) => {
                changed.iter().for_each(|file| self.note_mentions(*file));
                Stale::Bodies(self.invalidate(differences.concat()))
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

/// How the scopes from `first` on, with their index, differ from those of `old`. `None` if it is more than the insides
/// of functions.
fn differences(file: FileId, old: &Module, first: usize, new: &[Scope], index: &Index) -> Option<Vec<Dependency>> {
    let mut changed = Vec::new();
    let mut has_new_code = vec![false; old.scopes.len()];
    for (number, after) in (first..).zip(new) {
        let (scope, before) = (ScopeId { file, index: number as u32 }, &old.scopes[number]);
        let names = |scope: &Scope| scope.signature.parameters.iter().map(|it| (it.name, it.kind)).collect::<Vec<_>>();
        if (before.kind, before.parent, &before.name, names(before))
            != (after.kind, after.parent, &after.name, names(after))
        {
            return None;
        }
        has_new_code[number] = before.code != after.code;
        let is_inside_change = std::iter::successors(after.parent, |it| old.scopes[*it as usize].parent)
            .any(|it| has_new_code[it as usize]);
        let has_new_signature = before.signature != after.signature;
        if !after.is_function()
            && (has_new_code[number] || has_new_signature || (after.kind == ScopeKind::Class && is_inside_change))
        {
            return None;
        }
        changed.extend(has_new_code[number].then_some(Dependency::Code(scope)));
        changed.extend((has_new_signature || is_inside_change).then_some(Dependency::Signature(scope)));
    }
    // Whoever reads the expression of a store or a call depends on its scope's code, so only the lists count here.
    let is_compared = |scope: u32| (first..first + new.len()).contains(&(scope as usize));
    let store = |store: &Store| {
        let target = Some(store.target).filter(|target| !matches!(target, StoreTarget::Attribute(_)));
        is_compared(store.scope).then_some((store.scope, store.effect, target))
    };
    changed.extend(changed_names(&old.index.stores, &index.stores, store));
    changed.extend(changed_names(&old.index.calls, &index.calls, |(scope, _)| is_compared(*scope).then_some(*scope)));
    Some(changed)
}

fn changed_names<T, K: PartialEq>(
    old: &FxHashMap<Symbol, Vec<T>>,
    new: &FxHashMap<Symbol, Vec<T>>,
    key: impl Fn(&T) -> Option<K>,
) -> Vec<Dependency> {
    let differs = move |name: &&Symbol| {
        let [before, after] = [old, new].map(|lists| lists.get(name).into_iter().flatten().filter_map(&key));
        !before.eq(after)
    };
    old.keys().chain(new.keys()).filter(differs).map(|name| Dependency::Name(*name)).collect()
}
