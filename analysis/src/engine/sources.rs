//! The raises, jumps, operations and calls from which each signal leaves a body.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use smallvec::SmallVec;

use super::Engine;
use super::set::SignalSet;
use super::solved::Solved;
use crate::fitted::fitted;
use crate::flow::{BodyId, Call, Flow, NodeId, Place, Signal};
use crate::report::EscapeKind;

/// A source with more signals than this is searched for each, in place of being listed under each.
const FEW: usize = 8;

pub(super) struct Source {
    pub(super) node: NodeId,
    /// `None` in a body without text.
    pub(super) place: Option<Place>,
    pub(super) inlined_at: Option<Place>,
    pub(super) callee: Option<Callee>,
}

pub(super) struct Callee {
    pub(super) call: Call,
    signals: SignalSet,
    pub(super) has_text: bool,
}

impl Source {
    /// Whether a signal starts at this source, and which signals of the callee are passed on as it.
    pub(super) fn causes(&self, signal: Signal) -> (bool, SmallVec<[Signal; 2]>) {
        let Some(Callee { call, signals, .. }) = &self.callee else { return (true, SmallVec::new()) };
        // A parameter turns into nothing else unless the call says what for.
        let may_be_renamed = signal.kind >= EscapeKind::Parameter || call.arguments.iter().any(|(_, it)| *it == signal);
        let parameters = if may_be_renamed { signals.of_kind(EscapeKind::Parameter) } else { &[] }.iter().copied();
        let mut renamed = parameters.filter(|&inner| call.rename(inner).any(|outer| outer == signal));
        if signal.kind == EscapeKind::Parameter {
            return (false, renamed.collect());
        }
        let levels = signals.levels_of(signal).iter().copied();
        (renamed.next().is_some(), levels.filter(|&inner| call.fading.apply(inner) == signal).collect())
    }
}

/// Which signals of a source leave the body.
enum Share {
    Only(SignalSet),
    /// Of a call, whose callee's summary says which there are. Mostly no handler takes any, so this saves a large set.
    AllBut(SignalSet),
}

impl Share {
    fn allows(&self, signal: Signal) -> bool {
        match self {
            Share::Only(signals) => signals.contains(signal),
            Share::AllBut(signals) => !signals.contains(signal),
        }
    }
}

/// The sources of a body's summary. It holds no offsets, and lasts until the body or a callee's summary changes.
pub(super) struct SourceIndex {
    /// Sorted by signal, then by node.
    narrow: Vec<(Signal, Arc<Source>)>,
    wide: Vec<(Share, Arc<Source>)>,
    /// The construct that the whole body is.
    pub(super) title: Option<Place>,
    /// The graph's clock when it was built.
    built: u64,
    /// The last revision in which it was known to hold.
    verified: AtomicU64,
}

impl SourceIndex {
    fn new(solved: &Solved<'_>) -> SourceIndex {
        let (engine, root) = (solved.engine, solved.root());
        let (mut narrow, mut wide) = (Vec::new(), Vec::new());
        for (node, signals) in root.map_or_else(Vec::new, |root| solved.sources(root, &solved.outcome(root).signals)) {
            let source = solved.source(node);
            let all = &solved.outcome(node).signals;
            if signals.len() <= FEW {
                narrow.extend(signals.iter().map(|&signal| (signal, source.clone())));
            } else if source.callee.is_some() && 2 * signals.len() > all.len() {
                wide.push((Share::AllBut(all.filter(|signal| !signals.contains(signal))), source));
            } else {
                wide.push((Share::Only(signals), source));
            }
        }
        narrow.sort_by_key(|(signal, _)| *signal);
        let (title, built) = (root.and_then(|root| solved.own_place(root)), engine.graph.read().now());
        SourceIndex { narrow: fitted(narrow), wide: fitted(wide), title, built, verified: engine.revision.into() }
    }

    /// In node order. Some of the calls may have no [`causes`](Source::causes) for it.
    pub(super) fn of(&self, signal: Signal) -> SmallVec<[&Arc<Source>; 8]> {
        let narrow = self.narrow[self.narrow.partition_point(|(other, _)| *other < signal)..].iter();
        let mut sources: SmallVec<[_; 8]> =
            narrow.take_while(|(other, _)| *other == signal).map(|(_, source)| source).collect();
        sources.extend(self.wide.iter().filter(|(share, _)| share.allows(signal)).map(|(_, source)| source));
        sources.sort_by_key(|source| source.node);
        sources
    }
}

impl Engine {
    /// Of a solved body.
    pub(super) fn source_index(&self, body: BodyId) -> Arc<SourceIndex> {
        let holds = |index: &Arc<SourceIndex>| {
            index.verified.load(Relaxed) == self.revision || {
                let graph = self.graph.read();
                let holds = graph[body].callees.iter().all(|&callee| graph[callee].changed <= index.built);
                holds.then(|| index.verified.store(self.revision, Relaxed)).is_some()
            }
        };
        self.source_indexes.get(&body).filter(holds).unwrap_or_else(|| {
            let index = Arc::new(SourceIndex::new(&self.body(body)));
            self.source_indexes.0.insert(body, index.clone());
            index
        })
    }
}

impl Solved<'_> {
    pub(super) fn source(&self, node: NodeId) -> Arc<Source> {
        let standing = self.standing(node);
        let callee = match self.flow(node) {
            Flow::Call(call) => {
                let entry = &self.engine.graph.read()[call.target];
                let has_text = entry.scope().is_some();
                Some(Callee { call: call.clone(), signals: entry.summary.signals.clone(), has_text })
            }
            _ => None,
        };
        let inlined_at = standing.home.filter(|&home| Some(home) != standing.place);
        Arc::new(Source { node, place: standing.place, inlined_at, callee })
    }
}
