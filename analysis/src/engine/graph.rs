//! The call graph as far as it is lowered, with the summaries and what a change makes of them.

use std::ops::{Index, IndexMut};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::evaluate::Outcome;
use crate::fitted::fitted;
use crate::flow::{Body, BodyId, Flow, ScopeId};
use crate::source::FileId;

/// A body, with what the graph needs of it.
pub(super) struct Lowered {
    pub(super) body: Arc<Body>,
    callees: Box<[BodyId]>,
    /// Its own scope, and those whose code it has inlined.
    scopes: SmallVec<[ScopeId; 1]>,
}

impl Lowered {
    pub(super) fn new(mut body: Body) -> Lowered {
        body.nodes = fitted(body.nodes);
        let mut callees = SmallVec::<[_; 32]>::new();
        let mut scopes: SmallVec<[ScopeId; 1]> = body.scope.into_iter().collect();
        for node in &body.nodes {
            if let Flow::Call(call) = &node.flow {
                callees.push(call.target);
            }
            scopes.extend(node.place.map(|place| place.scope).filter(|&scope| Some(scope) != body.scope));
        }
        callees.sort_unstable_by_key(|callee| callee.0);
        callees.dedup();
        scopes.sort_unstable_by_key(|scope| (scope.file.0, scope.index));
        scopes.dedup();
        scopes.shrink_to_fit();
        Lowered { body: Arc::new(body), callees: callees[..].into(), scopes }
    }
}

/// Every callee of a `Solved` body is `Solved` too.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Status {
    /// Never lowered, or lowered from older text.
    #[default]
    Unlowered,
    /// Its summary must be worked out, if only to find it unchanged.
    Unsolved,
    /// Its summary holds unless that of a callee has changed.
    Suspect,
    Solved,
}

#[derive(Default)]
pub(super) struct Entry {
    pub(super) status: Status,
    /// Whether the summary was worked out for `body`, so that lowering to the same body again changes nothing.
    pub(super) evaluated: bool,
    pub(super) body: Option<Arc<Body>>,
    /// Whether `body` has lost its nodes to [`Graph::shed`].
    pub(super) is_shed: bool,
    pub(super) callees: Box<[BodyId]>,
    /// Among all lowered bodies, in no fixed order.
    pub(super) callers: Vec<BodyId>,
    scopes: SmallVec<[ScopeId; 1]>,
    pub(super) summary: Outcome,
    /// The [`Graph::clock`] when `summary` last changed, and when it was last known to hold.
    pub(super) changed: u64,
    pub(super) verified: u64,
    /// Names the cycle in which it was last solved; 0 for none.
    pub(super) cycle: u64,
    /// In a cycle: each value that the summary took on its way up, and when.
    pub(super) ascent: Vec<(u64, Outcome)>,
    /// For the search for cycles, and then for the worklist.
    pub(super) visit: u64,
    pub(super) position: u32,
    pub(super) impact: Impact,
}

impl Entry {
    /// That of its body, if it is lowered and has text.
    pub(super) fn scope(&self) -> Option<ScopeId> {
        self.body.as_ref()?.scope
    }
}

/// What the changes since the last [`Graph::take_affected`] have done to a body.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Impact {
    #[default]
    None,
    /// It was made suspect.
    Possible,
    /// It was made stale, or a callee's summary changed.
    Certain,
}

#[derive(Default)]
pub(super) struct Graph {
    entries: Vec<Entry>,
    /// The bodies that hold a scope's code: its general body, those for known arguments, and those that inline it.
    holders: FxHashMap<ScopeId, SmallVec<[BodyId; 2]>>,
    clock: u64,
    /// If bodies are to be [shed](Self::shed): those lowered since that was last done.
    pub(super) recent: Option<Vec<BodyId>>,
    /// Whether [`Graph::take_affected`] has been called, so that there is something to compare with.
    is_tracked: bool,
}

impl Graph {
    pub(super) fn len(&self) -> usize {
        self.entries.len()
    }

    pub(super) fn tick(&mut self) -> u64 {
        self.clock += 1;
        self.clock
    }

    pub(super) fn now(&self) -> u64 {
        self.clock
    }

    pub(super) fn take_affected(&mut self) -> Option<FxHashSet<FileId>> {
        let mut files = FxHashSet::default();
        for entry in &mut self.entries {
            let impact = std::mem::take(&mut entry.impact);
            if impact == Impact::Certain || (impact == Impact::Possible && entry.status != Status::Solved) {
                files.extend(entry.scope().map(|scope| scope.file));
            }
        }
        std::mem::replace(&mut self.is_tracked, true).then_some(files)
    }

    pub(super) fn status(&self, body: BodyId) -> Status {
        self.entries.get(body.0 as usize).map_or(Status::Unlowered, |entry| entry.status)
    }

    pub(super) fn holders(&self, scope: ScopeId) -> &[BodyId] {
        self.holders.get(&scope).map_or(&[], |bodies| bodies)
    }

    /// Does nothing if another thread was first.
    pub(super) fn insert(&mut self, id: BodyId, new: Lowered) {
        let needed = new.callees.last().map_or(id.0, |callee| callee.0.max(id.0)) as usize + 1;
        if needed > self.entries.len() {
            self.entries.resize_with(needed, Entry::default);
        }
        let entry = &mut self[id];
        if entry.status != Status::Unlowered {
            return;
        }
        entry.evaluated &= entry.body.as_ref() == Some(&new.body);
        entry.status = if entry.evaluated { Status::Suspect } else { Status::Unsolved };
        (entry.body, entry.is_shed) = (Some(new.body), false);
        let (old_callees, old_scopes) = (std::mem::take(&mut entry.callees), std::mem::take(&mut entry.scopes));
        let lacks = |callees: &[BodyId], one: BodyId| callees.binary_search_by_key(&one.0, |other| other.0).is_err();
        for &callee in old_callees.iter().filter(|&&callee| lacks(&new.callees, callee)) {
            self[callee].callers.retain(|&caller| caller != id);
        }
        for &callee in new.callees.iter().filter(|&&callee| lacks(&old_callees, callee)) {
            self[callee].callers.push(id);
        }
        if old_scopes != new.scopes {
            for scope in old_scopes {
                self.holders.entry(scope).or_default().retain(|holder| *holder != id);
            }
            for &scope in &new.scopes {
                self.holders.entry(scope).or_default().push(id);
            }
        }
        (self[id].callees, self[id].scopes) = (new.callees, new.scopes);
        self.recent.iter_mut().for_each(|recent| recent.push(id));
    }

    /// Frees the nodes of a solved body that nothing else holds. Its summary and its edges stay.
    pub(super) fn shed(&mut self, id: BodyId) {
        let entry = &mut self[id];
        if let (Status::Solved, Some(body)) = (entry.status, entry.body.as_mut().and_then(Arc::get_mut)) {
            (body.nodes, entry.is_shed) = (Vec::new(), true);
        }
    }

    /// Marks bodies to be lowered again, and all that call them as suspect. The work waits for a question.
    pub(super) fn invalidate(&mut self, bodies: &[BodyId]) {
        let mut pending: Vec<BodyId> = bodies.iter().copied().filter(|body| (body.0 as usize) < self.len()).collect();
        for &body in &pending {
            (self[body].status, self[body].impact) = (Status::Unlowered, Impact::Certain);
        }
        while let Some(body) = pending.pop() {
            for at in 0..self[body].callers.len() {
                let caller = self[body].callers[at];
                if self[caller].status == Status::Solved {
                    self[caller].status = Status::Suspect;
                    self[caller].impact = self[caller].impact.max(Impact::Possible);
                    pending.push(caller);
                }
            }
        }
    }
}

impl Index<BodyId> for Graph {
    type Output = Entry;

    fn index(&self, body: BodyId) -> &Entry {
        &self.entries[body.0 as usize]
    }
}

impl IndexMut<BodyId> for Graph {
    fn index_mut(&mut self, body: BodyId) -> &mut Entry {
        &mut self.entries[body.0 as usize]
    }
}
