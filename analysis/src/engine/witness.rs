//! Where each escape of a construct starts, and a shortest chain of calls to there.

use std::cmp::Reverse;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::search::{self, Edge, Found, STEP, Search, SearchGraph, Target, Vertex};
use super::set::SignalSet;
use super::site::Site;
use super::solved::Solved;
use super::sources::Source;
use super::{Engine, Table};
use crate::flow::{NodeId, Prominence, Signal};
use crate::report::{ConstructKind, Escape, EscapeKind, Step};
use crate::source::Span;

/// How many origins are kept of one escape: the most prominent first, then the nearest.
pub(crate) fn origin_cap(signal: Signal) -> usize {
    if signal.is_unknown() { 5 } else { 3 }
}

/// Of two origins that are equally many calls away, that in the user's own code comes first.
const LIBRARY_PENALTY: u64 = STEP / 2;

#[derive(Default)]
pub(super) struct Memo {
    starts_unseen: Table<Vertex, bool>,
    search: Search<Arc<Chain>>,
}

#[derive(Clone)]
pub(super) struct Hop {
    source: Arc<Source>,
    /// Whether the signal starts at the source. If not, it comes out of the callee.
    is_origin: bool,
}

/// The hops to an origin, as a linked list. Chains share their tails.
pub(super) struct Chain {
    hop: Hop,
    rest: Option<Arc<Chain>>,
}

/// A chain can be longer than the stack is deep.
impl Drop for Chain {
    fn drop(&mut self) {
        while let Some(mut next) = self.rest.take().and_then(Arc::into_inner) {
            self.rest = next.rest.take();
        }
    }
}

/// One origin of one escape of a construct.
#[derive(Clone)]
pub(crate) struct Witness {
    pub(crate) signal: Signal,
    found: Found<Arc<Chain>>,
}

impl Witness {
    pub(crate) fn origin(&self) -> &Site {
        &self.found.site
    }

    /// The raise, operation or call through which it enters the construct's body.
    pub(crate) fn source(&self) -> NodeId {
        self.found.path.hop.source.node
    }

    /// Better witnesses sort first.
    pub(crate) fn merit(&self) -> (Reverse<Prominence>, u64, &Site, NodeId) {
        (Reverse(self.signal.prominence), self.found.distance, &self.found.site, self.source())
    }

    /// The user's own explicit escapes, then the libraries', then implicit ones, parameters and unknowns.
    pub(crate) fn rank(&self) -> u8 {
        match self.signal.kind {
            EscapeKind::Unknown => 4,
            EscapeKind::Parameter => 3,
            _ if self.signal.implicit => 2,
            _ => u8::from(!self.found.site.file.own),
        }
    }
}

impl SearchGraph for Engine {
    type Label = Hop;
    type Path = Arc<Chain>;
    const LEAST_WEIGHT: u64 = 0;

    fn edges(&self, (body, signal): Vertex, edges: &mut Vec<Edge<Hop>>) {
        for source in self.source_index(body).of(signal) {
            self.edges_at(source, signal, edges);
        }
    }

    fn prepend(hop: &Hop, rest: Option<&Arc<Chain>>) -> Arc<Chain> {
        Arc::new(Chain { hop: hop.clone(), rest: rest.cloned() })
    }

    fn is_shared(&self, (body, _): Vertex) -> bool {
        let graph = self.graph.read();
        // A search starts at the calls of a general body, and a later one may pass through that body.
        match graph[body].callers[..] {
            [only] => !graph[only].callers.is_empty() && self.general_scope(&graph, only).is_some(),
            _ => true,
        }
    }
}

impl Engine {
    fn edges_at(&self, source: &Arc<Source>, signal: Signal, edges: &mut Vec<Edge<Hop>>) {
        let (mut starts_here, passed) = source.causes(signal);
        let inlining = if source.inlined_at.is_some() { STEP } else { 0 };
        let hop = |is_origin| Hop { source: source.clone(), is_origin };
        if let Some(callee) = &source.callee {
            for vertex in passed.into_iter().map(|inner| (callee.call.target, inner)) {
                starts_here |= source.place.is_some() && !callee.has_text && self.starts_unseen(vertex);
                let weight = source.place.map_or(1, |_| inlining + STEP);
                edges.push(Edge { weight, target: Target::Vertex(vertex), label: hop(false) });
            }
        }
        if let Some(site) = source.place.filter(|_| starts_here).map(|place| self.site(place)) {
            let weight = inlining + if site.file.own { 0 } else { LIBRARY_PENALTY };
            edges.push(Edge { weight, target: Target::Site(site), label: hop(true) });
        }
    }

    /// Whether a signal can start in bodies without text, so that its origin is the last place in source.
    fn starts_unseen(&self, start: Vertex) -> bool {
        self.memo.witnesses.starts_unseen.get_or(start, || {
            let (mut pending, mut seen) = (vec![start], FxHashSet::default());
            while let Some((body, signal)) = pending.pop() {
                for source in self.source_index(body).of(signal).into_iter().filter(|source| source.place.is_none()) {
                    let (starts_here, passed) = source.causes(signal);
                    if starts_here {
                        return true;
                    }
                    if let Some(callee) = source.callee.as_ref().filter(|callee| !callee.has_text) {
                        let vertices = passed.into_iter().map(|inner| (callee.call.target, inner));
                        pending.extend(vertices.filter(|&vertex| seen.insert(vertex)));
                    }
                }
            }
            false
        })
    }

    fn search_down(&self, signal: Signal, start: Vec<Edge<Hop>>, count: usize) -> impl Iterator<Item = Witness> {
        // A report on a whole project moves on from file to file, and most of what it has left behind is dead weight.
        if self.memo.witnesses.search.trim() {
            self.source_indexes.0.clear();
            self.memo.sites.0.clear();
        }
        let ranking = self.memo.witnesses.search.nearest(self, start, count);
        (0..ranking.len()).map(move |at| Witness { signal, found: ranking[at].clone() })
    }

    /// The name of a witness's escape. An unknown one is named by what is not known.
    pub(crate) fn escape_name(&self, witness: &Witness) -> String {
        match witness.signal.kind {
            EscapeKind::Unknown => witness.origin().name(),
            _ => self.program.signal_name(witness.signal),
        }
    }

    /// A witness as it is reported, without landing places, and with no more than `max_calls` calls of its chain.
    pub(crate) fn escape(&self, witness: &Witness, max_calls: usize) -> Escape {
        let via = self.steps(&witness.found.path, max_calls);
        let Signal { kind, implicit, .. } = witness.signal;
        let via_omitted = ((witness.found.distance / STEP) as usize).saturating_sub(via.len());
        let (name, origin) = (self.escape_name(witness), witness.origin().origin());
        let incidental = !witness.signal.is_shown();
        Escape { kind, name, implicit, incidental, origin, via, via_omitted, lands: Vec::new() }
    }

    fn steps(&self, chain: &Chain, max_calls: usize) -> Vec<Step> {
        let mut steps: Vec<Step> = Vec::new();
        // A step that is no call by name, such as an operator, takes the name of the function that it gets to.
        let mut is_unnamed = false;
        let mut body = None;
        for Hop { source, is_origin } in std::iter::successors(Some(chain), |it| it.rest.as_deref()).map(|it| &it.hop) {
            if is_unnamed && let Some(title) = body.and_then(|body| self.source_index(body).title) {
                is_unnamed = false;
                if let (Some(step), Some(name)) = (steps.last_mut(), &self.site(title).mark.name) {
                    step.name.clone_from(name);
                }
            }
            if steps.len() >= max_calls {
                break;
            }
            let step = |site: &Site| Step { span: site.anchor(), name: site.name() };
            if let Some(place) = source.inlined_at {
                is_unnamed = false;
                steps.push(step(&self.site(place)));
            }
            if let Some(site) = source.place.filter(|_| !is_origin).map(|place| self.site(place)) {
                is_unnamed = site.mark.kind != Some(ConstructKind::Call) || site.mark.name.is_none();
                steps.push(step(&site));
            }
            body = source.callee.as_ref().map(|callee| callee.call.target);
        }
        steps
    }
}

impl Solved<'_> {
    /// For each of `signals` that leaves a node, the witnesses of its `count` nearest origins. A class at a lower
    /// prominence is searched for only if the higher ones have fewer origins than that.
    pub(crate) fn witnesses(&self, node: NodeId, signals: &SignalSet, count: impl Fn(Signal) -> usize) -> Vec<Witness> {
        let (mut found, sources) = (Vec::<Witness>::new(), self.sources_by_signal(node, signals));
        for levels in sources.chunk_by(|(a, _), (b, _)| a.at(Prominence::FULL) == b.at(Prominence::FULL)) {
            let first = found.len();
            for (signal, sources) in levels.iter().rev() {
                let origins = || found[first..].iter().map(|it| it.origin().anchor()).collect::<FxHashSet<_>>().len();
                if signal.is_unknown() || found.len() == first || origins() < count(*signal) {
                    found.extend(self.engine.search_down(*signal, self.first_edges(*signal, sources), count(*signal)));
                }
            }
        }
        found.extend(self.idle_witnesses(node).filter(|idle| signals.contains(idle.signal)));
        found
    }

    /// Every origin from which some of `signals` leave a node.
    pub(crate) fn all_origins(&self, node: NodeId, signals: &SignalSet) -> Vec<Span> {
        let sources = self.sources_by_signal(node, signals);
        let start = sources.iter().flat_map(|(signal, sources)| self.first_edges(*signal, sources)).collect();
        search::reachable(self.engine, start).iter().map(|site| site.origin()).collect()
    }

    fn sources_by_signal(&self, node: NodeId, signals: &SignalSet) -> Vec<(Signal, Vec<Arc<Source>>)> {
        let mut all: Vec<_> = signals.iter().map(|&signal| (signal, Vec::new())).collect();
        for (source, share) in self.sources(node, signals) {
            let source = self.source(source);
            share.iter().for_each(|&signal| all[signals.position(signal)].1.push(source.clone()));
        }
        all.retain(|(_, sources)| !sources.is_empty());
        all
    }

    fn first_edges(&self, signal: Signal, sources: &[Arc<Source>]) -> Vec<Edge<Hop>> {
        let mut edges = Vec::with_capacity(sources.len());
        sources.iter().for_each(|source| self.engine.edges_at(source, signal, &mut edges));
        edges
    }

    /// The [`witnesses`](Self::witnesses) of all that leaves each of `nodes`, up to [`origin_cap`]. They are found for
    /// the sources and merged on the way up, so nested constructs cost one pass over the body.
    pub(crate) fn witnesses_of_each(&self, nodes: &[NodeId]) -> Vec<Vec<Witness>> {
        if nodes.len() < 2 {
            return nodes.iter().map(|&node| self.witnesses(node, &self.leaving(node), origin_cap)).collect();
        }
        let mut wanted = vec![SignalSet::default(); self.body.nodes.len()];
        for &node in nodes {
            wanted[node.index()] = self.outcome(node).signals.clone();
        }
        for node in self.nodes().rev() {
            let signals = wanted[node.index()].clone();
            if !signals.is_empty() {
                self.parts(node, |part, passing| {
                    wanted[part.index()] = wanted[part.index()].union(&signals.intersection(passing))
                });
            }
        }
        let none: Rc<[Witness]> = Rc::new([]);
        let mut table: Vec<Rc<[Witness]>> = Vec::with_capacity(wanted.len());
        for (node, signals) in self.nodes().zip(&wanted) {
            table.push(match self.flow(node) {
                _ if signals.is_empty() => none.clone(),
                flow if flow.is_source() => self.witnesses_at(node, signals).into(),
                _ => self.merge(node, signals, &table),
            });
        }
        let with_idle = |node: NodeId| table[node.index()].iter().cloned().chain(self.idle_witnesses(node)).collect();
        nodes.iter().copied().map(with_idle).collect()
    }

    fn merge(&self, node: NodeId, signals: &SignalSet, table: &[Rc<[Witness]>]) -> Rc<[Witness]> {
        let mut contributors = SmallVec::<[_; 4]>::new();
        self.parts(node, |part, passing| {
            let passing = passing.intersection(signals);
            contributors.extend((!passing.is_empty()).then_some((&table[part.index()], passing)));
        });
        if let [(only, passing)] = &contributors[..]
            && only.iter().all(|witness| passing.contains(witness.signal))
        {
            return Rc::clone(only);
        }
        let mut all: Vec<&Witness> = Vec::new();
        for (witnesses, passing) in contributors {
            all.extend(witnesses.iter().filter(|witness| passing.contains(witness.signal)));
        }
        all.sort_by(|a, b| a.signal.cmp(&b.signal).then_with(|| a.merit().cmp(&b.merit())));
        let mut best: Vec<Witness> = Vec::new();
        for witness in all {
            let rivals = || best.iter().rev().take_while(|rival| rival.signal == witness.signal);
            if rivals().count() < origin_cap(witness.signal) && rivals().all(|rival| rival.origin() != witness.origin())
            {
                best.push(witness.clone());
            }
        }
        best.into()
    }

    fn witnesses_at(&self, node: NodeId, signals: &[Signal]) -> Vec<Witness> {
        let source = self.source(node);
        let search = |&signal: &Signal| {
            let mut start = Vec::new();
            self.engine.edges_at(&source, signal, &mut start);
            self.engine.search_down(signal, start, origin_cap(signal))
        };
        signals.iter().flat_map(search).collect()
    }

    /// A re-raise of nothing known is its own origin.
    fn idle_witnesses(&self, node: NodeId) -> impl Iterator<Item = Witness> {
        self.idle_reraises(node).iter().flat_map(|&(signal, reraise)| self.witnesses_at(reraise, &[signal]))
    }
}
