//! The body on which a scope's warnings are proven: exact where a handler is in question, an outline elsewhere.
//!
//! Most functions of a large project reach most of it, yet few can have a dead handler or unreachable code. With
//! outlines, a plain `check` resolves only what those few reach. It also decides no condition by a value, since
//! `DEBUG = False` before `if DEBUG:` is no mistake.

use super::{Bodies, Detail, Lowering, Mode, Pattern, Piece, Reach, Steps, Unit};
use crate::flow::{BodyId, Call, Flow, NodeId, ScopeId, Signal};
use crate::python::index::*;
use crate::python::values::{ContextId, Eval};

/// The `try` statements of a scope that are lowered exactly. Some that share a bit with one of them only cost time.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct ExactParts(u32);

impl ExactParts {
    fn bit(statement: &TryStatement) -> u32 {
        1 << statement.body.first().map_or(0, |first| first.site % u32::BITS)
    }
}

impl Bodies {
    /// `None` if it is plain that the scope can have no warning that needs a body. `is_unprovable` says of a probe
    /// whether it leads to something that is only assumed.
    pub(crate) fn warning_body(&self, scope: ScopeId, is_unprovable: &dyn Fn(BodyId) -> bool) -> Option<BodyId> {
        let (context, code) = (self.general_context(scope), self.code(scope));
        let (mut eval, mut exact, mut has_stop) = (Eval::new(self), ExactParts::default(), false);
        let mut blocks = Vec::from_iter(code.damage.is_none().then_some(&code.body));
        while let Some(block) = blocks.pop() {
            for (index, statement) in block.iter().enumerate() {
                has_stop = has_stop || (index + 1 < block.len() && may_stop(&mut eval, context, statement));
                blocks.extend(statement.blocks());
                let StatementKind::Try(attempt) = &statement.kind else { continue };
                let may_be_dead =
                    |it: &ExceptClause| !Pattern::written(&mut eval, context, it.class, Mode::Except).is_native(self);
                if !attempt.leaving_jumps().is_empty()
                    || (attempt.handlers.iter().any(may_be_dead)
                        && !is_unprovable(self.probe(context, Piece::Covered(statement.site), Reach::Whole)))
                {
                    exact.0 |= ExactParts::bit(attempt);
                }
            }
        }
        (has_stop || exact.0 != 0).then(|| self.body_id(Unit { context, detail: Detail::Outline(exact) }))
    }
}

/// Whether a statement may never complete. It may be wrong either way: the solver decides.
fn may_stop(eval: &mut Eval<'_>, context: ContextId, statement: &Statement) -> bool {
    let mut ends = |block: &Block| block.last().is_some_and(|last| may_stop(eval, context, last));
    match &statement.kind {
        StatementKind::Return(_) | StatementKind::Break | StatementKind::Continue | StatementKind::Raise { .. } => true,
        StatementKind::Simple(effects) => {
            effects.first().is_some_and(|it| stopping_call(eval, context, *it, effects.len() == 1))
        }
        StatementKind::Choice { clauses, .. } => {
            let mut live = clauses.iter().filter(|clause| clause.decided != Some(false));
            clauses.iter().any(|clause| clause.decided == Some(true)) && live.all(|it| ends(&it.body))
        }
        StatementKind::Loop(it) => {
            matches!(it.head, LoopHead::While { decided: Some(true), .. })
                || it.otherwise.as_ref().is_some_and(|it| ends(&it.body))
        }
        StatementKind::Try(it) => {
            it.cleanup.as_ref().is_some_and(|it| ends(&it.body))
                || (it.handlers.iter().all(|handler| ends(&handler.suite.body))
                    && (it.otherwise.as_ref().is_some_and(|it| ends(&it.body)) || ends(&it.body)))
        }
        StatementKind::Assert { .. } | StatementKind::With { .. } => false,
    }
}

/// A method is resolved only where its result is dropped: nobody keeps the result of one that never returns.
fn stopping_call(eval: &mut Eval<'_>, context: ContextId, call: ExprId, is_alone: bool) -> bool {
    let code = eval.db.code(eval.db.context(context).scope);
    let is_method =
        matches!(code.expr(call), Expr::Call { callee, .. } if matches!(code.expr(*callee), Expr::Attribute { .. }));
    (is_alone || !is_method) && eval.call_never_returns(context, call).is_some()
}

impl Lowering<'_> {
    /// An expression in outline: anything may leave it, and it completes unless it is a call that never returns.
    pub(super) fn outline_expression(&mut self, id: ExprId, steps: &mut Steps) {
        steps.push(self.push(Flow::MayEscape(Signal::UNKNOWN)));
        self.note_stop(id, steps);
    }

    /// Ends `steps` if `id` is a call that never returns.
    pub(super) fn note_stop(&mut self, id: ExprId, steps: &mut Steps) {
        let (context, code) = (self.frame.context, self.frame.code);
        let call = if let Expr::Await(inner, _) = code.expr(id) { *inner } else { id };
        if let Expr::Call { site, .. } = *code.expr(call)
            && self.eval.call_never_returns(context, id).is_some()
        {
            let context = self.db.outermost_context();
            let stop = self.push(Flow::Call(Call::to(self.db.body_id(Unit { context, detail: Detail::Stop }))));
            steps.extend(self.place(Steps::from_elem(stop, 1), site));
        }
    }

    /// The body of a `try` statement in an outline.
    pub(super) fn outline_covered(&mut self, statement: &TryStatement) -> Option<NodeId> {
        if self.exact_parts.0 & ExactParts::bit(statement) != 0 {
            self.is_outline = false;
            let exact = self.block(&statement.body);
            self.is_outline = true;
            return exact;
        }
        // Whatever the statements are, they are not proven harmless.
        self.assumptions += 1;
        let steps = [Some(self.push(Flow::MayEscape(Signal::UNKNOWN))), self.block(&statement.body)];
        self.sequence(steps.into_iter().flatten().collect())
    }
}
