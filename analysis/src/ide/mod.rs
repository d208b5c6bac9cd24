//! The editor's features, one to a file, each written once on the solver's result and returning plain data.

mod call_hierarchy;
pub(crate) mod completion;
pub(crate) mod fixes;
mod functions;
mod highlights;
mod hints;
mod navigation;
mod reach;

pub use call_hierarchy::{CallEdge, Callable};
pub use completion::HandlerCompletion;
pub(crate) use completion::Typing;
pub use fixes::{CodeAction, Edit};
pub use highlights::{Highlight, HighlightRole};
pub use hints::{CodeLens, EscapeLink, EscapeList, InlayHint};
pub use navigation::Destinations;
pub use reach::EscapeReach;

use crate::cursor::Subject;
use crate::engine::{SignalSet, Solved};
use crate::flow::{Flow, NodeId, Signal};
use crate::report::{ConstructKind, EscapeKind};

impl ConstructKind {
    /// Whether it is a `raise`, a `throw` or a jump.
    pub(crate) fn is_escape(self) -> bool {
        use ConstructKind::*;
        matches!(self, Raise | Throw | Escape | Break | Continue | Return | Assert)
    }
}

impl Subject<'_> {
    /// What starts at this construct itself, without what its operands let out. If some of that is known, only that.
    fn own_signals(&self) -> SignalSet {
        let (solved, all) = (&self.solved, self.solved.leaving(self.node));
        let is_here = |node: NodeId| solved.standing(node).home == Some(self.place);
        let exits = solved.exits(self.node, &all).into_iter().filter(|(exit, _)| is_here(*exit));
        let own = SignalSet::union_of(&mut exits.map(|(_, signals)| signals).collect());
        known_or_all(if own.is_empty() { all } else { own })
    }
}

impl Solved<'_> {
    /// The nodes whose escapes a `Catch` is offered: what it guards and, if it is re-entrant, its handler.
    fn feeds(&self, catch: NodeId) -> Vec<NodeId> {
        let mut feeds = vec![self.guarded(catch)];
        if let Some(Flow::Try(attempt)) = self.standing(catch).parent.map(|parent| self.flow(parent)) {
            feeds.extend(attempt.handlers.iter().filter(|_| attempt.reentrant).map(|handler| handler.body));
        }
        feeds
    }
}

/// Whether a signal is a particular exception or jump, as opposed to a parameter or an unknown.
fn is_known(signal: Signal) -> bool {
    signal.kind < EscapeKind::Parameter
}

/// The escapes that are worth pointing out unasked.
fn notable(solved: &Solved<'_>, signals: &SignalSet) -> SignalSet {
    let is_graded = solved.body.scope.is_some_and(|scope| solved.engine.support(scope.file).grades_escapes());
    signals.filter(|signal| signal.is_shown() && if is_graded { is_known(signal) } else { signal.is_explicit() })
}

/// What is not known is shown only if nothing else can be.
fn known_or_all(signals: SignalSet) -> SignalSet {
    Some(signals.filter(is_known)).filter(|known| !known.is_empty()).unwrap_or(signals)
}

/// `OutOfStock` for `shop.errors.OutOfStock`.
pub(crate) fn short_name(name: &str) -> &str {
    name.rsplit('.').next().unwrap_or(name)
}
