//! The solver, and what it remembers of one program.
//!
//! Bodies are lowered and solved when a question first reaches them. Summaries outlive edits; witnesses and landing
//! places are searched for on demand, and forgotten at the next change.

mod callers;
mod evaluate;
mod fixpoint;
mod graph;
mod landing;
mod members;
mod routes;
mod search;
mod set;
mod shedding;
mod site;
mod solved;
mod sources;
#[cfg(test)]
mod tests;
mod witness;

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use dashmap::DashMap;
use parking_lot::{Mutex, RwLock};
use rustc_hash::{FxBuildHasher, FxHashSet};

use self::graph::{Graph, Lowered, Status};
pub(crate) use self::landing::{LANDING_CAP, Landings};
pub(crate) use self::set::SignalSet;
pub(crate) use self::solved::Solved;
pub(crate) use self::witness::{Witness, origin_cap};
use crate::cancel;
use crate::flow::{BodyId, ScopeId, Signal};
use crate::program::{Program, Stale};
use crate::source::{FileId, Sources};

/// Bodies are lowered this many at a time, so a cancelled question keeps most of its work.
const BATCH: usize = 2048;

/// How many worded lists of signals are kept.
const LISTINGS: usize = 4096;

/// Never holds a lock while it lowers or waits for other threads.
pub(crate) struct Engine<P: ?Sized = dyn Program> {
    pub(crate) sources: Arc<Sources>,
    graph: RwLock<Graph>,
    memo: Memo,
    /// How many changes there have been.
    revision: u64,
    source_indexes: Table<BodyId, Arc<sources::SourceIndex>>,
    call_indexes: Table<BodyId, Arc<landing::CallIndex>>,
    /// How many bodies have been lowered, for a display of progress.
    lowered: AtomicUsize,
    /// The files in which a warning was held back by an assumption, which no summary shows.
    assuming: Mutex<FxHashSet<FileId>>,
    /// Whether all of the user's files have been lowered, and no edit since has undone much of that.
    indexed: AtomicBool,
    /// While it is indexed: the bodies that edits have undone since the project was last all lowered.
    outdated: Vec<BodyId>,
    pub(crate) program: P,
}

/// What holds until the next change.
#[derive(Default)]
struct Memo {
    sites: site::Sites,
    witnesses: witness::Memo,
    /// In a large cycle of calls, thousands of functions have the same long list.
    listings: Table<Box<[Signal]>, Arc<str>>,
    project: OnceLock<Arc<landing::Region>>,
}

/// A memo table. Two threads may work out the same value, since neither waits for the other.
struct Table<K, V>(DashMap<K, V, FxBuildHasher>);

impl<K: Eq + std::hash::Hash, V> Default for Table<K, V> {
    fn default() -> Self {
        Table(DashMap::default())
    }
}

impl<K: Eq + std::hash::Hash, V: Clone> Table<K, V> {
    fn get(&self, key: &K) -> Option<V> {
        self.0.get(key).map(|value| value.clone())
    }

    /// The table, emptied if it has more entries than `most`.
    fn within(&self, most: usize) -> &Self {
        if self.0.len() > most {
            self.0.clear();
        }
        self
    }

    fn get_or(&self, key: K, compute: impl FnOnce() -> V) -> V {
        self.get(&key).unwrap_or_else(|| {
            let value = compute();
            self.0.entry(key).or_insert(value).clone()
        })
    }
}

impl<P: Program> Engine<P> {
    pub(crate) fn new(sources: Arc<Sources>, program: P) -> Engine<P> {
        Engine {
            sources,
            graph: RwLock::default(),
            memo: Memo::default(),
            revision: 0,
            source_indexes: Table::default(),
            call_indexes: Table::default(),
            lowered: AtomicUsize::new(0),
            assuming: Mutex::default(),
            indexed: AtomicBool::new(false),
            outdated: Vec::new(),
            program,
        }
    }
}

impl<P: ?Sized> Engine<P> {
    /// Takes note of a change to the program.
    pub(crate) fn invalidate(&mut self, stale: &Stale) {
        if self.memo.project.get().is_some() || !*self.indexed.get_mut() {
            self.outdated.clear();
        }
        cancel::drop_aside(std::mem::take(&mut self.memo));
        self.revision += 1;
        match stale {
            Stale::All => {
                *self.indexed.get_mut() = false;
                let indexes = (std::mem::take(&mut self.source_indexes), std::mem::take(&mut self.call_indexes));
                cancel::drop_aside((std::mem::take(self.graph.get_mut()), indexes));
            }
            Stale::Bodies(bodies) => {
                for body in bodies {
                    self.source_indexes.0.remove(body);
                    self.call_indexes.0.remove(body);
                }
                self.graph.get_mut().invalidate(bodies);
                self.outdated.extend(bodies);
                self.outdated.sort_unstable_by_key(|body| body.0);
                self.outdated.dedup();
                *self.indexed.get_mut() &= self.outdated.len() <= BATCH;
            }
        }
    }

    /// The files in which some outcome may have changed since this was last asked, or `None` for all of them. The more
    /// has been solved since the change, the fewer they are.
    pub(crate) fn take_affected(&mut self) -> Option<FxHashSet<FileId>> {
        let assuming = std::mem::take(self.assuming.get_mut());
        Some(self.graph.get_mut().take_affected()?.into_iter().chain(assuming).collect())
    }

    pub(crate) fn lowered_count(&self) -> usize {
        self.lowered.load(Ordering::Relaxed)
    }
}

impl Engine {
    pub(crate) fn scopes(&self, file: FileId) -> impl Iterator<Item = ScopeId> + use<> {
        self.program.scopes(file).into_iter()
    }

    pub(crate) fn general_bodies(&self, files: &[FileId]) -> Vec<BodyId> {
        files.iter().flat_map(|&file| self.scopes(file)).map(|scope| self.program.general_body(scope)).collect()
    }

    pub(crate) fn remember_listing(&self, signals: &[Signal], word: impl FnOnce() -> String) -> String {
        self.memo.listings.within(LISTINGS).get_or(signals.into(), || word().into()).to_string()
    }

    pub(crate) fn is_indexed(&self) -> bool {
        self.indexed.load(Ordering::Relaxed)
    }

    /// Solves the bodies and all that they call. One call for many bodies lowers them in parallel.
    pub(crate) fn solve(&self, roots: &[BodyId]) {
        if self.lower(roots) {
            fixpoint::solve(&mut self.graph.write(), &self.program, roots);
        }
    }

    /// The general body of a scope, with the outcome of each node.
    pub(crate) fn scope(&self, scope: ScopeId) -> Solved<'_> {
        self.body(self.program.general_body(scope))
    }

    pub(crate) fn body(&self, body: BodyId) -> Solved<'_> {
        self.solve(&[body]);
        Solved::new(self, body)
    }

    /// A body as it would be if every call could complete and raise, and every handler could run.
    fn unsolved(&self, body: BodyId) -> Solved<'_> {
        self.lower_each(&[body]);
        Solved::hypothetical(self, body)
    }

    /// The scope of a body, and the signals that leave it.
    pub(crate) fn summary(&self, body: BodyId) -> (Option<ScopeId>, SignalSet) {
        self.solve(&[body]);
        let entry = &self.graph.read()[body];
        (entry.scope(), entry.summary.signals.clone())
    }

    /// The scope of which a lowered body is the general one.
    fn general_scope(&self, graph: &Graph, body: BodyId) -> Option<ScopeId> {
        graph[body].scope().filter(|&scope| self.program.general_body(scope) == body)
    }

    /// Whether a lowered body is the general one of a scope in the user's own files.
    fn is_own_general(&self, graph: &Graph, body: BodyId) -> bool {
        self.general_scope(graph, body).is_some_and(|scope| self.sources.get(scope.file).own)
    }

    /// Of a lowered body, in no fixed order.
    pub(crate) fn callees(&self, body: BodyId) -> Vec<BodyId> {
        self.graph.read()[body].callees.to_vec()
    }

    /// Whether `bodies` lead to one that [`assumes`](crate::flow::Body::assumes), which holds back a warning in `scope`.
    /// It lowers the nearest first and stops at the first such body, which in most code is a call or two away.
    pub(crate) fn reaches_assumption(&self, mut bodies: Vec<BodyId>, scope: ScopeId) -> bool {
        let (mut seen, mut next) = (bodies.iter().copied().collect::<FxHashSet<_>>(), 0);
        while let Some(&body) = bodies.get(next) {
            cancel::check();
            self.lower_each(&[body]);
            let entry = &self.graph.read()[body];
            if entry.body.as_ref().is_some_and(|body| body.assumes) {
                self.assuming.lock().insert(scope.file);
                return true;
            }
            bodies.extend(entry.callees.iter().filter(|&&callee| seen.insert(callee)));
            next += 1;
        }
        false
    }

    /// Lowers all that `roots` reach, level by level. Says whether any of it is not solved.
    fn lower(&self, roots: &[BodyId]) -> bool {
        let (mut pending, mut seen) = (roots.to_vec(), FxHashSet::default());
        loop {
            cancel::check();
            let mut level = Vec::new();
            let graph = self.graph.read();
            while let Some(body) = pending.pop() {
                match graph.status(body) {
                    Status::Solved => {}
                    _ if !seen.insert(body) => {}
                    Status::Unlowered => level.push(body),
                    Status::Unsolved | Status::Suspect => pending.extend(&graph[body].callees),
                }
            }
            drop(graph);
            if level.is_empty() {
                return !seen.is_empty();
            }
            self.lower_each(&level);
            let graph = self.graph.read();
            pending.extend(level.iter().flat_map(|&body| &graph[body].callees));
        }
    }

    /// Lowers those of `bodies` that are not lowered, without what they call.
    fn lower_each(&self, bodies: &[BodyId]) {
        for batch in bodies.chunks(BATCH) {
            let graph = self.graph.read();
            let batch: Vec<BodyId> =
                batch.iter().copied().filter(|&it| graph.status(it) == Status::Unlowered).collect();
            drop(graph);
            if !batch.is_empty() {
                let lowered = cancel::map_many(&batch, |&body| Lowered::new(self.program.lower(body)));
                self.lowered.fetch_add(batch.len(), Ordering::Relaxed);
                let mut graph = self.graph.write();
                batch.into_iter().zip(lowered).for_each(|(body, lowered)| graph.insert(body, lowered));
            }
        }
    }
}
