//! Operations that stand in many places with the same operands, and are worked out once.
//!
//! ```python
//! assert diff(sin(x) + 1, x) == cos(x)      # a thousand tests make `sin(x)`, and add 1 to such a thing
//! ```

use std::hash::{BuildHasher, Hash, Hasher};

use foldhash::quality::{FixedState, FoldHasher};
use ruff_python_ast::{CmpOp, Operator};

use super::{Atom, ContextId, Eval, Value};
use crate::python::index::{Argument, Expr, ExprId};

/// The hash of all that an operation's outcome depends on.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Operation(u64);

impl Operation {
    pub(crate) fn with(self, more: &impl Hash) -> Operation {
        Operation(FixedState::default().hash_one((self, more)))
    }
}

/// What is done with the operands.
#[derive(Hash)]
pub(crate) enum Action<'a> {
    Call(&'a Value),
    Binary { operator: Operator, in_place: bool },
    Compare(CmpOp),
}

impl Eval<'_> {
    /// `None` for a call that is quicker made than looked up, or that reads more of its arguments than their values.
    pub(crate) fn call_operation(
        &mut self,
        context: ContextId,
        callee: &Value,
        arguments: &[Argument],
    ) -> Option<Operation> {
        let db = self.db;
        let has_source = |atom: &Atom| match *atom {
            Atom::Function(function) => !db.is_model(db.context(function).scope),
            Atom::Class { class, .. } => !db.is_modelled(class) && !db.is_exception(class),
            _ => false,
        };
        let is_costly = |atom: &Atom| match *atom {
            Atom::Method { function, .. } => db.stored(function).iter().all(has_source),
            _ => has_source(atom),
        };
        if !callee.iter().any(is_costly) || !callee.iter().all(|it| is_costly(it) || it.is_opaque() || it.is_inert()) {
            return None;
        }
        let (mut hasher, code) =
            (self.start_operation(context, Action::Call(callee))?, db.code(db.context(context).scope));
        for argument in arguments {
            let expr = code.expr(argument.value);
            (argument.kind, matches!(expr, Expr::Then { .. })).hash(&mut hasher);
            let spread = if let Expr::Starred(inner, _) = expr { Some(*inner) } else { None };
            for operand in spread.into_iter().chain([argument.value]) {
                self.add_operand(context, operand, &mut hasher)?;
            }
        }
        Some(Operation(hasher.finish()))
    }

    /// The same for an operator, which is costly on an object that has source.
    pub(crate) fn operator_operation(
        &mut self,
        context: ContextId,
        operator: Action<'_>,
        operands: [ExprId; 2],
    ) -> Option<Operation> {
        let mut hasher = self.start_operation(context, operator)?;
        let [one, other] = operands.map(|it| self.add_operand(context, it, &mut hasher));
        (one? | other?).then(|| Operation(hasher.finish()))
    }

    /// Inside a query, an operation also depends on the fuel that is left.
    fn start_operation(&self, context: ContextId, action: Action<'_>) -> Option<FoldHasher<'static>> {
        let (context, mut hasher) = (self.db.context(context), FixedState::default().build_hasher());
        // Only there, `+` joins tuples item by item.
        let is_top_level = context.scope.index == 0 && matches!(action, Action::Binary { .. });
        self.query.is_none().then(|| {
            (action, context.depth, self.db.side(context.scope), is_top_level).hash(&mut hasher);
            hasher
        })
    }

    /// Says whether the operand has source. A generator expression is more than its value, so it gives `None`.
    fn add_operand(&mut self, context: ContextId, operand: ExprId, hasher: &mut impl Hasher) -> Option<bool> {
        let (db, value) = (self.db, self.value(context, operand));
        value.hash(hasher);
        (!db.holds_lazy(&value)).then(|| value.iter().any(|it| db.has_source(*it)))
    }

    pub(super) fn shared(&mut self, operation: Option<Operation>, evaluate: impl FnOnce(&mut Self) -> Value) -> Value {
        let (db, Some(operation)) = (self.db, operation) else { return evaluate(self) };
        db.operations.get_or(operation, || evaluate(self))
    }
}
