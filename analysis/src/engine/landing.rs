//! The handlers that can receive an escape, in its own body and up through every caller.

use std::sync::atomic::Ordering;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::members::Members;
use super::nearest::Nearest;
use super::routes::{Journey, Routes};
use super::search::{Link, Links, STEP, Search, Target, Vertex};
use super::shortcut::{Caller, Shortcut};
use super::site::Site;
use super::solved::Solved;
use super::{Engine, Table};
use crate::cancel;
use crate::flow::{Body, BodyId, Flow, NodeId, Place, Prominence, ScopeId, Signal, Test};
use crate::report::EscapeKind;
use crate::source::{FileId, Span};

/// How many landing places are reported of one escape, nearest first.
const CAP: usize = 8;
/// The length of a step up into a body that has no text.
pub(super) const HIDDEN_STEP: u64 = 1;
/// Even a hover waits for the index of a project of no more files than this.
const SMALL_PROJECT: usize = 16;

#[derive(Default)]
pub(super) struct Memo {
    project: OnceLock<Arc<Region>>,
    calls: Table<BodyId, Arc<Calls>>,
}

impl Memo {
    pub(super) fn has_project(&self) -> bool {
        self.project.get().is_some()
    }
}

/// The bodies that some files reach, and what is known of the ways up through them.
pub(super) struct Region {
    members: Members,
    /// The declarations of each of Fokkinga's escapes.
    declarations: OnceLock<FxHashMap<Signal, Place>>,
    /// The ways out of the other copies of a body's code.
    copies: Table<Vertex, Arc<[Link<()>]>>,
    inlets: Table<BodyId, Arc<[Inlet]>>,
    pub(super) callers: Table<BodyId, Arc<[Caller]>>,
    nearest: Nearest<()>,
}

/// A call of some body, as the way back into its caller.
struct Inlet {
    caller: BodyId,
    calls: Arc<Calls>,
    node: NodeId,
}

/// The calls that control can reach in one body.
struct Calls {
    body: Arc<Body>,
    routes: Routes,
    /// Sorted by callee. One stands for all that make the same call under the same handlers.
    nodes: Vec<(u32, NodeId)>,
}

impl Inlet {
    /// Those of a caller's calls that go to `callee`.
    fn among(caller: BodyId, calls: &Arc<Calls>, callee: BodyId) -> impl Iterator<Item = Inlet> {
        let rest = &calls.nodes[calls.nodes.partition_point(|&(target, _)| target < callee.0)..];
        let nodes = rest.iter().take_while(move |&&(target, _)| target == callee.0);
        nodes.map(move |&(_, node)| Inlet { caller, calls: calls.clone(), node })
    }
}

pub(super) fn step_into(caller: &Body) -> u64 {
    if caller.scope.is_some() { STEP } else { HIDDEN_STEP }
}

/// Finds landing places among the bodies that some files reach.
pub(crate) struct Landings<'a> {
    pub(super) engine: &'a Engine,
    pub(super) region: Arc<Region>,
}

impl Engine {
    /// For constructs of `file`: among all that it and the user's own files reach.
    pub(crate) fn landings(&self, file: FileId) -> Landings<'_> {
        if !self.sources.get(file).own {
            return self.landings_within(&[self.program.own_files(), vec![file]].concat());
        }
        let region = self.memo.landings.project.get().cloned().unwrap_or_else(|| {
            let region = match self.is_indexed() {
                true => self.landings_among(Members::after_edits(self, &self.outdated)).region,
                false => self.landings_within(&self.program.own_files()).region,
            };
            self.indexed.store(true, Ordering::Relaxed);
            self.memo.landings.project.get_or_init(|| region).clone()
        });
        Landings { engine: self, region }
    }

    /// The same if that takes no indexing. Otherwise only among what `file` reaches, and `true` to say so.
    pub(crate) fn landings_at_hand(&self, file: FileId) -> (Landings<'_>, bool) {
        let is_partial = !self.is_indexed() && self.program.own_files().len() > SMALL_PROJECT;
        (if is_partial { self.landings_within(&[file]) } else { self.landings(file) }, is_partial)
    }

    fn landings_within(&self, files: &[FileId]) -> Landings<'_> {
        self.landings_among(Members::reached_from(self, self.general_bodies(files)))
    }

    fn landings_among(&self, members: Members) -> Landings<'_> {
        let (declarations, copies, inlets, callers, nearest) = Default::default();
        let region = Region { members, declarations, copies, inlets, callers, nearest };
        Landings { engine: self, region: Arc::new(region) }
    }

    fn calls(&self, body: BodyId) -> Arc<Calls> {
        self.memo.landings.calls.get_or(body, || {
            let solved = self.body(body);
            let call = |node| match solved.flow(node) {
                Flow::Call(call) if solved.standing(node).reached => Some((call.target.0, node)),
                _ => None,
            };
            let mut nodes: Vec<_> = solved.nodes().filter_map(call).collect();
            let routes = solved.routes();
            nodes.sort_unstable_by_key(|&(target, node)| (target, routes.of(node), node));
            nodes.dedup_by_key(|&mut (_, node)| (routes.of(node), solved.flow(node)));
            Arc::new(Calls { body: solved.body.clone(), routes: routes.clone(), nodes })
        })
    }
}

impl Links for Landings<'_> {
    type Hop = ();
    const OWN_FIRST: bool = false;

    fn links(&self, (callee, signal): Vertex, links: &mut Vec<Link<()>>) {
        self.inlets(callee).iter().for_each(|inlet| self.link_inlet(inlet, signal, links));
    }
}

impl Landings<'_> {
    /// The nearest handlers for any of `signals` as it leaves a node. It remembers what it finds, for many questions.
    pub(crate) fn of(&self, solved: &Solved<'_>, node: NodeId, signals: &[Signal]) -> Vec<Span> {
        let mut best: Vec<(u64, Arc<Site>)> = Vec::new();
        for link in self.starts(solved, node, signals) {
            self.region.nearest.along(self, &link, CAP, |site, distance| {
                let rank = best.partition_point(|(nearer, other)| (*nearer, other) <= (distance, site));
                if rank < CAP && best[..rank].iter().all(|(_, other)| other != site) {
                    best.retain(|(_, other)| other != site);
                    best.insert(rank, (distance, site.clone()));
                    best.truncate(CAP);
                }
            });
        }
        best.iter().map(|(_, site)| site.anchor()).collect()
    }

    /// The same for one question: it looks no further than for the first `count`.
    pub(crate) fn first(&self, solved: &Solved<'_>, node: NodeId, signals: &[Signal], count: usize) -> Vec<Span> {
        let starts = self.starts(solved, node, signals);
        Shortcut(self).first(&starts, count).unwrap_or_else(|| {
            Search::new(starts, HIDDEN_STEP).take(self, count).iter().map(|found| found.site.anchor()).collect()
        })
    }

    /// In no fixed order.
    pub(crate) fn callers(&self, callee: BodyId) -> Vec<BodyId> {
        let callers = self.engine.graph.read()[callee].callers.clone();
        self.members_of(callers)
    }

    /// The bodies that hold a scope's code, as their own or inlined, in no fixed order.
    pub(crate) fn holders(&self, scope: ScopeId) -> Vec<BodyId> {
        let holders = self.engine.graph.read().holders(scope).to_vec();
        self.members_of(holders)
    }

    fn inlets(&self, callee: BodyId) -> Arc<[Inlet]> {
        self.region.inlets.get_or(callee, || {
            let mut inlets = Vec::new();
            let callers = self.callers(callee);
            for (&caller, calls) in callers.iter().zip(cancel::map_many(&callers, |&it| self.engine.calls(it))) {
                inlets.extend(Inlet::among(caller, &calls, callee));
            }
            inlets.into()
        })
    }

    /// The links of a vertex that lead into one of its callers.
    pub(super) fn links_into(&self, caller: BodyId, (callee, signal): Vertex) -> Vec<Link<()>> {
        let (calls, mut links) = (self.engine.calls(caller), Vec::new());
        Inlet::among(caller, &calls, callee).for_each(|inlet| self.link_inlet(&inlet, signal, &mut links));
        links
    }

    fn link_inlet(&self, Inlet { caller, calls, node }: &Inlet, signal: Signal, links: &mut Vec<Link<()>>) {
        let Flow::Call(call) = &calls.body.nodes[node.index()].flow else { return };
        for signal in call.rename(signal).map(|it| it.at(Prominence::FULL)) {
            let journey = calls.routes.follow(&self.engine.program, *node, signal);
            self.link(&journey, step_into(&calls.body), (*caller, signal), links);
        }
    }

    fn members_of(&self, mut bodies: Vec<BodyId>) -> Vec<BodyId> {
        bodies.retain(|&body| self.region.members.contains(self.engine, body));
        bodies
    }

    fn link(&self, journey: &Journey, weight: u64, onward: Vertex, links: &mut Vec<Link<()>>) {
        for (depth, &place) in journey.handlers.iter().enumerate() {
            links.push(Link { weight: weight + depth as u64, target: Target::Site(self.engine.site(place)), hop: () });
        }
        if journey.leaves {
            links.push(Link { weight, target: Target::Vertex(onward), hop: () });
        }
    }

    fn starts(&self, solved: &Solved<'_>, node: NodeId, signals: &[Signal]) -> Vec<Link<()>> {
        let mut links = Vec::new();
        // No handler looks at prominence, so the search is for one level.
        let signals: super::SignalSet = signals.iter().map(|signal| signal.at(Prominence::FULL)).collect();
        for &signal in signals.iter() {
            // An `esc` lands at its declaration, even from a procedure that is never called.
            if let Some(place) = self.declaration(signal) {
                links.push(Link { weight: 0, target: Target::Site(self.engine.site(place)), hop: () });
                continue;
            }
            let journey = solved.journey(node, signal);
            self.link(&journey, 0, (solved.id, signal), &mut links);
            if let Some(scope) = solved.body.scope.filter(|_| journey.leaves) {
                let find = || {
                    let mut links = Vec::new();
                    let copies = self.holders(scope).into_iter().filter(|&copy| copy != solved.id);
                    copies.for_each(|copy| self.link_copy(scope, copy, signal, &mut links));
                    links.into()
                };
                links.extend_from_slice(&self.region.copies.get_or((solved.id, signal), find));
            }
        }
        links
    }

    /// Where a signal goes that leaves another copy of a scope's code: one for known arguments, or an inlined one.
    fn link_copy(&self, scope: ScopeId, copy: BodyId, signal: Signal, links: &mut Vec<Link<()>>) {
        let (owner, signals) = self.engine.summary(copy);
        if owner == Some(scope) {
            let link = Link { weight: 0, target: Target::Vertex((copy, signal)), hop: () };
            return links.extend((!signals.levels_of(signal).is_empty()).then_some(link));
        }
        let host = self.engine.body(copy);
        for node in host.nodes() {
            let standing = host.standing(node);
            if (host.flow(node).is_source() || matches!(host.flow(node), Flow::Reraise { .. }))
                && standing.reached
                && standing.place.is_some_and(|place| place.scope == scope)
                && !host.outcome(node).signals.levels_of(signal).is_empty()
            {
                let mut journey = host.journey(node, signal);
                journey.handlers.retain(|handler| handler.scope != scope);
                self.link(&journey, STEP, (copy, signal), links);
            }
        }
    }

    fn declaration(&self, signal: Signal) -> Option<Place> {
        let collect = || {
            let members = self.region.members.all(self.engine).into_iter();
            let graph = self.engine.graph.read();
            let nodes = members.filter_map(|body| graph[body].body.as_ref()).flat_map(|body| &body.nodes);
            let declared = nodes.filter_map(|node| match &node.flow {
                Flow::Catch(crate::flow::Catch { test: Test::Exactly(signal), .. }) => Some((*signal, node.place?)),
                _ => None,
            });
            declared.collect()
        };
        (signal.kind == EscapeKind::Esc).then(|| self.region.declarations.get_or_init(collect).get(&signal).copied())?
    }
}
