//! The command line: its grammar, and one module for each command.

mod audit;
mod baseline;
mod check;
mod classify;
mod clauses;
mod completions;
mod console;
mod explain;
mod findings;
mod fix;
mod input;
mod json;
mod progress;
mod project;
mod rewrite;
mod rule;
mod run;

use std::num::NonZeroUsize;
use std::process::ExitCode;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{ColorChoice, Parser, Subcommand};

use crate::problem::Problem;
use crate::{lsp, threads};
use console::{Console, Failure, Outcome, Status};

const EXAMPLES: &str = "\
Examples:
  jumpscope check                         Report errors and warnings beneath this folder
  jumpscope audit                         Say what can crash each route, command and task
  jumpscope classify shop/cart.py         Give the verdict on every construct of a file
  jumpscope explain shop/cart.py:12       Say what can leave line 12, and where it lands
  jumpscope explain json.loads            The same for a function, installed ones too

Exit status: 0 clean, 1 errors or warnings found, 2 wrong usage or unreadable input.";

/// Says whether control can leave a construct other than by its end, and where it lands.
///
/// It reads Python (.py, .pyw, .ipynb), block (.esc), lambda (.lam) and Standard ML (.sml) programs.
#[derive(Parser)]
#[command(name = "jumpscope", version, after_help = EXAMPLES)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// When to use colour
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto", display_order = 100)]
    color: ColorChoice,
    /// How many threads to use [default: one per core]
    #[arg(long, global = true, value_name = "N", display_order = 101)]
    threads: Option<NonZeroUsize>,
}

#[derive(Subcommand)]
enum Command {
    Check(check::Arguments),
    Audit(audit::Arguments),
    Classify(classify::Arguments),
    Explain(explain::Arguments),
    Rule(rule::Arguments),
    Run(run::Arguments),
    Rewrite(rewrite::Arguments),
    Clauses(clauses::Arguments),
    /// Run the language server on standard input and output
    Serve {
        /// Accepted for the editors that pass it; there is no other transport
        #[arg(long)]
        stdio: bool,
    },
    Completions(completions::Arguments),
}

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    let Arguments { command, color, threads } = Arguments::parse();
    let console = &mut Console::new(color);
    // Inside `rayon::scope`, a command has a pool thread's deep stack.
    let outcome = match (threads::start_pool(threads.map(usize::from)), command) {
        (Err(error), _) => Err(Problem::error(format!("cannot start threads: {error}; try a lower --threads")).into()),
        (_, Command::Serve { .. }) => serve(),
        (_, command) => threads::guarded(|| rayon::scope(|_| dispatch(command, console)))
            .unwrap_or_else(|message| Err(Problem::error(message).into())),
    };
    ExitCode::from(console.finish(outcome) as u8)
}

fn dispatch(command: Command, console: &mut Console) -> Outcome {
    match command {
        Command::Check(arguments) => check::run(arguments, console),
        Command::Audit(arguments) => audit::run(arguments, console),
        Command::Classify(arguments) => classify::run(arguments, console),
        Command::Explain(arguments) => explain::run(arguments, console),
        Command::Rule(arguments) => rule::run(arguments, console),
        Command::Run(arguments) => run::run(arguments, console),
        Command::Rewrite(arguments) => rewrite::run(arguments, console),
        Command::Clauses(arguments) => clauses::run(arguments, console),
        Command::Serve { .. } => serve(),
        Command::Completions(arguments) => completions::run(arguments, console),
    }
}

fn serve() -> Outcome {
    match lsp::serve() {
        Ok(true) => Ok(Status::Clean),
        Ok(false) => Ok(Status::Findings),
        Err(error) => Err(Failure::Problem(Problem::error(format!("cannot start the server: {error}")))),
    }
}

/// Parses one of a fixed set of values by name, and lists the names in help, errors and completions.
fn one_of<T: Copy + Send + Sync + 'static>(
    all: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(all.iter().map(|&value| name(value)))
        .try_map(move |given| all.iter().copied().find(|&value| name(value) == given).ok_or("not a possible value"))
}
