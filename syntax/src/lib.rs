//! Text to lossless rowan trees, with errors and typed views.
//!
//! Invariant: parsing never fails, and this crate knows nothing of control flow.

pub mod block;
mod kind;
pub mod lambda;
mod parser;
pub mod python;
mod tree;
mod view;

pub use kind::Kind;
pub use parser::MAX_DEPTH;
pub use rowan::ast::AstNode;
pub use rowan::{TextRange, TextSize};
pub use tree::Parse;

/// A mistake in the text, or a limit that it exceeds.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct SyntaxError {
    pub kind: SyntaxErrorKind,
    pub message: String,
    pub range: TextRange,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SyntaxErrorKind {
    Invalid,
    LimitExceeded,
    /// We read it, and the language's standard does not. It is among a parse's doubts, not its errors.
    Nonstandard,
}
