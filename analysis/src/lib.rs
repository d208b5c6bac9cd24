//! Trees to flow graphs, and those to verdicts, escape reach, diagnostics and editor answers.
//!
//! Invariant: every result is plain data. This crate does no I/O and knows nothing of LSP.

#[macro_use]
mod named;

mod diagnostic;
mod flow;
mod program;
mod report;
mod source;

pub use diagnostic::{Code, Diagnostic, Related, Severity};
pub use report::{Construct, ConstructKind, Escape, EscapeKind, Step, Verdict};
pub use source::{FileId, Host, Language, PythonEnvironment, SourceFile, Span};
