//! Block, Fokkinga's language: its scoping, its dialects and its lowering to the flow form.

pub mod clauses;
mod dialect;
mod fixes;
mod format;
mod legality;
mod lower;
mod names;
mod notes;
mod program;
mod resolve;
mod scopes;
mod sorts;
mod support;
pub mod tree;

pub use dialect::{Dialect, KINDS, Variant};
pub use program::BlockProgram;
pub(crate) use support::BlockSupport;
