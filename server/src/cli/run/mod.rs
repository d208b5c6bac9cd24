//! `jumpscope run`: its flags, and what running a program of any language needs.

mod block;
mod lambda;
mod outside;
mod page;

use std::path::PathBuf;
use std::sync::Arc;

use jumpscope_analysis::{Diagnostic, FileId, Language, Workspace};
use jumpscope_semantics::lambda::Machine;

use super::console::{Console, Outcome};
use super::findings::{self, Finding};
use super::input::{Input, LanguageFlag};
use crate::files::Disk;
use crate::problem::Problem;

const EXAMPLES: &str = "\
Examples:
  jumpscope run prime.esc
  jumpscope run prime.esc --set n=97 --trace
  jumpscope run forever.esc --steps 1000
  jumpscope run product.lam --machine handler-stack --trace
  jumpscope run product.lam --format html > product.html

Exit status: 0 the program ended, 1 it has errors, failed or ran out of steps, 2 wrong usage or unreadable input.";

/// Run a block or lambda program
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// The program, or - for standard input
    file: PathBuf,
    /// Show each step
    #[arg(long)]
    trace: bool,
    /// Show each step uncut, and name each seized continuation
    #[arg(long)]
    full: bool,
    /// Block: show each step with its clause, and the continuation and environment that the clause gets
    #[arg(long)]
    clauses: bool,
    /// Lambda: pass arguments unevaluated, as Harper's chapter 27 does
    #[arg(long)]
    by_name: bool,
    /// Lambda: which semantics to follow [default: control-stack]
    #[arg(long, value_name = "NAME", value_parser = super::one_of(Machine::ALL, Machine::name))]
    machine: Option<Machine>,
    /// Lambda: print what each top-level declaration binds, as in `val x = 3 : int`
    #[arg(long)]
    bindings: bool,
    /// Block: give a variable of the `state` header another initial value
    #[arg(long, value_name = "NAME=VALUE", value_parser = block::parse_setting)]
    set: Vec<block::Setting>,
    /// Stop after this many steps [default: no bound; 10000 for html]
    #[arg(long, value_name = "N")]
    steps: Option<u64>,
    /// How to print the result and the trace
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    #[command(flatten)]
    language: LanguageFlag,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    Text,
    Json,
    /// The stepper: a page that steps through the run
    Html,
}

impl Arguments {
    fn is_traced(&self) -> bool {
        self.trace || self.full || self.clauses
    }
}

pub(super) fn run(arguments: Arguments, console: &mut Console) -> Outcome {
    let Input { path, language, text, doubt } = Input::read(&arguments.file, arguments.language.language)?;
    doubt.iter().for_each(|doubt| console.report(doubt));
    let run = match language {
        Language::Block if arguments.machine.is_some() => {
            return Err(Problem::error("--machine is for lambda programs; block has one semantics").into());
        }
        Language::Block if arguments.bindings => {
            return Err(Problem::error("--bindings is for lambda programs; a block program prints its state").into());
        }
        Language::Block if arguments.by_name => return Err(Problem::error("--by-name is for lambda programs").into()),
        Language::Lambda if arguments.clauses => return Err(Problem::error("--clauses is for block programs").into()),
        Language::Block => block::run,
        Language::Lambda => lambda::run,
        Language::Python => {
            return Err(Problem::error("only block and lambda programs can be run").in_file(&path).into());
        }
    };
    let mut workspace = Workspace::new(Arc::new(Disk));
    let file = workspace.set_file(path, language, text);
    run(&arguments, &workspace, file, console)
}

/// Shows on standard error the mistakes that keep a program from running.
pub(super) fn report_errors(workspace: &Workspace, file: FileId, errors: &[Diagnostic], console: &mut Console) {
    for error in errors {
        let finding = Finding { file, diagnostic: error.clone() };
        console.note(&format!("{}\n\n", findings::text::render(workspace, &finding, true)));
    }
}
