//! One file to its IR: [`Module::build`] is the way in. It knows of no other file.

#[macro_use]
mod symbol;

mod build;
mod intrinsic;
mod ir;
mod version;

pub(crate) use self::intrinsic::Intrinsic;
pub(crate) use self::ir::*;
pub(crate) use self::symbol::Symbol;
pub(crate) use self::version::Versions;
