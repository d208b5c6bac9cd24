//! `jumpscope rewrite`: prints a lambda program in another form.

use std::io::Write;
use std::path::PathBuf;
use std::sync::Arc;

use jumpscope_analysis::{Code, Language, Workspace};
use jumpscope_semantics::lambda::{Conversion, Rewrite};

use super::console::{Console, Outcome, Status};
use super::input::{self, Input, LanguageFlag};
use crate::files::Disk;
use crate::problem::Problem;

const EXAMPLES: &str = "\
Forms:
  cc-normal  Handlers and sequencing as try-in-unless, with all commuting conversions applied
  optimised  The same, without the handlers that can receive nothing
  cps        Explicit continuations for results and for exceptions
  sums       Exceptions as values of a sum type
  anf        Every intermediate result named by a val

Examples:
  jumpscope rewrite total.lam --to optimised
  jumpscope rewrite total.lam --to cc-normal --trace
  jumpscope rewrite product.lam --to cps | jumpscope run - --language lambda --machine natural

Exit status: 0 rewritten, 1 the program has errors, 2 wrong usage or unreadable input.";

/// Print a lambda program in another form that behaves the same
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// The program, or - for standard input
    file: PathBuf,
    /// The form to print
    #[arg(long, value_name = "FORM", value_parser = super::one_of(Rewrite::ALL, Rewrite::name))]
    to: Rewrite,
    /// First show each step, with the name of its rule
    #[arg(long)]
    trace: bool,
    #[command(flatten)]
    language: LanguageFlag,
}

pub(super) fn run(arguments: Arguments, console: &mut Console) -> Outcome {
    let language = arguments.language.language.or(input::is_stdin(&arguments.file).then_some(Language::Lambda));
    let Input { path, language, text, doubt } = Input::read(&arguments.file, language)?;
    doubt.iter().for_each(|doubt| console.report(doubt));
    if language != Language::Lambda {
        return Err(Problem::error("only lambda programs can be rewritten").in_file(&path).into());
    }
    let mut workspace = Workspace::new(Arc::new(Disk));
    let file = workspace.set_file(&path, language, text);
    let program = workspace.compile(file);
    if !program.diagnostics.is_empty() {
        super::run::report_errors(&workspace, file, &program.diagnostics, console);
        return Ok(Status::Findings);
    }
    let result = if arguments.trace {
        arguments.to.trace(&program)
    } else {
        arguments.to.apply(&program).map(|text| (text, Vec::new()))
    };
    let (rewritten, steps) = result.map_err(|error| {
        let fault = if error.code == Code::LimitExceeded { "would exceed a limit" } else { "would not be well formed" };
        Problem::error(format!("its {} form {fault}: {}", arguments.to.name(), error.message)).in_file(&path)
    })?;
    for (Conversion { rule, before, after }, number) in steps.iter().zip(1..) {
        writeln!(console, "{number:>4}  {rule:14}  {before}\n{:20}⇝ {after}", "")?;
    }
    if !steps.is_empty() {
        writeln!(console)?;
    }
    console.write_all(rewritten.as_bytes())?;
    Ok(Status::Clean)
}
