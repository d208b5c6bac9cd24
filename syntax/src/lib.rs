//! Text to lossless rowan trees, with errors and typed views.
//!
//! Invariant: parsing never fails, and this crate knows nothing of control flow.

pub mod python;

pub use rowan::{TextRange, TextSize};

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
}
