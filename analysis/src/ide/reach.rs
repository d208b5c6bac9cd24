//! The reach of the escapes under the cursor, for shading: the text that each leaves, and where it lands.

use jumpscope_syntax::{TextRange, TextSize};
use rustc_hash::FxHashSet;

use crate::engine::{Solved, Witness};
use crate::explain::left_by;
use crate::flow::NodeId;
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
    /// With the cursor on the keyword of an escape, or on the name of a call that has a hint.
    pub fn reach(&self, file: FileId, offset: TextSize) -> Vec<EscapeReach> {
        let Some(subject) = self.subject_at(file, offset) else { return Vec::new() };
        let signals = match subject.kind {
            ConstructKind::Call => super::notable(&subject.solved, &subject.own_signals()),
            kind if kind.is_escape() => subject.own_signals(),
            _ => return Vec::new(),
        };
        let (solved, node) = (&subject.solved, subject.node);
        let mut ranked = solved.ranked(node, &signals);
        ranked.truncate(MAX_ESCAPES);
        if ranked.len() > 1 {
            ranked.retain(|it| !it.lead.is_unknown());
        }
        let witnesses = solved.best_witnesses(node, &ranked);
        let reach = |witness: &Witness| {
            let way: Vec<NodeId> = left_by(solved, node, witness.signal).collect();
            let ranges = way.iter().filter_map(|&node| solved.mark(node)).map(|mark| mark.range);
            let outermost = way.last().and_then(|&last| text_of(solved, last));
            EscapeReach {
                name: solved.engine.escape_name(witness),
                origin: witness.origin().origin(),
                extent: ranges.chain(outermost).fold(subject.mark.range, TextRange::cover),
                lands: solved.engine.landings(file).nearest(solved, node, &[witness.signal], MAX_LANDINGS),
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
