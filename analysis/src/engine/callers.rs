//! Lowers the callers of one function, level by level, for a question that is not worth lowering the whole project.

use rustc_hash::FxHashSet;

use super::Engine;
use super::members::Members;
use crate::flow::{BodyId, Flow, Place, ScopeId};
use crate::report::EscapeKind;

pub(super) struct CallerClosure<'a> {
    engine: &'a Engine,
    /// The scopes that are known to lead to the function.
    callers: FxHashSet<ScopeId>,
    /// Those of them whose own callers are not lowered yet.
    frontier: Vec<ScopeId>,
    /// All that the language has named as possible callers, and the function itself.
    candidates: FxHashSet<ScopeId>,
    lowered: FxHashSet<BodyId>,
    /// Callees of the lowered bodies that can reach no candidate so far.
    skipped: FxHashSet<BodyId>,
}

impl<'a> CallerClosure<'a> {
    pub(super) fn new(engine: &'a Engine, scope: ScopeId) -> CallerClosure<'a> {
        let (callers, candidates) = (FxHashSet::from_iter([scope]), FxHashSet::from_iter([scope]));
        let (lowered, skipped) = Default::default();
        let mut closure = CallerClosure { engine, callers, frontier: vec![scope], candidates, lowered, skipped };
        closure.lower_from(vec![engine.program.general_body(scope)]);
        closure
    }

    pub(super) fn is_complete(&self) -> bool {
        self.frontier.is_empty()
    }

    pub(super) fn members(&self) -> Members {
        Members::listed(self.engine, self.lowered.iter().copied())
    }

    /// Goes one level up. `None` if the language cannot name the callers.
    pub(super) fn widen(&mut self) -> Option<()> {
        let program = &self.engine.program;
        let (mut roots, mut named) = (Vec::new(), Vec::new());
        for scope in std::mem::take(&mut self.frontier) {
            let possible = program.possible_callers(scope)?;
            let new = possible.iter().filter(|&&caller| self.candidates.insert(caller));
            roots.extend(new.map(|&caller| program.general_body(caller)));
            named.push((scope, possible));
        }
        self.lower_from(roots);
        let mut found = self.scopes_above(named.iter().map(|(scope, _)| *scope));
        // `def run(job): job.start()` calls a `start` only in the copies that its own callers make of it.
        for (callee, possible) in named {
            let name = program.mark(Place { scope: callee, mark: 0 }).name.unwrap_or_default();
            let is_new = |caller: &ScopeId| !self.callers.contains(caller);
            found.extend(possible.into_iter().filter(is_new).filter(|&it| self.has_unresolved_call(it, &name)));
        }
        found.retain(|&scope| self.engine.sources.get(scope.file).own && self.callers.insert(scope));
        self.candidates.extend(&found);
        self.lower_from(found.iter().map(|&scope| program.general_body(scope)).collect());
        self.frontier = found;
        Some(())
    }

    fn lower_from(&mut self, mut level: Vec<BodyId>) {
        let can_reach = |body: &BodyId| self.engine.program.can_reach(*body, &|it| self.candidates.contains(&it));
        level.extend(self.skipped.extract_if(can_reach));
        while !level.is_empty() {
            level.retain(|&body| self.lowered.insert(body));
            self.engine.lower_each(&level);
            let callees = level.iter().flat_map(|&body| self.engine.callees(body));
            let new = callees.filter(|body| !self.lowered.contains(body) && !self.skipped.contains(body));
            let (wanted, others): (Vec<_>, Vec<_>) = new.partition(can_reach);
            self.skipped.extend(others);
            level = wanted;
        }
    }

    /// The scopes of the lowered bodies that lead to any of `scopes`.
    fn scopes_above(&self, scopes: impl Iterator<Item = ScopeId>) -> Vec<ScopeId> {
        let graph = self.engine.graph.read();
        let mut pending: Vec<BodyId> = scopes.flat_map(|scope| graph.holders(scope)).copied().collect();
        let (mut seen, mut found) = (FxHashSet::default(), Vec::new());
        while let Some(body) = pending.pop() {
            if self.lowered.contains(&body) && seen.insert(body) {
                found.extend(graph[body].scope());
                pending.extend(&graph[body].callers);
            }
        }
        found
    }

    /// Whether a scope's general body calls something by the last part of `name`, and does not know what.
    fn has_unresolved_call(&self, scope: ScopeId, name: &str) -> bool {
        let (general, last) = (self.engine.unsolved(self.engine.program.general_body(scope)), name.rsplit('.').next());
        general.nodes().any(|node| {
            let is_named = |place| self.engine.site(place).name().rsplit('.').next() == last;
            matches!(general.flow(node), Flow::MayEscape(it) | Flow::Escape(it) if it.kind >= EscapeKind::Parameter)
                && general.standing(node).place.is_some_and(is_named)
        })
    }
}
