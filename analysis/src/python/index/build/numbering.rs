//! Gives each scope the index that it had before an edit, so that what is known of it stays valid.

use rustc_hash::FxHashMap;

use crate::python::index::*;

/// A scope's parent, kind and name.
type Key = (u32, ScopeKind, Symbol);

#[derive(Default)]
pub(super) struct Numbering {
    /// The earlier indexes of the scopes with one key, the last in the text first.
    earlier: FxHashMap<Key, Vec<u32>>,
    /// Indexes that were vacant already before the edit.
    vacant: Vec<u32>,
    count: u32,
}

impl Numbering {
    pub(super) fn after(previous: Option<&Module>) -> Numbering {
        let mut numbering = Numbering { count: previous.map_or(1, |it| it.scopes.len() as u32), ..Default::default() };
        let Some(previous) = previous else { return numbering };
        for &index in previous.order.iter().rev() {
            let scope = &previous.scopes[index as usize];
            if let Some(parent) = scope.parent {
                numbering.earlier.entry((parent, scope.kind, Symbol::of(&scope.name))).or_default().push(index);
            }
        }
        numbering.vacant.extend((1..numbering.count).filter(|it| previous.scopes[*it as usize].parent.is_none()));
        numbering
    }

    pub(super) fn next(&mut self, parent: u32, kind: ScopeKind, name: &str) -> u32 {
        let earlier = self.earlier.get_mut(&(parent, kind, Symbol::of(name))).and_then(Vec::pop);
        earlier.or_else(|| self.vacant.pop()).unwrap_or_else(|| {
            self.count += 1;
            self.count - 1
        })
    }

    pub(super) fn count(&self) -> usize {
        self.count as usize
    }
}
