//! Sketches: bodies that are exact only where a warning could be proven, and unknown everywhere else.
//!
//! Most functions of a large project reach most of it, yet hardly any can have a dead handler or unreachable code.
//! Checking their sketches spares `check` from resolving the rest.

use rustc_hash::FxHashSet;

use super::{Detail, Lowering, Steps, Unit, lower_unit};
use crate::flow::{BodyId, Flow, Node, NodeId, ScopeId, Signal};
use crate::python::Project;
use crate::python::checks::discards_exceptions;
use crate::python::context::{ContextId, Others};
use crate::python::eval::{Arguments, Eval, Target};
use crate::python::exceptions::Mode;
use crate::python::incremental::Dependency;
use crate::python::ir::*;
use crate::python::value::{Atom, Value};
use crate::report::EscapeKind;

/// How many functions are read to see that one call never returns.
const MOST_CALLEES: u32 = 32;
/// How many bodies are read for a part that is lowered in full.
const MOST_COVERED: usize = 256;
/// What takes more than this to resolve is not worth a warning.
pub(super) const PROOF_FUEL: u8 = 4;
/// Enough to find a method through its decorators.
const METHOD_FUEL: u8 = 2;

impl Project {
    /// The sketch of a scope, unless it is plain that it would prove nothing.
    pub(in crate::python) fn sketch(&self, scope: ScopeId) -> Option<BodyId> {
        let context = self.uniform_context(scope, Others::Parameters);
        let code = &self.scope(scope).code;
        (code.damage.is_none() && Search::new(self).has_suspect(context, &code.body))
            .then(|| self.body_id(Unit { context, detail: Detail::Sketch }))
    }
}

/// Looks for what may never complete. It may miss some, and be wrong about others: the solver decides.
struct Search<'p> {
    /// One for the names of callees, and one for methods.
    evals: [Eval<'p>; 2],
    budget: u32,
}

impl<'p> Search<'p> {
    fn new(project: &'p Project) -> Search<'p> {
        Search { evals: [1, METHOD_FUEL].map(|fuel| Eval::limited(project, fuel)), budget: 0 }
    }

    fn has_suspect(&mut self, context: ContextId, block: &Block) -> bool {
        block.iter().enumerate().any(|(index, statement)| {
            self.budget = MOST_CALLEES;
            (index + 1 < block.len() && self.stops(context, statement))
                || matches!(&statement.kind, StatementKind::Try(it) if discards_exceptions(it) || self.may_be_dead(context, it))
                || statement.blocks().into_iter().any(|inner| self.has_suspect(context, inner))
        })
    }

    /// Whether some handler names only classes that nothing but a `raise` in source can raise.
    fn may_be_dead(&mut self, context: ContextId, statement: &TryStatement) -> bool {
        let (project, eval) = (self.evals[1].project, &mut self.evals[1]);
        // A signal handler can raise anywhere, and an endless loop is there to be interrupted.
        eval.depend(Dependency::Name(symbol!("signal")));
        let sets_signals = |scope: ScopeId| project.module(scope.file).index.calls.contains_key(&symbol!("signal"));
        let is_endless =
            |it: &Statement| matches!(&it.kind, StatementKind::Loop(it) if is_endless(it) && !has_break(&it.body));
        if sets_signals(project.context(context).scope) || statement.body.last().is_some_and(is_endless) {
            return false;
        }
        statement.handlers.iter().filter_map(|handler| handler.class).any(|class| {
            let pattern = eval.pattern(context, class, Mode::Except);
            !pattern.is_native(project) && !pattern.classes.iter().any(|it| sets_signals(project.class_scope(it.0)))
        })
    }

    fn ends_in_stop(&mut self, context: ContextId, block: &Block) -> bool {
        block.last().is_some_and(|last| self.stops(context, last))
    }

    fn stops(&mut self, context: ContextId, statement: &Statement) -> bool {
        match &statement.kind {
            StatementKind::Return(_) | StatementKind::Break | StatementKind::Continue | StatementKind::Raise { .. } => {
                true
            }
            StatementKind::Simple(effects) => {
                effects.first().is_some_and(|it| self.call_stops(context, *it, effects.len() == 1))
            }
            StatementKind::Choice { clauses, .. } => {
                let mut live = clauses.iter().filter(|clause| clause.decided != Some(false));
                clauses.iter().any(|clause| clause.decided == Some(true))
                    && live.all(|it| self.ends_in_stop(context, &it.body))
            }
            StatementKind::Loop(it) => {
                !has_break(&it.body)
                    && (is_endless(it) || it.otherwise.as_ref().is_some_and(|it| self.ends_in_stop(context, &it.body)))
            }
            StatementKind::Try(it) => {
                let mut ends = |suite: &Suite| self.ends_in_stop(context, &suite.body);
                it.cleanup.as_ref().is_some_and(&mut ends)
                    || (it.handlers.iter().all(|handler| ends(&handler.suite))
                        && (it.otherwise.as_ref().is_some_and(ends) || self.ends_in_stop(context, &it.body)))
            }
            StatementKind::Assert { .. } | StatementKind::With { .. } => false,
        }
    }

    /// A method is resolved only where its result is dropped: nobody keeps the result of one that never returns.
    fn call_stops(&mut self, context: ContextId, call: ExprId, is_dropped: bool) -> bool {
        let project = self.evals[0].project;
        let code = self.evals[0].code(project.context(context).scope);
        let (call, is_awaited) =
            if let Expr::Await(inner, _) = code.expr(call) { (*inner, true) } else { (call, false) };
        let Expr::Call { callee, .. } = *code.expr(call) else { return false };
        let Some(callee) = self.callee(context, code, callee, is_dropped) else { return false };
        let eval = &mut self.evals[1];
        let targets = eval.targets(&callee, &Arguments::default());
        !targets.is_empty()
            && targets.into_iter().all(|target| match target {
                Target::Function { function, overridable, .. } => {
                    self.function_stops(function, overridable, is_awaited)
                }
                _ => false,
            })
    }

    /// A callee that can be told without following values: a global, or a method of a parameter or of a new instance.
    fn callee(&mut self, context: ContextId, code: &Code, callee: ExprId, is_dropped: bool) -> Option<Value> {
        let [names, members] = &mut self.evals;
        match *code.definition(callee) {
            Expr::Free(_) | Expr::Import(_) | Expr::Function(_) => Some(names.value(context, callee)),
            Expr::Attribute { object, name, .. } => {
                let receiver = match *code.definition(object) {
                    Expr::Parameter(_) if is_dropped => names.value(context, object),
                    Expr::Call { callee, .. } if is_dropped => match self.callee(context, code, callee, false)?[..] {
                        [Atom::Class { class, exact: true }] => {
                            return Some(self.evals[1].access(&Atom::exact(class).into(), name, false).value);
                        }
                        _ => return None,
                    },
                    _ => {
                        let owner = self.callee(context, code, object, false)?;
                        let is_module = matches!(owner[..], [Atom::Module(_)]);
                        return Some(self.evals[usize::from(!is_module)].access(&owner, name, is_module).value);
                    }
                };
                Some(members.access(&receiver, name, false).value)
            }
            _ => None,
        }
    }

    fn function_stops(&mut self, function: ContextId, overridable: bool, is_awaited: bool) -> bool {
        let eval = &mut self.evals[0];
        let scope = eval.project.context(function).scope;
        let signature = eval.signature(scope);
        if self.budget == 0 || signature.is_generator || signature.is_async != is_awaited {
            return false;
        }
        self.budget -= 1;
        if overridable && eval.declared_result(scope).is_none_or(|result| !result.is_empty()) {
            return false;
        }
        let code = eval.code(scope);
        code.returns.iter().all(|value| self.call_stops(function, *value, false))
            && !matches!(code.body.last(), Some(Statement { kind: StatementKind::Return(None), .. }))
            && self.ends_in_stop(function, &code.body)
    }
}

fn is_endless(statement: &Loop) -> bool {
    matches!(statement.head, LoopHead::While { decided: Some(true), .. })
}

fn has_break(block: &Block) -> bool {
    block.iter().any(|statement| match &statement.kind {
        StatementKind::Break => true,
        StatementKind::Loop(inner) => inner.otherwise.as_ref().is_some_and(|suite| has_break(&suite.body)),
        _ => statement.blocks().into_iter().any(has_break),
    })
}

impl Lowering<'_> {
    fn searching<T>(&mut self, question: impl FnOnce(&mut Search<'_>) -> T) -> T {
        let mut search = Search { budget: MOST_CALLEES, ..Search::new(self.project) };
        let answer = question(&mut search);
        search.evals.into_iter().for_each(|eval| self.eval.absorb(eval));
        answer
    }

    /// An expression in a sketch: anything may leave it, and it completes unless it is a call that never returns.
    pub(super) fn sketch_expression(&mut self, id: ExprId, steps: &mut Steps) {
        steps.push(self.push(Flow::MayEscape(Signal::UNKNOWN)));
        let (context, code) = (self.frame.context, self.frame.code);
        let (call, is_awaited) = if let Expr::Await(inner, _) = code.expr(id) { (*inner, true) } else { (id, false) };
        let Expr::Call { callee, site, .. } = *code.expr(call) else { return };
        if !self.searching(|search| search.call_stops(context, id, true)) {
            return;
        }
        let callee = self.value(callee);
        let mut arms = Vec::new();
        for target in self.eval.targets(&callee, &Arguments::default()) {
            arms.push(match target {
                Target::Function { function, .. }
                    if self.eval.signature(self.project.context(function).scope).is_async == is_awaited =>
                {
                    Some(self.resume(function, Detail::Sketch))
                }
                _ => None,
            });
        }
        let call = self.branch(arms);
        steps.extend(self.place(call.into_iter().collect(), site));
    }

    /// The body of a `try` statement in a sketch: in full if all that it can raise is known.
    pub(super) fn sketch_covered(&mut self, statement: &TryStatement) -> Option<NodeId> {
        let context = self.frame.context;
        if self.searching(|search| search.may_be_dead(context, statement))
            && let Some(exact) = self.in_full(true, |this| this.block(&statement.body))
        {
            return exact;
        }
        // Whatever the statements are, they are not proven harmless.
        let steps = [Some(self.push(Flow::MayEscape(Signal::UNKNOWN))), self.block(&statement.body)];
        self.sequence(steps.into_iter().flatten().collect())
    }

    /// Lowers a part of a sketch exactly, unless it reaches too much or is wanted `as_proof` and is none.
    pub(super) fn in_full<T>(&mut self, as_proof: bool, lower: impl FnOnce(&mut Self) -> T) -> Option<T> {
        let (start, assumptions) = (self.body.nodes.len(), self.assumptions);
        (self.is_sketch, self.tolerance) = (false, if as_proof { assumptions } else { u32::MAX });
        let exact = std::mem::replace(&mut self.eval, Eval::limited(self.project, PROOF_FUEL));
        let result = lower(self);
        let limited = std::mem::replace(&mut self.eval, exact);
        self.eval.absorb(limited);
        (self.is_sketch, self.tolerance) = (true, u32::MAX);
        if (!as_proof || self.assumptions == assumptions) && self.is_small(start, as_proof) {
            return Some(result);
        }
        for node in self.body.nodes.drain(start..) {
            if let (Flow::Catch(_), Some(place)) = (node.flow, node.place.filter(|it| it.scope == self.frame.scope)) {
                self.frame.catches.remove(&place.mark);
            }
        }
        None
    }

    /// Whether the nodes from `start` on reach few bodies. A proof also must be free of unknowns and of assumptions:
    /// only a verdict may assume that reading an attribute of an unknown value runs no code.
    fn is_small(&mut self, start: usize, as_proof: bool) -> bool {
        let (mut callees, mut seen) = (Vec::new(), FxHashSet::default());
        let mut read = |nodes: &[Node], callees: &mut Vec<BodyId>| {
            nodes.iter().all(|node| match &node.flow {
                Flow::Escape(signal) | Flow::MayEscape(signal) => !as_proof || signal.kind < EscapeKind::Parameter,
                Flow::Call(call) => {
                    callees.extend(seen.insert(call.target).then_some(call.target));
                    true
                }
                _ => true,
            })
        };
        let (mut is_fit, mut next) = (read(&self.body.nodes[start..], &mut callees), 0);
        while is_fit && let Some(&callee) = callees.get(next) {
            self.eval.depend(Dependency::Body(callee));
            let (body, assumes) = lower_unit(self.project, callee, as_proof);
            next += 1;
            is_fit = !(as_proof && assumes && body.scope.is_some())
                && next < if as_proof { MOST_COVERED } else { MOST_CALLEES as usize }
                && read(&body.nodes, &mut callees);
        }
        is_fit
    }
}
