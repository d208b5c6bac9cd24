//! Probes: bodies for one piece of a scope, so that a rule pays only for what it asks about.
//!
//! ```python
//! try:
//!     rows = fetch(url)       # `Piece::Covered`: what the handlers are offered
//! except ConnectionError:     # `Piece::Consumed` of `fetch(url)`: what iterating `rows` raises
//!     ...
//! ```
//!
//! Most functions of a large project reach most of it. A probe with [`Reach::Near`] stops after a few calls, which is
//! enough to raise a suspicion. Only one with [`Reach::Whole`] can show that something is not raised.

use super::{Bodies, Detail, Lowering, Unit};
use crate::flow::{BodyId, NodeId};
use crate::python::index::*;
use crate::python::modules::Side;
use crate::python::values::{Arguments, ContextId, Protocol};

/// How many calls of the project's functions a near probe follows.
const NEAR_CALLS: u8 = 2;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Piece {
    /// The body of the `try` statement at this site.
    Covered(SiteId),
    /// Iterating or awaiting the value of an expression, or asking a future for its result.
    Consumed(ExprId),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Reach {
    Near,
    Whole,
}

impl Bodies {
    pub(crate) fn probe(&self, context: ContextId, piece: Piece, reach: Reach) -> BodyId {
        self.body_id(Unit { context, detail: Detail::Probe(piece, reach) })
    }
}

impl Detail {
    /// How many more calls of source are followed, if not all.
    pub(super) fn calls_left(self) -> Option<u8> {
        match self {
            Detail::Probe(_, Reach::Near) => Some(NEAR_CALLS),
            Detail::Near(calls) => Some(calls),
            _ => None,
        }
    }
}

impl Lowering<'_> {
    pub(super) fn piece(&mut self, piece: Piece) -> Option<NodeId> {
        match piece {
            Piece::Covered(site) => self.block(covered(&self.frame.code.body, site)?),
            Piece::Consumed(expr) => {
                let value = self.value(expr);
                let result = self.eval.overloads(&value, symbol!("result"));
                let is_future = |atom| {
                    self.db.class_of(atom).is_some_and(|it| self.db.owner(it.class, symbol!("result")).is_some())
                };
                match value.iter().copied().all(is_future) && !result.is_empty() {
                    true => self.call(&result, &Arguments::default()),
                    false => self.iterate_value(&value, Protocol::Iterate),
                }
            }
        }
    }

    /// The body that a call from this one goes to.
    pub(super) fn callee_body(&self, context: ContextId, detail: Detail) -> BodyId {
        let (db, scope) = (self.db, self.db.context(context).scope);
        let detail = match (self.calls_left, db.side(scope), detail) {
            (None, ..) => detail,
            (Some(calls), Side::Model, Detail::Whole) => Detail::Near(calls),
            // `httpx.get` takes two more calls to get to its model.
            (Some(_), Side::Library, Detail::Whole) if db.is_project(self.frame.scope) => Detail::Near(2),
            (Some(calls @ 1..), Side::Project | Side::Library, Detail::Whole) => Detail::Near(calls - 1),

            _ => return db.body_id(Unit { context: db.outermost_context(), detail: Detail::Beyond }),
        };
        db.body_id(Unit { context, detail })
    }
}

/// After an edit, there may be no `try` statement at the site any more.
fn covered(block: &Block, site: SiteId) -> Option<&Block> {
    let statement = block[..block.partition_point(|it| it.site <= site)].last()?;
    match &statement.kind {
        StatementKind::Try(it) if statement.site == site => Some(&it.body),
        _ => statement.blocks().into_iter().find_map(|inner| covered(inner, site)),
    }
}
