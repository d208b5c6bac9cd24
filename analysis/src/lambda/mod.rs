//! Lambda, a typed ML with exceptions, try-in-unless and continuations: names, types and escapes.

mod checks;
mod compile;
mod completion;
mod coverage;
mod fixes;
mod format;
mod guards;
mod infer;
mod layout;
mod lower;
mod names;
mod notes;
mod primitive;
mod program;
mod resolve;
mod show;
mod signals;
mod support;
mod symbols;
mod table;
mod tree;
mod types;
mod values;
mod walk;
mod wrappers;

pub use compile::{Compiled, compile, compile_file};
pub use primitive::Primitive;
pub(crate) use program::LambdaProgram;
pub(crate) use support::LambdaSupport;
pub use symbols::{Symbol, SymbolKind, Target};
pub use tree::*;
pub use types::{Type, TypeId, Types};
