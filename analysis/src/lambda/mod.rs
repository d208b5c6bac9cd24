//! Lambda, a typed ML with exceptions, try-in-unless and continuations: names, types and escapes.

mod primitive;
mod tree;
mod types;

pub use primitive::Primitive;
pub use tree::*;
pub use types::{Type, TypeId, Types};

use crate::Diagnostic;

/// A resolved and typed program. `compile(text: &str) -> Compiled` makes one, and needs a large stack.
#[derive(Debug, Clone)]
pub struct Compiled {
    pub tree: Tree,
    pub types: Types,
    /// Errors of syntax, scope and type, in order. Only a program without any may be run or rewritten.
    pub diagnostics: Vec<Diagnostic>,
}
