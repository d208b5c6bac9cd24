//! Block, Fokkinga's language: its scoping, its dialects and its lowering to the flow form.

pub mod clauses;
mod dialect;
mod legality;
mod lower;
mod notes;
mod program;
mod resolve;
mod scopes;
pub mod tree;

pub use dialect::{Dialect, KINDS, Variant};
pub use program::BlockProgram;
pub(crate) use resolve::resolve;
