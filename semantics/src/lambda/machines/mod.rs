//! The four semantics. Each keeps its frames and names its rules as its own text does.

pub(super) mod control_stack;
pub(super) mod handler_stack;
pub(super) mod natural;
mod redex;
pub(super) mod stack_free;
mod typing;
mod unify;
