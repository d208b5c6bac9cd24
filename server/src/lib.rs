//! The command line and the language server.
//!
//! Invariant: this crate does all of the I/O and decides nothing about control flow.

mod cli;
mod environment;
mod files;
mod lsp;
mod manual;
mod problem;
mod render;
mod settings;
mod threads;

pub use cli::main;
