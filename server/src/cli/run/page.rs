//! `run --format html`: what both languages do to write the stepper's page.

use std::io;

use jumpscope_analysis::{FileId, Workspace};
use jumpscope_semantics::recording::Recording;

use super::Arguments;
use crate::cli::console::Console;
use crate::problem::Problem;
use crate::render::stepper::{Ending, Page};
use crate::render::{counted, short_path};

/// How many steps a page holds, unless `--steps` says otherwise.
const STEPS: u64 = 10_000;

pub(super) fn bound(arguments: &Arguments) -> Option<u64> {
    arguments.steps.or(Some(STEPS))
}

/// The ending of a run that reached [`bound`]. It is no failure, but is said on standard error too.
pub(super) fn cut(arguments: &Arguments, console: &mut Console) -> Ending {
    let steps = counted(bound(arguments).unwrap_or_default() as usize, "step");
    console.report(&Problem::warning(format!("the page holds only the first {steps}; --steps N sets how many")));
    Ending::Cut(format!("The run goes on: this page holds only its first {steps}. Use --steps N to record more."))
}

pub(super) fn write(
    (workspace, file): (&Workspace, FileId),
    semantics: String,
    recording: Recording,
    ending: Ending,
    console: &mut Console,
) -> io::Result<()> {
    let file = workspace.file(file);
    Page { file: short_path(&file.path), semantics, source: &file.text, ending, recording }.write(console)
}
