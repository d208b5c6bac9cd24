//! The calls that a framework makes, which stand nowhere in the project's text.

use super::{Bodies, Detail, Lowering, Steps, Unit, prominence};
use crate::flow::{BodyId, Fading, Flow, NodeId, Prominence, ScopeId};
use crate::python::index::ArgumentKind;
use crate::python::values::{Arguments, Atom, ClassId, ContextId, Protocol, Value};

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum Invocation {
    /// With `resumes`, a coroutine or generator that the call gives is run to its end.
    Call { callee: Value, arguments: Vec<(ArgumentKind, Value)>, resumes: bool },
    /// The framework itself may raise this.
    Raise(ClassId),
}

impl Bodies {
    /// A body that stands at the name of `scope`.
    pub(crate) fn invoked_body(&self, scope: ScopeId, invocation: Invocation) -> BodyId {
        let detail = Detail::Invoked(self.invocations.intern(&invocation));
        self.body_id(Unit { context: self.general_context(scope), detail })
    }

    pub(crate) fn body_in(&self, context: ContextId) -> BodyId {
        self.body_id(Unit { context, detail: Detail::Whole })
    }
}

impl Lowering<'_> {
    pub(super) fn invoked(&mut self, invocation: &Invocation) -> Option<NodeId> {
        let (callee, arguments, resumes) = match invocation {
            Invocation::Raise(class) => {
                return Some(self.push(Flow::MayEscape(self.db.implicit(*class, Prominence::FULL))));
            }
            Invocation::Call { callee, arguments, resumes } => (callee, arguments, *resumes),
        };
        let arguments = Arguments::default().after(arguments.iter().cloned());
        let mut steps = Steps::from_iter(self.call(callee, &arguments));
        if resumes {
            let result = self.eval.call_value(self.frame.context, callee, &arguments);
            let running = result.into_iter().filter(|it| matches!(it, Atom::Suspended(_)) || it.is_opaque()).collect();
            steps.extend(self.iterate_value(&running, Protocol::Await));
        }
        // No reader sees this call, so it puts nothing further from them.
        let own = prominence::of_call(self.db, self.frame.scope, self.frame.scope);
        for node in &mut self.body.nodes {
            if let Flow::Call(call) = &mut node.flow
                && call.fading == own
            {
                call.fading = Fading::NONE;
            }
        }
        self.sequence(steps)
    }
}
