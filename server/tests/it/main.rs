//! Tests of the real binary, over its arguments and standard streams.

mod cli;
mod client;
mod environment;
mod project;
mod server;
mod transport;
