//! Where each escape of a construct starts, and a shortest chain of calls to there.

use std::rc::Rc;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::nearest::Nearest;
use super::search::{Found, Link, Links, STEP, Target, Vertex};
use super::set::SignalSet;
use super::site::Site;
use super::solved::Solved;
use super::{Engine, Table};
use crate::flow::{BodyId, Call, Flow, NodeId, Place, Signal};
use crate::report::{ConstructKind, Escape, EscapeKind, Step};

/// How many origins are kept of one escape: those in the user's own code first, then the nearest.
pub(crate) fn origin_cap(signal: Signal) -> usize {
    if signal.kind == EscapeKind::Unknown { 5 } else { 3 }
}

/// A source with more signals than this is searched for each, in place of being listed under each.
const FEW: usize = 8;

#[derive(Default)]
pub(super) struct Memo {
    outlets: Table<BodyId, Arc<Outlets>>,
    starts_unseen: Table<Vertex, bool>,
    nearest: Nearest<Hop>,
}

/// A raise, jump, operation or call.
pub(super) struct Source {
    node: NodeId,
    /// `None` in a body without text.
    place: Option<Place>,
    /// That of `place`, once it has been looked up.
    site: OnceLock<Arc<Site>>,
    inlined_at: Option<Place>,
    callee: Option<Callee>,
}

struct Callee {
    call: Call,
    signals: SignalSet,
    has_text: bool,
}

#[derive(Clone)]
pub(super) struct Hop {
    source: Arc<Source>,
    /// The signal that leaves the callee; `None` if the source is the origin.
    inner: Option<Signal>,
}

impl Hop {
    fn next(&self) -> Option<Vertex> {
        Some((self.source.callee.as_ref()?.call.target, self.inner?))
    }
}

/// The sources from which signals leave a body.
struct Outlets {
    /// Sorted by signal, then by node.
    narrow: Vec<(Signal, Arc<Source>)>,
    wide: Vec<(SignalSet, Arc<Source>)>,
    /// The construct that the whole body is.
    title: Option<Place>,
}

impl Outlets {
    fn of(&self, signal: Signal) -> SmallVec<[&Arc<Source>; 8]> {
        let narrow = self.narrow[self.narrow.partition_point(|(other, _)| *other < signal)..].iter();
        let mut sources: SmallVec<[_; 8]> =
            narrow.take_while(|(other, _)| *other == signal).map(|(_, source)| source).collect();
        sources.extend(self.wide.iter().filter(|(signals, _)| signals.contains(signal)).map(|(_, source)| source));
        sources.sort_by_key(|source| source.node);
        sources
    }
}

/// One origin of one escape of a construct.
#[derive(Clone)]
pub(crate) struct Witness {
    pub(crate) signal: Signal,
    pub(super) found: Found<Hop>,
    /// The whole way, if it is not to be read from the memo.
    pub(super) hops: Option<Rc<[Hop]>>,
}

impl Witness {
    pub(crate) fn origin(&self) -> &Site {
        &self.found.site
    }

    /// The raise, operation or call through which it enters the construct's body.
    pub(crate) fn source(&self) -> NodeId {
        self.found.hop.source.node
    }

    /// Better witnesses sort first.
    pub(crate) fn merit(&self) -> (bool, bool, u64, &Site, NodeId) {
        (!self.signal.is_shown(), !self.found.site.file.own, self.found.distance, &self.found.site, self.source())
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

impl Links for Engine {
    type Hop = Hop;
    const OWN_FIRST: bool = true;

    fn links(&self, (body, signal): Vertex, links: &mut Vec<Link<Hop>>) {
        for source in self.outlets(body).of(signal) {
            self.links_of(source, signal, links);
        }
    }
}

impl Source {
    fn site(&self, engine: &Engine) -> Option<&Arc<Site>> {
        self.place.map(|place| self.site.get_or_init(|| engine.site(place)))
    }

    /// Whether a signal starts at this source, and which signals of the callee are passed on as it.
    fn causes(&self, signal: Signal) -> (bool, SmallVec<[Signal; 2]>) {
        let Some(Callee { call, signals, .. }) = &self.callee else { return (true, SmallVec::new()) };
        let parameters = signals.of_kind(EscapeKind::Parameter).iter().copied();
        let mut renamed = parameters.filter(|&inner| call.rename(inner).any(|outer| outer == signal));
        match signal.kind {
            EscapeKind::Parameter => (false, renamed.collect()),
            _ => {
                let levels = signals.levels_of(signal).iter().copied();
                (renamed.next().is_some(), levels.filter(|&inner| call.fading.apply(inner) == signal).collect())
            }
        }
    }
}

impl Engine {
    fn outlets(&self, body: BodyId) -> Arc<Outlets> {
        self.memo.witnesses.outlets.get_or(body, || {
            let solved = self.body(body);
            let title = solved.root().and_then(|root| solved.own_place(root));
            let mut outlets = Outlets { narrow: Vec::new(), wide: Vec::new(), title };
            for (node, signals) in
                solved.root().map_or_else(Vec::new, |root| solved.sources(root, &solved.outcome(root).signals))
            {
                let source = solved.source(node);
                if signals.len() <= FEW {
                    outlets.narrow.extend(signals.iter().map(|&signal| (signal, source.clone())));
                } else {
                    outlets.wide.push((signals, source));
                }
            }
            outlets.narrow.sort_by_key(|(signal, _)| *signal);
            Arc::new(outlets)
        })
    }

    pub(super) fn links_of(&self, source: &Arc<Source>, signal: Signal, links: &mut Vec<Link<Hop>>) {
        let (mut starts_here, passed) = source.causes(signal);
        let inlining = if source.inlined_at.is_some() { STEP } else { 0 };
        for (callee, inner) in source.callee.iter().flat_map(|callee| passed.iter().map(move |&inner| (callee, inner)))
        {
            let vertex = (callee.call.target, inner);
            starts_here |= source.place.is_some() && !callee.has_text && self.starts_unseen(vertex);
            let (weight, hop) =
                (source.place.map_or(1, |_| inlining + STEP), Hop { source: source.clone(), inner: Some(inner) });
            links.push(Link { weight, target: Target::Vertex(vertex), hop });
        }
        if starts_here && let Some(site) = source.site(self) {
            let hop = Hop { source: source.clone(), inner: None };
            links.push(Link { weight: inlining, target: Target::Site(site.clone()), hop });
        }
    }

    /// Whether a signal can start in bodies without text, so that its origin is the last place in source.
    fn starts_unseen(&self, start: Vertex) -> bool {
        self.memo.witnesses.starts_unseen.get_or(start, || {
            let (mut pending, mut seen) = (vec![start], FxHashSet::default());
            while let Some((body, signal)) = pending.pop() {
                for source in self.outlets(body).of(signal).into_iter().filter(|source| source.place.is_none()) {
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

    /// The name of a witness's escape. An unknown one is named by what is not known.
    pub(crate) fn escape_name(&self, witness: &Witness) -> String {
        match witness.signal.kind {
            EscapeKind::Unknown => witness.origin().name(),
            _ => self.program.signal_name(witness.signal),
        }
    }

    /// A witness as it is reported, without landing places, and with no more than `max_calls` calls of its chain.
    pub(crate) fn escape(&self, witness: &Witness, max_calls: usize) -> Escape {
        let next = |hop: &Hop| {
            let further = self.memo.witnesses.nearest.of(self, hop.next()?, origin_cap(witness.signal));
            further.iter().find(|found| found.site == witness.found.site).map(|found| found.hop.clone())
        };
        let via = match &witness.hops {
            Some(hops) => self.steps(hops.iter().cloned(), max_calls),
            None => self.steps(std::iter::successors(Some(witness.found.hop.clone()), next), max_calls),
        };
        let Signal { kind, implicit, .. } = witness.signal;
        let via_omitted = ((witness.found.distance / STEP) as usize).saturating_sub(via.len());
        let (name, origin) = (self.escape_name(witness), witness.origin().origin());
        Escape {
            kind,
            name,
            implicit,
            incidental: !witness.signal.is_shown(),
            origin,
            via,
            via_omitted,
            lands: Vec::new(),
        }
    }

    fn steps(&self, hops: impl Iterator<Item = Hop>, max_calls: usize) -> Vec<Step> {
        let mut steps: Vec<Step> = Vec::new();
        // A step that is no call by name, such as an operator, takes the name of the function that it gets to.
        let mut is_unnamed = false;
        let mut body = None;
        for hop in hops {
            if is_unnamed && let Some(title) = body.and_then(|body| self.outlets(body).title) {
                is_unnamed = false;
                if let (Some(step), Some(name)) = (steps.last_mut(), &self.site(title).mark.name) {
                    step.name.clone_from(name);
                }
            }
            if steps.len() >= max_calls {
                break;
            }
            let step = |site: &Site| Step { span: site.anchor(), name: site.name() };
            if let Some(place) = hop.source.inlined_at {
                is_unnamed = false;
                steps.push(step(&self.site(place)));
            }
            if let Some(site) = hop.inner.and_then(|_| hop.source.site(self)) {
                is_unnamed = site.mark.kind != Some(ConstructKind::Call) || site.mark.name.is_none();
                steps.push(step(site));
            }
            body = hop.next().map(|(body, _)| body);
        }
        steps
    }
}

impl Solved<'_> {
    pub(super) fn source(&self, node: NodeId) -> Arc<Source> {
        let standing = self.standing(node);
        let callee = match self.flow(node) {
            Flow::Call(call) => {
                let entry = &self.engine.graph.read()[call.target];
                let has_text = entry.body.as_ref().is_some_and(|body| body.scope.is_some());
                Some(Callee { call: call.clone(), signals: entry.summary.signals.clone(), has_text })
            }
            _ => None,
        };
        let inlined_at = standing.home.filter(|&home| Some(home) != standing.place);
        Arc::new(Source { node, place: standing.place, site: OnceLock::new(), inlined_at, callee })
    }

    /// The best few witnesses of each escape of each of `nodes`, by signal and merit, in one pass over the body.
    pub(crate) fn witnesses(&self, nodes: &[NodeId]) -> Vec<Vec<Witness>> {
        if nodes.is_empty() {
            return Vec::new();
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
            table.push(if signals.is_empty() { none.clone() } else { self.gather(node, signals, &table) });
        }
        let with_idle = |node: NodeId| table[node.index()].iter().cloned().chain(self.idle_witnesses(node)).collect();
        nodes.iter().copied().map(with_idle).collect()
    }

    fn gather(&self, node: NodeId, signals: &SignalSet, table: &[Rc<[Witness]>]) -> Rc<[Witness]> {
        let mut all = Vec::new();
        if self.flow(node).is_source() {
            all = self.witnesses_at(node, signals);
        }
        let mut contributors = smallvec::SmallVec::<[_; 4]>::new();
        self.parts(node, |part, passing| {
            let passing = passing.intersection(signals);
            contributors.extend((!passing.is_empty()).then_some((&table[part.index()], passing)));
        });
        if let [(only, passing)] = &contributors[..]
            && only.iter().all(|witness| passing.contains(witness.signal))
        {
            return Rc::clone(only);
        }
        for (witnesses, passing) in contributors {
            all.extend(witnesses.iter().filter(|witness| passing.contains(witness.signal)).cloned());
        }
        all.sort_by(|a, b| a.signal.cmp(&b.signal).then_with(|| a.merit().cmp(&b.merit())));
        let mut best: Vec<Witness> = Vec::new();
        for witness in all {
            let rivals = || best.iter().rev().take_while(|rival| rival.signal == witness.signal);
            if rivals().count() < origin_cap(witness.signal) && rivals().all(|rival| rival.origin() != witness.origin())
            {
                best.push(witness);
            }
        }
        best.into()
    }

    pub(super) fn witnesses_at(&self, node: NodeId, signals: &[Signal]) -> Vec<Witness> {
        let (engine, source) = (self.engine, self.source(node));
        let (mut links, mut witnesses) = (Vec::new(), Vec::new());
        for &signal in signals {
            engine.links_of(&source, signal, &mut links);
            for link in links.drain(..) {
                engine.memo.witnesses.nearest.along(engine, &link, origin_cap(signal), |site, distance| {
                    let found = Found { site: site.clone(), distance, hop: link.hop.clone() };
                    witnesses.push(Witness { signal, found, hops: None });
                });
            }
        }
        witnesses
    }

    /// A re-raise of nothing known is its own origin.
    pub(super) fn idle_witnesses(&self, node: NodeId) -> impl Iterator<Item = Witness> {
        self.idle_reraises(node).iter().flat_map(|&(signal, reraise)| self.witnesses_at(reraise, &[signal]))
    }
}
