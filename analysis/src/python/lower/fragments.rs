//! The nodes of an [`Operation`], which are made once and copied into each body that has it.

use std::sync::Arc;

use super::{Lowering, prominence};
use crate::flow::{Flow, NodeId};
use crate::python::values::Operation;

/// Its calls have not faded yet by who makes them.
pub(super) struct Fragment {
    flows: Box<[Flow]>,
    root: Option<NodeId>,
    assumptions: u32,
}

impl Lowering<'_> {
    pub(super) fn shared(
        &mut self,
        operation: Option<Operation>,
        lower: impl FnOnce(&mut Self) -> Option<NodeId>,
    ) -> Option<NodeId> {
        let (db, Some(operation), None) = (self.db, operation, self.calls_left) else { return lower(self) };
        let key = operation.with(&(self.frame.fading, self.proves_warnings));
        let fragment = db.fragments.get_or(key, || {
            let outer = (std::mem::take(&mut self.body.nodes), std::mem::take(&mut self.assumptions));
            let empty_arm = self.empty_arm.take();
            self.is_fragment = true;
            let root = lower(self);
            (self.is_fragment, self.empty_arm) = (false, empty_arm);
            let flows = std::mem::replace(&mut self.body.nodes, outer.0).drain(..).map(|it| it.flow).collect();
            Arc::new(Fragment { flows, root, assumptions: std::mem::replace(&mut self.assumptions, outer.1) })
        });
        let first = self.body.nodes.len() as u32;
        for flow in &fragment.flows {
            let mut flow = flow.moved_by(first);
            if let Flow::Call(call) = &mut flow {
                let callee = db.context_of(call.target).scope;
                call.fading = prominence::compose(prominence::of_call(db, self.frame.scope, callee), call.fading);
            }
            self.push(flow);
        }
        self.assumptions += fragment.assumptions;
        fragment.root.map(|root| NodeId(first + root.0))
    }
}
