//! The handlers that can receive an escape, in its own body and up through every caller.
//!
//! Callers are lowered but not solved: each of their calls is taken to be able to complete and to raise. Solving them
//! would mean solving most of the project, only to leave out handlers around code that is never reached.

use std::sync::atomic::Ordering;
use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};

use super::callers::CallerClosure;
use super::members::Members;
use super::routes::{Journey, Routes};
use super::search::{self, Edge, Ranking, STEP, Search, SearchGraph, Target, Vertex};
use super::set::SignalSet;
use super::solved::Solved;
use super::{Engine, Table};
use crate::audit::Ending;
use crate::cancel;
use crate::flow::{Body, BodyId, Flow, NodeId, Place, Prominence, ScopeId, Signal, Test};
use crate::report::EscapeKind;
use crate::source::{FileId, Span};

/// How many landing places a report has of one escape, nearest first.
pub(crate) const LANDING_CAP: usize = 8;
/// The length of a step up into a body that has no text.
const HIDDEN_STEP: u64 = 1;
/// Each level of callers repeats the search, so past this many it is quicker to lower the whole project.
const MAX_LEVELS: u64 = 16;
/// Even a hover waits for the index of a project of no more files than this.
const SMALL_PROJECT: usize = 16;

/// For how many pairs of a body and a signal the ways out of its copies are kept.
const COPIES: usize = 1 << 14;

/// The bodies that count as callers, and what is known of the ways up through them.
pub(super) struct Region {
    members: Members,
    /// The declarations of each of Fokkinga's escapes.
    declarations: OnceLock<FxHashMap<Signal, Place>>,
    /// The ways out of the other copies of a body's code.
    copies: Table<Vertex, Arc<[Edge<()>]>>,
    /// By callee.
    call_sites: Table<BodyId, Arc<[CallSite]>>,
    search: Search<()>,
}

/// A call of some body, as the way back into its caller.
struct CallSite {
    caller: BodyId,
    calls: Arc<CallIndex>,
    node: NodeId,
}

/// The calls that control can reach in one body. It lasts as long as the body.
pub(super) struct CallIndex {
    body: Arc<Body>,
    routes: Routes,
    /// Sorted by callee. One stands for all that make the same call under the same handlers.
    nodes: Vec<(u32, NodeId)>,
}

/// Finds landing places among some bodies.
pub(crate) struct Landings<'a> {
    engine: &'a Engine,
    region: Arc<Region>,
}

impl Engine {
    /// For constructs of `file`: among all that it and the user's own files reach.
    pub(crate) fn landings(&self, file: FileId) -> Landings<'_> {
        if !self.sources.get(file).own {
            return self.landings_within(&[self.program.own_files(), vec![file]].concat());
        }
        let region = self.memo.project.get().cloned().unwrap_or_else(|| {
            let region = match self.is_indexed() {
                true => self.landings_among(Members::after_edits(self, &self.outdated)).region,
                false => self.landings_within(&self.program.own_files()).region,
            };
            self.indexed.store(true, Ordering::Relaxed);
            self.memo.project.get_or_init(|| region).clone()
        });
        Landings { engine: self, region }
    }

    /// The same if that takes no indexing. Otherwise only among what `file` reaches, and `true` to say so.
    pub(crate) fn landings_at_hand(&self, file: FileId) -> (Landings<'_>, bool) {
        let is_partial = !self.is_indexed() && self.program.own_files().len() > SMALL_PROJECT;
        (if is_partial { self.landings_within(&[file]) } else { self.landings(file) }, is_partial)
    }

    /// For `signals` as they leave one node: among as many callers as their [`LANDING_CAP`] nearest handlers need.
    pub(crate) fn landings_above(
        &self,
        solved: &Solved<'_>,
        node: NodeId,
        scope: ScopeId,
        signals: &[Signal],
    ) -> Landings<'_> {
        if self.is_indexed() || !self.sources.get(scope.file).own {
            return self.landings(scope.file);
        }
        let mut closure = CallerClosure::new(self, scope);
        for levels in 1..=MAX_LEVELS {
            let Some(()) = closure.widen() else { break };
            let landings = self.landings_among(closure.members());
            let is_settled = |&signal: &Signal| {
                let found = landings.search(solved, node, &[signal], LANDING_CAP);
                found.get(LANDING_CAP - 1).is_some_and(|last| last.distance < (levels + 1) * STEP)
                    || !solved.journey(node, signal).leaves
            };
            if closure.is_complete() || signals.iter().all(is_settled) {
                return landings;
            }
        }
        self.landings(scope.file)
    }

    fn landings_within(&self, files: &[FileId]) -> Landings<'_> {
        self.landings_among(Members::reached_from(self, self.general_bodies(files)))
    }

    fn landings_among(&self, members: Members) -> Landings<'_> {
        let (declarations, copies, call_sites, search) = Default::default();
        Landings { engine: self, region: Arc::new(Region { members, declarations, copies, call_sites, search }) }
    }

    fn call_index(&self, body: BodyId) -> Arc<CallIndex> {
        self.call_indexes.get_or(body, || {
            let caller = self.unsolved(body);
            let call = |node| match caller.flow(node) {
                Flow::Call(call) if caller.standing(node).reached => Some((call.target.0, node)),
                _ => None,
            };
            let mut nodes: Vec<_> = caller.nodes().filter_map(call).collect();
            let routes = caller.routes();
            nodes.sort_unstable_by_key(|&(target, node)| (target, routes.of(node), node));
            nodes.dedup_by_key(|&mut (_, node)| (routes.of(node), caller.flow(node)));
            Arc::new(CallIndex { body: caller.body.clone(), routes: routes.clone(), nodes })
        })
    }
}

/// No handler looks at prominence, so the search has every signal at one level.
fn level(signal: Signal) -> Signal {
    signal.at(Prominence::FULL)
}

impl SearchGraph for Landings<'_> {
    type Label = ();
    type Path = ();
    const LEAST_WEIGHT: u64 = HIDDEN_STEP;

    fn edges(&self, (callee, signal): Vertex, edges: &mut Vec<Edge<()>>) {
        for CallSite { caller, calls, node } in self.call_sites(callee).iter() {
            let Flow::Call(call) = &calls.body.nodes[node.index()].flow else { continue };
            let weight = if calls.body.scope.is_some() { STEP } else { HIDDEN_STEP };
            for signal in call.rename(signal).map(level) {
                let journey = calls.routes.follow(&self.engine.program, *node, signal);
                self.add_edges(&journey, weight, (*caller, signal), edges);
            }
        }
    }

    fn prepend((): &(), _: Option<&()>) {}
}

impl Landings<'_> {
    /// The `count` nearest handlers for any of `signals` as it leaves a node.
    pub(crate) fn nearest(&self, solved: &Solved<'_>, node: NodeId, signals: &[Signal], count: usize) -> Vec<Span> {
        self.search(solved, node, signals, count).iter().map(|found| found.site.anchor()).collect()
    }

    /// All of them: the [`LANDING_CAP`] nearest, then the others by path and position.
    pub(crate) fn all(&self, solved: &Solved<'_>, node: NodeId, signals: &[Signal]) -> Vec<Span> {
        let nearest = self.nearest(solved, node, signals, LANDING_CAP);
        if nearest.len() < LANDING_CAP {
            return nearest;
        }
        let sites = search::reachable(self, self.first_edges(solved, node, signals));
        let others = sites.iter().map(|site| site.anchor()).filter(|span| !nearest.contains(span));
        nearest.iter().copied().chain(others).collect()
    }

    /// What frameworks make of a raise in the user's own code, once it has left a node and the functions around it.
    pub(crate) fn endings(&self, solved: &Solved<'_>, node: NodeId, signal: Signal) -> Vec<Ending> {
        let is_own = solved.body.scope.is_some_and(|scope| self.engine.sources.get(scope.file).own);
        let left = || -> FxHashSet<ScopeId> {
            let (mut edges, mut seen) = (self.first_edges(solved, node, &[signal]), FxHashSet::default());
            while let Some(edge) = edges.pop() {
                if let Target::Vertex(vertex) = edge.target
                    && seen.insert(vertex)
                {
                    self.edges(vertex, &mut edges);
                }
            }
            let graph = self.engine.graph.read();
            seen.into_iter().filter_map(|(body, _)| graph[body].scope()).collect()
        };
        let frameworks = self.engine.program.frameworks().filter(|_| is_own);
        frameworks.map_or_else(Vec::new, |it| it.endings(self.engine, signal, &left))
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

    fn search(&self, solved: &Solved<'_>, node: NodeId, signals: &[Signal], count: usize) -> Ranking<()> {
        self.region.search.nearest(self, self.first_edges(solved, node, signals), count)
    }

    fn call_sites(&self, callee: BodyId) -> Arc<[CallSite]> {
        self.region.call_sites.get_or(callee, || {
            let (callers, mut sites) = (self.callers(callee), Vec::new());
            let missing: Vec<BodyId> =
                callers.iter().copied().filter(|it| !self.engine.call_indexes.0.contains_key(it)).collect();
            cancel::map_many(&missing, |&caller| self.engine.call_index(caller));
            for caller in callers {
                let calls = self.engine.call_index(caller);
                let rest = &calls.nodes[calls.nodes.partition_point(|&(target, _)| target < callee.0)..];
                let nodes = rest.iter().take_while(|&&(target, _)| target == callee.0);
                sites.extend(nodes.map(|&(_, node)| CallSite { caller, calls: calls.clone(), node }));
            }
            sites.into()
        })
    }

    fn members_of(&self, mut bodies: Vec<BodyId>) -> Vec<BodyId> {
        bodies.retain(|&body| self.region.members.contains(self.engine, body));
        bodies
    }

    fn add_edges(&self, journey: &Journey, weight: u64, onward: Vertex, edges: &mut Vec<Edge<()>>) {
        for (depth, &place) in journey.handlers.iter().enumerate() {
            let target = Target::Site(self.engine.site(place));
            edges.push(Edge { weight: weight + depth as u64, target, label: () });
        }
        if journey.leaves {
            edges.push(Edge { weight, target: Target::Vertex(onward), label: () });
        }
    }

    fn first_edges(&self, solved: &Solved<'_>, node: NodeId, signals: &[Signal]) -> Vec<Edge<()>> {
        let mut edges = Vec::new();
        for &signal in signals.iter().copied().map(level).collect::<SignalSet>().iter() {
            // An `esc` lands at its declaration, even from a procedure that is never called.
            if let Some(place) = self.declaration(signal) {
                edges.push(Edge { weight: 0, target: Target::Site(self.engine.site(place)), label: () });
                continue;
            }
            let journey = solved.journey(node, signal);
            self.add_edges(&journey, 0, (solved.id, signal), &mut edges);
            if let Some(scope) = solved.body.scope.filter(|_| journey.leaves) {
                let find = || {
                    let (mut copies, mut edges) = (self.holders(scope), Vec::new());
                    copies.retain(|&copy| copy != solved.id);
                    self.engine.solve(&copies);
                    copies.into_iter().for_each(|copy| self.add_edges_of_copy(scope, copy, signal, &mut edges));
                    edges.into()
                };
                edges.extend_from_slice(&self.region.copies.within(COPIES).get_or((solved.id, signal), find));
            }
        }
        edges
    }

    /// Where a signal goes that leaves another copy of a scope's code: one for known arguments, or an inlined one.
    fn add_edges_of_copy(&self, scope: ScopeId, copy: BodyId, signal: Signal, edges: &mut Vec<Edge<()>>) {
        let (owner, signals) = self.engine.summary(copy);
        if owner == Some(scope) {
            let edge = Edge { weight: 0, target: Target::Vertex((copy, signal)), label: () };
            return edges.extend((!signals.levels_of(signal).is_empty()).then_some(edge));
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
                self.add_edges(&journey, STEP, (copy, signal), edges);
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
