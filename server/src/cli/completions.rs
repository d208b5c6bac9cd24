//! `jumpscope completions`: a completion script for a shell.

use std::io::Write;

use clap::CommandFactory;
use clap_complete::Shell;

use super::console::{Console, Outcome, Status};

/// Print a completion script for a shell
#[derive(clap::Args)]
#[command(after_help = "Example:\n  jumpscope completions bash > ~/.local/share/bash-completion/completions/jumpscope")]
pub(super) struct Arguments {
    shell: Shell,
}

pub(super) fn run(arguments: Arguments, console: &mut Console) -> Outcome {
    // The generator panics if it cannot write.
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut super::Arguments::command(), "jumpscope", &mut script);
    console.write_all(&script)?;
    Ok(Status::Clean)
}
