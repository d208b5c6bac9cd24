//! The reach of the escapes under the cursor, for shading: the text that each leaves, and where it lands.

use jumpscope_syntax::{TextRange, TextSize};
use rustc_hash::FxHashSet;

use crate::engine::{Effort, Solved, Witness};
use crate::explain::{glance, left_by};
use crate::flow::{NodeId, Signal};
use crate::report::ConstructKind;
use crate::source::{FileId, Span};
use crate::workspace::Workspace;

const MAX_ESCAPES: usize = 8;
pub(super) const MAX_LANDINGS: usize = 16;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct EscapeReach {
    pub name: String,
    pub origin: Span,
    /// All the text that it can leave within the function at the cursor.
    pub extent: TextRange,
    /// Nearest first, in any file.
    pub lands: Vec<Span>,
}

impl Workspace {
    /// With the cursor on the keyword of an escape, or on the name of a call that can let an explicit one out.
    pub fn reach(&self, file: FileId, offset: TextSize) -> Vec<EscapeReach> {
        let Some(subject) = self.subject_at(file, offset) else { return Vec::new() };
        let signals = match subject.kind {
            ConstructKind::Call => subject.own_signals().filter(Signal::is_explicit),
            kind if kind.is_escape() => subject.own_signals(),
            _ => return Vec::new(),
        };
        let (solved, node) = (&subject.solved, subject.node);
        let mut witnesses = glance(solved, node, &signals, MAX_ESCAPES, &Effort::default());
        if witnesses.is_empty() && signals.iter().any(|signal| signal.is_unknown()) {
            witnesses = solved.nearest_origins(node, Signal::UNKNOWN, 1);
        }
        let reach = |witness: &Witness| {
            let way: Vec<NodeId> = left_by(solved, node, witness.signal).collect();
            let ranges = way.iter().filter_map(|&node| solved.mark(node)).map(|mark| mark.range);
            let outermost = way.last().and_then(|&last| text_of(solved, last));
            EscapeReach {
                name: solved.engine.escape_name(witness),
                origin: witness.origin().origin(),
                extent: ranges.chain(outermost).fold(subject.mark.range, TextRange::cover),
                lands: solved.engine.landings(file).first(solved, node, &[witness.signal], MAX_LANDINGS),
            }
        };
        witnesses.iter().map(reach).collect()
    }
}

/// The text that a node stands for. One without a place stands for that of its children.
fn text_of(solved: &Solved<'_>, node: NodeId) -> Option<TextRange> {
    let (mut pending, mut seen, mut ranges) = (vec![node], FxHashSet::default(), Vec::new());
    while let Some(node) = pending.pop() {
        match solved.mark(node) {
            Some(mark) => ranges.push(mark.range),
            None => solved.children(node, |child, _| pending.extend(seen.insert(child).then_some(child))),
        }
    }
    ranges.into_iter().reduce(TextRange::cover)
}
