//! Tests of the real binary, over its arguments and standard streams.

mod any_action;
mod block;
mod cli;
mod client;
mod environment;
mod features;
mod files;
mod first_release;
mod fresh_start;
mod lambda_runs;
mod map;
mod own_languages;
mod programs;
mod project;
mod reading;
mod server;
mod standard_ml;
mod transport;
mod workspace;
