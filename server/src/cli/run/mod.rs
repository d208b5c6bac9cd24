//! `jumpscope run`: its flags, and what running a program of any language needs.

mod block;

use std::path::PathBuf;
use std::sync::Arc;

use jumpscope_analysis::{Diagnostic, FileId, Language, Workspace};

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
    /// Block: give a variable of the `state` header another initial value
    #[arg(long, value_name = "NAME=VALUE", value_parser = block::parse_setting)]
    set: Vec<block::Setting>,
    /// Stop after this many steps [default: no bound]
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
}

pub(super) fn run(arguments: Arguments, console: &mut Console) -> Outcome {
    let Input { path, language, text, doubt } = Input::read(&arguments.file, arguments.language.language)?;
    doubt.iter().for_each(|doubt| console.report(doubt));
    let run = match language {
        Language::Block => block::run,
        Language::Lambda | Language::Python => {
            return Err(Problem::error("only block programs can be run").in_file(&path).into());
        }
    };
    let mut workspace = Workspace::new(Arc::new(Disk));
    let file = workspace.set_file(path, language, text);
    run(&arguments, &workspace, file, console)
}

/// Shows on standard error the mistakes that keep a program from running.
fn report_errors(workspace: &Workspace, file: FileId, errors: &[Diagnostic], console: &mut Console) {
    for error in errors {
        let finding = Finding { file, diagnostic: error.clone() };
        console.note(&format!("{}\n\n", findings::text::render(workspace, &finding, true)));
    }
}
