//! `jumpscope check`: the diagnostics of files and folders.

use std::io::Write;
use std::path::{Path, PathBuf};

use jumpscope_analysis::{Code, Diagnostic, FileId, Language, Severity};

use super::baseline::{BaselineFlags, Section};
use super::console::{Console, Outcome, Status};
use super::findings::{self, Finding, Hints, hints, identity, statistics};
use super::fix::{self, Fixed};
use super::input;
use super::project::{Project, ProjectFlags, Selection, parse_severity_flag};
use crate::problem::Problem;
use crate::render::{counted, printable};
use crate::threads;

const EXAMPLES: &str = "\
Examples:
  jumpscope check
  jumpscope check src tests --format concise
  jumpscope check --severity undocumented-raise=warning
  jumpscope check --fix
  jumpscope check --baseline jumpscope-baseline.json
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
    /// Apply the safe fixes, and report what remains
    #[arg(long)]
    fix: bool,
    /// Print the safe fixes as a patch, and change nothing. Exits with 1 if there are any
    #[arg(long, conflicts_with_all = ["format", "statistics", "baseline", "write_baseline"])]
    diff: bool,
    /// Count the diagnostics of each code, in place of listing them
    #[arg(long)]
    statistics: bool,
    /// Exit with 0 even if there are errors or warnings. Unreadable input still gives 2
    #[arg(long)]
    exit_zero: bool,
    #[command(flatten)]
    baseline: BaselineFlags,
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
    let Arguments { ref paths, format, hints, fix, diff, exit_zero, .. } = arguments;
    if fix && !diff && paths.iter().any(|path| input::is_stdin(path)) {
        return Err(Problem::error("--fix cannot change standard input; --diff prints the fixes").into());
    }
    if arguments.statistics && matches!(format, Format::Sarif | Format::Github) {
        return Err(Problem::error("--statistics needs --format text, concise or json").into());
    }
    let baseline = arguments.baseline.open(Section::Check)?;
    let mut selection = Selection::new(paths, arguments.project);
    selection.settings.in_each_layer(|layer| layer.severities.extend(arguments.severity.iter().copied()));
    selection.settings.entry_points.extend(arguments.entry_point.iter().map(|name| name.replace(':', ".")));
    let (mut project, fixed) = match fix || diff {
        true => selection.load_and_edit(|workspace, files, settings, problems| {
            let mut fixed = fix::apply(workspace, files, settings);
            if !diff {
                fix::save(workspace, &mut fixed, problems);
            }
            fixed
        }),
        false => (selection.load(), Vec::new()),
    };
    let (workspace, failure) = (project.workspace, if exit_zero { Status::Clean } else { Status::Findings });
    if diff {
        project.analyse(console, |_, _| ()).map_err(Problem::error)?;
        console.raise_status(if fixed.is_empty() { Status::Clean } else { failure });
        fix::write_diff(workspace, &fixed, console)?;
        console.note(&format!("Would fix {}.\n", tally(&fixed)));
        return Ok(Status::Clean);
    }

    let hints = match format {
        _ if !hints => Hints::None,
        Format::Text | Format::Concise => Hints::Short,
        _ => Hints::Whole,
    };
    let mut findings = find(&mut project, hints, console);
    let mut notes = Vec::from_iter(fix.then(|| format!("Fixed {}.", tally(&fixed))));
    if let Some(baseline) = baseline {
        let serious: Vec<Finding> = findings.iter().filter(|it| is_serious(it)).cloned().collect();
        let sifted = baseline.sift(&project, identity::keys(workspace, &serious), console)?;
        let mut is_new = sifted.is_new.iter();
        findings.retain(|finding| !is_serious(finding) || is_new.next() == Some(&true));
        notes.push(printable(sifted.summary()).into_owned());
    }
    if findings.iter().any(is_serious) {
        console.raise_status(failure);
    }
    if matches!(format, Format::Text | Format::Concise) && !arguments.statistics {
        let named: Vec<PathBuf> = paths.iter().map(|path| input::path_of(path)).collect();
        let named: Vec<&Path> = named.iter().map(PathBuf::as_path).collect();
        if let dropped @ 1.. = hints::drop_on_tests(workspace, &named, &mut findings) {
            notes.push(format!("Left out {} on tests; name their folder to see them.", counted(dropped, "hint")));
        }
    }
    if matches!(format, Format::Text) && !fix {
        notes.extend(offer_of_fixes(&project, &findings));
    }
    if matches!(format, Format::Text | Format::Concise) {
        findings.iter_mut().for_each(|finding| finding.diagnostic.shorten());
    }
    match format {
        Format::Json if arguments.statistics => statistics::write_json(&findings, console)?,
        _ if arguments.statistics => statistics::write_text(&findings, console)?,
        Format::Text => findings::text::write(workspace, &findings, console)?,
        Format::Concise => findings::write_concise(workspace, &findings, console)?,
        Format::Json => findings::write_json(workspace, &findings, console)?,
        Format::Sarif => findings::sarif::write(workspace, &findings, console)?,
        Format::Github => findings::write_github(workspace, &findings, console)?,
    }
    if matches!(format, Format::Text) {
        notes.push(summary(project.files.len(), &findings));
        writeln!(console, "{}", notes.join("\n"))?;
    } else {
        notes.iter().for_each(|note| console.note(&format!("{note}\n")));
    }
    Ok(Status::Clean)
}

fn find(project: &mut Project, hints: Hints, console: &mut Console) -> Vec<Finding> {
    let workspace = project.workspace;
    let together = project.analyse(console, |project, progress| {
        findings::diagnostics(workspace, &project.files, &project.settings, hints, progress)
    });
    let diagnostics: Vec<Vec<Diagnostic>> = together.unwrap_or_else(|_| {
        let alone = |file| findings::diagnostics(workspace, &[file], &project.settings, hints, &|_, _| ()).concat();
        project.each(&project.files, console, alone).into_iter().map(Option::unwrap_or_default).collect()
    });
    if project.files.iter().any(|&file| workspace.file(file).language == Language::Python) {
        project.settings.unknown_entry_points(workspace).for_each(|problem| console.report(&problem));
    }
    let of_file = |(&file, diagnostics): (&FileId, Vec<Diagnostic>)| {
        diagnostics.into_iter().map(move |diagnostic| Finding { file, diagnostic })
    };
    project.files.iter().zip(diagnostics).flat_map(of_file).collect()
}

fn is_serious(finding: &Finding) -> bool {
    finding.diagnostic.severity != Severity::Hint
}

fn tally(fixed: &[Fixed]) -> String {
    match fixed.iter().map(|file| file.count).sum() {
        0 => "nothing".to_owned(),
        count => format!("{} in {}", counted(count, "diagnostic"), counted(fixed.len(), "file")),
    }
}

fn offer_of_fixes(project: &Project, findings: &[Finding]) -> Option<String> {
    let workspace = project.workspace;
    let by_file =
        findings.chunk_by(|one, other| one.file == other.file).filter(|it| fix::can_fix(workspace, it[0].file));
    let fixes = by_file.map(|findings| {
        let (file, serious) = (findings[0].file, findings.iter().filter(|it| is_serious(it)));
        let diagnostics: Vec<Diagnostic> = serious.map(|it| it.diagnostic.clone()).collect();
        let settings = project.settings.for_analysis(&workspace.file(file).path, false);
        threads::guarded(|| workspace.safe_fixes(file, &diagnostics, &settings).len()).unwrap_or(0)
    });
    Some(fixes.sum::<usize>())
        .filter(|&count| count > 0)
        .map(|count| format!("--fix can mend {count}; --diff shows how."))
}

fn summary(files: usize, findings: &[Finding]) -> String {
    let count = |severity| findings.iter().filter(|finding| finding.diagnostic.severity == severity).count();
    let found = Severity::ALL.iter().filter(|&&severity| count(severity) > 0);
    let found: Vec<String> = found.map(|&severity| counted(count(severity), severity.name())).collect();
    let found = if found.is_empty() { "no errors or warnings".to_owned() } else { found.join(", ") };
    format!("Checked {}: {found}.", counted(files, "file"))
}
