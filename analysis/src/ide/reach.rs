//! The reach of one escape, for shading: the text that it leaves and skips, and its way to where it lands.

use jumpscope_syntax::{TextRange, TextSize};

use super::is_known;
use crate::cursor::Subject;
use crate::engine::Solved;
use crate::explain::{aborted, left_by};
use crate::flow::{Flow, NodeId};
use crate::report::{Aborted, ConstructKind};
use crate::source::{FileId, Span};
use crate::workspace::Workspace;

const MAX_LANDINGS: usize = 16;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct EscapeReach {
    /// The statement or call.
    pub origin: TextRange,
    /// All the text that it can leave within its function, `origin` included.
    pub extent: TextRange,
    /// The steps that would have followed, in order.
    pub skipped: Vec<TextRange>,
    /// The way out, innermost first.
    pub aborts: Vec<Aborted>,
    /// Nearest first, in any file.
    pub lands: Vec<Span>,
    /// Whether it can leave its function, or the program if it is in none.
    pub leaves: bool,
}

impl Workspace {
    /// With the cursor on the keyword of an escape, or on the name of a call that can let an explicit one out.
    pub fn reach(&self, file: FileId, offset: TextSize) -> Option<EscapeReach> {
        of(&self.subject_at(file, offset).filter(|it| it.kind.is_escape() || it.kind == ConstructKind::Call)?)
    }
}

pub(super) fn of(subject: &Subject<'_>) -> Option<EscapeReach> {
    let Subject { solved, node, mark, .. } = subject;
    let own = subject.own_signals();
    let signals = match subject.kind {
        ConstructKind::Call => own.filter(|signal| signal.is_explicit()),
        _ => Some(own.filter(is_known)).filter(|known| !known.is_empty()).unwrap_or(own),
    };
    // Every signal leaves by the same ancestors, so the longest way holds the others.
    let way = signals.iter().map(|&signal| left_by(solved, *node, signal).collect::<Vec<_>>()).max_by_key(Vec::len)?;
    let mut skipped = Vec::new();
    for pair in way.windows(2) {
        match solved.flow(pair[1]) {
            Flow::Sequence(steps) => {
                skipped.extend(text_of(solved, steps.iter().skip_while(|&&it| it != pair[0]).skip(1)))
            }
            Flow::Try(attempt) if attempt.body == pair[0] => skipped.extend(text_of(solved, attempt.success.iter())),
            _ => {}
        }
    }
    skipped.retain(|range| range.start() >= mark.range.end());
    skipped.sort_by_key(|range| range.start());
    let ranges = way.iter().filter_map(|&node| solved.mark(node)).map(|mark| mark.range);
    let extent = ranges.chain(text_of(solved, way.last().into_iter())).fold(mark.range, TextRange::cover);
    let (landings, _) = solved.engine.landings_at_hand(subject.place.scope.file);
    Some(EscapeReach {
        origin: mark.range,
        extent,
        skipped,
        aborts: aborted(subject, way.into_iter()),
        lands: landings.first(solved, *node, &signals, MAX_LANDINGS),
        leaves: signals.iter().any(|&signal| solved.journey(*node, signal).leaves),
    })
}

/// The text that some nodes stand for. One without a place stands for that of its children.
fn text_of<'a>(solved: &Solved<'_>, nodes: impl Iterator<Item = &'a NodeId>) -> Option<TextRange> {
    let (mut pending, mut seen): (Vec<NodeId>, _) = (nodes.copied().collect(), rustc_hash::FxHashSet::default());
    let mut ranges = Vec::new();
    while let Some(node) = pending.pop() {
        match solved.mark(node) {
            Some(mark) => ranges.push(mark.range),
            None => solved.children(node, |child, _| pending.extend(seen.insert(child).then_some(child))),
        }
    }
    ranges.into_iter().reduce(TextRange::cover)
}
