//! What lambda programs do: the machines with their traces, and the rewrites.

mod by_name;
mod env;
mod excerpt;
mod generate;
mod import;
mod machines;
mod moves;
mod name;
mod numbers;
mod observe;
mod pattern;
mod primitives;
mod print;
mod recorder;
mod rewrite;
mod run;
mod shared;
mod term;
#[cfg(test)]
mod tests;
mod trial;
mod value;

pub use generate::{Features, generate};
pub use observe::{Exit, Watched, observe};
pub use rewrite::{Conversion, Rewrite};
pub use run::{Ending, Event, Machine, Outside, Report, Run, Step, Stop, Trace};
pub use trial::trial;
