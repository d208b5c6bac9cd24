//! Records what each answer was computed from, so that an edit redoes only what read the changed names.
//!
//! Whatever reads a part of the user's files calls [`read`]. Libraries and models never change, so an answer about
//! them alone records nothing, and no edit can touch it.

use std::cell::RefCell;
use std::hash::{BuildHasher, Hash};
use std::sync::atomic::{AtomicUsize, Ordering};

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::index::Symbol;
use super::interner::SharedMap;
use crate::flow::ScopeId;

/// A part of the user's files that an edit can change.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Input {
    Code(ScopeId),
    Signature(ScopeId),
    /// The annotations, defaults, bases and decorators on a `def` or `class` line.
    Header(ScopeId),
    /// Which class a `class` statement makes: its name, bases and metaclass.
    Class(ScopeId),
    Subclasses(ScopeId),
    /// Which classes bind a name. For `Index::ANY_NAME`, which classes there are.
    Members(Symbol),
    Stores(Symbol),
    Calls(Symbol),
    /// Which files there are, and what they are called.
    Layout,
}

/// The hash of an input or of a question. Two that collide are merely redone together.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Fingerprint(u64);

impl Fingerprint {
    pub(super) fn of(source: &impl Hash) -> Fingerprint {
        Fingerprint(FxBuildHasher.hash_one(source))
    }
}

#[derive(Default)]
struct Recorder {
    /// What the computations under way have read, the innermost last.
    reads: Vec<Fingerprint>,
    /// Where the reads of the innermost start. `None` outside any.
    start: Option<usize>,
}

thread_local! {
    static RECORDER: RefCell<Recorder> = const { RefCell::new(Recorder { reads: Vec::new(), start: None }) };
}

/// Notes that the innermost [`record`] on this thread depends on `source`.
pub(super) fn read(source: &impl Hash) {
    read_fingerprint(Fingerprint::of(source));
}

fn read_fingerprint(source: Fingerprint) {
    RECORDER.with_borrow_mut(|recorder| {
        let Some(start) = recorder.start else { return };
        if !recorder.reads[start..].iter().rev().take(4).any(|recent| *recent == source) {
            recorder.reads.push(source);
        }
    });
}

/// Runs `work`, and also returns what it read. It must not wait for other threads.
fn record<T>(work: impl FnOnce() -> T) -> (T, Box<[Fingerprint]>) {
    struct Restore(Option<usize>, usize);
    impl Drop for Restore {
        fn drop(&mut self) {
            RECORDER.with_borrow_mut(|recorder| {
                recorder.reads.truncate(self.1);
                recorder.start = self.0;
            });
        }
    }
    let frame = RECORDER.with_borrow_mut(|it| Restore(it.start.replace(it.reads.len()), it.reads.len()));
    let result = work();
    let mut reads = RECORDER.with_borrow(|recorder| recorder.reads[frame.1..].to_vec());
    reads.sort_unstable();
    reads.dedup();
    (result, reads.into())
}

/// The answers of one kind, by what they were computed from. It is written as a log, and indexed when an edit needs it.
pub(super) struct Dependents<T> {
    is_enabled: bool,
    log: boxcar::Vec<(T, Box<[Fingerprint]>)>,
    all: IndexSet<T, FxBuildHasher>,
    by_source: FxHashMap<Fingerprint, FxHashSet<u32>>,
}

impl<T: Copy + Eq + Hash> Dependents<T> {
    /// A command that runs once needs none of this, and passes `false`.
    pub(super) fn new(is_enabled: bool) -> Dependents<T> {
        Dependents { is_enabled, log: boxcar::Vec::new(), all: IndexSet::default(), by_source: FxHashMap::default() }
    }

    /// Computes `dependent`, and says whether an edit can change it.
    pub(super) fn compute<R>(&self, dependent: T, work: impl FnOnce() -> R) -> (R, bool) {
        if !self.is_enabled {
            return (work(), false);
        }
        let (result, reads) = record(work);
        let is_editable = !reads.is_empty();
        if is_editable {
            self.log.push((dependent, reads));
        }
        (result, is_editable)
    }

    pub(super) fn index(&mut self) {
        for (dependent, sources) in std::mem::take(&mut self.log) {
            let number = self.all.insert_full(dependent).0 as u32;
            sources.iter().for_each(|source| _ = self.by_source.entry(*source).or_default().insert(number));
        }
    }

    /// Forgets and returns what was computed from any of `changed`.
    pub(super) fn take(&mut self, changed: &[Fingerprint]) -> Vec<T> {
        self.index();
        let mut numbers: Vec<u32> = changed.iter().filter_map(|it| self.by_source.remove(it)).flatten().collect();
        numbers.sort_unstable();
        numbers.dedup();
        numbers.into_iter().map(|number| self.all[number as usize]).collect()
    }
}

/// A cache that may forget at any time, and must be [cleared](Self::clear) whenever something that it read changes.
/// Whoever uses an entry depends on what that was computed from.
pub(super) struct Cache<K, V> {
    entries: SharedMap<K, (V, Box<[Fingerprint]>)>,
    additions: AtomicUsize,
}

/// A cache starts anew when it has this many entries.
const CACHE_SIZE: usize = 28_000;

impl<K: Eq + Hash, V> Default for Cache<K, V> {
    fn default() -> Self {
        Cache { entries: SharedMap::default(), additions: AtomicUsize::new(0) }
    }
}

impl<K: Eq + Hash, V: Clone> Cache<K, V> {
    pub(super) fn get_or(&self, key: K, compute: impl FnOnce() -> V) -> V {
        if let Some(entry) = self.entries.get(&key) {
            entry.1.iter().copied().for_each(read_fingerprint);
            return entry.0.clone();
        }
        let (value, reads) = record(compute);
        reads.iter().copied().for_each(read_fingerprint);
        if self.additions.fetch_add(1, Ordering::Relaxed) % CACHE_SIZE == CACHE_SIZE - 1 {
            self.entries.clear();
        }
        self.entries.insert(key, (value.clone(), reads));
        value
    }

    pub(super) fn clear(&mut self)
    where
        Self: Send + 'static,
    {
        crate::cancel::drop_aside(std::mem::take(self));
    }
}
