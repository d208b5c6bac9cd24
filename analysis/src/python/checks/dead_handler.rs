//! `dead-handler` is for what is proven. A verdict may assume that reading an attribute of an unknown value runs no
//! code; a proof may not.

use std::sync::atomic::Ordering;

use rustc_hash::FxHashSet;

use crate::engine::Solved;
use crate::flow::{BodyId, Flow, NodeId};
use crate::python::Project;

/// Whether nothing that `covered` calls, however indirectly, leans on that assumption. Its own code was judged when
/// it was lowered.
pub(in crate::python) fn rests_on_no_assumption(project: &Project, solved: &Solved<'_>, covered: NodeId) -> bool {
    let (mut nodes, mut seen_nodes, mut pending) = (vec![covered], FxHashSet::default(), Vec::<BodyId>::new());
    while let Some(node) = nodes.pop() {
        if let Flow::Call(call) = solved.flow(node) {
            pending.push(call.target);
        }
        solved.children(node, |child, _| nodes.extend(seen_nodes.insert(child).then_some(child)));
    }
    let mut seen = FxHashSet::default();
    while let Some(body) = pending.pop() {
        if !seen.insert(body) {
            continue;
        }
        let callee = solved.engine.body(body);
        if callee.body.scope.is_some() && project.tables.units.extra(body.0).load(Ordering::Relaxed) {
            return false;
        }
        pending.extend(callee.body.nodes.iter().filter_map(|node| match &node.flow {
            Flow::Call(call) => Some(call.target),
            _ => None,
        }));
    }
    true
}
