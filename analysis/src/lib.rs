//! Trees to flow graphs, and those to verdicts, escape reach, diagnostics and editor answers.
//!
//! Invariant: every result is plain data. This crate does no I/O and knows nothing of LSP.

#[macro_use]
mod named;

mod audit;
pub mod block;
mod cancel;
mod checks;
mod classify;
mod cursor;
mod diagnostic;
mod engine;
mod explain;
mod fitted;
pub mod fixture;
mod flow;
mod format;
mod ide;
pub mod lambda;
mod line_index;
mod names;
mod program;
mod python;
mod ranking;
mod report;
mod settings;
mod source;
mod support;
mod workspace;

pub use audit::{AuditOptions, Crash, Ending, EntryKind, EntryPoint, Handled};
pub use cancel::{CancellationToken, Cancelled};
pub use checks::trial::Trial;
pub use diagnostic::{Code, Diagnostic, Related, Severity};
pub use ide::{
    CallEdge, Callable, CodeAction, CodeLens, Destinations, Edit, EscapeLink, EscapeList, EscapeReach,
    HandlerCompletion, Highlight, HighlightRole, InlayHint,
};
pub use jumpscope_syntax::{TextRange, TextSize};
pub use line_index::{LineColumn, LineIndex};
pub use names::{DeclaredSymbol, Fold, NameCompletion, NameKind, Occurrences, Token, TokenKind};
pub use report::{
    Aborted, Classification, Construct, ConstructKind, Detail, Escape, EscapeKind, EscapeName, Explanation, Note,
    Overview, Reach, Step, Verdict,
};
pub use settings::{ClassifyOptions, Progress, Settings};
pub use source::{FileId, Host, Language, PythonEnvironment, SourceFile, Span, Subproject};
pub use workspace::{Query, Workspace};
