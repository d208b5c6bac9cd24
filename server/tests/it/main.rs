//! Tests of the real binary, over its arguments and standard streams.

mod adoption;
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
mod notebooks;
mod own_languages;
mod plain_clients;
mod programs;
mod project;
mod reading;
mod server;
mod standard_ml;
mod surroundings;
mod transport;
mod workspace;
