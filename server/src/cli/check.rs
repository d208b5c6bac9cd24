//! `jumpscope check`: the diagnostics of files and folders.

use std::io::Write;
use std::path::PathBuf;

use jumpscope_analysis::{Code, Diagnostic, FileId, Language, Severity};

use super::console::{Console, Outcome, Status};
use super::findings::{self, Finding};
use super::project::{ProjectFlags, Selection, parse_severity_flag};
use crate::render::counted;

const EXAMPLES: &str = "\
Examples:
  jumpscope check
  jumpscope check src tests --format concise
  jumpscope check --severity undocumented-raise=warning
  cat loop.esc | jumpscope check - --language block";

/// Report errors and warnings about control flow
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// Files and folders, or - for standard input
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,
    /// How to print the diagnostics
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// Show hints too. They never change the exit status
    #[arg(long)]
    hints: bool,
    /// Set a diagnostic to error, warning, hint or off
    #[arg(long, value_name = "CODE=LEVEL", value_parser = parse_severity_flag)]
    severity: Vec<(Code, Option<Severity>)>,
    /// A Python function or module that no explicit raise should leave
    #[arg(long, value_name = "DOTTED.NAME")]
    entry_point: Vec<String>,
    #[command(flatten)]
    project: ProjectFlags,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// With source excerpts
    Text,
    /// One line each
    Concise,
    /// For scripts
    Json,
    /// SARIF 2.1.0, for code scanning
    Sarif,
    /// Annotations in a GitHub workflow
    Github,
}

pub(super) fn run(arguments: Arguments, console: &mut Console) -> Outcome {
    let mut project = Selection::new(&arguments.paths, arguments.project).load();
    project.settings.severities.extend(arguments.severity);
    project.settings.entry_points.extend(arguments.entry_point.iter().map(|name| name.replace(':', ".")));
    let (workspace, settings) = (project.workspace, project.settings.for_analysis(arguments.hints));
    let together =
        project.analyse(console, |project, progress| workspace.diagnostics_of(&project.files, &settings, progress));
    let diagnostics: Vec<Vec<Diagnostic>> = together.unwrap_or_else(|_| {
        let apart = project.each(&project.files, console, |file| workspace.diagnostics(file, &settings));
        apart.into_iter().map(Option::unwrap_or_default).collect()
    });
    if project.files.iter().any(|&file| workspace.file(file).language == Language::Python) {
        project.settings.unknown_entry_points(workspace).for_each(|problem| console.report(&problem));
    }
    let of_file = |(&file, diagnostics): (&FileId, Vec<Diagnostic>)| {
        diagnostics.into_iter().map(move |diagnostic| Finding { file, diagnostic })
    };
    let mut findings: Vec<Finding> = project.files.iter().zip(diagnostics).flat_map(of_file).collect();
    if findings.iter().any(|finding| finding.diagnostic.severity != Severity::Hint) {
        console.raise_status(Status::Findings);
    }
    if matches!(arguments.format, Format::Text | Format::Concise) {
        findings.iter_mut().for_each(|finding| finding.diagnostic.shorten());
    }
    match arguments.format {
        Format::Text => {
            findings::text::write(workspace, &findings, console)?;
            writeln!(console, "{}", summary(project.files.len(), &findings))?;
        }
        Format::Concise => findings::write_concise(workspace, &findings, console)?,
        Format::Json => findings::write_json(workspace, &findings, console)?,
        Format::Sarif => findings::sarif::write(workspace, &findings, console)?,
        Format::Github => findings::write_github(workspace, &findings, console)?,
    }
    Ok(Status::Clean)
}

fn summary(files: usize, findings: &[Finding]) -> String {
    let count = |severity| findings.iter().filter(|finding| finding.diagnostic.severity == severity).count();
    let found = Severity::ALL.iter().filter(|&&severity| count(severity) > 0);
    let found: Vec<String> = found.map(|&severity| counted(count(severity), severity.name())).collect();
    let found = if found.is_empty() { "no errors or warnings".to_owned() } else { found.join(", ") };
    format!("Checked {}: {found}.", counted(files, "file"))
}
