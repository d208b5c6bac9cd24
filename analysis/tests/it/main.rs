//! The integration tests of the analysis.

mod block;
