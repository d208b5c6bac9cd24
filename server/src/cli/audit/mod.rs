//! `jumpscope audit`: what can crash each route, command and task.

mod causes;
mod json;
mod sarif;
mod scripts;
mod text;

use std::collections::BTreeSet;
use std::path::PathBuf;

use jumpscope_analysis::{AuditOptions, EntryPoint, Language, Workspace};

use super::baseline::{BaselineFlags, Key, Section};
use super::console::{Console, Outcome, Status};
use super::project::{ProjectFlags, Selection};
use crate::problem::Problem;
use crate::render;

const EXAMPLES: &str = "\
Examples:
  jumpscope audit
  jumpscope audit shop/orders --all
  jumpscope audit --format html > audit.html
  jumpscope audit --baseline jumpscope-baseline.json

Exit status: 0, or with --baseline 1 if there is a crash that the file does not list.";

/// Say what can crash each route, command and task
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// Files and folders whose entry points are wanted. The rest of the project is read too
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,
    /// How to print the audit
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// List incidental exceptions too, and in text every entry point with what it handles
    #[arg(long)]
    all: bool,
    /// One more Python function or module to audit, or a glob of functions
    #[arg(long, value_name = "DOTTED.NAME")]
    entry_point: Vec<String>,
    #[command(flatten)]
    baseline: BaselineFlags,
    #[command(flatten)]
    project: ProjectFlags,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// Grouped by cause
    Text,
    /// For scripts
    Json,
    /// SARIF 2.1.0, for code scanning
    Sarif,
    /// One page, with search and filters
    Html,
}

pub(super) fn run(arguments: Arguments, console: &mut Console) -> Outcome {
    let baseline = arguments.baseline.open(Section::Audit)?;
    let mut selection = Selection::new(&arguments.paths, arguments.project);
    // Routes are registered, and handlers too, far from their functions.
    let root = selection.settings.root.clone();
    selection.add_context(&root);
    let mut project = selection.load();
    project.settings.entry_points.extend(arguments.entry_point.iter().map(|name| name.replace(':', ".")));
    let workspace = project.workspace;
    let mut files = project.files.clone();
    files.retain(|&file| workspace.file(file).language == Language::Python);
    let options = AuditOptions {
        incidental: arguments.all,
        scripts: scripts::declared(files.iter().map(|&file| workspace.file(file).path.clone()), &root),
        entry_points: project.settings.layers().flat_map(|layer| layer.entry_points.clone()).collect(),
    };
    let entries = project.analyse(console, |_, progress| workspace.audit(&files, &options, progress));
    let entries = entries.map_err(Problem::error)?;
    project.warn_of_syntax_errors(console);
    project.settings.unknown_entry_points(workspace).for_each(|problem| console.report(&problem));
    let mut notes = String::new();
    if let Some(baseline) = baseline {
        let keys: Vec<Key> = entries.iter().flat_map(|entry| keys_of(workspace, entry)).collect();
        let sifted = baseline.sift(&project, keys.clone(), console)?;
        for (key, _) in keys.iter().zip(&sifted.is_new).filter(|(_, is_new)| **is_new) {
            console.raise_status(Status::Findings);
            notes += &format!("New: {} can crash {}\n", render::printable(&key.code), render::printable(&key.function));
        }
        notes += &format!("{}\n", render::printable(sifted.summary()));
    }
    match arguments.format {
        Format::Text => text::write(workspace, &entries, arguments.all, console)?,
        Format::Json => json::write(workspace, &entries, console)?,
        Format::Sarif => sarif::write(workspace, &entries, console)?,
        Format::Html => {
            render::audit::write(workspace, &root.file_name().unwrap_or_default().to_string_lossy(), &entries, console)?
        }
    }
    console.note(&notes);
    Ok(Status::Clean)
}

/// One for each class that is shown to crash it, however many places raise that class.
fn keys_of(workspace: &Workspace, entry: &EntryPoint) -> BTreeSet<Key> {
    let shown = entry.crashes.iter().filter(|crash| !crash.escape.incidental);
    let keys = shown.map(|crash| Key {
        path: workspace.file(entry.anchor.file).path.clone(),
        function: entry.function.to_string(),
        code: crash.escape.name.clone(),
        ..Key::default()
    });
    keys.collect()
}
