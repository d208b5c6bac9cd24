//! Completion at the head of a handler: what the code that it covers really raises.

use jumpscope_syntax::{TextRange, TextSize};

use super::fixes::Edit;
use crate::source::{FileId, Span};
use crate::workspace::Workspace;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct HandlerCompletion {
    /// The text that replaces `range`.
    pub label: String,
    /// The name that is being typed.
    pub range: TextRange,
    /// The exception's full name.
    pub name: String,
    pub implicit: bool,
    pub origin: Span,
    /// An import that the label needs.
    pub import: Option<Edit>,
}

impl Workspace {
    /// After `except`, `handle` or `unless`, best first; anywhere else, nothing.
    pub fn handler_completions(&self, _file: FileId, _offset: TextSize) -> Vec<HandlerCompletion> {
        Vec::new()
    }
}
