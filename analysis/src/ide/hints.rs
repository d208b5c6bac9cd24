//! Inlay hints after calls, and code lenses over functions, that can let an explicit escape out.

use jumpscope_syntax::{TextRange, TextSize};
use rustc_hash::{FxHashMap, FxHashSet};

use super::short_name;
use crate::engine::{Effort, SignalSet, Solved};
use crate::explain::glance;
use crate::flow::{NodeId, Place, Signal};
use crate::report::{ConstructKind, EscapeKind};
use crate::source::{FileId, Span};
use crate::workspace::Workspace;

const HINT_NAMES: usize = 2;
const LENS_NAMES: usize = 3;

/// A few escapes, the most telling first. It prints as `raises A, B +3`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct EscapeList {
    /// `raises`, `throws to` or `escapes to`.
    pub verb: &'static str,
    pub links: Vec<EscapeLink>,
    /// How many names are left out.
    pub more: usize,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct EscapeLink {
    /// Without its module.
    pub label: String,
    pub name: String,
    pub origin: Span,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct InlayHint {
    /// The end of the call.
    pub offset: TextSize,
    pub escapes: EscapeList,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct CodeLens {
    /// The function's name.
    pub anchor: TextRange,
    pub escapes: EscapeList,
}

impl std::fmt::Display for EscapeList {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let labels: Vec<&str> = self.links.iter().map(|link| link.label.as_str()).collect();
        write!(formatter, "{} {}", self.verb, labels.join(", "))?;
        if self.more > 0 { write!(formatter, " +{}", self.more) } else { Ok(()) }
    }
}

impl Workspace {
    /// For the calls that end within `range`, in order.
    pub fn inlay_hints(&self, file: FileId, range: TextRange) -> Vec<InlayHint> {
        let Some(engine) = self.engine(file) else { return Vec::new() };
        let (mut hints, effort) = (Vec::new(), Effort::default());
        for scope in engine.scopes(file) {
            let is_wanted = |mark: &crate::program::Mark| {
                mark.kind == Some(ConstructKind::Call) && range.contains_inclusive(mark.range.end())
            };
            let calls: Vec<_> = engine.marks(scope).filter(|(_, mark)| is_wanted(mark)).collect();
            if calls.is_empty() {
                continue;
            }
            let solved = engine.scope(scope);
            let own = signals_by_place(&solved);
            let raises = engine.marks(scope).filter(|(_, mark)| mark.kind == Some(ConstructKind::Raise));
            let raise_ends: FxHashSet<TextSize> = raises.map(|(_, mark)| mark.range.end()).collect();
            // After `raise A()`, what the constructor may raise would read as if it were raised in place of `A`.
            for (place, mark) in calls.into_iter().filter(|(_, mark)| !raise_ends.contains(&mark.range.end())) {
                let escapes = own
                    .get(&place)
                    .zip(solved.node_at(place))
                    .and_then(|(it, node)| list(&solved, node, it, HINT_NAMES, &effort));
                hints.extend(escapes.map(|escapes| InlayHint { offset: mark.range.end(), escapes }));
            }
        }
        hints.sort_by_key(|hint| hint.offset);
        hints
    }

    /// In order.
    pub fn code_lenses(&self, file: FileId) -> Vec<CodeLens> {
        let Some(engine) = self.engine(file) else { return Vec::new() };
        engine.solve(&engine.general_bodies(&[file]));
        let (mut lenses, effort) = (Vec::new(), Effort::default());
        for scope in engine.scopes(file) {
            let solved = engine.scope(scope);
            for (place, mark) in engine.marks(scope) {
                if let (Some(ConstructKind::Function | ConstructKind::ProcBody), Some(node)) =
                    (mark.kind, solved.node_at(place))
                {
                    let escapes = list(&solved, node, &solved.outcome(node).signals, LENS_NAMES, &effort);
                    lenses.extend(escapes.map(|escapes| CodeLens { anchor: mark.anchor, escapes }));
                }
            }
        }
        lenses.sort_by_key(|lens| lens.anchor.start());
        lenses
    }
}

/// What each place lets out itself, as opposed to its operands.
fn signals_by_place(solved: &Solved<'_>) -> FxHashMap<Place, SignalSet> {
    let mut signals: FxHashMap<Place, SignalSet> = FxHashMap::default();
    for node in solved.nodes() {
        if let Some(home) = solved.standing(node).home.filter(|_| solved.flow(node).is_source()) {
            let all = signals.entry(home).or_default();
            *all = all.union(&solved.outcome(node).signals);
        }
    }
    signals
}

fn list(solved: &Solved<'_>, node: NodeId, signals: &SignalSet, count: usize, effort: &Effort) -> Option<EscapeList> {
    let explicit = signals.filter(Signal::is_explicit).intersection(&solved.outcome(node).signals);
    let witnesses = glance(solved, node, &explicit, count, effort);
    let verb = match witnesses.first()?.signal.kind {
        kind if explicit.iter().any(|signal| signal.kind != kind) => "lets out",
        EscapeKind::Raise => "raises",
        EscapeKind::Throw => "throws to",
        _ => "escapes to",
    };
    let link = |witness| {
        let name = solved.engine.escape_name(witness);
        EscapeLink { label: short_name(&name).to_owned(), name, origin: witness.origin().origin() }
    };
    let more = solved.engine.names(&explicit).len().saturating_sub(witnesses.len());
    Some(EscapeList { verb, links: witnesses.iter().map(link).collect(), more })
}
