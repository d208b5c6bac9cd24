//! Code actions: which apply where. The edits themselves are each language's own.

use jumpscope_syntax::TextRange;

use crate::diagnostic::Diagnostic;
use crate::settings::Settings;
use crate::source::FileId;
use crate::workspace::Workspace;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct CodeAction {
    pub title: String,
    /// What it is a quick fix for. Without this it is a refactoring.
    pub fixes: Option<Diagnostic>,
    /// Whether it is the one fix that is safe to apply unseen.
    pub preferred: bool,
    /// In the same file, in order, and not overlapping.
    pub edits: Vec<Edit>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Edit {
    pub range: TextRange,
    pub text: String,
}

impl Workspace {
    /// The fixes for the diagnostics that touch `range`, then the refactorings there.
    pub fn code_actions(&self, _file: FileId, _range: TextRange, _settings: &Settings) -> Vec<CodeAction> {
        Vec::new()
    }
}
