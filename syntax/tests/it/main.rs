//! The integration tests of the parsers.

mod block;
mod lambda;
