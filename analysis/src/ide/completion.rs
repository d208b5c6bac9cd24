//! Completion at the head of a handler: what the code that it covers really raises.

use jumpscope_syntax::{TextRange, TextSize};

use super::fixes::Edit;
use crate::engine::{Solved, Witness};
use crate::flow::{Flow, NodeId};
use crate::report::EscapeKind;
use crate::source::{FileId, Span};
use crate::workspace::Workspace;

const MAX_COMPLETIONS: usize = 40;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct HandlerCompletion {
    /// The text that replaces `range`.
    pub label: String,
    /// The name that is being typed.
    pub range: TextRange,
    /// The exception's public name.
    pub name: String,
    pub implicit: bool,
    pub origin: Span,
    /// An import that the label needs.
    pub import: Option<Edit>,
}

/// A name that is being typed, and the text around it.
pub(crate) struct Typing<'a> {
    pub(crate) file: FileId,
    pub(crate) before: &'a str,
    pub(crate) range: TextRange,
    pub(crate) after: &'a str,
}

impl Workspace {
    /// After `except`, `handle` or `unless`, best first; anywhere else, nothing.
    pub fn handler_completions(&self, file: FileId, offset: TextSize) -> Vec<HandlerCompletion> {
        let source = self.file(file);
        let (Some(before), Some(after)) = (source.text.get(..offset.into()), source.text.get(offset.into()..)) else {
            return Vec::new();
        };
        let is_name = |c: char| c.is_alphanumeric() || matches!(c, '_' | '.');
        let (before, after) = (before.trim_end_matches(is_name), after.trim_start_matches(is_name));
        let range = TextRange::new(TextSize::of(before), TextSize::of(&*source.text) - TextSize::of(after));
        source.language.support().handler_completions(self, &Typing { file, before, range, after }).unwrap_or_default()
    }
}

/// The shown exceptions that the earlier handlers leave for a `Catch`.
pub(crate) fn offered(solved: &Solved<'_>, catch: NodeId) -> Vec<Witness> {
    let Flow::Catch(head) = solved.flow(catch) else { return Vec::new() };
    let raised =
        solved.outcome(head.from).signals.filter(|signal| signal.kind == EscapeKind::Raise && signal.is_shown());
    let ranked = solved.ranked(solved.guarded(catch), &raised);
    solved.best_witnesses(solved.guarded(catch), &ranked[..ranked.len().min(MAX_COMPLETIONS)])
}

pub(crate) fn completion(
    solved: &Solved<'_>,
    witness: &Witness,
    label: String,
    range: TextRange,
    import: Option<Edit>,
) -> HandlerCompletion {
    let (name, origin) = (solved.engine.program.public_name(witness.signal), witness.origin().origin());
    HandlerCompletion { label, range, name, implicit: witness.signal.implicit, origin, import }
}
