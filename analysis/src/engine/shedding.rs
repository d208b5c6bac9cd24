//! Frees the nodes of solved bodies, in a command that runs once.
//!
//! Nodes are the larger part of the graph, and callers need only the summary. The few bodies that a witness or a
//! landing place leads through are lowered again, and then kept.

use std::sync::Arc;

use super::Engine;
use super::graph::Lowered;
use crate::flow::{Body, BodyId};

impl Engine {
    /// Runs `work`, and then sheds what it has solved. Of the general bodies of the user's own files, which are still
    /// to be read, only those go that `work` returns.
    pub(crate) fn shedding<T>(&self, work: impl FnOnce() -> (T, Vec<BodyId>)) -> T {
        self.graph.write().recent = Some(Vec::new());
        let (result, mut done) = work();
        let mut graph = self.graph.write();
        let recent = graph.recent.take().unwrap_or_default();
        done.extend(recent.into_iter().filter(|&id| !self.is_own_general(&graph, id)));
        done.into_iter().for_each(|id| graph.shed(id));
        result
    }

    /// A lowered body, with its nodes.
    pub(super) fn nodes_of(&self, id: BodyId) -> Arc<Body> {
        if let entry = &self.graph.read()[id]
            && !entry.is_shed
        {
            return entry.body.clone().unwrap_or_default();
        }
        let body = Lowered::new(self.program.lower(id)).body;
        let entry = &mut self.graph.write()[id];
        (entry.body, entry.is_shed) = (Some(body.clone()), false);
        body
    }
}
