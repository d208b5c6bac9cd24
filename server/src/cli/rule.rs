//! `jumpscope rule`: the manual's section on a diagnostic, or the list of them.

use std::io::Write;

use jumpscope_analysis::Code;

use super::console::{Console, Outcome, Status};
use crate::{manual, settings};

const EXAMPLES: &str = "\
Examples:
  jumpscope rule
  jumpscope rule dead-handler";

/// Explain a diagnostic, or list them all
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// The code in a diagnostic's brackets
    #[arg(value_parser = settings::parse_code)]
    code: Option<Code>,
}

pub(super) fn run(arguments: Arguments, console: &mut Console) -> Outcome {
    if let Some(code) = arguments.code {
        writeln!(console, "# {code}\n\n{}", manual::section(code).unwrap_or_default())?;
        return Ok(Status::Clean);
    }
    let mut codes = Code::ALL.to_vec();
    codes.sort_by_key(|code| code.name());
    let width = codes.iter().map(|code| code.name().len()).max().unwrap_or(0);
    for code in codes {
        writeln!(console, "{:width$}  {}", code.name(), manual::first_sentence(code))?;
    }
    Ok(Status::Clean)
}
