//! Lambda, a typed ML with exceptions, try-in-unless and continuations: names, types and escapes.

mod compile;
mod infer;
mod primitive;
mod resolve;
mod show;
mod symbols;
mod tree;
mod types;

pub use compile::{Compiled, compile, compile_file};
pub use primitive::Primitive;
pub use symbols::{Symbol, SymbolKind, Target};
pub use tree::*;
pub use types::{Type, TypeId, Types};
