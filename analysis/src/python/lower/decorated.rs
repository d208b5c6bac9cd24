//! What the callers of a decorated function get.

use super::{Bodies, Detail, Lowering, Steps, Unit};
use crate::flow::{BodyId, NodeId, ScopeId};
use crate::python::index::*;
use crate::python::values::{Arguments, Atom, ContextId, Eval, Operand, Protocol, Value, Wrapper};

impl Bodies {
    /// `None` if the function's decorators leave it as it is.
    pub(crate) fn decorated_body(&self, scope: ScopeId) -> Option<BodyId> {
        let context = self.general_context(scope);
        wrappers(&mut Eval::new(self), context).map(|_| self.body_id(Unit { context, detail: Detail::Decorated }))
    }
}

/// What the name of the function at `context` is bound to, if that is more than the function.
fn wrappers(eval: &mut Eval<'_>, context: ContextId) -> Option<Value> {
    let db = eval.db;
    let scope = db.context(context).scope;
    let mut value = eval.value(db.parent_context(db.function_context(scope)), db.header(scope).decorated?);
    while let [Atom::Wrapped(Wrapper::Static | Wrapper::Class, inner)] = value[..] {
        value = db.stored(inner).clone();
    }
    // Where an unknown decorator wraps the function, nothing more can be said than of the function itself.
    let is_wrapper = |atom: &Atom| match *atom {
        Atom::Function(it) => db.context(it).scope != scope,
        Atom::Partial { .. } | Atom::Method { .. } => true,
        Atom::Instance(it) => db.owner(it.class, symbol!("__call__")).is_some(),
        _ => false,
    };
    value.iter().any(is_wrapper).then_some(value)
}

impl Lowering<'_> {
    /// A call of the decorated function with its own parameters, run to its end.
    pub(super) fn decorated(&mut self) -> Option<NodeId> {
        let (context, signature) = (self.frame.context, self.db.signature(self.frame.scope));
        let callee = wrappers(&mut self.eval, context)?;
        let arguments = (0..).zip(&signature.parameters).map(|(index, parameter)| {
            let value = self.eval.parameter(context, index);
            let (kind, value) = match parameter.kind {
                ParameterKind::PositionalOnly | ParameterKind::Ordinary => (ArgumentKind::Positional, value),
                ParameterKind::KeywordOnly => (ArgumentKind::Keyword(parameter.name), value),
                ParameterKind::Rest => (ArgumentKind::Rest, self.eval.contents(&value, 0)),
                ParameterKind::Keywords => (ArgumentKind::Keywords, value),
            };
            (kind, Operand::Known(value))
        });
        let arguments = Arguments(arguments.collect());
        let mut steps = Steps::from_iter(self.call(&callee, &arguments));
        if signature.is_async || signature.is_generator {
            let running = self.eval.call_value(context, &callee, &arguments);
            let protocol = if signature.is_generator { Protocol::of_loop(signature.is_async) } else { Protocol::Await };
            steps.extend(self.iterate_value(&running, protocol));
        }
        self.sequence(steps)
    }
}
