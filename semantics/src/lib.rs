//! What block and lambda programs do: machines, traces and rewrites.

pub mod block;
pub mod lambda;
pub mod recording;
