//! A read-only view of one solved body: what each node can do, where it stands, and whether it is reached.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Engine;
use super::evaluate::{Evaluation, Outcome};
use super::routes::Routes;
use super::set::SignalSet;
use crate::flow::{Body, BodyId, Flow, NodeId, Place, Signal};
use crate::program::Match;

pub(crate) struct Solved<'a> {
    pub(crate) engine: &'a Engine,
    pub(crate) id: BodyId,
    pub(crate) body: Arc<Body>,
    evaluation: Evaluation,
    standings: OnceCell<Vec<Standing>>,
    constructs: OnceCell<FxHashMap<Place, NodeId>>,
    idle_reraises: OnceCell<FxHashMap<NodeId, Vec<(Signal, NodeId)>>>,
    pub(super) routes: OnceCell<Routes>,
}

/// A node's position in its body.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Standing {
    /// Of several, the last that reaches it.
    pub(crate) parent: Option<NodeId>,
    /// Whether control can get here from the start of the body.
    pub(crate) reached: bool,
    /// Its own place, or that of its nearest ancestor. Always there in a body with a scope.
    pub(crate) place: Option<Place>,
    /// Likewise, among places in the body's own scope. It differs from `place` in inlined code.
    pub(crate) home: Option<Place>,
}

impl<'a> Solved<'a> {
    pub(super) fn new(engine: &'a Engine, id: BodyId) -> Solved<'a> {
        let (body, graph) = (engine.nodes_of(id), engine.graph.read());
        Solved::evaluate(engine, id, body, Evaluation::default(), |callee| graph[callee].summary.clone())
    }

    /// See [`Engine::unsolved`].
    pub(super) fn hypothetical(engine: &'a Engine, id: BodyId) -> Solved<'a> {
        let (body, mut evaluation) = (engine.nodes_of(id), Evaluation::default());
        evaluation.runs_all_handlers = true;
        let anything = |_| Outcome { completes: true, signals: SignalSet::one(Signal::UNKNOWN) };
        Solved::evaluate(engine, id, body, evaluation, anything)
    }

    fn evaluate(
        engine: &'a Engine,
        id: BodyId,
        body: Arc<Body>,
        mut evaluation: Evaluation,
        summary: impl Fn(BodyId) -> Outcome,
    ) -> Solved<'a> {
        evaluation.outcomes.reserve(body.nodes.len());
        evaluation.run(&engine.program, &body, summary);
        let (standings, constructs, idle_reraises, routes) = Default::default();
        Solved { engine, id, body, evaluation, standings, constructs, idle_reraises, routes }
    }

    pub(crate) fn nodes(&self) -> impl DoubleEndedIterator<Item = NodeId> + use<> {
        (0..self.body.nodes.len() as u32).map(NodeId)
    }

    pub(crate) fn root(&self) -> Option<NodeId> {
        self.nodes().next_back()
    }

    pub(crate) fn flow(&self, node: NodeId) -> &Flow {
        &self.body.nodes[node.index()].flow
    }

    /// The node's own place, unless it has none or is inlined.
    pub(crate) fn own_place(&self, node: NodeId) -> Option<Place> {
        self.body.nodes[node.index()].place.filter(|place| Some(place.scope) == self.body.scope)
    }

    /// For a `Catch`: whether its handler counts, and what goes past it.
    pub(crate) fn outcome(&self, node: NodeId) -> &Outcome {
        self.evaluation.of(node)
    }

    pub(crate) fn received(&self, catch: NodeId) -> SignalSet {
        self.evaluation.received.get(&catch).cloned().unwrap_or_default()
    }

    /// The node whose escapes are offered to a `Catch` and to those before it.
    pub(crate) fn guarded(&self, mut catch: NodeId) -> NodeId {
        while let Flow::Catch(head) = self.flow(catch) {
            catch = head.from;
        }
        catch
    }

    /// The node that is the construct at a place. For the head of a handler, that is the handler's body.
    pub(crate) fn node_at(&self, place: Place) -> Option<NodeId> {
        if let Some(root) = self.root().filter(|&root| self.own_place(root) == Some(place)) {
            return Some(root);
        }
        let index = || {
            let mut constructs = FxHashMap::default();
            for node in self.nodes() {
                if let Flow::Try(attempt) = self.flow(node) {
                    for handler in &attempt.handlers {
                        let last = self.own_place(handler.catch).and_then(|place| constructs.get_mut(&place));
                        last.into_iter().filter(|last| **last == handler.catch).for_each(|last| *last = handler.body);
                    }
                }
                constructs.extend(self.own_place(node).map(|place| (place, node)));
            }
            constructs
        };
        self.constructs.get_or_init(index).get(&place).copied()
    }

    /// Each child of a node, and whether control gets to it from that node's start.
    pub(crate) fn children(&self, node: NodeId, mut visit: impl FnMut(NodeId, bool)) {
        match self.flow(node) {
            Flow::Sequence(steps) => {
                let mut runs = true;
                for &step in steps {
                    visit(step, runs);
                    runs &= self.outcome(step).completes;
                }
            }
            Flow::Branch(arms) => arms.iter().for_each(|&arm| visit(arm, true)),
            Flow::Loop(inner) => visit(*inner, true),
            Flow::Try(attempt) => {
                visit(attempt.body, true);
                attempt.success.into_iter().for_each(|next| visit(next, self.outcome(attempt.body).completes));
                for handler in &attempt.handlers {
                    visit(handler.catch, self.outcome(handler.catch).completes);
                    visit(handler.body, self.outcome(handler.catch).completes);
                }
            }
            Flow::Finally { body, cleanup } => {
                visit(*body, true);
                visit(*cleanup, self.outcome(*body).ends());
            }
            Flow::Escape(_) | Flow::MayEscape(_) | Flow::Call(_) => {}
            Flow::Catch(_) | Flow::Reraise { .. } | Flow::Convert { .. } => {}
        }
    }

    /// Each node from which a node has its escapes, and which of them.
    pub(super) fn parts(&self, node: NodeId, mut visit: impl FnMut(NodeId, &SignalSet)) {
        let all = |part: NodeId| &self.outcome(part).signals;
        match self.flow(node) {
            Flow::Reraise { catch, .. } => visit(self.guarded(*catch), all(node)),
            Flow::Try(attempt) => {
                visit(attempt.body, &self.evaluation.unhandled(attempt));
                if let Some(next) = attempt.success.filter(|_| self.outcome(attempt.body).completes) {
                    visit(next, all(next));
                }
                for handler in attempt.handlers.iter().filter(|handler| self.outcome(handler.catch).completes) {
                    let leaves = |signal| !attempt.reentrant || !self.is_taken(node, signal);
                    visit(handler.body, &all(handler.body).filter(leaves));
                }
            }
            Flow::Finally { body, cleanup } if !self.outcome(*cleanup).completes => {
                self.outcome(*body).ends().then(|| visit(*cleanup, all(*cleanup)));
            }
            _ => self.children(node, |child, runs| {
                if runs {
                    visit(child, all(child))
                }
            }),
        }
    }

    /// Whether a `Try` has a handler that surely takes the signal.
    pub(crate) fn is_taken(&self, attempt: NodeId, signal: Signal) -> bool {
        let Flow::Try(attempt) = self.flow(attempt) else { return false };
        attempt.handlers.iter().any(|handler| {
            matches!(self.flow(handler.catch),
                Flow::Catch(catch) if catch.test.matches(&self.engine.program, signal) == Match::Always)
        })
    }

    /// The raises, jumps, operations and calls from which `signals` leave a node, in node order, each with its share.
    pub(crate) fn sources(&self, node: NodeId, signals: &SignalSet) -> Vec<(NodeId, SignalSet)> {
        self.trace(node, signals, true)
    }

    /// Like [`sources`](Self::sources), but a re-raise counts itself, in place of what it received.
    pub(crate) fn exits(&self, node: NodeId, signals: &SignalSet) -> Vec<(NodeId, SignalSet)> {
        self.trace(node, signals, false)
    }

    /// Those [`exits`](Self::exits) that are the first of some signal. It stops as soon as each signal has one.
    pub(crate) fn first_exits(&self, node: NodeId, signals: &SignalSet) -> impl Iterator<Item = (NodeId, SignalSet)> {
        // Each part comes with what leaves its parent for `node`, and with what the parent has from it.
        let (mut pending, mut left) = (vec![(node, signals.clone(), signals.clone())], signals.clone());
        std::iter::from_fn(move || {
            while !left.is_empty() {
                let (node, outer, passing) = pending.pop()?;
                let (few, many) = if left.len() < passing.len() { (&left, &passing) } else { (&passing, &left) };
                if !few.iter().any(|&signal| many.contains(signal) && outer.contains(signal)) {
                    continue;
                }
                let (share, first) = (outer.intersection(&passing), pending.len());
                if self.flow(node).is_source() || matches!(self.flow(node), Flow::Reraise { .. }) {
                    left = left.filter(|signal| !share.contains(signal));
                    return Some((node, share));
                }
                self.parts(node, |part, passing| {
                    pending.extend((!passing.is_empty()).then(|| (part, share.clone(), passing.clone())));
                });
                pending[first..].reverse();
            }
            None
        })
    }

    fn trace(&self, node: NodeId, signals: &SignalSet, through_reraises: bool) -> Vec<(NodeId, SignalSet)> {
        let mut pending = BTreeMap::from([(node, signals.intersection(&self.outcome(node).signals))]);
        let mut found = Vec::new();
        while let Some((node, signals)) = pending.pop_last() {
            match self.flow(node) {
                _ if signals.is_empty() => {}
                flow if flow.is_source() => found.push((node, signals)),
                Flow::Reraise { .. } if !through_reraises => found.push((node, signals)),
                _ => self.parts(node, |part, passing| {
                    if !passing.is_empty() {
                        let share = pending.entry(part).or_default();
                        *share = share.union(&signals.intersection(passing));
                    }
                }),
            }
        }
        found.reverse();
        found
    }

    pub(crate) fn standing(&self, node: NodeId) -> Standing {
        self.standings.get_or_init(|| self.work_out_standings())[node.index()]
    }

    fn work_out_standings(&self) -> Vec<Standing> {
        let Some(root) = self.root() else { return Vec::new() };
        let first_mark = self.body.scope.map(|scope| Place { scope, mark: 0 });
        let top = self.own_place(root).or(first_mark.filter(|first| self.engine.program.mark_count(first.scope) > 0));
        let mut standings = vec![Standing { place: top, home: top, ..Standing::default() }; self.body.nodes.len()];
        standings[root.index()].reached = true;
        for node in self.nodes().rev() {
            let standing = &mut standings[node.index()];
            standing.place = self.body.nodes[node.index()].place.or(standing.place);
            standing.home = self.own_place(node).or(standing.home);
            let standing = *standing;
            if let Flow::Reraise { catch, .. } | Flow::Convert { catch, .. } = *self.flow(node)
                && standings[catch.index()].parent.is_none()
            {
                // A `Catch` that no `Try` names only filters what it guards, which so belongs to the re-raise.
                for child in [catch, self.guarded(catch)] {
                    standings[child.index()] = Standing { parent: Some(node), ..standing };
                }
            }
            self.children(node, |child, runs| {
                let (old, reached) = (&mut standings[child.index()], standing.reached && runs);
                if old.parent.is_none() || (reached && !old.reached) {
                    *old = Standing { parent: Some(node), reached, ..standing };
                }
            });
        }
        standings
    }

    /// Whether the calls that control can reach under a node lead to a body that [`assumes`](Body::assumes).
    pub(crate) fn rests_on_assumption(&self, node: NodeId) -> bool {
        let (mut nodes, mut seen, mut bodies) = (vec![node], FxHashSet::default(), Vec::new());
        while let Some(node) = nodes.pop() {
            match self.flow(node) {
                _ if !seen.insert(node) => {}
                Flow::Call(call) => bodies.push(call.target),
                Flow::Reraise { catch, .. } | Flow::Convert { catch, .. } => nodes.push(self.guarded(*catch)),
                _ => self.children(node, |child, runs| nodes.extend(runs.then_some(child))),
            }
        }
        self.body.scope.is_some_and(|scope| self.engine.reaches_assumption(bodies, scope))
    }

    /// The node, its parent, and so on.
    pub(crate) fn ancestors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(Some(node), |&node| self.standing(node).parent)
    }

    /// The re-raises that leave a node inside a handler at which nothing is known to arrive, with what they stand for.
    pub(crate) fn idle_reraises(&self, node: NodeId) -> &[(Signal, NodeId)] {
        self.idle_reraises.get_or_init(|| self.find_idle_reraises()).get(&node).map_or(&[], |found| found)
    }

    fn find_idle_reraises(&self) -> FxHashMap<NodeId, Vec<(Signal, NodeId)>> {
        let mut idle: FxHashMap<NodeId, Vec<(Signal, NodeId)>> = FxHashMap::default();
        for node in self.nodes() {
            let mut found = Vec::new();
            match self.flow(node) {
                Flow::Reraise { otherwise, .. } if self.outcome(node).signals.is_empty() => {
                    found.push((*otherwise, node))
                }
                Flow::Reraise { .. } => {}
                _ if idle.is_empty() => {}
                flow => self.parts(node, |part, _| {
                    let goes_on = |&&(signal, reraise): &&(Signal, NodeId)| match (flow, self.flow(reraise)) {
                        (Flow::Try(attempt), _) if part == attempt.body => !self.is_taken(node, signal),
                        (Flow::Try(attempt), Flow::Reraise { catch, .. }) => {
                            attempt.handlers.iter().all(|handler| handler.catch != *catch)
                        }
                        _ => true,
                    };
                    found.extend(idle.get(&part).into_iter().flatten().filter(goes_on));
                }),
            }
            found.sort_unstable();
            found.dedup_by_key(|(signal, _)| *signal);
            idle.extend((!found.is_empty()).then_some((node, found)));
        }
        idle
    }

    /// The signals that are reported as leaving a node: its own, and those of idle re-raises.
    pub(crate) fn leaving(&self, node: NodeId) -> SignalSet {
        self.outcome(node).signals.union(&self.idle_reraises(node).iter().map(|&(signal, _)| signal).collect())
    }

    /// Whether nothing is reported as leaving a node.
    pub(crate) fn is_abortion_free(&self, node: NodeId) -> bool {
        self.outcome(node).signals.is_empty() && self.idle_reraises(node).is_empty()
    }
}
