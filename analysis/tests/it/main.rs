//! The integration tests of the analysis.

mod block;
mod checks;
mod hover;
mod manual;
